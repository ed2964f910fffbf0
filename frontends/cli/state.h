/* --state: a panel that lasts from one run to the next. */
#ifndef EPDEMU_STATE_H
#define EPDEMU_STATE_H

#include "problem.h"

#include <epdemu.h>

#include <stdio.h>

/* Starts a new run from the state at `path`, if there is such a file. False with "path: cause". */
bool state_load(epdemu *panel, const char *path, problem *why);

/* False if out of memory. A failed write shows on the stream. */
bool state_write(FILE *out, epdemu *panel);

#endif
