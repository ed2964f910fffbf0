/* The glass: a row of ink cells that know volts, time and temperature, and nothing of the chip.
 *
 * Results depend only on the pulses that each cell has had, to the bit: not on how they were
 * split between calls, on other cells, on saving and loading, or on the machine.
 */
#ifndef EPDEMU_GLASS_H
#define EPDEMU_GLASS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* In the order of the public epdemu_ink. */
typedef enum { INK_WHITE, INK_BLACK, INK_RED, INK_YELLOW, INK_COUNT } ink_id;

typedef struct film film;
typedef struct glass glass;

/* A stretch of constant voltage across the ink; positive drives black. */
typedef struct {
    double volts;
    double seconds;
} pulse;

/* Writes the next pulses of `program`, at most `capacity`, and returns how many; 0 at its end. */
typedef size_t pulse_source(void *user, int program, pulse *pulses, size_t capacity);

enum { GLASS_PROGRAMS = 32 };

typedef struct {
    double lab[3];
    uint32_t rgb; /* 0xRRGGBB, balanced so that good white looks like paper */
    ink_id ink;   /* the nearest of the film's */
    double black, colour;
    double remnant; /* V */
    double charge;  /* net drive, V s */
} cell_view;

typedef struct {
    size_t cells;
    double lab[3]; /* mean; the ink's own colour if there are no cells */
} ink_total;

typedef enum { GLASS_LIGHTNESS, GLASS_GHOST, GLASS_CHARGE } glass_quantity;

/* Bit n is set if the film holds ink_id n. */
unsigned film_inks(const film *material);

/* New glass, all white. `material` must outlive it. NULL if out of memory; nothing else fails. */
glass *glass_create(const film *material, size_t cells);
void glass_destroy(glass *sheet);

/* Both are of the same film and size. */
void glass_copy(glass *to, const glass *from);

/* Makes every cell a rested, fully switched `ink`. For trial cells, never for a panel's glass. */
void glass_preset(glass *sheet, ink_id ink);

/* Gives cell i the pulses of program `program_of_cell[i]`, which is less than `programs`. A
 * program without pulses leaves its cells alone. Each program is read at most once, in order. */
void glass_drive(glass *sheet, const uint8_t *program_of_cell, int programs, pulse_source *source,
                 void *user, double celsius);

/* Time with the electrodes open, between refreshes. */
void glass_rest(glass *sheet, double seconds);

/* These read the first `cells` cells. */
void glass_picture(const glass *sheet, size_t cells, uint32_t *rgb);
void glass_ideal(const glass *sheet, size_t cells, uint8_t *inks);
void glass_map(const glass *sheet, size_t cells, glass_quantity quantity, float *values);
void glass_totals(const glass *sheet, size_t cells, ink_total totals[INK_COUNT]);
cell_view glass_cell(const glass *sheet, size_t cell);

/* The largest net drive on any of the first `cells` cells, in V s without its sign. Cheap. */
double glass_worst_charge(const glass *sheet, size_t cells);

/* Equal cells give equal bytes, on every machine. Returns the size; writes only if it fits. */
size_t glass_save(const glass *sheet, uint8_t *bytes, size_t capacity);

/* False, with the glass untouched, unless `bytes` is a whole and sane glass of this size. */
bool glass_load(glass *sheet, const uint8_t *bytes, size_t size);

#endif
