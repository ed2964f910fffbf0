/* The ink's equations, LANES states at a time. The including file defines KERNEL (the name to
 * give), LANES, TARGET (function attributes) and perhaps LESSER, GREATER and WIDEN (instructions).
 *
 * Only sums, products and comparisons are used, each rounded as IEEE 754 says, so the width of the
 * vector cannot change a result. */
#include "kernel.h"

#include <string.h>

typedef float floats __attribute__((vector_size(4 * LANES), may_alias));
typedef int32_t ints __attribute__((vector_size(4 * LANES)));
typedef uint8_t bytes __attribute__((vector_size(LANES)));

#define INLINE TARGET __attribute__((always_inline)) static inline
#define AT(block, name, lane) (*(floats *)&(block)->field[name][lane])

#ifndef LESSER
#define LESSER(a, b) choose((a) < (b), a, b)
#define GREATER(a, b) choose((a) > (b), a, b)
#endif

INLINE floats all(float x)
{
    return x - (floats){0};
}

INLINE floats only(ints mask, floats x)
{
    return (floats)(mask & (ints)x);
}

INLINE floats choose(ints mask, floats yes, floats no)
{
    return (floats)((ints)only(mask, yes) | (ints)only(~mask, no));
}

INLINE floats unsigned_part(floats x)
{
    return (floats)((ints)x & INT32_MAX);
}

/* `x`, negated where `sign` is negative. */
INLINE floats turned(floats x, floats sign)
{
    return (floats)((ints)x ^ ((ints)sign & INT32_MIN));
}

INLINE floats on_grid(floats x, float grid)
{
    return (x + grid) - grid;
}

INLINE ints tagged(const uint8_t *tags, int tag)
{
#ifdef WIDEN
    return (ints)WIDEN(tags) == tag;
#else
    bytes narrow;
    memcpy(&narrow, tags, sizeof narrow);
    return __builtin_convertvector(narrow, ints) == tag;
#endif
}

/* 1 - exp(-16 x) to within 4e-6: a series for 1 - exp(-x), then four doublings. */
INLINE floats approach(floats x)
{
    x = LESSER(x, all(1));
    floats share = x * (1.0F - x * (0.5F - x * (1.0F / 6 - x * (1.0F / 24))));
    share *= 2.0F - share;
    share *= 2.0F - share;
    share *= 2.0F - share;
    return share * (2.0F - share);
}

/* How far pigment at `position` gets when pushed `push` cell depths the way of `sign`: freely at
 * first, then ever more slowly as it packs against the wall. */
INLINE floats travel(floats position, floats push, floats sign, float zone)
{
    floats gap = 0.5F - turned(position - 0.5F, sign);
    floats flight = LESSER(push, GREATER(gap - zone, all(0)));
    floats packing = (gap - flight) * approach((push - flight) * (1 / (16 * zone)));
    return LESSER(flight + packing, gap);
}

/* Lanes outside `mask` get a pulse of no length, which changes no bit. */
INLINE void step_lanes(ink_block *block, int lane, ints mask, const ink_step *step, float threshold,
                       bool coloured)
{
    floats remnant = AT(block, FIELD_REMNANT, lane);
    floats field = step->volts - remnant;

    floats black = AT(block, FIELD_BLACK, lane);
    floats excess = GREATER(unsigned_part(field) - threshold, all(0));
    floats moved = travel(black, excess * only(mask, all(step->black_reach)), field, BLACK_ZONE);
    AT(block, FIELD_BLACK, lane) = on_grid(black + turned(moved, field), POSITION_GRID);

    if (coloured) {
        /* Colour follows the field up to black's threshold. Past it, black crowds colour out. */
        floats colour = AT(block, FIELD_COLOUR, lane);
        floats pull = threshold - unsigned_part(field - threshold);
        floats push = unsigned_part(pull) * only(mask, all(step->colour_reach));
        colour += turned(travel(colour, push, pull, COLOUR_ZONE), pull);
        AT(block, FIELD_COLOUR, lane) = on_grid(colour, POSITION_GRID);
    }

    floats settled = AT(block, FIELD_SETTLED, lane);
    floats lifted = LESSER(settled, moved);
    floats haze = AT(block, FIELD_HAZE, lane) * (1.0F - HAZE_SWEPT * moved) + HAZE_LEFT * lifted;
    haze -= haze * only(mask, all(step->haze_fade));
    AT(block, FIELD_HAZE, lane) = on_grid(LESSER(haze, all(HAZE_LIMIT)), POSITION_GRID);
    AT(block, FIELD_SETTLED, lane) = on_grid(settled - lifted, POSITION_GRID);

    remnant += (step->remnant_goal - remnant) * only(mask, all(step->remnant_pull));
    AT(block, FIELD_REMNANT, lane) = on_grid(remnant, REMNANT_GRID);
    AT(block, FIELD_CHARGE, lane) += only(mask, all(step->charge));
}

TARGET static void drive(ink_block *blocks, size_t count, const uint8_t *tags, int tag,
                         const fluid *medium, const ink_step *steps, size_t step_count)
{
    const float threshold = (float)medium->threshold;
    const bool coloured = medium->colour_mobility > 0;
    /* The states are the inner loop because they do not wait for one another. */
    for (size_t s = 0; s < step_count; s++) {
        const ink_step step = steps[s];
        for (size_t b = 0; b < count; b++) {
            for (int lane = 0; lane < BLOCK; lane += LANES) {
                ints mask = tags ? tagged(&tags[b * BLOCK + lane], tag) : ~(ints){0};
                step_lanes(&blocks[b], lane, mask, &step, threshold, coloured);
            }
        }
    }
}

TARGET static void rest(ink_block *blocks, size_t count, float kept)
{
    for (ink_block *block = blocks; block < blocks + count; block++) {
        for (int lane = 0; lane < BLOCK; lane += LANES) {
            floats remnant = AT(block, FIELD_REMNANT, lane) * kept;
            AT(block, FIELD_REMNANT, lane) = on_grid(remnant, REMNANT_GRID);
            AT(block, FIELD_SETTLED, lane) = all(1);
        }
    }
}

INLINE ints nearest_of_three(const film *material, floats dark, floats colour)
{
    floats to_white = {0};
    floats to_black = {0};
    floats to_colour = {0};
    for (int axis = 0; axis < 3; axis++) {
        float black = material->black_lab[axis] - material->white_lab[axis];
        float third = material->colour_lab[axis] - material->white_lab[axis];
        floats seen = dark * black + (1.0F - dark) * colour * third;
        to_white += seen * seen;
        to_black += (seen - black) * (seen - black);
        to_colour += (seen - third) * (seen - third);
    }
    ints is_colour = to_colour < LESSER(to_white, to_black);
    return (is_colour & (int)material->colour) | (~is_colour & (to_black < to_white) & INK_BLACK);
}

TARGET static void look(const ink_block *blocks, size_t count, const film *material,
                        float *darkness, uint8_t *inks)
{
    for (size_t b = 0; b < count; b++) {
        const ink_block *block = &blocks[b];
        for (int lane = 0; lane < BLOCK; lane += LANES) {
            floats black = AT(block, FIELD_BLACK, lane);
            floats dark = black + AT(block, FIELD_HAZE, lane) * (1.0F - 2.0F * black) -
                          AT(block, FIELD_REMNANT, lane) * (1 / REMNANT_KICK);
            dark = GREATER(dark, all(0));
            dark = LESSER(dark, all(1));
            ints ink = material->colour == INK_WHITE
                           ? (dark > 0.5F) & INK_BLACK
                           : nearest_of_three(material, dark, AT(block, FIELD_COLOUR, lane));
            bytes narrow = __builtin_convertvector(ink, bytes);
            memcpy(&darkness[b * BLOCK + lane], &dark, sizeof dark);
            memcpy(&inks[b * BLOCK + lane], &narrow, sizeof narrow);
        }
    }
}

TARGET static float largest(const ink_block *blocks, size_t count, ink_field field)
{
    floats most = {0};
    for (const ink_block *block = blocks; block < blocks + count; block++) {
        for (int lane = 0; lane < BLOCK; lane += LANES) {
            most = GREATER(most, unsigned_part(AT(block, field, lane)));
        }
    }
    float result = 0;
    for (int lane = 0; lane < LANES; lane++) {
        result = most[lane] > result ? most[lane] : result;
    }
    return result;
}

const ink_kernel KERNEL = {.drive = drive, .rest = rest, .look = look, .largest = largest};
