/* Reading the glass. Each quantity is worked out once for each state, then handed to the cells. */
#include "optics.h"
#include "sheet.h"

#include <string.h>

enum { MEMO_BITS = 11 };

/* How a run of states looks. */
typedef struct {
    size_t first, count;
    float darkness[TILE];
    uint8_t inks[TILE];
} looks;

/* Moves on to the next run of the states that the first `cells` cells use; false after the last. */
static bool next_looks(const glass *sheet, size_t cells, looks *run)
{
    size_t states = sheet->shared ? sheet->states : cells;
    run->first += run->count;
    run->count = states - run->first < TILE ? states - run->first : TILE;
    sheet->kernel->look(&sheet->blocks[run->first / BLOCK], blocks_for(run->count), sheet->material,
                        run->darkness, run->inks);
    return run->count > 0;
}

static float colour_of(const glass *sheet, const looks *run, size_t i)
{
    return field_of(sheet->blocks, run->first + i, FIELD_COLOUR);
}

__attribute__((always_inline)) static inline void look_up(const glass *sheet, bool wide,
                                                          size_t cells, uint8_t *out, size_t size)
{
    const void *state_of_cell = sheet->state_of_cell;
    const uint8_t *values = (const uint8_t *)sheet->scratch->values;
#pragma GCC unroll 8
    for (size_t cell = 0; cell < cells; cell++) {
        memcpy(out + cell * size, values + get_index(state_of_cell, wide, cell) * size, size);
    }
}

/* Hands each cell the `size` bytes that the scratch holds for its state. */
__attribute__((always_inline)) static inline void spread(const glass *sheet, size_t cells,
                                                         void *out, size_t size)
{
    if (sheet->shared && sheet->wide) {
        look_up(sheet, true, cells, out, size);
    } else if (sheet->shared) {
        look_up(sheet, false, cells, out, size);
    }
}

/* Where the values of the states go: straight to the caller if each cell has its own. */
static uint8_t *values_by_state(const glass *sheet, void *out)
{
    return sheet->shared ? (uint8_t *)sheet->scratch->values : out;
}

void glass_picture(const glass *sheet, size_t cells, uint32_t *rgb)
{
    /* Even when all states differ, few differ enough to see. */
    struct {
        uint32_t shade, rgb;
    } memo[1 << MEMO_BITS];
    memset(memo, 0xff, sizeof memo);
    uint32_t *out = sheet->shared ? sheet->scratch->values : rgb;
    for (looks run = {0}; next_looks(sheet, cells, &run);) {
        for (size_t i = 0; i < run.count; i++) {
            uint32_t shade = optics_shade(run.darkness[i], colour_of(sheet, &run, i));
            uint32_t slot = ((shade >> 10) + (shade & 1023) * 181) % (1 << MEMO_BITS);
            if (memo[slot].shade != shade) {
                memo[slot].shade = shade;
                memo[slot].rgb = optics_rgb(sheet->material, shade);
            }
            out[run.first + i] = memo[slot].rgb;
        }
    }
    spread(sheet, cells, rgb, sizeof *rgb);
}

void glass_ideal(const glass *sheet, size_t cells, uint8_t *inks)
{
    uint8_t *out = values_by_state(sheet, inks);
    for (looks run = {0}; next_looks(sheet, cells, &run);) {
        memcpy(&out[run.first], run.inks, run.count);
    }
    spread(sheet, cells, inks, sizeof *inks);
}

static float measure(const glass *sheet, const looks *run, size_t i, glass_quantity quantity)
{
    if (quantity == GLASS_CHARGE) {
        return field_of(sheet->blocks, run->first + i, FIELD_CHARGE);
    }
    double lightness = optics_lab(sheet->material, run->darkness[i], colour_of(sheet, run, i), 0);
    if (quantity == GLASS_GHOST) {
        lightness -= optics_ink_lab(sheet->material, run->inks[i])[0];
    }
    return (float)lightness;
}

void glass_map(const glass *sheet, size_t cells, glass_quantity quantity, float *values)
{
    uint8_t *out = values_by_state(sheet, values);
    for (looks run = {0}; next_looks(sheet, cells, &run);) {
        for (size_t i = 0; i < run.count; i++) {
            float value = measure(sheet, &run, i, quantity);
            memcpy(&out[(run.first + i) * sizeof value], &value, sizeof value);
        }
    }
    spread(sheet, cells, values, sizeof *values);
}

/* Counts, in the scratch, the cells that have each shared state. */
static void count_cells(const glass *sheet, size_t cells)
{
    uint32_t *population = sheet->scratch->values;
    memset(population, 0, sheet->states * sizeof *population);
    for (size_t cell = 0; cell < cells; cell++) {
        population[state_of(sheet, cell)]++;
    }
}

void glass_totals(const glass *sheet, size_t cells, ink_total totals[INK_COUNT])
{
    /* Whole numbers add up the same in any order, so sharing cannot change a mean. */
    const double unit = 1 << 24;
    int64_t sums[INK_COUNT][3] = {{0}};
    memset(totals, 0, INK_COUNT * sizeof *totals);
    if (sheet->shared) {
        count_cells(sheet, cells);
    }
    for (looks run = {0}; next_looks(sheet, cells, &run);) {
        for (size_t i = 0; i < run.count; i++) {
            uint32_t weight = sheet->shared ? sheet->scratch->values[run.first + i] : 1;
            float colour = colour_of(sheet, &run, i);
            totals[run.inks[i]].cells += weight;
            for (int axis = 0; axis < 3; axis++) {
                double value = optics_lab(sheet->material, run.darkness[i], colour, axis);
                sums[run.inks[i]][axis] += weight * (int64_t)(value * unit);
            }
        }
    }
    for (int ink = 0; ink < INK_COUNT; ink++) {
        double count = (double)totals[ink].cells;
        for (int axis = 0; axis < 3; axis++) {
            totals[ink].lab[axis] = count > 0 ? (double)sums[ink][axis] / (unit * count)
                                              : optics_ink_lab(sheet->material, ink)[axis];
        }
    }
}

cell_view glass_cell(const glass *sheet, size_t cell)
{
    size_t index = state_of(sheet, cell);
    float darkness[BLOCK];
    uint8_t inks[BLOCK];
    sheet->kernel->look(&sheet->blocks[index / BLOCK], 1, sheet->material, darkness, inks);
    ink_state state = get_state(sheet->blocks, index);
    float dark = darkness[index % BLOCK];
    cell_view view = {
        .rgb = optics_rgb(sheet->material, optics_shade(dark, state.field[FIELD_COLOUR])),
        .ink = inks[index % BLOCK],
        .black = state.field[FIELD_BLACK],
        .colour = state.field[FIELD_COLOUR],
        .remnant = state.field[FIELD_REMNANT],
        .charge = state.field[FIELD_CHARGE],
    };
    for (int axis = 0; axis < 3; axis++) {
        view.lab[axis] = optics_lab(sheet->material, dark, view.colour, axis);
    }
    return view;
}

double glass_worst_charge(const glass *sheet, size_t cells)
{
    size_t whole_blocks = sheet->shared ? 0 : cells / BLOCK;
    float worst = sheet->kernel->largest(sheet->blocks, whole_blocks, FIELD_CHARGE);
    for (size_t state = whole_blocks * BLOCK; state < sheet->states; state++) {
        float charge = field_of(sheet->blocks, state, FIELD_CHARGE);
        charge = charge < 0 ? -charge : charge;
        if (charge > worst && (sheet->shared ? sheet->first_cell[state] : state) < cells) {
            worst = charge;
        }
    }
    return worst;
}
