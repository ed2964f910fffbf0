#include "readings.h"

#include <math.h>
#include <stdarg.h>

void add_reading(readings *table, const char *name, const char *tip, colour paint,
                 const char *format, ...)
{
    int row = table->count++;
    table->rows[row].name = name;
    table->rows[row].tip = tip;
    table->rows[row].paint = paint;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(table->rows[row].value, sizeof table->rows[row].value, format, arguments);
    va_end(arguments);
}

void draw_readings(app *ui, box area, const readings *table, int columns)
{
    enum { BETWEEN = 28 };
    int rows = (table->count + columns - 1) / columns;
    float width = (area.w - BETWEEN * (columns - 1)) / columns;
    float height = fminf(floorf(area.h / rows), 24);
    for (int i = 0; i < table->count; i++) {
        int column = i / rows;
        box row = {area.x + column * (width + BETWEEN), area.y + i % rows * height, width, height};
        add_hotspot(ui, row, DO_NOTHING, 0, table->rows[i].tip);
        cut_left(&row, label(ui, row, PEN(SMALL, DIM), "%s", table->rows[i].name) + 8);
        label(ui, row, PEN_RIGHT(MONO, table->rows[i].paint), "%s", table->rows[i].value);
    }
}

void write_readings(FILE *out, const readings *table)
{
    for (int i = 0; i < table->count; i++) {
        fprintf(out, "  %-12s %s\n", table->rows[i].name, table->rows[i].value);
    }
}
