#include "jobs.h"

#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOG_LIMIT = 64 << 20 };

static size_t processors(void)
{
    cpu_set_t usable;
    return sched_getaffinity(0, sizeof usable, &usable) == 0 ? (size_t)CPU_COUNT(&usable) : 1;
}

/* We read the compiler's messages, so they must be in English. */
static text_list plain_environment(void)
{
    text_list variables = {0};
    for (char **entry = environ; *entry; entry++) {
        if (strncmp(*entry, "LC_ALL=", 7) != 0 && strncmp(*entry, "LANGUAGE=", 9) != 0) {
            list_add(&variables, *entry);
        }
    }
    list_add(&variables, "LC_ALL=C.UTF-8");
    return variables;
}

static bool start(job *task, const text_list *environment, problem *why)
{
    int log = open(task->log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (log < 0) {
        return problem_set(why, "%s: %s", task->log, strerror(errno));
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, log, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, log, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    int error = posix_spawnp(&task->process, task->argv.items[0], &actions, NULL,
                             (char *const *)task->argv.items, (char *const *)environment->items);
    posix_spawn_file_actions_destroy(&actions);
    close(log);
    return error == 0 ||
           problem_set(why, "cannot run %s: %s", task->argv.items[0], strerror(error));
}

/* False if there is no child left to wait for. */
static bool collect(job *jobs, size_t count, size_t *running)
{
    int status;
    pid_t ended = wait(&status);
    for (size_t i = 0; i < count && ended > 0; i++) {
        if (jobs[i].process == ended) {
            problem why;
            size_t size;
            const char *text = text_adopt((char *)file_read(jobs[i].log, LOG_LIMIT, &size, &why));
            jobs[i].output = text ? text : text_format("%s\n", why.text);
            jobs[i].succeeded = status == 0;
            jobs[i].process = 0;
            --*running;
        }
    }
    return ended > 0 || errno == EINTR;
}

bool jobs_run(job *jobs, size_t count, problem *why)
{
    text_list environment = plain_environment();
    size_t limit = processors();
    size_t running = 0;
    bool started = true;
    for (size_t next = 0; running > 0 || (started && next < count);) {
        if (started && next < count && running < limit) {
            job *task = &jobs[next++];
            if (task->argv.count > 0) {
                started = start(task, &environment, why);
                running += started;
            }
        } else if (!collect(jobs, next, &running)) {
            return problem_set(why, "lost track of the compiler: %s", strerror(errno));
        }
    }
    return started;
}

uint64_t jobs_program_stamp(const char *name)
{
    const char *search = getenv("PATH");
    char *rest = text_format("%s", strchr(name, '/') ? "" : search ? search : "/bin:/usr/bin");
    for (const char *folder; (folder = strsep(&rest, ":")) != NULL;) {
        const char *path = *folder ? text_format("%s/%s", folder, name) : name;
        struct stat status;
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0) {
            const int64_t facts[] = {status.st_size, status.st_mtime};
            return hash_bytes(HASH_START, facts, sizeof facts);
        }
    }
    return 0;
}
