/* Saleae Logic 2 sessions (.sal): a ZIP of meta.json and, for each channel, chunks of run lengths.
 * Saleae does not publish the format. The layout is inferred from real files, so anything that does
 * not add up is refused, with the way to export. */
#include "merge.h"

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TYPE_DIGITAL = 100, INDEX_ENTRY_SIZE = 20 };

typedef struct {
    member_stream *stream;
    size_t at, size;
    uint8_t block[4096];
} byte_reader;

typedef struct {
    byte_reader runs;
    byte_reader ahead; /* version 1 gives a chunk's first level only after its runs */
    uint64_t version, chunks_left, bytes_left, index_size;
    uint64_t sample, chunk_end;
    double period_ns;
} session_channel;

typedef struct {
    merger merge;
    session_channel channels[CAPTURE_MAX_CHANNELS];
} session_reader;

static bool detect(capture *source)
{
    const archive_member *member;
    for (size_t i = 0; source->zip && (member = archive_get(source->zip, i)); i++) {
        if (name_number(member->name, "digital-", ".bin") >= 0) {
            return true;
        }
    }
    return source->zip && archive_find(source->zip, "meta.json");
}

static bool not_understood(capture *source, const byte_reader *from)
{
    return reader_fail(source, 0,
                       "its member %s is in a layout of Saleae's .sal format that epdemu does not "
                       "know; in Logic 2, choose File > Export Raw Data and export CSV or binary",
                       member_name(from->stream));
}

static bool refill(capture *source, byte_reader *from)
{
    from->at = 0;
    from->size = member_read(from->stream, from->block, sizeof from->block);
    member_state state = member_get_state(from->stream);
    if (state == MEMBER_DAMAGED || (from->size == 0 && state != MEMBER_ENDED)) {
        return reader_member_stopped(source, from->stream);
    }
    return from->size > 0 || not_understood(source, from);
}

static bool read_integer(capture *source, byte_reader *from, int size, uint64_t *value)
{
    *value = 0;
    for (int i = 0; i < size; i++) {
        if (from->at == from->size && !refill(source, from)) {
            return false;
        }
        *value |= (uint64_t)from->block[from->at++] << 8 * i;
    }
    return true;
}

static bool skip(capture *source, byte_reader *from, uint64_t size)
{
    while (size > from->size - from->at) {
        size -= from->size - from->at;
        if (!refill(source, from)) {
            return false;
        }
    }
    from->at += size;
    return true;
}

static bool read_header(capture *source, session_channel *channel, byte_reader *from)
{
    uint64_t magic, type, rate_bits, flag;
    if (!read_integer(source, from, 8, &magic) ||
        !read_integer(source, from, 4, &channel->version) ||
        !read_integer(source, from, 4, &type) || !skip(source, from, 1) ||
        !read_integer(source, from, 8, &rate_bits) || !skip(source, from, 16)) {
        return false;
    }
    double rate;
    memcpy(&rate, &rate_bits, sizeof rate);
    if (magic != little_endian((const uint8_t *)"<SALEAE>", 8) || type != TYPE_DIGITAL ||
        channel->version < 1 || channel->version > 2 || !(rate >= 1 && rate <= 1e12)) {
        return not_understood(source, from);
    }
    source->info.sample_rate = rate;
    channel->period_ns = 1e9 / rate;
    for (int i = 0; i < 2; i++) {
        if (!read_integer(source, from, 1, &flag) || !skip(source, from, flag ? 8 : 0)) {
            return false;
        }
    }
    return read_integer(source, from, 8, &channel->chunks_left);
}

static bool read_level_ahead(capture *source, session_channel *channel, uint64_t *level)
{
    byte_reader *ahead = &channel->ahead;
    uint64_t entries;
    if (!skip(source, ahead, 48) || !skip(source, ahead, channel->bytes_left) ||
        !read_integer(source, ahead, 8, &entries)) {
        return false;
    }
    if (entries == 0 || entries > UINT32_MAX) {
        return not_understood(source, ahead);
    }
    channel->index_size = 8 + entries * INDEX_ENTRY_SIZE;
    return skip(source, ahead, 16) && read_integer(source, ahead, 4, level) &&
           skip(source, ahead, (entries - 1) * INDEX_ENTRY_SIZE);
}

static bool begin_chunk(capture *source, session_channel *channel, merge_track *track)
{
    byte_reader *runs = &channel->runs;
    uint64_t level = 0;
    bool old = channel->version == 1;
    channel->chunks_left--;
    if (!skip(source, runs, channel->index_size) ||
        !read_integer(source, runs, 8, &channel->sample) ||
        !read_integer(source, runs, 8, &channel->chunk_end) ||
        !(old ? skip(source, runs, 24) : read_integer(source, runs, 2, &level)) ||
        !read_integer(source, runs, 8, &channel->bytes_left) ||
        (old && !read_level_ahead(source, channel, &level))) {
        return false;
    }
    track->level = level != 0;
    return (level <= 1 && channel->sample <= channel->chunk_end) || not_understood(source, runs);
}

/* The first byte has 6 bits of the length and the others 7, under a bit that says more follow. */
static bool pass_run(capture *source, session_channel *channel)
{
    uint64_t byte, length = 0;
    for (unsigned more = 0x40;; more = 0x80) {
        if (channel->bytes_left == 0 || length >> 56) {
            return not_understood(source, &channel->runs);
        }
        if (!read_integer(source, &channel->runs, 1, &byte)) {
            return false;
        }
        channel->bytes_left--;
        length = length << 7 | (byte & (more - 1));
        if (!(byte & more)) {
            break;
        }
    }
    uint64_t room = channel->chunk_end - channel->sample;
    channel->sample += length + 1;
    return (channel->bytes_left > 0 ? length < room : length + 1 == room) ||
           not_understood(source, &channel->runs);
}

static bool step(capture *source, int index)
{
    session_reader *reader = source->state;
    session_channel *channel = &reader->channels[index];
    merge_track *track = &reader->merge.tracks[index];
    if (channel->bytes_left > 0 && !pass_run(source, channel)) {
        return false;
    }
    bool more = channel->bytes_left > 0 || channel->chunks_left > 0;
    if (channel->bytes_left > 0) {
        track->level = !track->level;
    } else if (more && !begin_chunk(source, channel, track)) {
        return false;
    }
    return reader_time(source, (double)channel->sample * channel->period_ns, &track->time_ns) &&
           more;
}

/* The rows also list channels that were not recorded, and analog twins of the digital ones. */
static const char *find_name(const cJSON *meta, int64_t number)
{
    const cJSON *row;
    cJSON_ArrayForEach(row, cJSON_GetObjectItem(cJSON_GetObjectItem(meta, "data"), "rowsSettings"))
    {
        const cJSON *channel = cJSON_GetObjectItem(row, "channel");
        const cJSON *device_channel = cJSON_GetObjectItem(channel, "deviceChannel");
        const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(channel, "type"));
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(row, "name"));
        if (name && type && strcmp(type, "Digital") == 0 && cJSON_IsNumber(device_channel) &&
            device_channel->valueint == number) {
            return name;
        }
    }
    return "";
}

static bool open_bytes(capture *source, session_channel *channel, byte_reader *from,
                       const archive_member *member)
{
    from->stream = member_open(source->zip, member);
    return from->stream ? read_header(source, channel, from)
                        : reader_fail(source, 0, "out of memory");
}

static bool add_channel(capture *source, const archive_member *member, const cJSON *meta)
{
    session_reader *reader = source->state;
    int64_t number = name_number(member->name, "digital-", ".bin");
    if (number < 0 || (number < CAPTURE_MAX_CHANNELS && source->info.channels >> number & 1)) {
        return true;
    }
    if (!reader_add_channel(source, number, NULL, find_name(meta, number))) {
        return false;
    }
    session_channel *channel = &reader->channels[reader->merge.count];
    reader->merge.tracks[reader->merge.count++].channel = (int)number;
    if (!open_bytes(source, channel, &channel->runs, member) ||
        (channel->version == 1 && !open_bytes(source, channel, &channel->ahead, member))) {
        channel->chunks_left = 0;
    }
    return !source->failed;
}

/* meta.json is written last, so a file that was cut short has lost the channels' names. */
static bool open_session(capture *source)
{
    session_reader *reader = source->state;
    reader->merge.step = step;
    bool named = archive_find(source->zip, "meta.json");
    char *text = named ? reader_member_text(source, "meta.json") : NULL;
    cJSON *meta = text ? cJSON_Parse(text) : NULL;
    free(text);
    const archive_member *member;
    for (size_t i = 0; !source->failed && (member = archive_get(source->zip, i)); i++) {
        add_channel(source, member, meta);
    }
    cJSON_Delete(meta);
    return !source->failed;
}

static bool read_edges(capture *source)
{
    session_reader *reader = source->state;
    return merge_read(source, &reader->merge);
}

static void close_session(capture *source)
{
    session_reader *reader = source->state;
    for (int i = 0; i < reader->merge.count; i++) {
        member_close(reader->channels[i].runs.stream);
        member_close(reader->channels[i].ahead.stream);
    }
}

const capture_format saleae_session_format = {
    "Saleae session", detect, sizeof(session_reader), open_session, read_edges, close_session,
};
