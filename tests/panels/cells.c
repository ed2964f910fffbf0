#include "cells.h"

#include <math.h>

typedef struct {
    const pulse_list *lists;
    size_t done[GLASS_PROGRAMS];
} playing;

static size_t next_pulses(void *user, int program, pulse *pulses, size_t capacity)
{
    playing *state = user;
    const pulse_list *list = &state->lists[program];
    size_t total = list->count * (list->repeats ? list->repeats : 1);
    size_t count = 0;
    while (count < capacity && state->done[program] < total) {
        pulses[count++] = list->pulses[state->done[program]++ % list->count];
    }
    return count;
}

void drive_lists(glass *sheet, const uint8_t *program_of_cell, const pulse_list *lists,
                 int programs, double celsius)
{
    glass_drive(sheet, program_of_cell, programs, next_pulses, &(playing){.lists = lists}, celsius);
}

cell_view refresh_cell(glass *cell, pulse_list list, double celsius)
{
    drive_lists(cell, &(uint8_t){0}, &list, 1, celsius);
    cell_view view = glass_cell(cell, 0);
    glass_rest(cell, 1);
    return view;
}

cell_view try_pulses(const film *material, ink_id from, pulse_list list, double celsius)
{
    static glass *cells[FILMS];
    size_t index = 0;
    while (film_at(index) != material) {
        index++;
    }
    cells[index] = cells[index] ? cells[index] : glass_create(material, 1);
    glass_preset(cells[index], from);
    return refresh_cell(cells[index], list, celsius);
}

double colour_distance(const double a[3], const double b[3])
{
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

double distance_from_ink(cell_view view, ink_id ink)
{
    static const double labs[INK_COUNT][3] = {{65, 0, 0}, {13, 0, 0}, {28, 40, 25}, {55, 8, 55}};
    static const double black_on_red_film[3] = {13, 4, 0};
    double distance = colour_distance(view.lab, labs[ink]);
    return ink == INK_BLACK ? fmin(distance, colour_distance(view.lab, black_on_red_film))
                            : distance;
}
