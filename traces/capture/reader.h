/* What a format's reader gives and is given. To add a format, write its file and name it in the
 * table in capture.c. */
#ifndef EPDEMU_CAPTURE_READER_H
#define EPDEMU_CAPTURE_READER_H

#include "archive.h"
#include "capture.h"
#include "lines.h"

enum { HEAD_SIZE = 16384 };

typedef struct {
    const char *name;
    bool (*detect)(capture *source);
    size_t state_size; /* `state` is this many zero bytes at `open` */
    bool (*open)(capture *source);
    /* Calls reader_emit up to CAPTURE_BATCH times. False at the end. */
    bool (*read)(capture *source);
    void (*close)(capture *source); /* also after a failed `open` */
} capture_format;

extern const capture_format sigrok_format, dsview_format, saleae_session_format,
    saleae_binary_format, vcd_format, csv_words_format, csv_levels_format;

struct capture {
    capture_info info;
    const capture_format *format;
    void *state;
    const char *map;

    int fd;
    bool is_folder;
    uint64_t size;
    uint64_t offset;          /* how far reader_fill has come */
    char head[HEAD_SIZE + 1]; /* the file's first bytes, then a NUL */
    size_t head_size;
    archive *zip; /* NULL unless the file is a ZIP */

    capture_edge *edges;
    size_t count;
    bool started, ended, failed;
    uint64_t levels; /* of the latest edge */
    problem why;
};

static inline bool reader_has_room(const capture *source, size_t edges)
{
    return source->count + edges <= CAPTURE_BATCH;
}

/* Notes the levels at a time, which makes an edge if they are new. */
static inline void reader_emit(capture *source, int64_t time_ns, uint64_t levels)
{
    source->info.end_ns = time_ns;
    if (levels != source->levels || !source->started) {
        source->edges[source->count++] = (capture_edge){time_ns, levels};
        source->levels = levels;
        source->started = true;
    }
}

/* These two return false. `line` is 0 where there are no lines. */
__attribute__((format(printf, 3, 4))) bool reader_fail(capture *source, long line,
                                                       const char *format, ...);
__attribute__((format(printf, 2, 3))) bool reader_cut(capture *source, const char *format, ...);

/* False, as a failure, if `channel` is past the limit. `scope` may be NULL. */
bool reader_add_channel(capture *source, int64_t channel, const char *scope, const char *name);

/* Takes the rate from text such as "12 MHz", and ignores what follows it. False if there is none.
 */
bool reader_set_rate(capture *source, const char *text);

/* The time between samples in ns. Without a rate, this makes one up and marks the capture. */
double reader_period(capture *source);

/* Rounds `ns`. False, as a failure, if it is past the limit. */
static inline bool reader_time(capture *source, double ns, int64_t *time_ns)
{
    if (!(ns > (double)-CAPTURE_MAX_TIME && ns < (double)CAPTURE_MAX_TIME)) {
        return reader_fail(source, 0, "a time is past the limit of 73 years");
    }
    *time_ns = (int64_t)(ns < 0 ? ns - 0.5 : ns + 0.5);
    return true;
}

/* The file's next bytes, as a lines_source for the capture. */
ptrdiff_t reader_fill(void *source, void *buffer, size_t capacity);

/* Passes on why a member of the ZIP gave no more bytes, unless it just ended. Returns false. */
bool reader_member_stopped(capture *source, const member_stream *stream);

/* The text of a small member, for the caller to free. NULL, as a failure, if it is not whole. */
char *reader_member_text(capture *source, const char *name);

/* Steps through the `key = value` lines of INI text, which it changes. `section` follows along. */
typedef struct {
    char *rest;
    const char *section, *key, *value;
} ini_reader;

bool ini_next(ini_reader *ini);

/* N if `name` is `prefix`, a decimal number N and `suffix`; else -1. */
int64_t name_number(const char *name, const char *prefix, const char *suffix);

static inline uint64_t little_endian(const uint8_t *bytes, int size)
{
    uint64_t value = 0;
    for (int i = size - 1; i >= 0; i--) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/* Fails, saying what the file is and how to export it again. */
bool refuse_format(capture *source);

#endif
