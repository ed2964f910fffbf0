/* The register fields as plain numbers, and what follows from them alone: areas and voltages. */
#ifndef EPDEMU_SETTINGS_H
#define EPDEMU_SETTINGS_H

#include "chip_model.h"

/* By field_id. A field that the chip lacks holds the value that gives its one behaviour. */
typedef struct {
    uint16_t of[F_COUNT];
} settings;

typedef struct {
    int x, y, width, height;
} rect;

unsigned absent_field_value(const chip_model *model, field_id id);

/* Empty, with a width and height of 0, if they do not meet. */
rect rect_overlap(rect a, rect b);

/* Areas of SRAM: all that is scanned, and the partial window, which is empty if it is back to
 * front. SRAM is in the order sent; UD and SHL act only in the scan. */
rect frame_area(const chip_model *model, const settings *set);
rect window_area(const settings *set);

/* Where an area of SRAM lands among the sources and gates, and the other way round. */
rect area_on_glass(const chip_model *model, const settings *set, rect sram);
rect area_in_sram(const chip_model *model, const settings *set, rect glass);

/* The low positive rail, for colour. */
double colour_volts(const chip_model *model, const settings *set);
/* VCOM_DC, negative. */
double vcom_volts(const chip_model *model, const settings *set);

#endif
