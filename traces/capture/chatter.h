/* A trace's pins without the chatter that an analyzer records while a supply rises or falls and
 * every line drifts through its threshold. */
#ifndef EPDEMU_CAPTURE_CHATTER_H
#define EPDEMU_CAPTURE_CHATTER_H

#include "pins.h"

typedef struct chatter_filter chatter_filter;

/* These work as those of pins.h do. `host` is told of the first few bursts. */
chatter_filter *chatter_open(const trace *bus, const trace_host *host);
size_t chatter_read(chatter_filter *filter, pin_edge **edges);
void chatter_close(chatter_filter *filter);

#endif
