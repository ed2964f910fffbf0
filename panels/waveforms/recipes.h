/* The source form of the stand-in factory waveforms. It speaks of how far pigment should travel,
 * not of frames, so one recipe serves every chip, film and temperature. */
#ifndef EPDEMU_RECIPES_H
#define EPDEMU_RECIPES_H

#include <stdbool.h>

/* The kinds of pixel, by what they are to become. */
typedef enum { TO_WHITE, TO_BLACK, TO_COLOUR, TO_LIGHT, TO_DARK, TO_STAY, TRACKS } track;

/* `levels` has a letter for each track but the last, which is never driven:
 *
 *     +  the positive rail, for black     c  the low rail, for colour
 *     -  the negative rail, for white     l  part of a + phase, to turn white light grey
 *     .  0 V                              d  the same for dark grey
 *
 * `depths` is how far the phase would carry free pigment at the cold end of the temperature range,
 * in depths of the cell: the colour's pigment in a phase with a c, and otherwise black. Pigment
 * slows near a wall, so 1 gets it 83 % of the way across, 2 gets it 98 % and 3 all of it.
 */
typedef struct {
    const char *levels;
    double depths;
    double seconds; /* added to the phase */
} recipe_phase;

/* Two phases, played `times` times, and as many more as fill `spare` of the time left over. */
typedef struct {
    recipe_phase phases[2];
    int times;
    double spare;
} recipe_stage;

enum { RECIPE_STAGES = 5 };

typedef struct {
    recipe_stage stages[RECIPE_STAGES]; /* to the first without levels */
    /* Opens with a stage that cancels each track's net charge. */
    bool balanced;
    /* In black/white mode: white to white, black to white, white to black, black to black. */
    track by_change[4];
} recipe;

typedef struct {
    int upper_c;                /* the range ends here */
    int cold_c, warm_c;         /* the glass's temperatures that it is sized for */
    const recipe *mono, *three; /* without and with colour; the last ranges may lack `three` */
    double mono_length, three_length; /* as shares of the panel's time at 25 C */
} recipe_range;

enum { AMBIENT_RANGES = 8, FORCED_RANGES = 3 };

/* Takes the place of `mono` on a chip that has LUTs for greys. */
extern const recipe *const recipe_with_greys;

/* The ambient ranges, and then those that only a forced temperature selects. */
extern const recipe_range recipe_ranges[AMBIENT_RANGES + FORCED_RANGES];

#endif
