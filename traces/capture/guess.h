/* Tells commands from data where a capture has no D/C. */
#ifndef EPDEMU_CAPTURE_GUESS_H
#define EPDEMU_CAPTURE_GUESS_H

#include "trace.h"

typedef struct guesser guesser;

/* It reads the trace by itself, ahead of the caller. NULL if out of memory. */
guesser *guesser_open(const trace *bus, epdemu *panel);

/* Whether the next word is data. Call it once for each word that chatter.h lets through. */
bool guess_data(guesser *guess);

/* Accepts NULL. */
void guesser_close(guesser *guess);

#endif
