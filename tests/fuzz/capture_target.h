/* What the fuzz targets of the capture formats share. */
#ifndef EPDEMU_FUZZ_CAPTURE_TARGET_H
#define EPDEMU_FUZZ_CAPTURE_TARGET_H

#include "playback.h"

#include <minizip/zip.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_BATCHES = 200 };

static inline bool has_time_left(void *user, double share)
{
    (void)share;
    return ++*(int *)user < MOST_BATCHES;
}

static inline void check_note(void *user, const char *text)
{
    (void)user;
    if (!*text) {
        abort();
    }
}

/* Whatever the file holds, it is played or is refused by its name. Closes `fd`. */
static inline int play_descriptor(int fd)
{
    int batches = 0;
    const trace_host host = {.user = &batches, .note = check_note, .progress = has_time_left};
    problem why = {""};
    trace *bus = trace_open(fd, "fuzz", NULL, 0, &host, &why);
    if (!bus && strncmp(why.text, "fuzz:", 5) != 0) {
        abort();
    }
    if (bus) {
        epdemu *panel = epdemu_open("htew0154t8", NULL, 0);
        trace_play(bus, panel,
                   &(play_settings){.deadline_ns = EPDEMU_NEVER, .assumes_refresh = true}, &host,
                   &why);
        epdemu_close(panel);
    }
    trace_close(bus);
    close(fd);
    return 0;
}

static inline int play_bytes(const uint8_t *data, size_t size)
{
    int fd = memfd_create("fuzz", 0);
    if (write(fd, data, size) != (ssize_t)size) {
        abort();
    }
    return play_descriptor(fd);
}

/* The size of the input's next part. Parts are separated by "====". */
static inline size_t take_part(const uint8_t **data, size_t *size)
{
    const uint8_t *end = memmem(*data, *size, "====", 4);
    size_t part = end ? (size_t)(end - *data) : *size, taken = end ? part + 4 : part;
    *data += taken;
    *size -= taken;
    return part;
}

/* Packs the parts under `names`, so that mutations reach a reader and do not just break a CRC. */
static inline int play_members(const char *const *names, const uint8_t *data, size_t size)
{
    int fd = memfd_create("fuzz", 0);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    zipFile zip = zipOpen64(path, APPEND_STATUS_CREATE);
    for (; *names && size > 0; names++) {
        const uint8_t *part = data;
        size_t part_size = take_part(&data, &size);
        zipOpenNewFileInZip(zip, *names, NULL, NULL, 0, NULL, 0, NULL, 0, 0);
        zipWriteInFileInZip(zip, part, (unsigned)part_size);
        zipCloseFileInZip(zip);
    }
    zipClose(zip, NULL);
    return play_descriptor(fd);
}

#endif
