/* A host for the checks that scripts cannot make. Any failure here fails the test. */
#ifndef EPDEMU_TESTS_CONFORMANCE_HOST_H
#define EPDEMU_TESTS_CONFORMANCE_HOST_H

#include "program.h"

#include <epdemu.h>

/* A panel for each table in core/chips, in the order of the manual's columns. */
enum { UC8151, UC8151D, UC8176, UC8179, JD79686, UC8159, UC8159_HT, UC8154, CHIPS };
extern const char *const panel_of_chip[CHIPS];

/* It holds until scratch_leave. */
epdemu *open_panel(const char *name);

/* Parses hex bytes with repeats, "20 01 00*3", and returns how many there are. */
size_t read_hex(const char *text, uint8_t *bytes, size_t capacity);

/* Commands with their parameters, between semicolons. Waits for BUSY after each. */
void tell_chip(epdemu *panel, const char *commands);

void pulse_reset(epdemu *panel);

/* Replaces the OTP or the flash, and resets the chip so that it reads its defaults again. */
void load_memory(epdemu *panel, const uint8_t *bytes, size_t size);

/* A panel whose OTP or flash was never programmed. */
epdemu *open_blank(const char *name);

/* The chip's own rails, its LUT registers in black/white mode, and power on. */
epdemu *open_for_luts(int chip);

/* Sends a LUT that holds `level` for `frames` frames, 63 at most. */
void send_pulse(epdemu *panel, int chip, int code, int level, int frames);

bool has_finding(epdemu *panel, const char *rule);

#endif
