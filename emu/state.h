/* The parts of a saved state. A change to any of them is a new format: see state.c. */
#ifndef EPDEMU_STATE_H
#define EPDEMU_STATE_H

#include "codec.h"

#include <chip.h>

void code_chip(codec *io, chip *ic);
void code_rect(codec *io, rect *area);

/* A time that is no later than `now`, or that is yet to come. */
void code_past(codec *io, int64_t *time, int64_t now);
void code_deadline(codec *io, int64_t *time);

#endif
