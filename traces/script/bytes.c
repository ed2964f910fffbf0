/* Lists of hex bytes, read and written. */
#include "script.h"
#include "statement.h"
#include "units.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool byte_store_reserve(byte_store *store, size_t size, problem *why)
{
    if (size > store->capacity) {
        size_t capacity = size + size / 2 + 256;
        uint8_t *larger = realloc(store->bytes, capacity);
        if (!larger) {
            return problem_set(why, "out of memory");
        }
        store->bytes = larger;
        store->capacity = capacity;
    }
    return true;
}

static bool is_gap(char c)
{
    return c == ' ' || c == ',';
}

static bool refuse_word(const char *word, const char *cause, problem *why)
{
    size_t length = strcspn(word, " ,");
    return problem_set(why, "'%.*s' %s", length < 40 ? (int)length : 40, word, cause);
}

/* Reads the "*N" at `*cursor`. A count past the limit comes out as some number past it. */
static bool scan_repeat(char **cursor, size_t *count)
{
    char *c = *cursor + 1 + strspn(*cursor + 1, " "), *first = c;
    for (*count = 0; *c >= '0' && *c <= '9'; c++) {
        *count = *count > MAX_STATEMENT_BYTES ? *count : *count * 10 + (*c - '0');
    }
    *cursor = c;
    return c > first && (!*c || is_gap(*c));
}

/* Pixel data is mostly " 3f a0 07": takes such bytes at speed, as many as fit below `limit`. */
static size_t take_plain_bytes(char **cursor, uint8_t *bytes, size_t count, size_t limit)
{
    char *c = *cursor;
    for (int high, low; count < limit && (high = hex_digit(c[0])) >= 0 &&
                        (low = hex_digit(c[1])) >= 0 && c[2] == ' ' && hex_digit(c[3]) >= 0;
         c += 3) {
        bytes[count++] = (uint8_t)(high << 4 | low);
    }
    *cursor = c;
    return count;
}

bool parse_bytes(char **cursor, statement *out, byte_store *store, problem *why)
{
    char *c = *cursor;
    size_t count = 0;
    for (;;) {
        while (is_gap(*c)) {
            c++;
        }
        size_t room = store->capacity < MAX_STATEMENT_BYTES ? store->capacity : MAX_STATEMENT_BYTES;
        count = take_plain_bytes(&c, store->bytes, count, room);
        if (!*c || ((*c | 0x20) == 'r' && strncasecmp(c, "read", 4) == 0)) {
            break;
        }
        const char *word = c;
        c += c[0] == '0' && (c[1] | 0x20) == 'x' ? 2 : 0;
        int value = hex_digit(*c);
        if (value >= 0 && hex_digit(*++c) >= 0) {
            value = value * 16 + hex_digit(*c++);
        }
        if (value < 0 || (*c && !is_gap(*c) && *c != '*')) {
            return refuse_word(word, "is not a byte: write 00 to ff, with a space between", why);
        }
        size_t run = 1;
        while (*c == ' ') {
            c++;
        }
        if (*c == '*' && !scan_repeat(&c, &run)) {
            return refuse_word(word, "needs a decimal count after the *, as in ff*4736", why);
        }
        if (count + run > MAX_STATEMENT_BYTES) {
            return problem_set(why, "the statement holds more than the limit of %s bytes",
                               format_count(MAX_STATEMENT_BYTES).text);
        }
        size_t filled = store->counts_only && run > 1 ? count == 0 : run;
        if (filled > 0 && count + filled > store->capacity &&
            !byte_store_reserve(store, count + filled, why)) {
            return false;
        }
        if (filled == 1) {
            store->bytes[count] = (uint8_t)value;
        } else if (filled > 1) {
            memset(store->bytes + count, value, filled);
        }
        count += run;
    }
    *cursor = c;
    out->bytes = store->bytes;
    out->count = count;
    return true;
}

void script_write_bytes(FILE *out, const uint8_t *bytes, size_t count)
{
    enum { SHORTEST_RUN = 4 };
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0, run; i < count; i += run) {
        for (run = 1; i + run < count && bytes[i + run] == bytes[i];) {
            run++;
        }
        putc(' ', out);
        putc(digits[bytes[i] >> 4], out);
        putc(digits[bytes[i] & 15], out);
        if (run < SHORTEST_RUN) {
            run = 1;
        } else {
            fprintf(out, "*%zu", run);
        }
    }
}
