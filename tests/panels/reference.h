/* The equations of docs/ink.md as they are printed: one pixel, one frame at a time, in double
 * precision and with the C library's exp. The fast paths are checked against this. */
#ifndef EPDEMU_TESTS_REFERENCE_H
#define EPDEMU_TESTS_REFERENCE_H

#include "cells.h"

typedef struct {
    double black, colour, remnant, haze, settled, charge;
} plain_pixel;

#define FRESH_PIXEL ((plain_pixel){.settled = 1})

void plain_frame(plain_pixel *pixel, const film *material, double volts, double seconds,
                 double celsius);
void plain_rest(plain_pixel *pixel, double seconds);
void plain_lab(const plain_pixel *pixel, const film *material, double lab[3]);

#endif
