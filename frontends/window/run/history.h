/* All that the window has heard of a run. */
#ifndef EPDEMU_WINDOW_HISTORY_H
#define EPDEMU_WINDOW_HISTORY_H

#include "journal.h"
#include "spool.h"
#include "wire.h"

enum { HISTORY_FINDINGS = 64 };

/* Records of one size, in the order of the time with which each begins. */
typedef struct {
    spool *store;
    size_t record_size;
    int64_t count;
} track;

typedef struct {
    int64_t start_ns, horizon_ns;
    bool ended;
    spool *journal; /* pages, each after its size */
    uint64_t journal_size;
    track commands, busy;
    wire_finding findings[HISTORY_FINDINGS];
    int finding_count;
} history;

/* False with errno set. Either way, call history_close. */
bool history_open(history *past, int64_t start_ns);
void history_close(history *past);

/* Takes in a message that follows WIRE_STATE. */
void history_add(history *past, wire_kind kind, const void *bytes, size_t size);

/* The errno of a failure to keep it, or 0. */
int history_error(const history *past);

/* Reads the page at `offset` and returns the offset of the next. */
uint64_t history_page(const history *past, uint64_t offset, journal_page *page);

wire_command history_command(const history *past, int64_t index);
wire_busy history_busy(const history *past, int64_t index);

/* How many records begin before `time_ns`. */
int64_t track_before(const track *records, int64_t time_ns);

#endif
