/* Tables as analyzers export them and as spreadsheets save them again: any separator, quoted
 * cells, decimal commas, and titles or comments above the header. */
#ifndef EPDEMU_CAPTURE_CSV_H
#define EPDEMU_CAPTURE_CSV_H

#include "reader.h"

enum { CSV_MAX_CELLS = 256, CSV_HEAD_LINES = 200 };

typedef struct {
    char *cells[CSV_MAX_CELLS]; /* without quotes or padding */
    int count;                  /* without the empty cells at the end */
} csv_row;

/* Changes `line`. Cells past the limit are dropped. */
void csv_split(char *line, char separator, csv_row *row);

/* "" past the row's end, and for column -1. */
const char *csv_cell(const csv_row *row, int column);

/* The first column whose name holds `part`, in any letter case; or -1. */
int csv_find(const csv_row *header, const char *part);

/* Where a table starts. */
typedef struct {
    char separator;
    long line; /* number of the line that `accept` took */
} csv_start;

/* Tries each separator on each of the file's first lines, until `accept` takes the row. */
bool csv_search(const capture *source, bool (*accept)(const csv_row *row), csv_start *start);

/* Reads the file's lines from its start. NULL, as a failure, if out of memory. */
lines *csv_open(capture *source);

/* The next line that is neither empty nor a comment. NULL at the end and on failure. */
char *csv_next_line(capture *source, lines *text, size_t *length);

/* Stops at a row that makes no sense: a cut if it is the file's unfinished last line, otherwise a
 * failure that quotes `cell`. Returns false. */
bool csv_reject(capture *source, const lines *text, const char *cell, const char *cause);

#define CSV_NOT_A_TIME \
    "is not a time: a plain number or an ISO 8601 date, within the limit of 73 years"

/* Times are numbers in one unit, or ISO 8601 dates. */
typedef struct {
    int exponent; /* ns in the unit, as a power of ten */
    bool dated;
    int64_t first_date_s;
} csv_clock;

/* Takes the unit from a column's name, "Time [ms]". False, leaving seconds, if it has none. */
bool csv_clock_start(csv_clock *clock, const char *name);

/* Dates count from the whole second of the first. False if `cell` is no time within the limit. */
bool csv_time(csv_clock *clock, const char *cell, int64_t *time_ns);

#endif
