/* Reads waveforms out of an OTP or a flash frame by frame, sharing no code with the assembler or
 * with the chip's sequencer. */
#ifndef EPDEMU_TESTS_STORED_H
#define EPDEMU_TESTS_STORED_H

#include "cells.h"
#include "chip_model.h"

typedef struct {
    const chip_model *chip;
    const uint8_t *image;
    bool black_white;
    double sensed_c;
    double host_hz;    /* for a flash */
    double vcom_error; /* V, added to every pixel */
} stored_setup;

typedef struct {
    pulse_list list; /* with the closing frames; holds until the next call */
    size_t frames;   /* without them */
    double seconds, net_vs;
} stored_waveform;

/* The drive of the pixels that take the LUT in register `code`. */
stored_waveform read_stored(const stored_setup *setup, uint8_t code);

/* The register for pixels that are to become `ink`, where OLD says `was_black`. */
uint8_t lut_for(const stored_setup *setup, ink_id ink, bool was_black);

typedef struct {
    double distance; /* from the ink that was asked for */
    double ghost;    /* between pixels that began differently */
    double net_vs;   /* without its sign */
} stored_worst;

/* Takes each ink to each ink that the mode has, whatever OLD holds. */
stored_worst try_every_change(const stored_setup *setup, const film *material, double celsius);

#endif
