#include "output.h"

#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, NAME_TRIES = 1000 };

struct output {
    FILE *stream;
    char *path;      /* as the user gave it */
    char *target;    /* with links followed; NULL if it is written directly */
    char *temporary; /* the new file's name, once it has one */
    bool durable;
};

/* Follows links to the file that they lead to, or would. NULL with errno set on failure. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int i = 0; current && i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ptrdiff_t length = readlink(current, link, sizeof link - 1);
        if (length < 0) {
            return current;
        }
        link[length] = '\0';
        char *next = path_beside(current, link);
        free(current);
        current = next;
    }
    free(current);
    errno = ELOOP;
    return NULL;
}

/* Gives the new file a name beside the target: `fd` if it has none yet, else a new empty file.
 * Returns the file's descriptor, or -1. */
static int claim_name(output *file, int fd)
{
    char name[64], nameless[32];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", fd);
    for (int i = 0; i < NAME_TRIES; i++) {
        snprintf(name, sizeof name, ".epdemu-%ld-%d.tmp", (long)getpid(), i);
        char *path = path_beside(file->target, name);
        if (!path) {
            return -1;
        }
        int result = fd < 0 ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)
                            : linkat(AT_FDCWD, nameless, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
        if (result >= 0) {
            file->temporary = path;
            return fd < 0 ? result : fd;
        }
        free(path);
        if (errno != EEXIST) {
            break;
        }
    }
    return -1;
}

/* A file with no name leaves nothing behind if the process is killed. */
static int open_beside(output *file)
{
    int fd = -1;
#ifdef O_TMPFILE
    char *folder = path_beside(file->target, ".");
    if (folder && access("/proc/self/fd", X_OK) == 0) {
        fd = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    }
    free(folder);
#endif
    return fd >= 0 ? fd : claim_name(file, -1);
}

/* Standard output or error if that is this file, as /dev/stdout is after a redirection; or -1. */
static int standard_stream(const struct stat *wanted)
{
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        struct stat status;
        if (fstat(fd, &status) == 0 && status.st_dev == wanted->st_dev &&
            status.st_ino == wanted->st_ino) {
            return fd;
        }
    }
    return -1;
}

static int open_descriptor(output *file)
{
    const char *path = file->path;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    int absence = exists ? 0 : errno;
    int standard = strcmp(path, "-") == 0 ? STDOUT_FILENO : exists ? standard_stream(&status) : -1;
    if (standard >= 0) {
        return fcntl(standard, F_DUPFD_CLOEXEC, 0);
    }
    if (exists && (!S_ISREG(status.st_mode) || strncmp(path, "/dev/fd/", 8) == 0 ||
                   strncmp(path, "/proc/", 6) == 0)) {
        return open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    }
    if (!exists && (absence != ENOENT || !*path)) {
        errno = absence;
        return -1;
    }
    if (exists && access(path, W_OK) != 0) {
        return -1;
    }
    file->target = follow_links(path);
    int fd = file->target ? open_beside(file) : -1;
    if (fd >= 0 && exists) {
        fchmod(fd, status.st_mode & 0777);
    }
    return fd;
}

output *output_open(const char *path, problem *why)
{
    output *file = calloc(1, sizeof *file);
    int fd = file && (file->path = strdup(path)) ? open_descriptor(file) : -1;
    if (fd >= 0 && (file->stream = fdopen(fd, "w"))) {
        return file;
    }
    problem_set(why, "%s: cannot write: %s", path, strerror(errno));
    if (fd >= 0) {
        close(fd);
    }
    output_discard(file);
    return NULL;
}

FILE *output_stream(const output *file)
{
    return file->stream;
}

void output_make_durable(output *file)
{
    file->durable = true;
}

static bool put_in_place(output *file)
{
    if (!file->target) {
        fflush(stdout); /* what was printed earlier comes first */
    }
    int fd = fileno(file->stream);
    errno = 0;
    if (fflush(file->stream) != 0) {
        return false;
    }
    if (ferror(file->stream)) {
        /* stdio keeps no reason for an earlier failure: one more byte usually draws it again. */
        if (write(fd, "\n", 1) >= 0) {
            errno = EIO;
        }
        return false;
    }
    if (file->target &&
        ((file->durable && fsync(fd) != 0) || (!file->temporary && claim_name(file, fd) < 0))) {
        return false;
    }
    int closed = fclose(file->stream);
    file->stream = NULL;
    if (closed != 0 || (file->target && rename(file->temporary, file->target) != 0)) {
        return false;
    }
    free(file->temporary);
    file->temporary = NULL;
    return true;
}

bool output_commit(output *file, problem *why)
{
    bool ok =
        put_in_place(file) || problem_set(why, "%s: cannot write: %s", file->path, strerror(errno));
    output_discard(file);
    return ok;
}

void output_discard(output *file)
{
    if (!file) {
        return;
    }
    if (file->stream) {
        fclose(file->stream);
    }
    if (file->temporary) {
        unlink(file->temporary);
    }
    free(file->temporary);
    free(file->target);
    free(file->path);
    free(file);
}

bool output_write(const char *path, const void *bytes, size_t size, problem *why)
{
    output *file = output_open(path, why);
    if (!file) {
        return false;
    }
    fwrite(bytes, 1, size, file->stream);
    return output_commit(file, why);
}
