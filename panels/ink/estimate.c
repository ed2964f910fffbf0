/* A chip can hold a LUT of millions of pulses, and a glass 384,000 different states: hours of work.
 * There the pulses go to a lattice of trial states that spans the real ones, and each real state is
 * interpolated. That is right where the pulses leave a field alone and where they wipe out its
 * past, as so many nearly always do; in between it is an estimate. */
#include "sheet.h"

#include <float.h>

/* Charge acts on nothing, so it needs no axis. */
enum { AXES = FIELD_CHARGE };

typedef struct {
    float low[AXES], high[AXES];
    int points[AXES];
    size_t nodes;
} lattice;

static lattice span_states(const glass *sheet, int program)
{
    /* Their product is at most TILE. */
    static const int most_points[AXES] = {[FIELD_BLACK] = 7,
                                          [FIELD_COLOUR] = 4,
                                          [FIELD_REMNANT] = 4,
                                          [FIELD_HAZE] = 2,
                                          [FIELD_SETTLED] = 2};
    lattice grid = {.nodes = 1};
    for (int axis = 0; axis < AXES; axis++) {
        float low = FLT_MAX;
        float high = -FLT_MAX;
        for (size_t state = 0; state < sheet->states; state++) {
            if (sheet->program_of_state[state] == program) {
                float value = field_of(sheet->blocks, state, axis);
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
        }
        grid.low[axis] = low;
        grid.high[axis] = high;
        grid.points[axis] = high > low ? most_points[axis] : 1;
        grid.nodes *= (size_t)grid.points[axis];
    }
    return grid;
}

static ink_state node_state(const lattice *grid, size_t node)
{
    ink_state state = {{0}};
    for (int axis = 0; axis < AXES; axis++) {
        size_t points = (size_t)grid->points[axis];
        float share = points > 1 ? (float)(node % points) / (float)(points - 1) : 0;
        state.field[axis] = grid->low[axis] + share * (grid->high[axis] - grid->low[axis]);
        node /= points;
    }
    return tidy_state(state);
}

static ink_state interpolate(const lattice *grid, const ink_block *nodes, ink_state start)
{
    size_t corner[1 << AXES] = {0};
    double weight[1 << AXES] = {1};
    size_t corners = 1;
    size_t stride = 1;
    for (int axis = 0; axis < AXES; axis++) {
        int gaps = grid->points[axis] - 1;
        if (gaps == 0) {
            continue;
        }
        double low = grid->low[axis];
        double place = (start.field[axis] - low) / (grid->high[axis] - low) * gaps;
        int below = place < gaps ? (int)place : gaps - 1;
        for (size_t i = 0; i < corners; i++) {
            corner[i] += (size_t)below * stride;
            corner[corners + i] = corner[i] + stride;
            weight[corners + i] = weight[i] * (place - below);
            weight[i] -= weight[corners + i];
        }
        corners *= 2;
        stride *= (size_t)grid->points[axis];
    }

    ink_state end;
    for (int axis = 0; axis < AXES; axis++) {
        double sum = 0;
        for (size_t i = 0; i < corners; i++) {
            sum += weight[i] * field_of(nodes, corner[i], axis);
        }
        end.field[axis] = (float)sum;
    }
    end.field[FIELD_CHARGE] = start.field[FIELD_CHARGE] + field_of(nodes, 0, FIELD_CHARGE);
    return tidy_state(end);
}

void sheet_estimate(glass *sheet, program_reader *reader)
{
    lattice grid = span_states(sheet, reader->program);
    ink_block *nodes = sheet->scratch->drive.tile;
    for (size_t node = 0; node < grid.nodes; node++) {
        append_state(nodes, node, node_state(&grid, node));
    }
    while (!reader->ended) {
        size_t steps = sheet_read_steps(sheet, reader);
        sheet->kernel->drive(nodes, blocks_for(grid.nodes), NULL, 0, &reader->medium,
                             sheet->scratch->drive.steps, steps);
    }
    for (size_t state = 0; state < sheet->states; state++) {
        if (sheet->program_of_state[state] == reader->program) {
            put_state(sheet->blocks, state,
                      interpolate(&grid, nodes, get_state(sheet->blocks, state)));
        }
    }
}
