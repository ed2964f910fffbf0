/* A trace's pins as a panel is to get them: without chatter and, where the capture has no D/C, with
 * one guessed from the CS framing and the lengths of that panel's commands. */
#ifndef EPDEMU_CAPTURE_TRAFFIC_H
#define EPDEMU_CAPTURE_TRAFFIC_H

#include "pins.h"

typedef struct traffic traffic;

/* These work as those of pins.h do. */
traffic *traffic_open(const trace *bus, epdemu *panel, const trace_host *host);
size_t traffic_read(traffic *stream, pin_edge **edges);
void traffic_close(traffic *stream);

#endif
