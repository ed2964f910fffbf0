/* The ink's arithmetic on blocks of states. There is one kernel for each width of vector, all made
 * from kernel_body.h, and all give the same bits. */
#ifndef EPDEMU_KERNEL_H
#define EPDEMU_KERNEL_H

#include "film.h"

typedef enum {
    FIELD_BLACK,   /* position, 0 at the back to 1 at the front; white moves the other way */
    FIELD_COLOUR,  /* position */
    FIELD_REMNANT, /* V */
    FIELD_HAZE,    /* share of pigment that is stuck on the wrong wall */
    FIELD_SETTLED, /* 1 after a rest, and used up as the pigment moves */
    FIELD_CHARGE,  /* V s */
    FIELD_COUNT
} ink_field;

enum { BLOCK = 16 };

typedef struct {
    _Alignas(64) float field[FIELD_COUNT][BLOCK];
} ink_block;

/* Adding and then taking away one of these rounds a field to an even grid. That keeps out
 * subnormal numbers, which are slow, and which some machines flush to zero. */
#define POSITION_GRID 1.0F
#define REMNANT_GRID 12.0F

/* Counts are in blocks. */
typedef struct {
    /* Steps the states whose byte in `tags` is `tag`, or all if `tags` is NULL. */
    void (*drive)(ink_block *blocks, size_t count, const uint8_t *tags, int tag,
                  const fluid *medium, const ink_step *steps, size_t step_count);
    void (*rest)(ink_block *blocks, size_t count, float kept);
    /* Gives each state the share of black that shows, and its nearest ink_id. */
    void (*look)(const ink_block *blocks, size_t count, const film *material, float *darkness,
                 uint8_t *inks);
    /* The largest value without its sign. */
    float (*largest)(const ink_block *blocks, size_t count, ink_field field);
} ink_kernel;

extern const ink_kernel ink_kernel_plain;
#ifdef __x86_64__
extern const ink_kernel ink_kernel_avx2, ink_kernel_avx512;
#endif

/* Each kernel that this machine can run, the fastest first, then NULL. */
const ink_kernel *ink_kernel_at(size_t index);

#endif
