/* Rows of a name and a value, which are drawn on a card and copied as text alike. */
#ifndef EPDEMU_WINDOW_READINGS_H
#define EPDEMU_WINDOW_READINGS_H

#include "widgets.h"

#include <stdio.h>

enum { MOST_READINGS = 10 };

typedef struct {
    struct {
        const char *name, *tip;
        colour paint;
        char value[96];
    } rows[MOST_READINGS];
    int count;
} readings;

__attribute__((format(printf, 5, 6))) void add_reading(readings *table, const char *name,
                                                       const char *tip, colour paint,
                                                       const char *format, ...);

void draw_readings(app *ui, box area, const readings *table, int columns);
void write_readings(FILE *out, const readings *table);

#endif
