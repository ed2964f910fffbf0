/* Tries several readings of a capture's channels at once, and scores each by how much its words
 * look like an e-paper driver's. */
#ifndef EPDEMU_CAPTURE_TRIAL_H
#define EPDEMU_CAPTURE_TRIAL_H

#include "framing.h"

typedef struct {
    /* The reading. */
    int sck, sda, cs, dc; /* channels */
    int bits;
    int stray_clocks;

    /* What it gives. */
    double score;
    uint64_t digest; /* the same for readings with the same words */
    uint64_t words;
    frame_tally tally;

    bool hopeless;
    bool waiting; /* for CS to end a transfer that began before the capture */
    bool was_data;
    uint64_t frame_clocks;
    int bit, code;
    unsigned shift;
    uint64_t parameters;
    bool after_data; /* the latest command came after data */
    /* Uses of each code, counted up to 2. A lone one, with data on both sides, is unusual for this
     * family but is plainly some chip's command. */
    uint8_t good[256], lone[256], bad[256];
} trial;

/* They must have the same `sck`. Stops early once one of them is plainly right. */
void run_trials(const trace *bus, trial *trials, size_t count);

#endif
