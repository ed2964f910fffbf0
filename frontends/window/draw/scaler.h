/* Draws a picture at any size with hard pixels: only the screen pixels that straddle two of its
 * own are blended. */
#ifndef EPDEMU_WINDOW_SCALER_H
#define EPDEMU_WINDOW_SCALER_H

#include "canvas.h"

typedef struct {
    const uint32_t *rgb;
    int width, height;
} bitmap;

/* Its corner goes at the pixel (`left`, `top`), with `zoom` screen pixels to each of its own. */
void draw_bitmap(canvas *page, bitmap picture, int left, int top, float zoom);

#endif
