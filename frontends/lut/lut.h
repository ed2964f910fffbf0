/* The parts of `epdemu lut`. Each looks at the waveform that `panel` has just begun. */
#ifndef EPDEMU_LUT_H
#define EPDEMU_LUT_H

#include "problem.h"

#include <epdemu.h>

#include <stdio.h>

typedef struct {
    char text[160];
} caption;

/* table.c */

/* "OTP, range 5 of 8, 20 to 30 C: 195 frames at 50 Hz, 3.940 s" */
caption waveform_caption(epdemu *panel);

/* Whether the LUT has frames, or drove pixels without any. */
bool lut_is_shown(epdemu *panel, int lut);

const char *ink_name(epdemu_ink ink);

void write_table(FILE *out, epdemu *panel);

/* plot.c */

enum { PLOT_WIDTH = 1000 };

/* Writes SVG elements from y = 0 down, and returns their height; -1 if out of memory. */
int write_plot(FILE *out, epdemu *panel);

void write_plot_head(FILE *out, const char *file, const char *panel, int height);

/* ranges.c */

/* Begins a refresh from the OTP or flash of `panel` in each of its temperature ranges, each on a
 * copy, and calls `visit` with that copy. False with the reason if there is none. */
bool visit_ranges(epdemu *panel, void (*visit)(epdemu *copy, void *user), void *user, problem *why);

#endif
