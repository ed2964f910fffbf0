/* Drives glass with lists of pulses. */
#ifndef EPDEMU_TESTS_CELLS_H
#define EPDEMU_TESTS_CELLS_H

#include "ink/film.h"
#include "suite.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { MONO, RED, YELLOW, FILMS }; /* in the order of film_at */

typedef struct {
    const pulse *pulses;
    size_t count;
    size_t repeats; /* 0 plays it once too */
} pulse_list;

/* PULSES({11, 0.32}, {0, 0.02}) */
#define PULSES(...) \
    ((pulse_list){(const pulse[]){__VA_ARGS__}, COUNT(((const pulse[]){__VA_ARGS__})), 0})

void drive_lists(glass *sheet, const uint8_t *program_of_cell, const pulse_list *lists,
                 int programs, double celsius);

/* For a glass of one cell: a refresh, then a second's rest. Returns how it looked before the rest.
 */
cell_view refresh_cell(glass *cell, pulse_list list, double celsius);

/* What one refresh makes of a rested `from`. */
cell_view try_pulses(const film *material, ink_id from, pulse_list list, double celsius);

double colour_distance(const double a[3], const double b[3]);

/* From the DEPG0750 sheet's optical table, but for b* and yellow, which docs/ink.md gives. */
double distance_from_ink(cell_view view, ink_id ink);

#endif
