/* sigrok sessions (.sr), versions 1 and 2: a ZIP of INI metadata and chunks of raw samples. */
#include "reader.h"

#include "units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 1 << 17, IDLE_RUN = 512, MAX_UNIT = 8 };

typedef struct {
    char whole_name[32], chunk_prefix[33];
    size_t unit; /* bytes in a sample */
    double period_ns;
    size_t next_member;
    int64_t chunk; /* number of the latest chunk */
    member_stream *stream;
    uint64_t sample; /* index of the one at `at` */
    size_t at, size;
    uint8_t block[BLOCK_SIZE + MAX_UNIT];
} sigrok_reader;

static bool detect(capture *source)
{
    return source->zip && archive_find(source->zip, "metadata");
}

static bool read_metadata(capture *source, char *text)
{
    sigrok_reader *reader = source->state;
    int64_t unit = 1;
    ini_reader ini = {.rest = text};
    while (ini_next(&ini)) {
        int64_t probe = name_number(ini.key, "probe", "");
        if (strcmp(ini.section, "[device 1]") != 0) {
            continue;
        }
        if (strcmp(ini.key, "capturefile") == 0) {
            snprintf(reader->whole_name, sizeof reader->whole_name, "%s", ini.value);
        } else if (strcmp(ini.key, "samplerate") == 0) {
            reader_set_rate(source, ini.value);
        } else if (strcmp(ini.key, "unitsize") == 0) {
            if (!parse_integer(ini.value, 1, MAX_UNIT, &unit)) {
                return reader_fail(source, 0,
                                   "its unitsize is '%.20s', but must be 1 to 8: the limit is 64 "
                                   "channels",
                                   ini.value);
            }
        } else if (probe > 0 && !reader_add_channel(source, probe - 1, NULL, ini.value)) {
            return false;
        }
    }
    reader->unit = (size_t)unit;
    return true;
}

static bool open_session(capture *source)
{
    sigrok_reader *reader = source->state;
    char *text = reader_member_text(source, "metadata");
    bool understood = text && read_metadata(source, text);
    free(text);
    if (!understood) {
        return false;
    }
    if (!reader->whole_name[0]) {
        return reader_fail(source, 0, "this sigrok session has no logic data");
    }
    snprintf(reader->chunk_prefix, sizeof reader->chunk_prefix, "%s-", reader->whole_name);
    /* A file may name more probes than its samples have bits. */
    source->info.channels &= UINT64_MAX >> (64 - 8 * reader->unit);
    reader->period_ns = reader_period(source);
    return true;
}

static bool open_next_chunk(capture *source)
{
    sigrok_reader *reader = source->state;
    const archive_member *member;
    while ((member = archive_get(source->zip, reader->next_member++))) {
        int64_t chunk = name_number(member->name, reader->chunk_prefix, "");
        if (chunk < 0 && strcmp(member->name, reader->whole_name) != 0) {
            continue;
        }
        if (chunk > reader->chunk + 1) {
            return reader_cut(source, "where its member %s%lld is missing", reader->chunk_prefix,
                              (long long)reader->chunk + 1);
        }
        reader->chunk = chunk < 0 ? 0 : chunk;
        member_close(reader->stream);
        reader->stream = member_open(source->zip, member);
        return reader->stream || reader_fail(source, 0, "out of memory");
    }
    return false;
}

/* A sample may straddle two chunks. */
static bool fill_block(capture *source)
{
    sigrok_reader *reader = source->state;
    reader->size -= reader->at;
    memmove(reader->block, reader->block + reader->at, reader->size);
    reader->at = 0;
    while (reader->size < reader->unit) {
        member_state state = reader->stream ? member_get_state(reader->stream) : MEMBER_ENDED;
        if (state == MEMBER_ENDED && !open_next_chunk(source)) {
            return false;
        }
        if (state > MEMBER_ENDED) {
            return reader_member_stopped(source, reader->stream);
        }
        reader->size +=
            member_read(reader->stream, reader->block + reader->size, BLOCK_SIZE - reader->size);
    }
    return true;
}

static uint64_t sample_at(const uint8_t *bytes)
{
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    return value;
}

/* Adds the edges among `count` samples. There is no branch on the data, which is too irregular to
 * predict: each sample is written, and kept only if it differs. */
static void scan_samples(capture *source, size_t count)
{
    sigrok_reader *reader = source->state;
    const uint8_t *bytes = reader->block + reader->at;
    const size_t unit = reader->unit;
    const uint64_t mask = source->info.channels;
    const int64_t sample = (int64_t)reader->sample;
    capture_edge *first = source->edges + source->count, *next = first;
    uint64_t before = source->started ? source->levels : ~sample_at(bytes);
    for (size_t i = 0; i < count; i++) {
        uint64_t levels = sample_at(bytes + i * unit) & mask;
        *next = (capture_edge){sample + (int64_t)i, levels};
        next += levels != before;
        before = levels;
    }
    for (capture_edge *edge = first; edge < next; edge++) {
        edge->time_ns = (int64_t)((double)edge->time_ns * reader->period_ns + 0.5);
    }
    source->count = (size_t)(next - source->edges);
    source->levels = before;
    source->started = true;
}

static bool read_edges(capture *source)
{
    sigrok_reader *reader = source->state;
    if (reader->size - reader->at < reader->unit && !fill_block(source)) {
        return false;
    }
    size_t left = (reader->size - reader->at) / reader->unit;
    if (!reader_time(source, (double)(reader->sample + left) * reader->period_ns,
                     &source->info.end_ns)) {
        return false;
    }
    while (left > 0 && reader_has_room(source, IDLE_RUN)) {
        size_t count = left < IDLE_RUN ? left : IDLE_RUN;
        const uint8_t *bytes = reader->block + reader->at;
        bool idle = memcmp(bytes, bytes + reader->unit, (count - 1) * reader->unit) == 0;
        scan_samples(source, idle ? 1 : count);
        reader->at += count * reader->unit;
        reader->sample += count;
        left -= count;
    }
    return true;
}

static void close_session(capture *source)
{
    sigrok_reader *reader = source->state;
    member_close(reader->stream);
}

const capture_format sigrok_format = {
    "sigrok session", detect, sizeof(sigrok_reader), open_session, read_edges, close_session,
};
