/* Whether a trace's clocks fall into whole words. */
#ifndef EPDEMU_CAPTURE_FRAMING_H
#define EPDEMU_CAPTURE_FRAMING_H

#include "trace.h"
#include "units.h"

/* Counts transfers, and those that do not hold whole words. */
typedef struct {
    uint64_t frames, clocks;
    uint64_t broken_frames, broken_clocks;
} frame_tally;

void tally_frame(frame_tally *tally, uint64_t clocks, bool whole);

/* By frames or by clocks, whichever is less: chatter makes many broken frames with few clocks, and
 * one slip in a picture makes the opposite. */
double broken_share(const frame_tally *tally);

/* Whether many of a channel's pulses last a single sample, in a capture that states its rate. */
bool is_barely_sampled(const trace *bus, int channel);

/* How many clocks at the start belong to a word that began before the capture. */
int count_stray_clocks(const trace *bus);

/* False with the bare cause if the samples are too far apart to show every clock. */
bool check_sampling(const trace *bus, const trace_host *host, problem *why);

short_text format_rate(double hz); /* "24 MHz" */

#endif
