/* A capture's edges, read once and kept for playing again. Finding the roles takes several passes,
 * and unpacking or parsing the file for each would cost more than all the rest. */
#ifndef EPDEMU_CAPTURE_TAPE_H
#define EPDEMU_CAPTURE_TAPE_H

#include "capture.h"

typedef struct {
    uint64_t count; /* of edges, with the one that holds the first levels */
    uint64_t changes[CAPTURE_MAX_CHANNELS];
    int64_t last_change_ns[CAPTURE_MAX_CHANNELS];
    uint64_t first_levels, last_levels;
    int64_t start_ns, end_ns;
    double period_ns; /* between samples: as the file says, else the longest that fits its times */
} tape_survey;

typedef struct tape tape;

/* Called often with the share done. False stops the work. */
typedef bool tape_progress(void *user, double share);

/* Reads all of `source`, which must outlive the tape. NULL with the cause on failure. */
tape *tape_record(capture *source, tape_progress *progress, void *user, problem *why);

const tape_survey *tape_get_survey(const tape *kept);

/* Why a cursor stopped short, or NULL. */
const char *tape_error(const tape *kept);

/* Accepts NULL. */
void tape_free(tape *kept);

typedef struct tape_cursor tape_cursor;

/* A cursor at the start. On failure it is NULL, which reads as empty, and tape_error says why. */
tape_cursor *tape_rewind(tape *kept);

/* Points `edges` at the next ones, at most CAPTURE_BATCH, and returns how many: 0 at the end. */
size_t tape_read(tape_cursor *cursor, const capture_edge **edges);

void tape_cursor_free(tape_cursor *cursor);

#endif
