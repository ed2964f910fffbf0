#include "scaler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A screen pixel shows `first`, with `amount` 256ths of `second`. */
typedef struct {
    int first, second;
    unsigned amount;
} tap;

static tap tap_at(int screen, double zoom, int size)
{
    double from = screen / zoom, to = (screen + 1) / zoom;
    int first = (int)fmin(zoom < 1 ? fmax((from + to) / 2 - 0.5, 0) : from + 1e-9, size - 1);
    double share = zoom < 1 ? (from + to) / 2 - 0.5 - first : (to - first - 1) * zoom;
    return (tap){first, first + (first + 1 < size), (unsigned)(256 * clamp((float)share, 0, 1))};
}

static void scale_row(uint32_t *out, const uint32_t *row, const tap *taps, int count)
{
    for (int x = 0; x < count; x++) {
        out[x] = taps[x].amount ? mix(row[taps[x].first], row[taps[x].second], taps[x].amount)
                                : row[taps[x].first];
    }
}

void draw_bitmap(canvas *page, bitmap picture, int left, int top, float zoom)
{
    box whole = {left / page->scale, top / page->scale, picture.width * zoom / page->scale,
                 picture.height * zoom / page->scale};
    pixel_box span = canvas_pixels(page, whole);
    int count = span.right - span.left;
    tap *taps = count > 0 ? malloc(count * (sizeof *taps + 2 * sizeof(uint32_t))) : NULL;
    if (!taps) {
        return;
    }
    for (int x = 0; x < count; x++) {
        taps[x] = tap_at(span.left + x - left, zoom, picture.width);
    }
    /* The last odd and the last even row of the picture, scaled. */
    uint32_t *rows[2] = {(uint32_t *)(taps + count), (uint32_t *)(taps + count) + count};
    int held[2] = {-1, -1};
    for (int y = span.top; y < span.bottom; y++) {
        tap down = tap_at(y - top, zoom, picture.height);
        for (int row = down.first; row <= (down.amount ? down.second : down.first); row++) {
            if (held[row & 1] != row) {
                held[row & 1] = row;
                scale_row(rows[row & 1], picture.rgb + (size_t)row * picture.width, taps, count);
            }
        }
        uint32_t *out = page->pixels + (size_t)y * page->width + span.left;
        const uint32_t *first = rows[down.first & 1], *second = rows[down.second & 1];
        if (!down.amount) {
            memcpy(out, first, count * sizeof *out);
            continue;
        }
        for (int x = 0; x < count; x++) {
            out[x] = mix(first[x], second[x], down.amount);
        }
    }
    free(taps);
}
