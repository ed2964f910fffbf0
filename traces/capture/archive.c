/* minizip reads the directory and zlib unpacks. minizip's own streams are not used, because it
 * opens one member at a time and none of a file that was cut short. */
#include "archive.h"

#include "reader.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unzip.h>
#include <zlib.h>

enum {
    LOCAL_HEADER_SIZE = 30,
    FLAG_ENCRYPTED = 1,
    FLAG_SIZES_FOLLOW = 8,
    METHOD_STORED = 0,
    ZIP64_FIELD = 1,
};

struct archive {
    int fd;
    uint64_t file_size, bytes_read, unpacked;
    archive_member *members;
    size_t count, capacity;
    bool cut;
};

struct member_stream {
    archive *zip;
    const archive_member *member;
    member_state state;
    bool stored;
    uint64_t offset, produced;
    uLong crc;
    z_stream inflater;
    uint8_t packed[1 << 14];
};

typedef struct {
    unsigned flags, method;
    uint64_t data, packed_size;
    archive_member member;
} local_header;

static size_t read_at(const archive *zip, uint64_t offset, void *buffer, size_t size)
{
    ssize_t got = offset < zip->file_size ? pread(zip->fd, buffer, size, (off_t)offset) : 0;
    return got > 0 ? (size_t)got : 0;
}

static bool read_local_header(const archive *zip, uint64_t offset, local_header *header)
{
    uint8_t bytes[512] = {0};
    if (read_at(zip, offset, bytes, sizeof bytes) < LOCAL_HEADER_SIZE ||
        memcmp(bytes, "PK\3\4", 4) != 0) {
        return false;
    }
    size_t name_size = little_endian(bytes + 26, 2);
    size_t end = LOCAL_HEADER_SIZE + name_size + little_endian(bytes + 28, 2);
    *header = (local_header){
        .flags = (unsigned)little_endian(bytes + 6, 2),
        .method = (unsigned)little_endian(bytes + 8, 2),
        .data = offset + end,
        .packed_size = little_endian(bytes + 18, 4),
        .member = {.header = offset,
                   .crc = (uint32_t)little_endian(bytes + 14, 4),
                   .size = little_endian(bytes + 22, 4)},
    };
    header->member.checked = !(header->flags & FLAG_SIZES_FOLLOW);
    size_t room = sizeof header->member.name - 1;
    memcpy(header->member.name, bytes + LOCAL_HEADER_SIZE, name_size < room ? name_size : room);
    for (size_t at = LOCAL_HEADER_SIZE + name_size; at + 20 <= end && at + 20 <= sizeof bytes;
         at += 4 + little_endian(bytes + at + 2, 2)) {
        if (little_endian(bytes + at, 2) == ZIP64_FIELD) {
            header->member.size = little_endian(bytes + at + 4, 8);
            header->packed_size = little_endian(bytes + at + 12, 8);
        }
    }
    return true;
}

static bool add_member(archive *zip, const archive_member *member, problem *why)
{
    if (zip->count == ARCHIVE_MAX_MEMBERS) {
        return problem_set(why, "more than the limit of 250,000 members in a ZIP");
    }
    if (member->size > ARCHIVE_MAX_UNPACKED - zip->unpacked) {
        return problem_set(why, "it unpacks to more than the limit of 64 GiB; save a shorter part");
    }
    if (zip->count == zip->capacity) {
        size_t capacity = zip->capacity ? 2 * zip->capacity : 64;
        archive_member *grown = realloc(zip->members, capacity * sizeof *grown);
        if (!grown) {
            return problem_set(why, "out of memory");
        }
        zip->members = grown;
        zip->capacity = capacity;
    }
    zip->unpacked += member->size;
    zip->members[zip->count++] = *member;
    return true;
}

/* Unpacks a member whose sizes follow it, to learn them. Returns where the next header is. */
static uint64_t measure_member(archive *zip, archive_member *member)
{
    member_stream *stream = member_open(zip, member);
    uint64_t next = zip->file_size;
    if (!stream) {
        return next;
    }
    uint8_t block[1 << 14];
    while (member_read(stream, block, sizeof block) > 0 &&
           stream->produced <= ARCHIVE_MAX_UNPACKED - zip->unpacked) {
    }
    member->size = stream->produced;
    if (stream->state == MEMBER_ENDED) {
        uint64_t end = stream->offset - stream->inflater.avail_in;
        const uint8_t *found = memmem(block, read_at(zip, end, block, 28), "PK\3\4", 4);
        next = found ? end + (uint64_t)(found - block) : next;
    }
    member_close(stream);
    return next;
}

static bool salvage_members(archive *zip, problem *why)
{
    zip->cut = true;
    zip->count = 0;
    zip->unpacked = 0;
    local_header header;
    for (uint64_t offset = 0; read_local_header(zip, offset, &header);) {
        if (!header.member.checked) {
            offset = measure_member(zip, &header.member);
        } else if (header.packed_size < zip->file_size) {
            offset = header.data + header.packed_size;
        } else {
            offset = zip->file_size;
        }
        if (!add_member(zip, &header.member, why)) {
            return false;
        }
    }
    zip->bytes_read = 0;
    return true;
}

static voidpf open_descriptor(voidpf opaque, const void *fd, int mode)
{
    (void)opaque;
    (void)mode;
    int copy = dup(*(const int *)fd);
    return copy < 0 ? NULL : fdopen(copy, "rb");
}

/* minizip tells where a member's data starts, but not where its local header does. */
static bool find_local_header(archive *zip, unzFile directory, const unz_file_info64 *entry,
                              archive_member *member)
{
    uint8_t bytes[46];
    uint64_t at = unzGetOffset64(directory);
    if (read_at(zip, at, bytes, sizeof bytes) != sizeof bytes) {
        return false;
    }
    member->header = little_endian(bytes + 42, 4);
    if (member->header != UINT32_MAX) {
        return true;
    }
    /* In the ZIP64 field it follows those of the two sizes that overflowed. */
    int skipped =
        (little_endian(bytes + 20, 4) == UINT32_MAX) + (little_endian(bytes + 24, 4) == UINT32_MAX);
    at += sizeof bytes + entry->size_filename;
    for (uint64_t end = at + entry->size_file_extra; at < end && read_at(zip, at, bytes, 28) > 0;
         at += 4 + little_endian(bytes + 2, 2)) {
        if (little_endian(bytes, 2) == ZIP64_FIELD) {
            member->header = little_endian(bytes + 4 + 8 * skipped, 8);
            return true;
        }
    }
    return false;
}

static bool list_members(archive *zip, problem *why)
{
    zlib_filefunc64_def access;
    fill_fopen64_filefunc(&access);
    access.zopen64_file = open_descriptor;
    unzFile directory = unzOpen2_64(&zip->fd, &access);
    if (!directory) {
        return salvage_members(zip, why);
    }
    int status = unzGoToFirstFile(directory);
    bool fits = true;
    for (; status == UNZ_OK && fits; status = unzGoToNextFile(directory)) {
        unz_file_info64 entry;
        archive_member member = {.checked = true};
        if (unzGetCurrentFileInfo64(directory, &entry, member.name, sizeof member.name - 1, NULL, 0,
                                    NULL, 0) != UNZ_OK ||
            !find_local_header(zip, directory, &entry, &member)) {
            break;
        }
        member.size = entry.uncompressed_size;
        member.crc = (uint32_t)entry.crc;
        fits = add_member(zip, &member, why);
    }
    unzClose(directory);
    return fits && (status == UNZ_END_OF_LIST_OF_FILE || salvage_members(zip, why));
}

static int by_name(const void *a, const void *b)
{
    return strverscmp(((const archive_member *)a)->name, ((const archive_member *)b)->name);
}

archive *archive_open(int fd, uint64_t file_size, problem *why)
{
    archive *zip = calloc(1, sizeof *zip);
    if (!zip) {
        problem_set(why, "out of memory");
        return NULL;
    }
    zip->fd = fd;
    zip->file_size = file_size;
    if (!list_members(zip, why)) {
        archive_close(zip);
        return NULL;
    }
    if (zip->members) {
        qsort(zip->members, zip->count, sizeof *zip->members, by_name);
    }
    return zip;
}

const archive_member *archive_get(const archive *zip, size_t index)
{
    return index < zip->count ? &zip->members[index] : NULL;
}

const archive_member *archive_find(const archive *zip, const char *name)
{
    archive_member key;
    snprintf(key.name, sizeof key.name, "%s", name);
    return zip->members ? bsearch(&key, zip->members, zip->count, sizeof key, by_name) : NULL;
}

bool archive_is_cut(const archive *zip)
{
    return zip->cut;
}

double archive_progress(const archive *zip)
{
    return zip->bytes_read < zip->file_size ? (double)zip->bytes_read / (double)zip->file_size : 1;
}

void archive_close(archive *zip)
{
    if (zip) {
        free(zip->members);
        free(zip);
    }
}

member_stream *member_open(archive *zip, const archive_member *member)
{
    member_stream *stream = calloc(1, sizeof *stream);
    if (!stream || inflateInit2(&stream->inflater, -MAX_WBITS) != Z_OK) {
        free(stream);
        return NULL;
    }
    stream->zip = zip;
    stream->member = member;
    local_header header;
    if (!read_local_header(zip, member->header, &header)) {
        stream->state = MEMBER_DAMAGED;
    } else if (header.flags & FLAG_ENCRYPTED ||
               (header.method != METHOD_STORED && header.method != Z_DEFLATED)) {
        stream->state = MEMBER_UNSUPPORTED;
    } else {
        stream->stored = header.method == METHOD_STORED;
        stream->offset = header.data;
    }
    return stream;
}

static size_t read_packed(member_stream *stream, void *buffer, size_t size)
{
    size_t got = read_at(stream->zip, stream->offset, buffer, size);
    stream->offset += got;
    return got;
}

static size_t read_stored(member_stream *stream, void *buffer, size_t size)
{
    uint64_t left = stream->member->size - stream->produced;
    size_t got = read_packed(stream, buffer, left < size ? (size_t)left : size);
    stream->zip->bytes_read += got;
    if (got == left && stream->member->checked) {
        stream->state = MEMBER_ENDED;
    } else if (got < size) {
        stream->state = MEMBER_CUT;
    }
    return got;
}

static size_t read_deflated(member_stream *stream, void *buffer, size_t size)
{
    z_stream *inflater = &stream->inflater;
    uLong before = inflater->total_in;
    inflater->next_out = buffer;
    inflater->avail_out = (uInt)size;
    while (inflater->avail_out > 0 && stream->state == MEMBER_READING) {
        if (inflater->avail_in == 0) {
            inflater->next_in = stream->packed;
            inflater->avail_in = (uInt)read_packed(stream, stream->packed, sizeof stream->packed);
        }
        int status = inflate(inflater, Z_NO_FLUSH);
        if (status != Z_OK) {
            stream->state = status == Z_STREAM_END  ? MEMBER_ENDED
                            : status == Z_BUF_ERROR ? MEMBER_CUT
                                                    : MEMBER_DAMAGED;
        }
    }
    stream->zip->bytes_read += inflater->total_in - before;
    return size - inflater->avail_out;
}

size_t member_read(member_stream *stream, void *buffer, size_t size)
{
    if (stream->state != MEMBER_READING) {
        return 0;
    }
    size_t got = (stream->stored ? read_stored : read_deflated)(stream, buffer, size);
    stream->crc = crc32(stream->crc, buffer, (uInt)got);
    stream->produced += got;
    const archive_member *member = stream->member;
    bool ended = stream->state == MEMBER_ENDED;
    if (member->checked &&
        (stream->produced > member->size || (ended && stream->crc != member->crc))) {
        stream->state = MEMBER_DAMAGED;
    }
    return got;
}

member_state member_get_state(const member_stream *stream)
{
    return stream->state;
}

const char *member_name(const member_stream *stream)
{
    return stream->member->name;
}

void member_close(member_stream *stream)
{
    if (stream) {
        inflateEnd(&stream->inflater);
        free(stream);
    }
}
