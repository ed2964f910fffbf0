#include "canvas.h"

#include <math.h>
#include <stddef.h>

colour fade(colour solid, float opacity)
{
    return (solid & 0xffffff) | (uint32_t)(255 * (1 - clamp(opacity, 0, 1))) << 24;
}

float clamp(float value, float low, float high)
{
    return value > high ? high : value > low ? value : low;
}

box cut_left(box *area, float width)
{
    box strip = {area->x, area->y, clamp(width, 0, area->w), area->h};
    area->x += strip.w;
    area->w -= strip.w;
    return strip;
}

box cut_right(box *area, float width)
{
    width = clamp(width, 0, area->w);
    area->w -= width;
    return (box){area->x + area->w, area->y, width, area->h};
}

box cut_top(box *area, float height)
{
    box strip = {area->x, area->y, area->w, clamp(height, 0, area->h)};
    area->y += strip.h;
    area->h -= strip.h;
    return strip;
}

box cut_bottom(box *area, float height)
{
    height = clamp(height, 0, area->h);
    area->h -= height;
    return (box){area->x, area->y + area->h, area->w, height};
}

box inset(box area, float x, float y)
{
    return (box){area.x + x, area.y + y, fmaxf(area.w - 2 * x, 0), fmaxf(area.h - 2 * y, 0)};
}

box centred(box area, float width, float height)
{
    return inset(area, (area.w - width) / 2, (area.h - height) / 2);
}

point middle(box area)
{
    return (point){area.x + area.w / 2, area.y + area.h / 2};
}

bool contains(box area, point place)
{
    return place.x >= area.x && place.x < area.x + area.w && place.y >= area.y &&
           place.y < area.y + area.h;
}

static int snap(const canvas *page, float units)
{
    return (int)floorf(clamp(units * page->scale, -1e6f, 1e6f) + 0.5f);
}

static pixel_box snapped(const canvas *page, box area)
{
    pixel_box span = {snap(page, area.x), snap(page, area.y), snap(page, area.x + area.w),
                      snap(page, area.y + area.h)};
    span.right += area.w > 0 && span.right == span.left;
    span.bottom += area.h > 0 && span.bottom == span.top;
    return span;
}

static pixel_box clipped(const canvas *page, pixel_box span)
{
    pixel_box clip = page->clip;
    return (pixel_box){span.left > clip.left ? span.left : clip.left,
                       span.top > clip.top ? span.top : clip.top,
                       span.right < clip.right ? span.right : clip.right,
                       span.bottom < clip.bottom ? span.bottom : clip.bottom};
}

pixel_box canvas_pixels(const canvas *page, box area)
{
    return clipped(page, snapped(page, area));
}

pixel_box canvas_clip(canvas *page, box area)
{
    pixel_box before = page->clip;
    page->clip = canvas_pixels(page, area);
    return before;
}

static unsigned strength(colour paint)
{
    return 256 - (paint >> 24) * 256 / 255;
}

static void fill_pixels(canvas *page, pixel_box span, colour paint)
{
    span = clipped(page, span);
    unsigned amount = strength(paint);
    for (int y = span.top; y < span.bottom; y++) {
        uint32_t *row = page->pixels + (size_t)y * page->width;
        if (amount == 256) {
            for (int x = span.left; x < span.right; x++) {
                row[x] = paint;
            }
        } else {
            for (int x = span.left; x < span.right; x++) {
                row[x] = mix(row[x], paint, amount);
            }
        }
    }
}

void fill(canvas *page, box area, colour paint)
{
    fill_pixels(page, snapped(page, area), paint);
}

void outline(canvas *page, box area, float width, colour paint)
{
    fill(page, cut_top(&area, width), paint);
    fill(page, cut_bottom(&area, width), paint);
    fill(page, cut_left(&area, width), paint);
    fill(page, cut_right(&area, width), paint);
}

/* Paints a pixel whose centre is `depth` pixels inside a shape's edge. */
static void shade(canvas *page, int x, int y, float depth, colour paint)
{
    if (depth > -0.5f) {
        uint32_t *pixel = page->pixels + (size_t)y * page->width + x;
        *pixel = mix(*pixel, paint, (unsigned)(clamp(depth + 0.5f, 0, 1) * strength(paint)));
    }
}

static float length(float x, float y)
{
    return sqrtf(x * x + y * y);
}

/* The part within `span` of a ring, in pixels. */
static void annulus(canvas *page, pixel_box span, point centre, float inner, float outer,
                    colour paint)
{
    span = clipped(page, span);
    for (int y = span.top; y < span.bottom; y++) {
        for (int x = span.left; x < span.right; x++) {
            float away = length(x + 0.5f - centre.x, y + 0.5f - centre.y);
            shade(page, x, y, away * 2 > inner + outer ? outer - away : away - inner, paint);
        }
    }
}

void fill_rounded(canvas *page, box area, float radius, colour paint)
{
    pixel_box all = snapped(page, area);
    int r = (int)fminf(radius * page->scale, fminf(all.right - all.left, all.bottom - all.top) / 2);
    pixel_box core = {all.left + r, all.top + r, all.right - r, all.bottom - r};
    fill_pixels(page, (pixel_box){core.left, all.top, core.right, core.top}, paint);
    fill_pixels(page, (pixel_box){all.left, core.top, all.right, core.bottom}, paint);
    fill_pixels(page, (pixel_box){core.left, core.bottom, core.right, all.bottom}, paint);
    for (int corner = 0; corner < 4; corner++) {
        int x = corner & 1 ? core.right : all.left, y = corner & 2 ? core.bottom : all.top;
        point centre = {corner & 1 ? core.right : core.left, corner & 2 ? core.bottom : core.top};
        annulus(page, (pixel_box){x, y, x + r, y + r}, centre, -r, r, paint);
    }
}

static point in_pixels(const canvas *page, point place)
{
    return (point){place.x * page->scale, place.y * page->scale};
}

static pixel_box around(const canvas *page, point a, point b, float margin)
{
    box bounds = {fminf(a.x, b.x), fminf(a.y, b.y), fabsf(a.x - b.x), fabsf(a.y - b.y)};
    return canvas_pixels(page, inset(bounds, -margin - 1.5f, -margin - 1.5f));
}

void ring(canvas *page, point centre, float radius, float width, colour paint)
{
    annulus(page, around(page, centre, centre, radius), in_pixels(page, centre),
            (radius - width) * page->scale, radius * page->scale, paint);
}

void disc(canvas *page, point centre, float radius, colour paint)
{
    ring(page, centre, radius, 2 * radius, paint);
}

void line(canvas *page, point from, point to, float width, colour paint)
{
    pixel_box span = around(page, from, to, width / 2);
    point a = in_pixels(page, from), b = in_pixels(page, to);
    float dx = b.x - a.x, dy = b.y - a.y, squared = fmaxf(dx * dx + dy * dy, 1e-6f);
    for (int y = span.top; y < span.bottom; y++) {
        for (int x = span.left; x < span.right; x++) {
            float px = x + 0.5f - a.x, py = y + 0.5f - a.y;
            float along = clamp((px * dx + py * dy) / squared, 0, 1);
            shade(page, x, y, width * page->scale / 2 - length(px - along * dx, py - along * dy),
                  paint);
        }
    }
}

/* The distance of `p` from the line through `a` and `b`, with a sign for its side. */
static float beside(point a, point b, point p)
{
    float dx = b.x - a.x, dy = b.y - a.y;
    return (dx * (p.y - a.y) - dy * (p.x - a.x)) / fmaxf(length(dx, dy), 1e-6f);
}

void triangle(canvas *page, point a, point b, point c, colour paint)
{
    point low = {fminf(a.x, fminf(b.x, c.x)), fminf(a.y, fminf(b.y, c.y))};
    point high = {fmaxf(a.x, fmaxf(b.x, c.x)), fmaxf(a.y, fmaxf(b.y, c.y))};
    pixel_box span = around(page, low, high, 0);
    float inwards = beside(a, b, c) < 0 ? -page->scale : page->scale;
    for (int y = span.top; y < span.bottom; y++) {
        for (int x = span.left; x < span.right; x++) {
            point p = {(x + 0.5f) / page->scale, (y + 0.5f) / page->scale};
            float depth = fminf(inwards * beside(a, b, p), inwards * beside(b, c, p));
            shade(page, x, y, fminf(depth, inwards * beside(c, a, p)), paint);
        }
    }
}
