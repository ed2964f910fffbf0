#include "csv.h"

#include "units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static bool is_padding(char c, char separator)
{
    return (c == ' ' || c == '\t') && c != separator;
}

/* Undoes the quoting in place. Returns where the text after the closing quote begins. */
static char *unquote(char *cell, char **end)
{
    char *from = cell + 1, *to = cell;
    for (; *from && (*from != '"' || *++from == '"'); from++) {
        *to++ = *from;
    }
    *end = to;
    return from;
}

void csv_split(char *line, char separator, csv_row *row)
{
    row->count = 0;
    for (int column = 0; column < CSV_MAX_CELLS; column++) {
        while (is_padding(*line, separator)) {
            line++;
        }
        char *cell = line, *end = NULL;
        if (*line == '"') {
            line = unquote(line, &end);
        }
        while (*line && *line != separator) {
            line++;
        }
        bool last = *line == '\0';
        for (end = end ? end : line; end > cell && is_padding(end[-1], separator);) {
            end--;
        }
        *end = '\0';
        while (*cell == ' ') {
            cell++;
        }
        row->cells[column] = cell;
        row->count = *cell ? column + 1 : row->count;
        if (last) {
            break;
        }
        line++;
    }
}

const char *csv_cell(const csv_row *row, int column)
{
    return column >= 0 && column < row->count ? row->cells[column] : "";
}

int csv_find(const csv_row *header, const char *part)
{
    for (int column = 0; column < header->count; column++) {
        if (strcasestr(header->cells[column], part)) {
            return column;
        }
    }
    return -1;
}

static bool is_comment(const char *line)
{
    line += *line == '"';
    return (line[0] == '#' || line[0] == ';') && line[1] == ' ';
}

bool csv_search(const capture *source, bool (*accept)(const csv_row *row), csv_start *start)
{
    /* The comma goes last: in a table with another separator it is a decimal point. */
    static const char separators[] = ";\t|,";
    lines *text = lines_from_memory("", source->head, source->head_size);
    bool found = false;
    const char *line;
    while (text && !found && (line = lines_next(text, NULL)) &&
           lines_number(text) <= CSV_HEAD_LINES) {
        for (const char *c = separators; *c && !found && !is_comment(line); c++) {
            char copy[HEAD_SIZE];
            snprintf(copy, sizeof copy, "%s", line);
            csv_row row;
            csv_split(copy, *c, &row);
            found = row.count >= 2 && accept(&row);
            *start = (csv_start){*c, lines_number(text)};
        }
    }
    lines_close(text);
    return found;
}

lines *csv_open(capture *source)
{
    source->offset = 0;
    lines *text = lines_from_source(source->info.path, reader_fill, source);
    if (!text) {
        reader_fail(source, 0, "out of memory");
    }
    return text;
}

char *csv_next_line(capture *source, lines *text, size_t *length)
{
    char *line;
    while ((line = lines_next(text, length))) {
        if ((*line >= '0' && *line <= '9') ||
            (line[strspn(line, " \t,;|\"\x1a")] && !is_comment(line))) {
            return line;
        }
    }
    if (lines_error(text) && !source->failed) {
        source->failed = true;
        problem_set(&source->why, "%s", lines_error(text));
    }
    return NULL;
}

bool csv_reject(capture *source, const lines *text, const char *cell, const char *cause)
{
    if (!lines_complete(text)) {
        return reader_cut(source, "inside line %ld", lines_number(text));
    }
    return reader_fail(source, lines_number(text), "'%.40s' %s", cell, cause);
}

bool csv_clock_start(csv_clock *clock, const char *name)
{
    static const struct {
        const char *symbol, *word;
        int exponent;
    } units[] = {
        {"ms", "millisec", 6}, {"us", "microsec", 3}, {"µs", "microsec", 3},  {"μs", "microsec", 3},
        {"ns", "nanosec", 0},  {"ps", "picosec", -3}, {"fs", "femtosec", -6}, {"s", "sec", 9},
    };
    *clock = (csv_clock){.exponent = 9};
    char last[16] = "";
    for (const char *at = name; *at; at += strspn(at, " _/[]()")) {
        size_t length = strcspn(at, " _/[]()");
        snprintf(last, sizeof last, "%.*s", (int)length, at);
        at += length;
    }
    for (size_t i = 0; i < sizeof units / sizeof units[0]; i++) {
        if (strcasecmp(last, units[i].symbol) == 0 ||
            strncasecmp(last, units[i].word, strlen(units[i].word)) == 0) {
            clock->exponent = units[i].exponent;
            return true;
        }
    }
    return false;
}

/* "2026-01-30T14:06:09.197352115+00:00" */
static bool read_date(csv_clock *clock, const char *cell, int64_t *time_ns)
{
    struct tm date = {0};
    const char *rest = strptime(cell, "%Y-%m-%d", &date);
    rest = rest && *rest ? strptime(rest + 1, "%H:%M:", &date) : NULL;
    int64_t ns;
    rest = rest ? scan_scaled(rest, 9, &ns) : NULL;
    if (!rest || ns < 0 || ns > 61000000000) {
        return false;
    }
    struct tm zone = {0};
    if (*rest && !strptime(rest, "%z", &zone)) {
        return false;
    }
    int64_t seconds = timegm(&date) - zone.tm_gmtoff + ns / 1000000000;
    if (!clock->dated) {
        clock->dated = true;
        clock->first_date_s = seconds;
    }
    seconds -= clock->first_date_s;
    if (llabs(seconds) >= CAPTURE_MAX_TIME / 1000000000) {
        return false;
    }
    *time_ns = seconds * 1000000000 + ns % 1000000000;
    return true;
}

bool csv_time(csv_clock *clock, const char *cell, int64_t *time_ns)
{
    const char *end = scan_scaled(cell, clock->exponent, time_ns);
    if (end && *end == '\0') {
        return *time_ns > -CAPTURE_MAX_TIME && *time_ns < CAPTURE_MAX_TIME;
    }
    return read_date(clock, cell, time_ns);
}
