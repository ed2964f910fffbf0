#include "lines.h"

#include "escape.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 32768, REPLACEMENT = 0xfffd };

struct lines {
    char *name;
    lines_source *source;
    void *user;
    int fd; /* ours to close, or -1 */
    const uint8_t *memory;
    size_t memory_left;

    int unit; /* bytes to a code unit; 0 until the first bytes have shown it */
    bool big_endian;
    uint8_t raw[CHUNK]; /* read and not yet decoded */
    size_t raw_size;

    char *text; /* decoded; the bytes from `start` to `end` are unread, and a NUL follows them */
    size_t start, end, capacity;
    char *converted; /* the current line, if it was not UTF-8 */

    long number;
    bool ended, after_cr, skipping, complete, failed;
    problem why;
};

/* ---- Sources --------------------------------------------------------------------------------- */

static ptrdiff_t read_file(void *user, void *buffer, size_t capacity)
{
    const lines *reader = user;
    ptrdiff_t count;
    do {
        count = read(reader->fd, buffer, capacity);
    } while (count < 0 && errno == EINTR);
    return count;
}

static ptrdiff_t read_memory(void *user, void *buffer, size_t capacity)
{
    lines *reader = user;
    size_t count = reader->memory_left < capacity ? reader->memory_left : capacity;
    if (count > 0) {
        memcpy(buffer, reader->memory, count);
        reader->memory += count;
        reader->memory_left -= count;
    }
    return (ptrdiff_t)count;
}

lines *lines_from_source(const char *name, lines_source *source, void *user)
{
    lines *reader = calloc(1, sizeof *reader);
    if (!reader) {
        return NULL;
    }
    reader->fd = -1;
    reader->source = source;
    reader->user = user;
    reader->name = strdup(name);
    reader->capacity = 4 * (size_t)CHUNK;
    reader->text = malloc(reader->capacity);
    if (!reader->name || !reader->text) {
        lines_close(reader);
        return NULL;
    }
    reader->text[0] = '\0';
    return reader;
}

lines *lines_from_memory(const char *name, const void *bytes, size_t size)
{
    lines *reader = lines_from_source(name, read_memory, NULL);
    if (reader) {
        reader->user = reader;
        reader->memory = bytes;
        reader->memory_left = size;
    }
    return reader;
}

lines *lines_open(const char *path, problem *why)
{
    int fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC);
    lines *reader = fd < 0 ? NULL : lines_from_source(path, read_file, NULL);
    if (!reader) {
        problem_set(why, "%s: %s", path, strerror(errno));
        if (fd >= 0) {
            close(fd);
        }
        return NULL;
    }
    reader->user = reader;
    reader->fd = fd;
    return reader;
}

void lines_close(lines *reader)
{
    if (!reader) {
        return;
    }
    if (reader->fd >= 0) {
        close(reader->fd);
    }
    free(reader->name);
    free(reader->text);
    free(reader->converted);
    free(reader);
}

/* ---- Encodings ------------------------------------------------------------------------------- */

static size_t put_utf8(char *out, uint32_t code)
{
    if (code < 0x80) {
        out[0] = (char)code;
        return 1;
    }
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) {
        code = REPLACEMENT;
    }
    size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6) {
        out[i] = (char)(0x80 | (code & 0x3f));
    }
    out[0] = (char)((0xf00U >> length) | code);
    return length;
}

/* Text starts with a BOM or, in all that we read, with ASCII, whose zero bytes show the width. */
static void detect_encoding(lines *reader)
{
    uint8_t b[4] = {1, 1, 1, 1};
    memcpy(b, reader->raw, reader->raw_size < 4 ? reader->raw_size : 4);
    bool little_mark = b[0] == 0xff && b[1] == 0xfe;
    reader->unit = 1;
    if (!b[2] && !b[3] && (little_mark || (b[0] && !b[1]))) {
        reader->unit = 4;
    } else if (!b[0] && !b[1] && b[3]) {
        reader->unit = 4;
        reader->big_endian = true;
    } else if (little_mark || (b[0] && !b[1] && !b[3])) {
        reader->unit = 2;
    } else if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1] && !b[2])) {
        reader->unit = 2;
        reader->big_endian = true;
    }
}

static uint32_t code_unit(const lines *reader, size_t at)
{
    uint32_t code = 0;
    for (int i = 0; i < reader->unit; i++) {
        code = code << 8 | reader->raw[at + (reader->big_endian ? i : reader->unit - 1 - i)];
    }
    return code;
}

static void decode(lines *reader)
{
    size_t at = 0, unit = reader->unit;
    if (unit == 1) {
        memcpy(reader->text + reader->end, reader->raw, reader->raw_size);
        reader->end += reader->raw_size;
        at = reader->raw_size;
    }
    for (; at + unit <= reader->raw_size; at += unit) {
        uint32_t code = code_unit(reader, at);
        if (unit == 2 && code >> 10 == 0xd800 >> 10) {
            if (at + 4 > reader->raw_size) {
                break;
            }
            uint32_t low = code_unit(reader, at + 2);
            if (low >> 10 == 0xdc00 >> 10) {
                code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
                at += 2;
            }
        }
        reader->end += put_utf8(reader->text + reader->end, code);
    }
    reader->raw_size -= at;
    memmove(reader->raw, reader->raw + at, reader->raw_size);
}

static bool is_utf8(const char *text)
{
    for (int length; *text; text += length) {
        length = utf8_length(text);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

static char *from_windows_1252(lines *reader, const char *line, size_t *length)
{
    static const uint16_t from_80[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    free(reader->converted);
    reader->converted = malloc(*length * 3 + 1);
    if (!reader->converted) {
        return NULL;
    }
    size_t size = 0;
    for (const uint8_t *c = (const uint8_t *)line; *c; c++) {
        size += put_utf8(reader->converted + size, *c >> 5 == 4 ? from_80[*c - 0x80] : *c);
    }
    reader->converted[size] = '\0';
    *length = size;
    return reader->converted;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

static char *fail(lines *reader, long line, const char *cause)
{
    problem_set(&reader->why, "%s", cause);
    problem_place(&reader->why, reader->name, line);
    reader->failed = true;
    return NULL;
}

static bool make_room(lines *reader)
{
    if (reader->start > 0) {
        reader->end -= reader->start;
        memmove(reader->text, reader->text + reader->start, reader->end + 1);
        reader->start = 0;
    }
    if (reader->capacity - reader->end <= 2 * (size_t)CHUNK) {
        char *larger = realloc(reader->text, reader->capacity * 2);
        if (!larger) {
            return false;
        }
        reader->text = larger;
        reader->capacity *= 2;
    }
    return true;
}

/* Reads once more from the source. False on failure, which also ends the text. */
static bool refill(lines *reader)
{
    ptrdiff_t count = -1;
    if (make_room(reader)) {
        count =
            reader->source(reader->user, reader->raw + reader->raw_size, CHUNK - reader->raw_size);
    }
    if (count < 0) {
        fail(reader, reader->number ? reader->number + 1 : 0, strerror(errno));
        reader->ended = true;
        reader->start = reader->end;
        return false;
    }
    reader->ended = count == 0;
    reader->raw_size += count;
    /* A first line of two or three bytes with no zero among them need not wait for a fourth. */
    bool short_line = reader->raw_size >= 2 && memchr(reader->raw, '\n', reader->raw_size) &&
                      !memchr(reader->raw, 0, reader->raw_size) && reader->raw[0] < 0xfe;
    if (reader->unit == 0 && (reader->ended || reader->raw_size >= 4 || short_line)) {
        detect_encoding(reader);
    }
    if (reader->unit != 0) {
        decode(reader);
    }
    reader->text[reader->end] = '\0';
    return true;
}

/* Takes the `size` bytes at the start of the unread text, and their line end if they have one. */
static char *take_line(lines *reader, size_t size, bool ascii, size_t *length)
{
    char *line = reader->text + reader->start;
    reader->complete = reader->start + size < reader->end;
    reader->after_cr = line[size] == '\r';
    reader->start += size + reader->complete;
    reader->number++;
    line[size] = '\0';
    if (!ascii) {
        /* On any line, as files that were joined have one each. */
        while (strncmp(line, "\xef\xbb\xbf", 3) == 0) {
            line += 3;
            size -= 3;
        }
        if (!is_utf8(line) && !(line = from_windows_1252(reader, line, &size))) {
            return fail(reader, reader->number, strerror(ENOMEM));
        }
    }
    if (length) {
        *length = size;
    }
    return line;
}

static char *refuse_line(lines *reader, const char *cause)
{
    reader->skipping = true;
    return fail(reader, ++reader->number, cause);
}

/* Drops what has been read of a refused line, and the LF of a CRLF. */
static void skip_leftovers(lines *reader)
{
    while (reader->skipping && reader->start < reader->end) {
        char c = reader->text[reader->start++];
        reader->skipping = c != '\n' && c != '\r';
        reader->after_cr = c == '\r';
    }
    if (reader->after_cr && reader->start < reader->end) {
        reader->start += reader->text[reader->start] == '\n';
        reader->after_cr = false;
    }
}

char *lines_next(lines *reader, size_t *length)
{
    size_t size = 0;
    bool ascii = true;
    reader->failed = false;
    skip_leftovers(reader);
    for (;;) {
        const signed char *line = (const signed char *)reader->text + reader->start;
        while (line[size] > '\r') {
            size++;
        }
        if (size > LINES_MAX_LENGTH) {
            return refuse_line(reader, "the line is longer than the limit of 16 MiB");
        }
        if (line[size] == '\n' || line[size] == '\r') {
            return take_line(reader, size, ascii, length);
        }
        if (line[size] != '\0') {
            ascii = ascii && line[size] > 0;
            size++;
        } else if (reader->start + size < reader->end) {
            return refuse_line(reader, "this is not text: it holds a zero byte");
        } else if (reader->ended) {
            return size > 0 ? take_line(reader, size, ascii, length) : NULL;
        } else if (!refill(reader)) {
            return NULL;
        } else {
            skip_leftovers(reader);
        }
    }
}

long lines_number(const lines *reader)
{
    return reader->number;
}

bool lines_complete(const lines *reader)
{
    return reader->complete;
}

const char *lines_error(const lines *reader)
{
    return reader->failed ? reader->why.text : NULL;
}
