/* Antialiased shapes in memory. Lengths are in units, which are pixels on an ordinary screen. */
#ifndef EPDEMU_WINDOW_CANVAS_H
#define EPDEMU_WINDOW_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

/* 0xTTRRGGBB, where TT is how transparent it is. */
typedef uint32_t colour;

typedef struct {
    float x, y;
} point;

typedef struct {
    float x, y, w, h;
} box;

/* In pixels; `right` and `bottom` are outside. */
typedef struct {
    int left, top, right, bottom;
} pixel_box;

typedef struct {
    uint32_t *pixels; /* 0xRRGGBB */
    int width, height;
    float scale; /* pixels to a unit */
    pixel_box clip;
} canvas;

/* `amount` runs from 0, all `a`, to 256, all `b`. */
static inline uint32_t mix(uint32_t a, uint32_t b, unsigned amount)
{
    uint32_t ends = ((a & 0xff00ff) * (256 - amount) + (b & 0xff00ff) * amount) >> 8;
    uint32_t green = ((a & 0xff00) * (256 - amount) + (b & 0xff00) * amount) >> 8;
    return (ends & 0xff00ff) | (green & 0xff00);
}

colour fade(colour solid, float opacity);
float clamp(float value, float low, float high);

/* These cut a strip off `area` and return it. */
box cut_left(box *area, float width);
box cut_right(box *area, float width);
box cut_top(box *area, float height);
box cut_bottom(box *area, float height);

box inset(box area, float x, float y);
box centred(box area, float width, float height);
point middle(box area);
bool contains(box area, point place);

/* The pixels of `area` that the clip lets through. */
pixel_box canvas_pixels(const canvas *page, box area);

/* Narrows the clip, and returns the old one to put back. */
pixel_box canvas_clip(canvas *page, box area);

/* Edges fall on whole pixels, and nothing is thinner than one. */
void fill(canvas *page, box area, colour paint);
void fill_rounded(canvas *page, box area, float radius, colour paint);
void outline(canvas *page, box area, float width, colour paint);

void disc(canvas *page, point centre, float radius, colour paint);
void ring(canvas *page, point centre, float radius, float width, colour paint);
void line(canvas *page, point from, point to, float width, colour paint);
void triangle(canvas *page, point a, point b, point c, colour paint);

#endif
