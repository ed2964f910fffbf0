/* Gives each state its program's pulses. */
#include "sheet.h"

#include <string.h>

enum {
    PULSES_MOST = 256,
    /* Up to this many steps, running over all states beats gathering those of the program. */
    STEPS_IN_PLACE = 4,
};

/* Steps of single states, a third of a second's work, after which the rest of a program is
 * estimated. */
#define WORK_MOST (UINT64_C(1) << 28)

/* Black/white ink at 0 V keeps every bit unless its remnant passes the threshold. */
static bool does_nothing(const program_reader *reader, pulse drive)
{
    return drive.volts == 0 && reader->medium.colour_mobility == 0 &&
           reader->remnant_bound < reader->medium.threshold;
}

size_t sheet_read_steps(glass *sheet, program_reader *reader)
{
    const double rounding = 2e-6;
    ink_step *steps = sheet->scratch->drive.steps;
    size_t count = 0;
    while (!reader->ended && count < STEPS_MOST) {
        pulse pulses[PULSES_MOST];
        size_t room = STEPS_MOST - count < PULSES_MOST ? STEPS_MOST - count : PULSES_MOST;
        size_t read = reader->source(reader->user, reader->program, pulses, room);
        reader->ended = read == 0;
        for (size_t i = 0; i < read; i++) {
            if (!does_nothing(reader, pulses[i])) {
                steps[count] = fluid_step(&reader->medium, pulses[i]);
                reader->remnant_bound += 2 * REMNANT_LIMIT * steps[count++].remnant_pull + rounding;
            }
        }
    }
    return count;
}

static void drive_in_place(glass *sheet, const program_reader *reader, size_t steps)
{
    size_t blocks = blocks_for(sheet->states);
    for (size_t first = 0; first < blocks; first += TILE_BLOCKS) {
        size_t count = blocks - first < TILE_BLOCKS ? blocks - first : TILE_BLOCKS;
        sheet->kernel->drive(&sheet->blocks[first], count, &sheet->program_of_state[first * BLOCK],
                             reader->program, &reader->medium, sheet->scratch->drive.steps, steps);
    }
}

/* Returns how many states the program has. */
static size_t drive_gathered(glass *sheet, const program_reader *reader, size_t steps)
{
    ink_block *tile = sheet->scratch->drive.tile;
    size_t total = 0;
    for (size_t state = 0; state < sheet->states;) {
        uint32_t members[TILE];
        size_t count = 0;
        for (; state < sheet->states && count < TILE; state++) {
            members[count] = (uint32_t)state;
            count += sheet->program_of_state[state] == reader->program;
        }
        for (size_t i = 0; i < count; i++) {
            append_state(tile, i, get_state(sheet->blocks, members[i]));
        }
        sheet->kernel->drive(tile, blocks_for(count), NULL, 0, &reader->medium,
                             sheet->scratch->drive.steps, steps);
        for (size_t i = 0; i < count; i++) {
            put_state(sheet->blocks, members[i], get_state(tile, i));
        }
        total += count;
    }
    return total;
}

static void play(glass *sheet, program_reader *reader)
{
    uint64_t work = 0;
    while (!reader->ended) {
        size_t steps = sheet_read_steps(sheet, reader);
        if (steps <= STEPS_IN_PLACE) {
            drive_in_place(sheet, reader, steps);
            continue;
        }
        size_t states = drive_gathered(sheet, reader, steps);
        work += (uint64_t)states * steps;
        if (!reader->ended && states > TILE && work >= WORK_MOST) {
            sheet_estimate(sheet, reader);
        }
    }
}

void glass_drive(glass *sheet, const uint8_t *program_of_cell, int programs, pulse_source *source,
                 void *user, double celsius)
{
    sheet_assign(sheet, program_of_cell, programs);
    fluid medium = film_fluid(sheet->material, celsius);
    float remnant = sheet->kernel->largest(sheet->blocks, blocks_for(sheet->states), FIELD_REMNANT);
    for (int program = 0; program < programs; program++) {
        if (memchr(sheet->program_of_state, program, sheet->states)) {
            play(sheet, &(program_reader){source, user, program, medium, remnant, false});
        }
    }
}

void glass_rest(glass *sheet, double seconds)
{
    sheet->kernel->rest(sheet->blocks, blocks_for(sheet->states), remnant_kept(seconds));
}
