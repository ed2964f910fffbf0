/* Tables of SPI words that Saleae Logic 1 or 2 or DSView has already decoded. They are turned back
 * into edges, all those of a word at its one instant, so that every capture is played alike. */
#include "csv.h"

#include "units.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHANNEL_SCK, CHANNEL_DATA, CHANNEL_CS, CHANNEL_OTHER };
enum { MOSI, MISO, INPUTS };
enum { EMPTY = -1, UNREADABLE = -2, EDGES_PER_ROW = 2 * 32 + 4 };

typedef enum { ROW_OTHER, ROW_WORD, ROW_SELECT, ROW_DESELECT } row_kind;

typedef struct {
    row_kind kind;
    int64_t time_ns, packet;
    int64_t values[INPUTS];
    int digits; /* hex digits in the longer value */
} word_row;

typedef struct {
    lines *text;
    csv_start start;
    bool headed;
    int time_column, name_column, type_column, packet_column, result_column;
    int value_columns[INPUTS];
    bool bare_hex; /* DSView's values have no prefix */
    csv_clock clock;
    char analyzer[CAPTURE_NAME_SIZE]; /* the one that we follow, of several */

    int input; /* which of MOSI and MISO has the words */
    int bits;
    bool by_packet, has_other;
    int64_t packet;
} words_reader;

static bool is_header(const csv_row *row)
{
    bool has_data = csv_find(row, "mosi") >= 0 || csv_find(row, "miso") >= 0;
    return csv_find(row, "time") >= 0 &&
           (csv_find(row, "protocol result") >= 0 || csv_find(row, "start_time") >= 0 ||
            (has_data && csv_find(row, "type") >= 0) || csv_find(row, "packet id") >= 0 ||
            (has_data && csv_find(row, "spi:") >= 0));
}

static bool is_hex_row(const csv_row *row)
{
    csv_clock clock = {0};
    int64_t time_ns;
    return row->count <= 4 && csv_time(&clock, row->cells[0], &time_ns) &&
           strncasecmp(row->cells[row->count - 1], "0x", 2) == 0;
}

static bool detect(capture *source)
{
    csv_start start;
    return csv_search(source, is_header, &start) || csv_search(source, is_hex_row, &start);
}

/* "0xC2", "0b 1100 0010", "194" or "'x' (0x78)". */
static int64_t read_value(const words_reader *reader, const char *cell, int *digits)
{
    const char *bracket = strstr(cell, "(0x");
    cell = bracket ? bracket + 1 : cell + strspn(cell, " ");
    if (!*cell) {
        return EMPTY;
    }
    int base = reader->bare_hex ? 16 : 10;
    if (strncasecmp(cell, "0x", 2) == 0 || (base == 10 && strncasecmp(cell, "0b", 2) == 0)) {
        base = tolower((unsigned char)cell[1]) == 'x' ? 16 : 2;
        cell += 2;
    }
    int64_t value = 0;
    int count = 0;
    for (; *cell && *cell != ')' && *cell != ';'; cell++) {
        int digit = hex_digit(*cell);
        if (*cell == ' ') {
            continue;
        }
        if (digit < 0 || digit >= base || value > UINT32_MAX / base) {
            return UNREADABLE;
        }
        value = value * base + digit;
        count++;
    }
    int width = base == 16 ? count : base == 2 ? (count + 3) / 4 : 0;
    *digits = width > *digits ? width : *digits;
    return count > 0 ? value : UNREADABLE;
}

static bool read_values(capture *source, const csv_row *cells, word_row *row)
{
    static const char *const tags[INPUTS] = {"MOSI:", "MISO:"};
    const words_reader *reader = source->state;
    for (int input = 0; input < INPUTS; input++) {
        const char *cell = csv_cell(cells, reader->value_columns[input]);
        for (int i = reader->result_column; i >= 0 && i < cells->count; i++) {
            const char *tag = strcasestr(cells->cells[i], tags[input]);
            cell = tag ? tag + strlen(tags[input]) : cell;
        }
        row->values[input] = read_value(reader, cell, &row->digits);
        if (row->values[input] == UNREADABLE) {
            return csv_reject(source, reader->text, cell,
                              "is not a number. A table exported as ASCII has lost bytes: set the "
                              "analyzer's display radix to hexadecimal and export it again");
        }
    }
    if (row->values[MOSI] == EMPTY && row->values[MISO] == EMPTY) {
        row->kind = ROW_OTHER;
    }
    return true;
}

/* Of several analyzers, we follow the first that has SPI words. */
static bool is_followed(capture *source, const csv_row *cells)
{
    words_reader *reader = source->state;
    const char *name = csv_cell(cells, reader->name_column);
    if (reader->analyzer[0] && strncasecmp(name, reader->analyzer, CAPTURE_NAME_SIZE - 1) != 0) {
        snprintf(source->info.remark, sizeof source->info.remark,
                 "it has several analyzers, and '%.60s' is followed; for another, export its table "
                 "alone",
                 reader->analyzer);
        return false;
    }
    return true;
}

/* False at the end and on failure. */
static bool next_row(capture *source, word_row *row)
{
    words_reader *reader = source->state;
    char *line;
    do {
        line = csv_next_line(source, reader->text, NULL);
    } while (line && lines_number(reader->text) < reader->start.line + reader->headed);
    if (!line) {
        return false;
    }
    csv_row cells;
    csv_split(line, reader->start.separator, &cells);
    const char *type = csv_cell(&cells, reader->type_column);
    *row = (word_row){.kind = reader->type_column < 0 || strcasecmp(type, "result") == 0 ? ROW_WORD
                              : strcasecmp(type, "enable") == 0  ? ROW_SELECT
                              : strcasecmp(type, "disable") == 0 ? ROW_DESELECT
                                                                 : ROW_OTHER};
    if (!is_followed(source, &cells)) {
        row->kind = ROW_OTHER;
    }
    if (row->kind == ROW_WORD && !read_values(source, &cells, row)) {
        return false;
    }
    if (!lines_complete(reader->text) &&
        (row->kind == ROW_OTHER || (row->kind == ROW_WORD && row->digits == 1))) {
        return csv_reject(source, reader->text, "", "");
    }
    if (row->kind == ROW_OTHER) {
        return true;
    }
    if (row->kind == ROW_WORD && !reader->analyzer[0]) {
        snprintf(reader->analyzer, sizeof reader->analyzer, "%s",
                 csv_cell(&cells, reader->name_column));
    }
    parse_integer(csv_cell(&cells, reader->packet_column), 0, INT64_MAX, &row->packet);
    const char *time = csv_cell(&cells, reader->time_column);
    return csv_time(&reader->clock, time, &row->time_ns) ||
           csv_reject(source, reader->text, time, CSV_NOT_A_TIME);
}

static bool find_columns(capture *source)
{
    words_reader *reader = source->state;
    reader->headed = csv_search(source, is_header, &reader->start);
    if (!reader->headed) {
        csv_search(source, is_hex_row, &reader->start);
    }
    reader->text = csv_open(source);
    char *line = NULL;
    while (reader->text && (line = lines_next(reader->text, NULL)) &&
           lines_number(reader->text) < reader->start.line) {
    }
    if (!line) {
        return reader_fail(source, reader->start.line, "the first row cannot be read");
    }
    csv_row header;
    csv_split(line, reader->start.separator, &header);
    reader->time_column = reader->headed ? csv_find(&header, "time") : 0;
    reader->name_column = csv_find(&header, "name");
    reader->type_column = csv_find(&header, "type");
    reader->result_column = csv_find(&header, "protocol result");
    reader->packet_column = csv_find(&header, "packet id");
    reader->value_columns[MOSI] = csv_find(&header, "mosi");
    reader->value_columns[MISO] = csv_find(&header, "miso");
    if (!reader->headed) { /* the columns of Saleae's export: time, packet, MOSI, MISO */
        reader->value_columns[MOSI] = csv_find(&header, "0x");
        reader->packet_column = reader->value_columns[MOSI] > 1 ? 1 : -1;
    }
    reader->bare_hex = csv_find(&header, "spi:") >= 0;
    csv_clock_start(&reader->clock, csv_cell(&header, reader->headed ? reader->time_column : -1));
    return true;
}

static bool rewind_table(capture *source)
{
    words_reader *reader = source->state;
    lines_close(reader->text);
    reader->text = csv_open(source);
    return reader->text != NULL;
}

/* A first reading finds the words' width, their framing and which input they are on. */
static bool survey(capture *source)
{
    words_reader *reader = source->state;
    int64_t seen[INPUTS] = {0}, words = 0, packet = 0;
    int digits = 0;
    bool selects = false, two_level = true;
    for (word_row row; next_row(source, &row);) {
        selects |= row.kind == ROW_SELECT || row.kind == ROW_DESELECT;
        if (row.kind == ROW_WORD) {
            reader->by_packet |= words++ > 0 && row.packet != packet;
            packet = row.packet;
            digits = row.digits > digits ? row.digits : digits;
            for (int input = 0; input < INPUTS; input++) {
                seen[input] |= row.values[input] > 0 ? row.values[input] : 0;
            }
            two_level &= row.values[MISO] == 0 || row.values[MISO] == 0xff;
        }
    }
    if (words == 0 || source->failed) {
        return reader_fail(source, 0,
                           "this table has no SPI words; export the SPI analyzer's table, or "
                           "better the raw digital channels, as CSV");
    }
    reader->input = seen[MOSI] == 0 && seen[MISO] != 0 ? MISO : MOSI;
    if (reader->input == MISO) {
        snprintf(source->info.remark, sizeof source->info.remark,
                 "its MOSI column is empty or all zero, so the words are taken from MISO");
    }
    int64_t all = seen[reader->input];
    reader->bits = all > 0xffffff ? 32 : all > 0xffff ? 24 : all > 0x1ff ? 16 : 8;
    if (reader->bits == 8 && (all > 0xff || digits > 2)) {
        reader->bits = 9;
    }
    /* People wire D/C to the analyzer's MISO input to get it into the table. */
    reader->has_other = reader->input == MOSI && reader->bits == 8 && two_level && seen[MISO];
    source->info.table_bits = reader->bits == 9 ? 9 : 8;
    source->info.table_framed = selects || reader->by_packet;
    return true;
}

static bool open_table(capture *source)
{
    const words_reader *reader = source->state;
    return find_columns(source) && rewind_table(source) && survey(source) && rewind_table(source) &&
           reader_add_channel(source, CHANNEL_SCK, NULL, "clock") &&
           reader_add_channel(source, CHANNEL_DATA, NULL,
                              reader->input == MOSI ? "MOSI" : "MISO") &&
           reader_add_channel(source, CHANNEL_CS, NULL, "select") &&
           (!reader->has_other || reader_add_channel(source, CHANNEL_OTHER, NULL, "MISO"));
}

static void set_level(capture *source, int64_t time_ns, int channel, bool level)
{
    uint64_t mask = UINT64_C(1) << channel;
    reader_emit(source, time_ns, level ? source->levels | mask : source->levels & ~mask);
}

static void emit_word(capture *source, const word_row *row, int64_t time_ns)
{
    words_reader *reader = source->state;
    int64_t value = row->values[reader->input];
    if (value < 0) {
        return;
    }
    if (reader->by_packet && row->packet != reader->packet) {
        set_level(source, source->info.end_ns, CHANNEL_CS, true);
    }
    reader->packet = row->packet;
    uint64_t other = (uint64_t)(reader->has_other && row->values[MISO] > 0) << CHANNEL_OTHER;
    for (int bit = reader->bits - 1; bit >= 0; bit--) {
        uint64_t levels = other | (uint64_t)(value >> bit & 1) << CHANNEL_DATA;
        reader_emit(source, time_ns, levels);
        reader_emit(source, time_ns, levels | 1 << CHANNEL_SCK);
    }
    set_level(source, time_ns, CHANNEL_SCK, false);
    set_level(source, time_ns, CHANNEL_CS, !source->info.table_framed);
}

static bool read_edges(capture *source)
{
    for (int rows = 0; rows < CAPTURE_BATCH && reader_has_room(source, EDGES_PER_ROW + 1); rows++) {
        word_row row;
        if (!next_row(source, &row)) {
            return false;
        }
        if (row.kind == ROW_OTHER) {
            continue;
        }
        if (!source->started) {
            reader_emit(source, row.time_ns, 1 << CHANNEL_CS);
        }
        int64_t time_ns = row.time_ns > source->info.end_ns ? row.time_ns : source->info.end_ns;
        if (row.kind == ROW_WORD) {
            emit_word(source, &row, time_ns);
        } else {
            set_level(source, time_ns, CHANNEL_CS, row.kind == ROW_DESELECT);
        }
    }
    return true;
}

static void close_table(capture *source)
{
    words_reader *reader = source->state;
    lines_close(reader->text);
}

const capture_format csv_words_format = {
    "table of SPI words", detect, sizeof(words_reader), open_table, read_edges, close_table,
};
