/* Which built-in panels a trace's traffic is meant for. */
#ifndef EPDEMU_CAPTURE_FIT_H
#define EPDEMU_CAPTURE_FIT_H

#include "trace.h"

typedef struct {
    const char *likeliest; /* never NULL: with no fit, the panel that objects least */
    char names[512];       /* those that fit, the likeliest first: "a, b"; or "" */
    char objection[600];   /* if none fits, why that panel does not */
} panel_fit;

/* Plays the traffic into each panel as far as its first refresh. */
void trace_fit(const trace *bus, panel_fit *fit);

#endif
