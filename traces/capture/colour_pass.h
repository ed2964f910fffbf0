/* Shelf labels with a UC8154 draw in two refreshes, seconds apart, and some send all the pixels and
 * LUTs before the first. A capture that stops in the first one then holds the whole picture, but
 * not the few commands that start the second. */
#ifndef EPDEMU_CAPTURE_COLOUR_PASS_H
#define EPDEMU_CAPTURE_COLOUR_PASS_H

#include <epdemu.h>

#define ASSUMED_RULE "refresh-assumed"

/* If `panel` is in such a first refresh, and that ends by `deadline_ns`, waits for it, sends those
 * commands as the host would have (assumed), and raises that rule. True if it did. */
bool supply_colour_pass(epdemu *panel, int64_t deadline_ns);

#endif
