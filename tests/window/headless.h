/* The whole window in this process, on SDL's software renderer with no display. */
#ifndef EPDEMU_TESTS_HEADLESS_H
#define EPDEMU_TESTS_HEADLESS_H

#include "actions.h"
#include "display.h"

/* Takes in all of `epdemu replay FILE --panel PANEL`, and shows its start. */
bool headless_open(app *ui, display *screen, const char *file, const char *panel, problem *why);
void headless_close(app *ui, display *screen);

#endif
