/* Opens a capture and picks its reader. */
#include "reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The first whose `detect` agrees reads the file. */
static const capture_format *const formats[] = {
    &sigrok_format, &dsview_format,    &saleae_session_format, &saleae_binary_format,
    &vcd_format,    &csv_words_format, &csv_levels_format,
};

static bool read_head(capture *source)
{
    struct stat status;
    if (fstat(source->fd, &status) != 0) {
        return reader_fail(source, 0, "%s", strerror(errno));
    }
    source->is_folder = S_ISDIR(status.st_mode);
    if (source->is_folder) {
        return true;
    }
    source->size = (uint64_t)status.st_size;
    ssize_t got = S_ISREG(status.st_mode) ? pread(source->fd, source->head, HEAD_SIZE, 0) : 0;
    if (got < 0) {
        return reader_fail(source, 0, "%s", strerror(errno));
    }
    source->head_size = (size_t)got;
    if (memcmp(source->head, "PK\3\4", 4) == 0) {
        problem why;
        source->zip = archive_open(source->fd, source->size, &why);
        return source->zip || reader_fail(source, 0, "%s", why.text);
    }
    return true;
}

static bool start_reader(capture *source)
{
    for (size_t i = 0; i < sizeof formats / sizeof formats[0]; i++) {
        if (formats[i]->detect(source)) {
            source->state = calloc(1, formats[i]->state_size);
            if (!source->state) {
                return reader_fail(source, 0, "out of memory");
            }
            source->format = formats[i];
            source->info.format = formats[i]->name;
            return formats[i]->open(source) &&
                   (source->info.channels || reader_fail(source, 0, "it has no logic channels"));
        }
    }
    return refuse_format(source);
}

capture *capture_open(int fd, const char *path, const char *map, problem *why)
{
    capture *source = calloc(1, sizeof *source);
    if (!source) {
        problem_set(why, "%s: out of memory", path);
        return NULL;
    }
    source->fd = fd;
    source->info.path = path;
    source->map = map;
    if (!read_head(source) || !start_reader(source)) {
        reader_fail(source, 0, "the file is truncated, and nothing can be read: it ends %s",
                    source->info.cut);
        *why = source->why;
        capture_close(source);
        return NULL;
    }
    return source;
}

capture *capture_reopen(const capture *source, problem *why)
{
    return capture_open(source->fd, source->info.path, source->map, why);
}

const capture_info *capture_get_info(const capture *source)
{
    return &source->info;
}

bool capture_read(capture *source, capture_edge *edges, size_t *count)
{
    source->edges = edges;
    source->count = 0;
    if (!source->ended) {
        source->ended = !source->format->read(source);
    }
    *count = source->count;
    if (source->zip) {
        source->info.progress = archive_progress(source->zip);
        if (source->ended && archive_is_cut(source->zip)) {
            reader_cut(source, "before the ZIP's directory");
        }
    }
    return *count > 0 || !source->ended;
}

const char *capture_error(const capture *source)
{
    return source->failed ? source->why.text : NULL;
}

void capture_close(capture *source)
{
    if (!source) {
        return;
    }
    if (source->format) {
        source->format->close(source);
    }
    free(source->state);
    archive_close(source->zip);
    free(source);
}
