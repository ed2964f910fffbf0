/* The ink's constants, and what a pulse comes to at a temperature. docs/ink.md has the equations.
 *
 * Nothing here or in the kernels calls the C library's mathematics, whose last bits vary by
 * machine.
 */
#ifndef EPDEMU_FILM_H
#define EPDEMU_FILM_H

#include "glass.h"

struct film {
    const char *name;
    ink_id colour;          /* the third pigment; INK_WHITE if there is none */
    double black_mobility;  /* cell depths per V s, at 25 C */
    double colour_mobility; /* the same */
    double threshold;       /* V that black needs to move, at 25 C and above */
    double thinning;        /* of the fluid, per K */
    double stiffening;      /* of the threshold, per K under 25 C */
    float black_lab[3], white_lab[3], colour_lab[3];
};

/* Shared by all films. */
#define BLACK_ZONE 0.45F /* cell depths from a wall at which pigment starts to pack */
#define COLOUR_ZONE 0.05F
#define REMNANT_LIMIT 3.0F /* V */
#define REMNANT_KICK 30.0F /* V of remnant that would push black a whole cell back */
#define HAZE_LEFT 0.018F   /* share of settled pigment that stays on the wall when the rest goes */
#define HAZE_SWEPT 0.17F   /* share of the haze that one crossing of the cell sweeps off */
#define HAZE_LIMIT 0.25F

/* A film at one temperature. */
typedef struct {
    double black_mobility, colour_mobility, threshold;
} fluid;

/* A pulse, with everything worked out that is the same for every cell. */
typedef struct {
    float volts;
    float black_reach, colour_reach; /* cell depths per V */
    float remnant_goal, remnant_pull;
    float haze_fade; /* share that the field alone lifts */
    float charge;    /* V s */
} ink_step;

/* NULL past the last. */
const film *film_at(size_t index);

fluid film_fluid(const film *material, double celsius);
ink_step fluid_step(const fluid *medium, pulse drive);

/* The share of the remnant voltage that outlasts a rest. */
float remnant_kept(double seconds);

double portable_exp(double x);

#endif
