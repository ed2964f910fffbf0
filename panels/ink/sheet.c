/* A glass's memory, and which cells share a state. */
#include "sheet.h"

#include <stdlib.h>
#include <string.h>

/* One plain allocation, aligned by hand: glibc's aligned_alloc cannot reuse what it has freed, so
 * each panel that a test suite opened would be given fresh pages. */
glass *glass_create(const film *material, size_t cells)
{
    const size_t align = _Alignof(ink_block);
    if (cells == 0 || cells > INT32_MAX / sizeof(ink_block)) {
        return NULL;
    }
    size_t lanes = blocks_for(cells) * BLOCK;
    size_t lane_size = sizeof(ink_state) + sizeof(uint16_t) + 1;
    size_t firsts_size = SHARED_MOST * sizeof(uint32_t);
    glass *sheet =
        malloc(sizeof *sheet + align + sizeof(sheet_scratch) + firsts_size + lanes * lane_size);
    if (!sheet) {
        return NULL;
    }
    uint8_t *after = (uint8_t *)(sheet + 1);
    *sheet = (glass){.material = material, .kernel = ink_kernel_at(0), .cells = cells};
    sheet->scratch = (sheet_scratch *)(after + align - (uintptr_t)after % align);
    sheet->blocks = (ink_block *)(sheet->scratch + 1);
    sheet->first_cell = (uint32_t *)(sheet->blocks + blocks_for(cells));
    sheet->state_of_cell = sheet->first_cell + SHARED_MOST;
    sheet->program_of_state = (uint8_t *)sheet->state_of_cell + lanes * sizeof(uint16_t);
    glass_preset(sheet, INK_WHITE);
    return sheet;
}

void glass_destroy(glass *sheet)
{
    free(sheet);
}

void glass_copy(glass *to, const glass *from)
{
    if (to == from) {
        return;
    }
    to->shared = from->shared;
    to->wide = from->wide;
    to->states = from->states;
    memcpy(to->blocks, from->blocks, blocks_for(from->states) * sizeof(ink_block));
    if (from->shared) {
        memcpy(to->state_of_cell, from->state_of_cell, from->cells << from->wide);
        memcpy(to->first_cell, from->first_cell, from->states * sizeof(uint32_t));
    }
}

void glass_preset(glass *sheet, ink_id ink)
{
    bool coloured = ink != INK_WHITE && ink == sheet->material->colour;
    ink_state rested = {
        {[FIELD_BLACK] = ink == INK_BLACK, [FIELD_COLOUR] = coloured, [FIELD_SETTLED] = 1}};
    append_state(sheet->blocks, 0, rested);
    sheet->shared = true;
    sheet->wide = false;
    sheet->states = 1;
    sheet->first_cell[0] = 0;
    memset(sheet->state_of_cell, 0, sheet->cells);
}

/* Not a number gives `low`. */
static float snap(float x, float low, float high, float grid)
{
    float lifted = (x > low ? (x < high ? x : high) : low) + grid;
    return lifted - grid;
}

ink_state tidy_state(ink_state state)
{
    float *field = state.field;
    field[FIELD_BLACK] = snap(field[FIELD_BLACK], 0, 1, POSITION_GRID);
    field[FIELD_COLOUR] = snap(field[FIELD_COLOUR], 0, 1, POSITION_GRID);
    field[FIELD_REMNANT] = snap(field[FIELD_REMNANT], -REMNANT_LIMIT, REMNANT_LIMIT, REMNANT_GRID);
    field[FIELD_HAZE] = snap(field[FIELD_HAZE], 0, HAZE_LIMIT, POSITION_GRID);
    field[FIELD_SETTLED] = snap(field[FIELD_SETTLED], 0, 1, POSITION_GRID);
    field[FIELD_CHARGE] = snap(field[FIELD_CHARGE], -1e30F, 1e30F, 0);
    return state;
}

static void stop_sharing(glass *sheet)
{
    ink_block *old = sheet->scratch->blocks;
    memcpy(old, sheet->blocks, blocks_for(sheet->states) * sizeof(ink_block));
    for (size_t cell = 0; cell < sheet->cells; cell++) {
        append_state(sheet->blocks, cell, get_state(old, state_of(sheet, cell)));
    }
    sheet->shared = false;
    sheet->states = sheet->cells;
}

static void widen(glass *sheet)
{
    for (size_t cell = sheet->cells; cell-- > 0;) {
        put_index(sheet->state_of_cell, true, cell, get_index(sheet->state_of_cell, false, cell));
    }
    sheet->wide = true;
}

/* False if the states ran out. Every cell then still has a state with the right values. */
__attribute__((always_inline)) static inline bool
split_states(glass *sheet, const uint8_t *program_of_cell, size_t programs, bool wide)
{
    const uint16_t unknown = 0xffff;
    const size_t cells = sheet->cells;
    uint16_t *successor = sheet->scratch->successor;
    void *state_of_cell = sheet->state_of_cell;
    memset(successor, 0xff, sheet->states * programs * sizeof *successor);
    memset(sheet->program_of_state, NO_PROGRAM, sheet->states);

    for (size_t cell = 0; cell < cells; cell++) {
        size_t state = get_index(state_of_cell, wide, cell);
        uint16_t *next = &successor[state * programs + program_of_cell[cell]];
        if (__builtin_expect(*next == unknown, 0)) {
            if (sheet->program_of_state[state] != NO_PROGRAM) {
                if (sheet->states == shared_limit(sheet)) {
                    return false;
                }
                append_state(sheet->blocks, sheet->states, get_state(sheet->blocks, state));
                state = sheet->states++;
                sheet->first_cell[state] = (uint32_t)cell;
            }
            sheet->program_of_state[state] = program_of_cell[cell];
            *next = (uint16_t)state;
        }
        put_index(state_of_cell, wide, cell, *next);
    }
    return true;
}

void sheet_assign(glass *sheet, const uint8_t *program_of_cell, int programs)
{
    if (sheet->shared) {
        size_t count = (size_t)programs;
        if (!sheet->wide && sheet->states * count > NARROW_MOST) {
            widen(sheet);
        }
        if (!(sheet->wide ? split_states(sheet, program_of_cell, count, true)
                          : split_states(sheet, program_of_cell, count, false))) {
            stop_sharing(sheet);
        }
    }
    if (!sheet->shared) {
        memcpy(sheet->program_of_state, program_of_cell, sheet->cells);
    }
    memset(sheet->program_of_state + sheet->states, NO_PROGRAM,
           blocks_for(sheet->states) * BLOCK - sheet->states);
}
