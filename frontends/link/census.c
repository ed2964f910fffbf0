#include "census.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <time.h>
#include <unistd.h>

enum { TEXT_SIZE = 8192, PATH_SIZE = 96, MAX_KEPT_OPEN = 64 };

static int open_thread_file(census_thread thread, const char *name)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", thread.process, thread.thread, name);
    return open(path, O_RDONLY | O_CLOEXEC);
}

/* A file that cannot be read, as when the thread has ended, gives an empty text. */
static void read_text(int fd, char text[TEXT_SIZE])
{
    ssize_t size = fd < 0 ? 0 : pread(fd, text, TEXT_SIZE - 1, 0);
    text[size > 0 ? size : 0] = '\0';
}

static void close_if_open(int fd)
{
    if (fd >= 0) {
        close(fd);
    }
}

static void read_thread_file(census_thread thread, const char *name, char text[TEXT_SIZE])
{
    int fd = open_thread_file(thread, name);
    read_text(fd, text);
    close_if_open(fd);
}

static int read_children(census_thread thread, int *children, int capacity)
{
    char text[TEXT_SIZE];
    read_thread_file(thread, "children", text);
    int count = 0;
    for (char *next = text; count < capacity; count++) {
        children[count] = (int)strtol(next, &next, 10);
        if (children[count] <= 0) {
            break;
        }
    }
    return count;
}

static void add_process(census *list, int process)
{
    for (int i = 0; i < list->stranger_count; i++) {
        if (list->strangers[i] == process) {
            return;
        }
    }
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *tasks = opendir(path);
    if (!tasks) {
        return;
    }
    for (struct dirent *entry; (entry = readdir(tasks)) && list->count < MAX_THREADS;) {
        int thread = (int)strtol(entry->d_name, NULL, 10);
        if (thread > 0) {
            list->threads[list->count++] = (census_thread){process, thread, -1};
        }
    }
    closedir(tasks);
}

static void add_children(census *list, census_thread parent, int known)
{
    int children[MAX_THREADS];
    int count = read_children(parent, children, MAX_THREADS);
    for (int i = 0; i < count; i++) {
        if (children[i] != known) {
            add_process(list, children[i]);
        }
    }
}

static census_thread ourselves(void)
{
    int process = getpid();
    return (census_thread){process, process, -1};
}

void census_begin(census *list)
{
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    list->newest_fd = open("/proc/sys/kernel/ns_last_pid", O_RDONLY | O_CLOEXEC);
    list->stranger_count = read_children(ourselves(), list->strangers, MAX_STRANGERS);
}

static void empty(census *list)
{
    while (list->count > 0) {
        close_if_open(list->threads[--list->count].status_fd);
    }
    list->settled = false;
}

void census_end(census *list)
{
    empty(list);
    close_if_open(list->newest_fd);
}

void census_take(census *list, int firmware)
{
    char text[TEXT_SIZE];
    read_text(list->newest_fd, text);
    long newest = text[0] ? strtol(text, NULL, 10) : -1;
    if (list->settled && newest >= 0 && newest == list->newest) {
        return;
    }
    empty(list);
    list->newest = newest;
    add_process(list, firmware);
    add_children(list, ourselves(), firmware);
    for (int i = 0; i < list->count; i++) {
        add_children(list, list->threads[i], firmware);
    }
}

static const char *field(const char *text, const char *label)
{
    const char *found = strstr(text, label);
    return found ? found + strlen(label) : "";
}

bool census_is_blocked(census *list, int index, uint64_t *switches)
{
    char text[TEXT_SIZE];
    census_thread *thread = &list->threads[index];
    if (thread->status_fd < 0 && index < MAX_KEPT_OPEN) {
        thread->status_fd = open_thread_file(*thread, "status");
    }
    if (thread->status_fd >= 0) {
        read_text(thread->status_fd, text);
    } else {
        read_thread_file(*thread, "status", text);
    }
    *switches = strtoull(field(text, "\nvoluntary_ctxt_switches:"), NULL, 10);
    char state = *field(text, "\nState:\t");
    /* One that waits for the disk (D) or for a debugger (t, T) has work in hand. */
    return state == 'S' || state == 'Z' || state == 'X' || state == '\0';
}

static bool leads_outside(int process, unsigned long fd)
{
    char path[PATH_SIZE];
    struct stat theirs;
    struct stat ours;
    snprintf(path, sizeof path, "/proc/%d/fd/%lu", process, fd);
    if (stat(path, &theirs) != 0) {
        return false;
    }
    if (S_ISSOCK(theirs.st_mode)) {
        char protocol[32] = "";
        getxattr(path, "system.sockprotoname", protocol, sizeof protocol - 1);
        if (strncmp(protocol, "UNIX", 4) != 0) {
            return true;
        }
    }
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++) {
        if (fstat(standard, &ours) == 0 && ours.st_dev == theirs.st_dev &&
            ours.st_ino == theirs.st_ino) {
            return true;
        }
    }
    return S_ISCHR(theirs.st_mode);
}

census_cause census_cause_of(int process, int thread)
{
    char text[TEXT_SIZE];
    char *rest;
    read_thread_file((census_thread){process, thread, -1}, "syscall", text);
    long call = strtol(text, &rest, 10);
    if (rest == text) {
        return BLOCKED_ON_OTHER;
    }
    switch (call) {
    case SYS_futex:
        return BLOCKED_ON_LOCK;
    case SYS_read:
    case SYS_readv:
    case SYS_write:
    case SYS_recvfrom:
    case SYS_recvmsg:
    case SYS_sendto:
    case SYS_connect:
    case SYS_accept:
    case SYS_accept4:
        return leads_outside(process, strtoul(rest, NULL, 16)) ? BLOCKED_ON_OUTSIDE
                                                               : BLOCKED_ON_OTHER;
#ifdef SYS_poll
    case SYS_poll: /* a timeout that is not ours: libc's resolver, waiting for a name server */
        strtoul(rest, &rest, 16);
        strtoul(rest, &rest, 16);
        return (int)strtoul(rest, NULL, 16) > 0 ? BLOCKED_ON_OUTSIDE : BLOCKED_ON_OTHER;
#endif
    default:
        return BLOCKED_ON_OTHER;
    }
}

int64_t census_cpu_ns(const census *list)
{
    int64_t total = 0;
    for (int i = 0; i < list->count; i++) {
        clockid_t clock;
        struct timespec used;
        if (list->threads[i].thread == list->threads[i].process &&
            clock_getcpuclockid(list->threads[i].process, &clock) == 0 &&
            clock_gettime(clock, &used) == 0) {
            total += used.tv_sec * INT64_C(1000000000) + used.tv_nsec;
        }
    }
    return total;
}
