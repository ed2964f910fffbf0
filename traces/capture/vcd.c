/* Value change dumps (IEEE 1364), from analyzers and simulators. */
#include "vcd_header.h"

#include <string.h>

enum { LEVEL_OTHER, LEVEL_LOW, LEVEL_HIGH, LEVEL_UNKNOWN };

/* With VHDL's weak and unset values. A line that is unknown or let go keeps its level. */
static const uint8_t level_of[256] = {
    ['0'] = LEVEL_LOW,     ['l'] = LEVEL_LOW,     ['L'] = LEVEL_LOW,     ['1'] = LEVEL_HIGH,
    ['h'] = LEVEL_HIGH,    ['H'] = LEVEL_HIGH,    ['x'] = LEVEL_UNKNOWN, ['X'] = LEVEL_UNKNOWN,
    ['z'] = LEVEL_UNKNOWN, ['Z'] = LEVEL_UNKNOWN, ['u'] = LEVEL_UNKNOWN, ['U'] = LEVEL_UNKNOWN,
    ['w'] = LEVEL_UNKNOWN, ['W'] = LEVEL_UNKNOWN, ['-'] = LEVEL_UNKNOWN,
};

typedef struct {
    vcd_header header;
    uint64_t short_masks[256]; /* the channel of each one-character identifier */
    uint64_t max_time;
    uint64_t time; /* in the file's unit */
    bool timed, valued;
    uint64_t levels;
    vcd_tokens tokens;
} vcd_reader;

static bool detect(capture *source)
{
    lines *text = lines_from_memory("", source->head, source->head_size);
    bool found = false;
    for (const char *line; text && !found && (line = lines_next(text, NULL));) {
        static const char *const keywords[] = {"$date",  "$version", "$timescale",
                                               "$scope", "$var",     "$comment"};
        line += strspn(line, " \t");
        for (size_t i = 0; i < sizeof keywords / sizeof keywords[0]; i++) {
            found |= strncasecmp(line, keywords[i], strlen(keywords[i])) == 0;
        }
    }
    lines_close(text);
    return found;
}

static bool open_dump(capture *source)
{
    vcd_reader *reader = source->state;
    if (!vcd_tokens_open(&reader->tokens, source) ||
        !vcd_read_header(&reader->tokens, &reader->header)) {
        return false;
    }
    const vcd_header *header = &reader->header;
    for (int i = 0; i < header->count; i++) {
        if (header->variables[i].code < 256) {
            reader->short_masks[header->variables[i].code] = UINT64_C(1)
                                                             << header->variables[i].channel;
        }
    }
    reader->max_time = (header->divisor > 1 ? UINT64_MAX : CAPTURE_MAX_TIME) / header->multiplier;
    return true;
}

static const vcd_variable *find_variable(const vcd_reader *reader, const char *code, size_t length)
{
    uint64_t wanted = vcd_code(code, length);
    for (int i = 0; i < reader->header.count; i++) {
        if (reader->header.variables[i].code == wanted) {
            return &reader->header.variables[i];
        }
    }
    return NULL;
}

static void set_scalar(vcd_reader *reader, vcd_word word, int level)
{
    uint64_t mask = reader->short_masks[(unsigned char)word.text[1]];
    if (word.length != 2) {
        const vcd_variable *variable = find_variable(reader, word.text + 1, word.length - 1);
        mask = variable ? UINT64_C(1) << variable->channel : 0;
    }
    mask = level == LEVEL_UNKNOWN ? 0 : mask;
    reader->levels = (reader->levels & ~mask) | (level == LEVEL_HIGH ? mask : 0);
    reader->valued = true;
}

static void set_vector(vcd_reader *reader, vcd_word word)
{
    uint64_t high = 0, unknown = 0;
    for (size_t i = 1; i < word.length; i++) {
        int level = level_of[(unsigned char)word.text[i]];
        high = high << 1 | (level == LEVEL_HIGH);
        unknown = unknown << 1 | (level == LEVEL_UNKNOWN);
    }
    vcd_word code = vcd_next_word(&reader->tokens);
    const vcd_variable *variable = find_variable(reader, code.text, code.length);
    if (variable) {
        uint64_t mask = (((UINT64_C(1) << variable->width) - 1) & ~unknown) << variable->channel;
        reader->levels = (reader->levels & ~mask) | (high << variable->channel & mask);
        reader->valued = true;
    }
}

static void emit(capture *source, const vcd_reader *reader)
{
    uint64_t ns = reader->time * reader->header.multiplier;
    if (reader->header.divisor > 1) {
        ns = ns / reader->header.divisor +
             (ns % reader->header.divisor * 2 >= reader->header.divisor);
    }
    if (reader->valued) {
        reader_emit(source, (int64_t)ns, reader->levels);
    }
}

/* The last word of a file that was cut short can be anything. */
static bool reject(capture *source, vcd_word word, const char *cause)
{
    const vcd_reader *reader = source->state;
    if (reader->tokens.unfinished) {
        return false;
    }
    return reader_fail(source, reader->tokens.line, "'%.*s' %s",
                       word.length < 40 ? (int)word.length : 40, word.text, cause);
}

/* Values at one time change together, and those before the first time are the first levels. */
static bool set_time(capture *source, vcd_reader *reader)
{
    const char *start = reader->tokens.at, *end = start + 1;
    uint64_t time = 0;
    for (unsigned digit; (digit = (unsigned char)*end - '0') < 10; end++) {
        time = time * 10 + digit;
    }
    size_t digits = (size_t)(end - start) - 1;
    if (*end == '.') { /* Migen and others write "#10.0" */
        end += 1 + strspn(end + 1, "0123456789");
    }
    if ((unsigned char)*end > ' ' || digits == 0) {
        return reject(source, vcd_next_word(&reader->tokens), "is not a time");
    }
    vcd_word word = {start, (size_t)(end - start)};
    reader->tokens.at = end;
    if (digits > 19 || time > reader->max_time) {
        return reject(source, word, "is past the limit on times: 19 digits, and 73 years");
    }
    if (time < reader->time) {
        return reject(source, word, "is earlier than the time before it");
    }
    if (reader->timed && time != reader->time) {
        emit(source, reader);
    }
    reader->time = time;
    reader->timed = true;
    return true;
}

static bool read_value(capture *source, vcd_reader *reader)
{
    vcd_word word = vcd_next_word(&reader->tokens);
    int level = level_of[(unsigned char)word.text[0]];
    if (level != LEVEL_OTHER && word.length > 1) {
        set_scalar(reader, word, level);
    } else if (level != LEVEL_OTHER) { /* some writers put a space before the identifier */
        const char value[] = {'b', word.text[0]};
        set_vector(reader, (vcd_word){value, 2});
    } else if ((word.text[0] | 0x20) == 'b') {
        set_vector(reader, word);
    } else if ((word.text[0] | 0x20) == 'r' || (word.text[0] | 0x20) == 's') {
        vcd_next_word(&reader->tokens);
    } else if (vcd_word_is(word, "$comment")) {
        char text[1];
        vcd_read_section(&reader->tokens, text, sizeof text);
    } else if (word.text[0] != '$') {
        return reject(source, word, "is neither a time nor a value");
    }
    return true;
}

static bool read_edges(capture *source)
{
    vcd_reader *reader = source->state;
    for (int words = 0; words < 1 << 16 && reader_has_room(source, 2); words++) {
        if (!vcd_find_word(&reader->tokens) ||
            !(*reader->tokens.at == '#' ? set_time(source, reader) : read_value(source, reader))) {
            emit(source, reader);
            return reader->tokens.unfinished &&
                   reader_cut(source, "inside line %ld", reader->tokens.line);
        }
    }
    return true;
}

static void close_dump(capture *source)
{
    vcd_reader *reader = source->state;
    lines_close(reader->tokens.decoder);
}

const capture_format vcd_format = {
    "VCD", detect, sizeof(vcd_reader), open_dump, read_edges, close_dump,
};
