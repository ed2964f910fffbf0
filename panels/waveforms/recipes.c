/* The stand-in factory waveforms. The makers' own are theirs; these are ours, after the method that
 * patents describe: shake, drive to white or black, then lift the colour with a voltage too low to
 * move black. The letters are for white, black, colour, light grey and dark grey. */
#include "recipes.h"

#include <stddef.h>

// clang-format off
static const recipe black_white = {
    .balanced = true,
    .by_change = {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK},
    .stages = {
        {{{"+++++", 2.0}, {"-----", 2.0}}, .times = 1, .spare = 0.3}, /* flash */
        {{{"+-+++", 0.9}, {"-+---", 0.9}}, .spare = 1},               /* shake off the ghost */
        {{{"-+---", 3.0}, {".....", 0.0}}, .times = 1},               /* draw */
    },
};

static const recipe three_colours = {
    .balanced = true,
    .by_change = {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK},
    .stages = {
        {{{"+++++", 2.4}, {"-----", 2.4}}, .times = 1, .spare = 0.4}, /* flash, and sink the colour */
        {{{"+++++", 0.9}, {"-----", 0.9}}, .times = 1, .spare = 1},   /* shake off the ghost */
        {{{"-+---", 2.4}, {"..c..", 0.0}}, .times = 1},               /* draw black and white */
        {{{"..-..", 0.2}, {"..c..", 0.18}}, .times = 6},              /* push black back, lift colour */
        {{{".....", .seconds = 2}, {"-+.ld", 1.0}}, .times = 1},      /* settle, then sharpen */
    },
};

/* Black/white film on a chip that has LUTs for greys, or that picks them by both planes. */
static const recipe four_greys = {
    .balanced = true,
    .by_change = {TO_WHITE, TO_LIGHT, TO_DARK, TO_BLACK},
    .stages = {
        {{{"+++++", 0.9}, {"-----", 0.9}}, .times = 1, .spare = 1},
        {{{"-+---", 2.4}, {".....", 0.0}}, .times = 1},
        {{{".....", 0.0}, {"-+-ld", 1.0}}, .times = 1},
    },
};

static const recipe fast_full = {
    .balanced = true,
    .by_change = {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK},
    .stages = {
        {{{"-+---", 0.9}, {"+-+++", 0.9}}, .spare = 1},
        {{{"-+---", 2.0}, {".....", 0.0}}, .times = 1},
    },
};

/* No flash, so it trusts OLD, and is balanced only once a pixel has changed back. */
static const recipe fast_changes = {
    .by_change = {TO_STAY, TO_WHITE, TO_BLACK, TO_STAY},
    .stages = {
        {{{"-+...", 1.85}, {".....", 0.0}}, .times = 1},
    },
};

const recipe *const recipe_with_greys = &four_greys;

/* The makers' waveforms grow 2 to 4 times from 25 C to 5 C (inferred from dumps). */
const recipe_range recipe_ranges[AMBIENT_RANGES + FORCED_RANGES] = {
    /* up to  sized for                              length */
    {    5,    0,  6,  &black_white, &three_colours, 1.9,   2.2},
    {   10,    5, 11,  &black_white, &three_colours, 1.6,   1.8},
    {   15,   10, 16,  &black_white, &three_colours, 1.35,  1.5},
    {   20,   15, 21,  &black_white, &three_colours, 1.15,  1.2},
    {   25,   20, 26,  &black_white, &three_colours, 1,     1},
    {   30,   25, 31,  &black_white, &three_colours, 0.95,  0.96},
    {   40,   30, 41,  &black_white, &three_colours, 0.8,   0.92},
    {   80,   40, 51,  &black_white, &three_colours, 0.75,  0.9},
    /* Drivers force 90 (5a), 95 (5f) and 100 or 110 (64, 6e) on a panel at room temperature. The
     * lengths at 90 are GxEPD2's timings: 1.16 s of 4.11, and 16.8 s of 26.3. */
    {   90,   20, 26,  &fast_full,   &three_colours, 0.283, 0.64},
    {   95,   22, 28,  &four_greys,  NULL,           0.5,   0},
    {  127,   20, 26,  &fast_changes, NULL,          0,     0},
};
// clang-format on
