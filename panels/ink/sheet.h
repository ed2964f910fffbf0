/* Inside the glass. Cells that have had the same pulses share one state. When there are too many
 * states for that to pay, each cell gets its own, and state i is that of cell i. */
#ifndef EPDEMU_SHEET_H
#define EPDEMU_SHEET_H

#include "kernel.h"

enum {
    SHARED_MOST = 32768, /* states; see shared_limit */
    STEPS_MOST = 4096,   /* read at a time; makers' waveforms have at most about 1500 */
    TILE_BLOCKS = 32,    /* stepped together, within the first-level cache */
    TILE = TILE_BLOCKS * BLOCK,
    NARROW_MOST = 256, /* states that a byte can number */
    NO_PROGRAM = 0xff,
};

typedef struct {
    float field[FIELD_COUNT];
} ink_state;

/* Working memory, which holds nothing between calls. Pages that are never used cost nothing. */
typedef union {
    uint16_t successor[SHARED_MOST * GLASS_PROGRAMS]; /* by state and program */
    ink_block blocks[SHARED_MOST / BLOCK];
    uint32_t values[SHARED_MOST];
    struct {
        ink_block tile[TILE_BLOCKS];
        ink_step steps[STEPS_MOST];
    } drive;
    struct {
        uint16_t slots[2 * SHARED_MOST]; /* hash table of 1 + a place in the palette */
        uint16_t place[SHARED_MOST];     /* by state, while states are shared */
        uint32_t palette[SHARED_MOST];   /* states */
    } save;
} sheet_scratch;

struct glass {
    const film *material;
    const ink_kernel *kernel;
    size_t cells;
    bool shared;
    size_t states;
    ink_block *blocks; /* lanes past the last state hold finite numbers */
    uint8_t *program_of_state;
    /* While shared: a byte for each cell, or two if `wide`. In a short run, touching this memory
     * for the first time costs more than all of the ink's arithmetic. */
    void *state_of_cell;
    bool wide;
    uint32_t *first_cell; /* by state, while shared; every state has a cell */
    sheet_scratch *scratch;
};

/* A program's pulses as they are read. */
typedef struct {
    pulse_source *source;
    void *user;
    int program;
    fluid medium;
    double remnant_bound; /* V; no state that the program drives has more */
    bool ended;
} program_reader;

static inline size_t blocks_for(size_t states)
{
    return (states + BLOCK - 1) / BLOCK;
}

static inline size_t shared_limit(const glass *sheet)
{
    return sheet->cells / 2 < SHARED_MOST ? sheet->cells / 2 + 1 : SHARED_MOST;
}

static inline size_t get_index(const void *indices, bool wide, size_t cell)
{
    return wide ? ((const uint16_t *)indices)[cell] : ((const uint8_t *)indices)[cell];
}

static inline void put_index(void *indices, bool wide, size_t cell, size_t state)
{
    if (wide) {
        ((uint16_t *)indices)[cell] = (uint16_t)state;
    } else {
        ((uint8_t *)indices)[cell] = (uint8_t)state;
    }
}

static inline size_t state_of(const glass *sheet, size_t cell)
{
    return sheet->shared ? get_index(sheet->state_of_cell, sheet->wide, cell) : cell;
}

static inline float field_of(const ink_block *blocks, size_t index, ink_field field)
{
    return blocks[index / BLOCK].field[field][index % BLOCK];
}

static inline ink_state get_state(const ink_block *blocks, size_t index)
{
    ink_state state;
    for (int f = 0; f < FIELD_COUNT; f++) {
        state.field[f] = field_of(blocks, index, f);
    }
    return state;
}

static inline void put_state(ink_block *blocks, size_t index, ink_state state)
{
    for (int f = 0; f < FIELD_COUNT; f++) {
        blocks[index / BLOCK].field[f][index % BLOCK] = state.field[f];
    }
}

/* As put_state, for an array that is filled in order: no lane of a block in use is left unset. */
static inline void append_state(ink_block *blocks, size_t index, ink_state state)
{
    if (index % BLOCK == 0) {
        blocks[index / BLOCK] = (ink_block){0};
    }
    put_state(blocks, index, state);
}

/* Rounds a state to the grids and limits that the kernels keep to. */
ink_state tidy_state(ink_state state);

/* Sets program_of_state, first splitting each state whose cells get different programs. */
void sheet_assign(glass *sheet, const uint8_t *program_of_cell, int programs);

/* Puts the program's next steps in the scratch, and returns how many. */
size_t sheet_read_steps(glass *sheet, program_reader *reader);

/* Plays the rest of a program in a time that does not depend on the number of states. */
void sheet_estimate(glass *sheet, program_reader *reader);

#endif
