/* Writes a planned waveform as a chip's LUT bytes. */
#ifndef EPDEMU_ENCODE_H
#define EPDEMU_ENCODE_H

#include "chip_model.h"
#include "plan.h"

enum { VCOM_LUT = 0x20, BORDER_LUT = 0x25, XON_LUT = 0x29 };

/* The most frames that a plan's phase can have. */
int encode_phase_limit(lut_format format);

/* Fills the `size` bytes of register `code` with one track. */
void encode_lut(const plan *waveform, track which, lut_format format, uint8_t code, uint8_t *bytes,
                size_t size);

#endif
