#include "files.h"

#include "lines.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { CHUNK = 65536, PIPE_LIMIT_GIB = 16 };

static int open_input(const char *path)
{
    return strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path, O_RDONLY | O_CLOEXEC);
}

uint8_t *file_read(const char *path, size_t limit, size_t *size, problem *why)
{
    int fd = open_input(path);
    uint8_t *bytes = NULL;
    size_t used = 0, capacity = 0;
    ptrdiff_t count = fd < 0 ? -1 : 1;
    while (count > 0 && used <= limit) {
        if (used == capacity) {
            capacity = capacity * 2 + CHUNK;
            uint8_t *larger = realloc(bytes, capacity);
            if (!larger) {
                count = -1;
                break;
            }
            bytes = larger;
        }
        count = read(fd, bytes + used, capacity - used);
        used += count > 0 ? count : 0;
    }
    if (count == 0) {
        bytes[used] = '\0';
        *size = used;
    } else {
        if (count < 0) {
            problem_set(why, "%s: %s", path, strerror(errno));
        } else {
            problem_set(why, "%s: the file is larger than the limit of %zu KiB", path, limit >> 10);
        }
        free(bytes);
        bytes = NULL;
    }
    if (fd >= 0) {
        close(fd);
    }
    return bytes;
}

char *file_read_text(const char *path, size_t limit, size_t *size, problem *why)
{
    size_t raw_size = 0;
    uint8_t *raw = file_read(path, limit, &raw_size, why);
    if (!raw) {
        return NULL;
    }
    /* A byte of Windows-1252 makes up to three of UTF-8. */
    char *text = malloc(raw_size * 3 + 2);
    lines *reader = lines_from_memory(path, raw, raw_size);
    bool ok = text && reader;
    if (ok) {
        size_t length = 0;
        *size = 0;
        for (const char *line; (line = lines_next(reader, &length));) {
            memcpy(text + *size, line, length);
            *size += length;
            text[*size] = '\n';
            *size += lines_complete(reader);
        }
        text[*size] = '\0';
        ok = !lines_error(reader) || problem_set(why, "%s", lines_error(reader));
    } else {
        problem_set(why, "%s: %s", path, strerror(ENOMEM));
    }
    lines_close(reader);
    free(raw);
    if (!ok) {
        free(text);
        return NULL;
    }
    return text;
}

int file_temporary(void)
{
    const char *folders[] = {getenv("TMPDIR"), "/tmp"};
    int fd = -1;
    for (size_t i = 0; i < 2 && fd < 0; i++) {
        char *name = NULL;
        if (!folders[i] || !*folders[i] || asprintf(&name, "%s/epdemu-XXXXXX", folders[i]) < 0) {
            continue;
        }
        fd = mkostemp(name, O_CLOEXEC);
        if (fd >= 0) {
            unlink(name);
        }
        free(name);
    }
    return fd;
}

static bool copy_all(int from, int to, problem *why)
{
    char buffer[CHUNK];
    int64_t total = 0;
    for (ptrdiff_t count; (count = read(from, buffer, sizeof buffer)) != 0; total += count) {
        if (count < 0) {
            return problem_set(why, "%s", strerror(errno));
        }
        if (total >> 30 >= PIPE_LIMIT_GIB) {
            return problem_set(why, "more than the limit of %d GiB came through the pipe",
                               PIPE_LIMIT_GIB);
        }
        errno = ENOSPC; /* what a short write means */
        if (write(to, buffer, count) != count) {
            return problem_set(why, "cannot keep a temporary copy: %s", strerror(errno));
        }
    }
    return lseek(to, 0, SEEK_SET) == 0 || problem_set(why, "%s", strerror(errno));
}

int file_open_seekable(const char *path, problem *why)
{
    int fd = open_input(path);
    if (fd < 0) {
        problem_set(why, "%s: %s", path, strerror(errno));
        return -1;
    }
    if (lseek(fd, 0, SEEK_CUR) == 0 && !isatty(fd)) {
        return fd;
    }
    int copy = file_temporary();
    if (copy < 0) {
        problem_set(why, "%s: cannot keep a temporary copy: %s", path, strerror(errno));
    } else if (!copy_all(fd, copy, why)) {
        problem_place(why, path, 0);
        close(copy);
        copy = -1;
    }
    close(fd);
    return copy;
}

char *path_beside(const char *file, const char *path)
{
    const char *slash = strrchr(file, '/');
    int folder_length = slash && path[0] != '/' ? (int)(slash - file) + 1 : 0;
    char *joined = NULL;
    return asprintf(&joined, "%.*s%s", folder_length, file, path) < 0 ? NULL : joined;
}

bool path_has_suffix(const char *path, const char *suffix)
{
    size_t length = strlen(path), suffix_length = strlen(suffix);
    return length >= suffix_length && strcasecmp(path + length - suffix_length, suffix) == 0;
}
