/* What simavr does not know of each AVR: its pins' names, and where its SPI unit comes out. */
#ifndef EPDEMU_AVR_CHIPS_H
#define EPDEMU_AVR_CHIPS_H

#include "pin_use.h"

/* A pin is 8 * port + bit, with port A as 0. */
enum { PORTS = 12, NO_PIN = -1 };

typedef struct {
    const char *names;        /* the starts of its members' names, each followed by a space */
    const char *spi_pins;     /* SCK, MOSI and MISO, as "B5B3B4"; "" without an SPI unit */
    const char *arduino_pins; /* in the order of their numbers */
    int first_analog;         /* the number of A0 */
    bool has_smcr;            /* the sleep mode register */
} chip_family;

/* An AVR that is not listed gets a family with no named pins. */
const chip_family *chip_family_of(const char *mcu);

/* The pin at `index` in one of the family's lists, or NO_PIN. */
int chip_pin_at(const char *list, int index);

/* "PB2", or the Arduino names "A0" to "A15" and "D10", in any letter case; else NO_PIN. */
int chip_pin_named(const chip_family *family, const char *name);

pin_name chip_pin_name(int pin);

#endif
