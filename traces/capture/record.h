/* Writes down what a host does to a panel, whichever host it is. */
#ifndef EPDEMU_CAPTURE_RECORD_H
#define EPDEMU_CAPTURE_RECORD_H

#include "colour_pass.h"

#include <epdemu.h>

#include <stdio.h>

typedef struct {
    /* Starts listening. `panel_name` is what opens the panel again. NULL if out of memory. */
    void *(*start)(epdemu *panel, const char *panel_name, FILE *out);
    /* Writes what is left, stops listening and frees the recorder. */
    void (*stop)(void *recorder);
} record_format;

/* A script of commands and data that replays to the same glass. */
extern const record_format script_recording;

/* The levels on the pins, with BUSY, as an analyzer would see them. */
extern const record_format vcd_recording;

/* Whether the traffic that follows this event is replay's, not the host's. */
static inline bool starts_assumed_traffic(const epdemu_event *event)
{
    return event->kind == EPDEMU_EVENT_FINDING &&
           event->finding->rule == epdemu_find_rule(ASSUMED_RULE);
}

#define ASSUMED_TRAFFIC "The capture ended before this. What follows is assumed (" ASSUMED_RULE ")."

#endif
