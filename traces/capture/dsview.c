/* DSView sessions (.dsl): a ZIP of an INI header and, for each channel, blocks of its samples as
 * a stream of bits, least significant first. */
#include "reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_SIZE = 1 << 16, IDLE_RUN = 1024 };

typedef struct {
    int channel;
    int next_block;
    member_stream *stream;
    uint8_t *bits; /* BLOCK_SIZE bytes, and room to read a word past them */
} dsview_channel;

typedef struct {
    dsview_channel channels[CAPTURE_MAX_CHANNELS];
    int count;
    double period_ns;
    uint64_t sample; /* index of the first in the blocks */
    size_t at, size; /* bytes */
    bool last;
} dsview_reader;

static bool detect(capture *source)
{
    return source->zip && archive_find(source->zip, "header");
}

static const archive_member *find_block(const capture *source, int64_t channel, int block)
{
    char name[48];
    snprintf(name, sizeof name, "L-%lld/%d", (long long)channel, block);
    return archive_find(source->zip, name);
}

static bool add_probe(capture *source, int64_t probe, const char *name)
{
    dsview_reader *reader = source->state;
    if (!find_block(source, probe, 0)) {
        reader_cut(source, "before the samples of channel '%.40s'", name);
        return true;
    }
    uint64_t before = source->info.channels;
    if (!reader_add_channel(source, probe, NULL, name)) {
        return false;
    }
    if (source->info.channels == before) {
        return true;
    }
    dsview_channel *channel = &reader->channels[reader->count++];
    channel->channel = (int)probe;
    channel->bits = calloc(BLOCK_SIZE + 8, 1);
    return channel->bits || reader_fail(source, 0, "out of memory");
}

/* The header's "total samples" is not used: it stays the same when only a part is saved. */
static bool open_session(capture *source)
{
    dsview_reader *reader = source->state;
    char *text = reader_member_text(source, "header");
    bool understood = text != NULL;
    ini_reader ini = {.rest = text};
    while (understood && ini_next(&ini)) {
        int64_t probe = name_number(ini.key, "probe", "");
        if (strcmp(ini.key, "samplerate") == 0) {
            reader_set_rate(source, ini.value);
        } else if (strcmp(ini.key, "device mode") == 0 && strcmp(ini.value, "0") != 0) {
            understood = reader_fail(source, 0,
                                     "this DSView session is of an oscilloscope or an analog "
                                     "logger; capture in logic analyzer mode");
        } else if (probe >= 0) {
            understood = add_probe(source, probe, ini.value);
        }
    }
    free(text);
    reader->period_ns = reader_period(source);
    if (understood && reader->count == 0 && !archive_is_cut(source->zip)) {
        return reader_fail(source, 0,
                           "this DSView session has no logic samples in the layout of version 2 "
                           "or 3; save it again with a current DSView, or export it as CSV");
    }
    return understood && reader->count > 0;
}

static size_t fill_channel(capture *source, dsview_channel *channel)
{
    size_t size = 0;
    while (size < BLOCK_SIZE) {
        member_state state = channel->stream ? member_get_state(channel->stream) : MEMBER_ENDED;
        if (state > MEMBER_ENDED) {
            reader_member_stopped(source, channel->stream);
            break;
        }
        if (state == MEMBER_ENDED) {
            const archive_member *block = find_block(source, channel->channel, channel->next_block);
            if (!block) {
                break;
            }
            channel->next_block++;
            member_close(channel->stream);
            channel->stream = member_open(source->zip, block);
            if (!channel->stream) {
                reader_fail(source, 0, "out of memory");
                break;
            }
        }
        size += member_read(channel->stream, channel->bits + size, BLOCK_SIZE - size);
    }
    return size;
}

/* The capture goes as far as its shortest channel. */
static bool fill_blocks(capture *source)
{
    dsview_reader *reader = source->state;
    reader->sample += 8 * (uint64_t)reader->size;
    reader->at = 0;
    for (int i = 0; i < reader->count; i++) {
        size_t size = fill_channel(source, &reader->channels[i]);
        if (i > 0 && size != reader->size) {
            reader_cut(source, "where one channel's samples stop");
        }
        reader->size = i == 0 || size < reader->size ? size : reader->size;
    }
    reader->last = reader->size < BLOCK_SIZE;
    double end = (double)(reader->sample + 8 * reader->size) * reader->period_ns;
    return !source->failed && reader->size > 0 && reader_time(source, end, &source->info.end_ns);
}

static bool is_idle(const capture *source, size_t size)
{
    const dsview_reader *reader = source->state;
    for (int i = 0; i < reader->count; i++) {
        const uint8_t *bits = reader->channels[i].bits + reader->at;
        uint8_t level = source->levels >> reader->channels[i].channel & 1 ? 0xff : 0;
        if (bits[0] != level || memcmp(bits, bits + 1, size - 1) != 0) {
            return false;
        }
    }
    return source->started;
}

/* Adds the edges among the next `size` bytes of every channel, at most 8. */
static void scan_word(capture *source, size_t size)
{
    dsview_reader *reader = source->state;
    uint64_t flips[64] = {0}; /* the channels that change at each sample */
    uint64_t busy = !source->started;
    for (int i = 0; i < reader->count; i++) {
        int channel = reader->channels[i].channel;
        uint64_t word = little_endian(reader->channels[i].bits + reader->at, 8);
        uint64_t changes = word ^ (word << 1 | (source->levels >> channel & 1));
        changes &= UINT64_MAX >> (64 - 8 * size);
        busy |= changes;
        for (; changes; changes &= changes - 1) {
            flips[__builtin_ctzll(changes)] |= UINT64_C(1) << channel;
        }
    }
    int64_t end_ns = source->info.end_ns;
    for (; busy; busy &= busy - 1) {
        int bit = __builtin_ctzll(busy);
        double sample = (double)(reader->sample + 8 * reader->at + (unsigned)bit);
        reader_emit(source, (int64_t)(sample * reader->period_ns + 0.5),
                    source->levels ^ flips[bit]);
    }
    source->info.end_ns = end_ns;
    reader->at += size;
}

static bool read_edges(capture *source)
{
    dsview_reader *reader = source->state;
    if (reader->at == reader->size && (reader->last || !fill_blocks(source))) {
        return false;
    }
    while (reader->at < reader->size && reader_has_room(source, 64)) {
        size_t left = reader->size - reader->at;
        size_t run = left < IDLE_RUN ? left : IDLE_RUN;
        if (reader->at % IDLE_RUN == 0 && is_idle(source, run)) {
            reader->at += run;
        } else {
            scan_word(source, left < 8 ? left : 8);
        }
    }
    return true;
}

static void close_session(capture *source)
{
    dsview_reader *reader = source->state;
    for (int i = 0; i < reader->count; i++) {
        member_close(reader->channels[i].stream);
        free(reader->channels[i].bits);
    }
}

const capture_format dsview_format = {
    "DSView session", detect, sizeof(dsview_reader), open_session, read_edges, close_session,
};
