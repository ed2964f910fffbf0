#include "escape.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define REPLACEMENT "\xef\xbf\xbd"

int utf8_length(const char *text)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *c = (const uint8_t *)text;
    if (c[0] < 0x80) {
        return c[0] != 0;
    }
    int length = c[0] < 0xc0 ? 0 : c[0] < 0xe0 ? 2 : c[0] < 0xf0 ? 3 : c[0] < 0xf8 ? 4 : 0;
    uint32_t code = c[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((c[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (c[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

/* `escape` writes a character in its own way and returns true, or leaves it to be copied. */
static void write_escaped(FILE *out, const char *text, bool (*escape)(FILE *out, const char *c))
{
    while (*text) {
        int length = utf8_length(text);
        if (length == 0) {
            fputs(REPLACEMENT, out);
            length = 1;
        } else if (!escape(out, text)) {
            fwrite(text, 1, length, out);
        }
        text += length;
    }
}

static bool is_control(const char *c)
{
    return (uint8_t)*c < ' ' || *c == 0x7f;
}

static bool escape_json(FILE *out, const char *c)
{
    if (*c == '"' || *c == '\\' || *c == '\n') {
        fprintf(out, "\\%c", *c == '\n' ? 'n' : *c);
    } else if (is_control(c)) {
        fprintf(out, "\\u%04x", *c);
    } else {
        return false;
    }
    return true;
}

static bool escape_xml(FILE *out, const char *c)
{
    static const char marks[] = "&<>\"'\t\n\r";
    static const char *const entities[] = {"amp", "lt", "gt", "quot", "apos", "#9", "#10", "#13"};
    const char *mark = strchr(marks, *c);
    if (mark) {
        fprintf(out, "&%s;", entities[mark - marks]);
    } else if (is_control(c) || strncmp(c, "\xef\xbf\xbe", 3) == 0 ||
               strncmp(c, "\xef\xbf\xbf", 3) == 0) {
        fputs(REPLACEMENT, out); /* XML 1.0 has no way to write these */
    } else {
        return false;
    }
    return true;
}

static bool escape_control(FILE *out, const char *c)
{
    bool second_set = (uint8_t)c[0] == 0xc2 && (uint8_t)c[1] < 0xa0; /* U+0080 to U+009F */
    if (!is_control(c) && !second_set) {
        return false;
    }
    fprintf(out, "\\x%02x", (uint8_t)c[second_set]);
    return true;
}

void write_json_string(FILE *out, const char *text)
{
    fputc('"', out);
    write_escaped(out, text, escape_json);
    fputc('"', out);
}

void write_xml_text(FILE *out, const char *text)
{
    write_escaped(out, text, escape_xml);
}

void write_printable(FILE *out, const char *text)
{
    write_escaped(out, text, escape_control);
}
