/* A recipe worked out in frames and volts, for one film, range and chip. */
#ifndef EPDEMU_PLAN_H
#define EPDEMU_PLAN_H

#include "../ink/film.h"
#include "recipes.h"

/* Every chip's LUTs number their levels this way. */
typedef enum { LEVEL_ZERO, LEVEL_HIGH, LEVEL_LOW, LEVEL_COLOUR } source_level;

typedef struct {
    source_level level;
    int frames;
} plan_phase;

/* A stage is equally long on every track. */
typedef struct {
    int times;
    plan_phase phases[TRACKS][2];
} plan_stage;

typedef struct {
    int count;
    plan_stage stages[1 + RECIPE_STAGES];
} plan;

typedef struct {
    fluid cold, middle; /* of the range */
    double rail_volts, colour_volts;
    double frame_s;
    double length_s; /* wanted; a recipe that needs longer takes longer */
} plan_terms;

plan plan_recipe(const recipe *source, const plan_terms *terms);

/* In frames. */
int plan_longest_phase(const plan *waveform);

#endif
