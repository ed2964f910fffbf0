#include "dump.h"

#include "files.h"
#include "lines.h"
#include "units.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATORS " \t,;\x1a"

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
    bool is_array, in_braces, in_comment; /* C source */
    bool addressed;                       /* a line has had an address */
    bool repeating;                       /* "*": the last row fills up to the next address */
    bool seven_digits, octal;             /* od and hexdump both print addresses that long */
    size_t origin;                        /* the first address */
    size_t row_start, row_size;           /* of the last row; the size is 0 until two are seen */
    size_t segment;                       /* Intel HEX's upper address */
} dump;

/* Bytes that no line gives read as erased. */
static bool resize(dump *memory, size_t size, problem *why)
{
    if (size > DUMP_MAX_SIZE) {
        problem_set(why, "the dump holds more than the limit of %d MiB", DUMP_MAX_SIZE >> 20);
        return false;
    }
    if (!memory->bytes || size > memory->capacity) {
        uint8_t *larger = realloc(memory->bytes, size * 2 + 1);
        if (!larger) {
            problem_set(why, "out of memory");
            return false;
        }
        memory->bytes = larger;
        memory->capacity = size * 2;
    }
    if (size > memory->size) {
        memset(memory->bytes + memory->size, 0xff, size - memory->size);
    }
    memory->size = size;
    return true;
}

static const char *skip_prefix(const char *word)
{
    return word[0] == '0' && (word[1] | 0x20) == 'x' ? word + 2 : word;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789abcdefABCDEF");
}

static uint8_t byte_at(const char *digits)
{
    return (uint8_t)(hex_digit(digits[0]) * 16 + hex_digit(digits[1]));
}

static bool read_intel_record(dump *memory, const char *digits, problem *why)
{
    enum { HEAD = 4, DATA = 0, SEGMENT = 2, LINEAR = 4 };
    uint8_t record[HEAD + 256] = {0}, sum = 0;
    size_t count = count_digits(digits) / 2;
    for (size_t i = 0; i < count && i < sizeof record; i++) {
        record[i] = byte_at(digits + 2 * i);
        sum += record[i];
    }
    if (count != record[0] + HEAD + 1U || sum != 0) {
        return problem_set(why, "this Intel HEX record has a wrong length or checksum");
    }
    if (record[3] == SEGMENT || record[3] == LINEAR) {
        memory->segment = (size_t)(record[4] << 8 | record[5]) << (record[3] == LINEAR ? 16 : 4);
    } else if (record[3] == DATA && record[0] > 0) {
        size_t at = memory->segment + (record[1] << 8 | record[2]);
        size_t end = at + record[0];
        if (!resize(memory, end > memory->size ? end : memory->size, why)) {
            return false;
        }
        memcpy(memory->bytes + at, record + HEAD, record[0]);
    }
    return true;
}

/* Blanks out comments and, in C source, all that is outside the braces. */
static void keep_data(dump *memory, char *line)
{
    for (char *c = line; *c; c++) {
        if (memory->in_comment ? strncmp(c, "*/", 2) == 0 : strncmp(c, "/*", 2) == 0) {
            memory->in_comment = !memory->in_comment;
            *c++ = ' ';
        } else if (!memory->in_comment && (*c == '#' || strncmp(c, "//", 2) == 0)) {
            *c = '\0';
            return;
        } else if (!memory->in_comment && memory->is_array && (*c == '{' || *c == '}')) {
            memory->in_braces = *c == '{';
        } else if (!memory->in_comment && (memory->in_braces || !memory->is_array)) {
            continue;
        }
        *c = ' ';
    }
}

/* An address ends in a colon, or is longer than the bytes after it, or stands alone at the end. */
static bool starts_with_address(const dump *memory, const char *line)
{
    const char *digits = skip_prefix(line);
    size_t length = count_digits(digits);
    const char *next = digits + length + strspn(digits + length, " \t");
    if (length == 0 || length > 16 || *next == ':' || *next == ']') {
        return length > 0 && length <= 16;
    }
    return length == 7 ||
           (length >= 4 && (*next ? count_digits(skip_prefix(next)) == 2 : memory->addressed));
}

/* Moves to the address that `*line` starts with, and past it in the line. */
static bool go_to_address(dump *memory, char **line, problem *why)
{
    if (!memory->addressed) {
        memory->seven_digits = count_digits(*line) == 7 && (*line)[7] == ' ';
        memory->octal = memory->seven_digits && count_digits(*line + 8) == 2; /* od */
    }
    size_t address = strtoull(*line, line, memory->octal ? 8 : 16);
    *line += strspn(*line, " \t:]");
    if (!memory->addressed) {
        memory->addressed = true;
        memory->origin = address - memory->size;
    }
    address -= memory->origin;
    size_t end = memory->size, row = end - memory->row_start;
    if (address < memory->row_start || (address > end && !(memory->repeating && row > 0))) {
        return problem_set(why, "the address does not follow from the line before: 0x%zx is next",
                           end + memory->origin);
    }
    /* An address short of the end shows that the last row's text column was taken for bytes. */
    if (!resize(memory, address, why)) {
        return false;
    }
    for (size_t i = end; i < address; i++) {
        memory->bytes[i] = memory->bytes[i - row];
    }
    memory->row_size = memory->repeating ? row : address - memory->row_start;
    memory->row_start = address;
    memory->repeating = false;
    return true;
}

static bool read_bytes(dump *memory, char *line, bool has_address, problem *why)
{
    char *rest = NULL;
    for (char *word = strtok_r(line, SEPARATORS, &rest); word;
         word = strtok_r(NULL, SEPARATORS, &rest)) {
        const char *digits = skip_prefix(word);
        size_t length = count_digits(digits), at = memory->size;
        bool is_hex = !digits[length] && (length == 1 || (length > 0 && length % 2 == 0));
        bool row_full = memory->row_size > 0 && at - memory->row_start >= memory->row_size;
        if (has_address && (!is_hex || row_full)) {
            break; /* the column of text */
        }
        if (!is_hex) {
            return problem_set(why, "'%.40s' is not a hex byte", word);
        }
        if (!resize(memory, at + (length + 1) / 2, why)) {
            return false;
        }
        /* Plain hexdump prints 16-bit words, low byte last. */
        size_t swap = memory->seven_digits && length == 4 ? 2 : 0;
        for (size_t i = 0; i < length; i += 2) {
            memory->bytes[at + i / 2] =
                length == 1 ? hex_digit(*digits) : byte_at(digits + (i ^ swap));
        }
    }
    return true;
}

static bool read_line(dump *memory, char *line, problem *why)
{
    line += strspn(line, " \t");
    if (*line == ':') {
        return read_intel_record(memory, line + 1, why);
    }
    if (*line == '*' && memory->addressed) {
        memory->repeating = true;
        return true;
    }
    line += *line == '[';
    bool has_address = !memory->in_comment && starts_with_address(memory, line);
    if (!has_address) {
        keep_data(memory, line);
        line += strspn(line, " \t");
        size_t length = strcspn(line, SEPARATORS);
        if (memory->size == 0 &&
            count_digits(skip_prefix(line)) + (skip_prefix(line) - line) < length) {
            return true; /* a title above the bytes */
        }
    }
    return (!has_address || go_to_address(memory, &line, why)) &&
           read_bytes(memory, line, has_address, why);
}

/* A waveform memory is full of small numbers or of erased bytes, and text has neither. */
static bool is_text(lines *reader, bool *is_array)
{
    size_t plain = 0, other = 0;
    for (const char *line; (line = lines_next(reader, NULL));) {
        line += strspn(line, " \t[");
        *is_array = *is_array ||
                    (strchr(line, '{') && !starts_with_address(&(dump){0}, line) && *line != '#');
        for (const unsigned char *c = (const unsigned char *)line; *c; c++) {
            if (*c < ' ' && !isspace(*c) && *c != 0x1a) {
                return false;
            }
            plain += *c < 0x80;
            other += *c >= 0x80;
        }
    }
    return !lines_error(reader) && plain > other;
}

uint8_t *dump_parse(const char *name, const uint8_t *content, size_t content_size, size_t *size,
                    problem *why)
{
    dump memory = {0};
    lines *survey = lines_from_memory(name, content, content_size);
    lines *reader = lines_from_memory(name, content, content_size);
    bool ok = (survey && reader) || problem_set(why, "out of memory");
    if (ok && is_text(survey, &memory.is_array)) {
        for (char *line; ok && (line = lines_next(reader, NULL));) {
            ok = read_line(&memory, line, why);
        }
    } else if (ok && content_size > 0 && (ok = resize(&memory, content_size, why))) {
        memcpy(memory.bytes, content, content_size);
    }
    if (!ok || memory.size == 0) {
        if (ok) {
            problem_set(why, "the dump holds no bytes");
        }
        problem_place(why, name, !ok && reader ? lines_number(reader) : 0);
        free(memory.bytes);
        memory.bytes = NULL;
    }
    lines_close(survey);
    lines_close(reader);
    *size = memory.size;
    return memory.bytes;
}

uint8_t *dump_read(const char *path, size_t *size, problem *why)
{
    size_t content_size = 0;
    uint8_t *content = file_read(path, DUMP_MAX_SIZE, &content_size, why);
    uint8_t *bytes = content ? dump_parse(path, content, content_size, size, why) : NULL;
    free(content);
    return bytes;
}
