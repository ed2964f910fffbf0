/* Shelf labels with a UC8154 draw in two refreshes, seconds apart, and send all the pixels and LUTs
 * before the first. A capture that stops in the first one holds the whole picture, but not the few
 * commands that start the second. */
#ifndef EPDEMU_CAPTURE_COLOUR_PASS_H
#define EPDEMU_CAPTURE_COLOUR_PASS_H

#include "trace.h"

/* If `panel` is in such a first refresh, and that ends by `deadline_ns`, waits for it, sends those
 * commands as the host would have (assumed), and says so. */
void supply_colour_pass(epdemu *panel, int64_t deadline_ns, const trace_host *host);

#endif
