/* Whether a trace's clocks fall into whole words. */
#ifndef EPDEMU_CAPTURE_FRAMING_H
#define EPDEMU_CAPTURE_FRAMING_H

#include "trace.h"
#include "units.h"

/* How many clocks at the start belong to a word that began before the capture. */
int count_stray_clocks(const trace *bus);

/* False with the bare cause if the samples are too far apart to show every clock. */
bool check_sampling(const trace *bus, const trace_host *host, problem *why);

short_text format_rate(double hz); /* "24 MHz" */

#endif
