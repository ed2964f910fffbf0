/* Raw CSV from Saleae Logic 1 and 2, sigrok, DSView and Kingst: a column for each channel, and a
 * row for each change or each sample. */
#include "csv.h"

#include "names.h"
#include "units.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NOT_A_LEVEL = -2, NO_DATA = -1, NAME_ROW_SIZE = 8192 };

typedef struct {
    lines *text;
    char separator;
    char *pending; /* the first row, already split */
    csv_row row;
    int time_column; /* -1: a row is a sample */
    csv_clock clock;
    double tick_ns; /* if not 0, times are counts of this */
    int columns[CAPTURE_MAX_CHANNELS];
    int count;
    int64_t sample;
    char previous[128]; /* the last line, to pass quickly over repeats of it */
    size_t previous_length;
    char header[NAME_ROW_SIZE], listed[NAME_ROW_SIZE];
} levels_reader;

static int level_of(const char *cell)
{
    if ((cell[0] == '0' || cell[0] == '1') && cell[1] == '\0') {
        return cell[0] - '0';
    }
    if (strcasecmp(cell, "x") == 0) {
        return NO_DATA;
    }
    double value; /* a spreadsheet may have made it "1.00" */
    if (parse_number(cell, &value) && (value == 0 || value == 1)) {
        return (int)value;
    }
    return strcasecmp(cell, "true") == 0 ? 1 : strcasecmp(cell, "false") == 0 ? 0 : NOT_A_LEVEL;
}

static bool is_data(const csv_row *row)
{
    int levels = 0, times = 0, counting = 0;
    for (int i = 0; i < row->count; i++) {
        csv_clock clock = {0};
        int64_t value;
        levels += level_of(row->cells[i]) != NOT_A_LEVEL;
        times += csv_time(&clock, row->cells[i], &value);
        /* Channels named 0, 1, 2... make a header that looks like data. */
        counting += i > 1 && parse_integer(row->cells[i], 2, 63, &value);
    }
    return levels >= 2 && 2 * (times > levels ? times : levels) > row->count &&
           2 * counting < row->count - 2 + (counting == 0) && csv_find(row, "time") < 0;
}

static bool detect(capture *source)
{
    csv_start start;
    return csv_search(source, is_data, &start);
}

/* sigrok and DSView give the rate, and sigrok the names, in comments. */
static void read_preamble_line(capture *source, const char *line)
{
    levels_reader *reader = source->state;
    const char *rate = strcasestr(line, "rate:"), *list = strstr(line, "Channels (");
    const char *start = line + strspn(line, "\" ");
    if (rate && strcasestr(line, "sample")) {
        reader_set_rate(source, rate + strlen("rate:"));
    } else if (list && strstr(list, "):")) {
        snprintf(reader->listed, sizeof reader->listed, "%s", strstr(list, "):") + 2);
    } else if (strchr(line, reader->separator) && line[strspn(line, " \t,;|\"")] &&
               strncmp(start, "; ", 2) != 0) {
        /* The header is the last line before the data, unless a row of units follows it. */
        bool has_time = strcasestr(reader->header, "time");
        if (!has_time || strcasestr(line, "time") || strcasestr(line, "[s]")) {
            snprintf(reader->header, sizeof reader->header, "%s", line);
        }
    }
}

/* sigrok's times are in the largest of s, ms, us... that is no longer than a sample. Release 0.5
 * starts them at one period and cuts the period down to a whole number, so they drift. */
static void use_sigrok_time(capture *source, int64_t first)
{
    levels_reader *reader = source->state;
    double scale = 1;
    while (scale < source->info.sample_rate) {
        scale *= 1000;
    }
    double period = floor(scale / source->info.sample_rate);
    reader->tick_ns = (double)first == period ? reader_period(source) / period : 1e9 / scale;
    reader->clock.exponent = 0;
}

static void find_time_column(capture *source, const csv_row *header)
{
    levels_reader *reader = source->state;
    int column = csv_find(header, "time");
    bool has_unit = csv_clock_start(&reader->clock, csv_cell(header, column < 0 ? 0 : column));
    bool counts = column < 0 && strncasecmp(csv_cell(header, 0), "sample", 6) == 0;
    if (column < 0 && (has_unit || counts || strlen(reader->row.cells[0]) > 1 ||
                       (source->info.sample_rate <= 0 && header->count == 0))) {
        column = 0;
    }
    reader->time_column = column;
    int64_t first;
    if (column < 0 || counts) {
        reader->tick_ns = reader_period(source);
        reader->clock.exponent = 0;
    } else if (source->info.sample_rate > 0 && (reader->listed[0] || !has_unit) &&
               parse_integer(csv_cell(&reader->row, column), 0, INT32_MAX, &first)) {
        use_sigrok_time(source, first);
    }
}

/* Analog channels, and row numbers and notes that someone added, are passed over. */
static bool add_channels(capture *source, const csv_row *header)
{
    levels_reader *reader = source->state;
    csv_row listed;
    for (char *c = reader->listed; *c; c++) {
        *c = *c == reader->separator ? ',' : *c == '"' ? ' ' : *c;
    }
    csv_split(reader->listed, ',', &listed);
    int position = 0;
    for (int column = 0; column < reader->row.count; column++) {
        if (column == reader->time_column) {
            continue;
        }
        const char *name = csv_cell(header, column);
        bool numbers_rows =
            column < reader->time_column &&
            (!*name || strcasestr("index id # row no.", name) || strcasestr(name, "unnamed"));
        if (!*name || strcmp(name, "logic") == 0) {
            name = csv_cell(&listed, position);
        }
        position++;
        const char *cell = reader->row.cells[column];
        double volts;
        int strength;
        bool analog =
            parse_number(cell, &volts) && (level_of(cell) == NOT_A_LEVEL || strlen(cell) > 5);
        bool note = level_of(cell) == NOT_A_LEVEL && role_of_name(name, &strength) >= ROLES;
        if (analog || note) {
            snprintf(source->info.remark, sizeof source->info.remark,
                     "column %d ('%.40s') does not start with 0 or 1, and is passed over",
                     column + 1, name);
        }
        if (numbers_rows || analog || note) {
            continue;
        }
        if (!reader_add_channel(source, reader->count, NULL, name)) {
            return false;
        }
        reader->columns[reader->count++] = column;
    }
    return true;
}

static bool open_table(capture *source)
{
    levels_reader *reader = source->state;
    csv_start start;
    csv_search(source, is_data, &start);
    reader->separator = start.separator;
    reader->text = csv_open(source);
    while (reader->text && (reader->pending = lines_next(reader->text, NULL)) &&
           lines_number(reader->text) < start.line) {
        read_preamble_line(source, reader->pending);
    }
    if (!reader->pending) {
        return reader_fail(source, start.line, "the first row cannot be read");
    }
    csv_row header;
    csv_split(reader->header, reader->separator, &header);
    csv_split(reader->pending, reader->separator, &reader->row);
    find_time_column(source, &header);
    return add_channels(source, &header);
}

static bool row_time(capture *source, int64_t *time_ns)
{
    levels_reader *reader = source->state;
    const char *cell = csv_cell(&reader->row, reader->time_column);
    *time_ns = reader->sample++;
    if (reader->time_column >= 0 && !csv_time(&reader->clock, cell, time_ns)) {
        return csv_reject(source, reader->text, cell, CSV_NOT_A_TIME);
    }
    if (reader->tick_ns > 0 && !reader_time(source, (double)*time_ns * reader->tick_ns, time_ns)) {
        return false;
    }
    if (source->started && *time_ns < source->info.end_ns) {
        return csv_reject(source, reader->text, cell, "is earlier than the row before it");
    }
    return true;
}

static bool take_row(capture *source)
{
    levels_reader *reader = source->state;
    uint64_t levels = source->levels;
    for (int i = 0; i < reader->count; i++) {
        const char *cell = csv_cell(&reader->row, reader->columns[i]);
        int level = level_of(cell);
        if (level == NOT_A_LEVEL) {
            char cause[CAPTURE_NAME_SIZE + 64];
            snprintf(cause, sizeof cause, "is not a level of channel '%s': 0 or 1 was expected",
                     source->info.labels[i].path);
            return csv_reject(source, reader->text, cell, cause);
        }
        if (level != NO_DATA) {
            levels = (levels & ~(UINT64_C(1) << i)) | (uint64_t)level << i;
        }
    }
    int64_t time_ns;
    if (!row_time(source, &time_ns)) {
        return false;
    }
    reader_emit(source, time_ns, levels);
    return true;
}

static bool repeats_sample(levels_reader *reader, const char *line, size_t length)
{
    if (reader->time_column >= 0 || length > sizeof reader->previous) {
        return false;
    }
    bool same = length == reader->previous_length && memcmp(line, reader->previous, length) == 0;
    memcpy(reader->previous, line, length);
    reader->previous_length = length;
    return same;
}

static bool read_edges(capture *source)
{
    levels_reader *reader = source->state;
    if (reader->pending) {
        reader->pending = NULL;
        return take_row(source);
    }
    for (int rows = 0; rows < CAPTURE_BATCH; rows++) {
        size_t length;
        char *line = csv_next_line(source, reader->text, &length);
        if (!line) {
            return false;
        }
        if (repeats_sample(reader, line, length)) {
            if (!reader_time(source, (double)reader->sample++ * reader->tick_ns,
                             &source->info.end_ns)) {
                return false;
            }
        } else if (*line != 'F' || strncmp(line, "FRAME-", 6) != 0) {
            csv_split(line, reader->separator, &reader->row);
            if (!take_row(source)) {
                return false;
            }
        }
    }
    return true;
}

static void close_table(capture *source)
{
    levels_reader *reader = source->state;
    lines_close(reader->text);
}

const capture_format csv_levels_format = {
    "CSV of levels", detect, sizeof(levels_reader), open_table, read_edges, close_table,
};
