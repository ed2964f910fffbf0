/* Works out firmware's pins from how it uses them, to say which --pins it needs. `epdemu sketch`
 * and `epdemu avr` share it. */
#ifndef EPDEMU_PIN_USE_H
#define EPDEMU_PIN_USE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { PIN_USE_PINS = 256, PIN_USE_TEXT = 256 };

typedef struct {
    bool was_output, level;
    bool pulsed_early; /* went low and high again before the traffic began */
    uint64_t writes, reads, falls;
    uint64_t bytes[2];     /* sent while at each level, up to the latest change */
    uint64_t spells[2];    /* at each level that had any bytes */
    uint64_t bytes_before; /* the total at the latest change */
} pin_history;

typedef struct {
    char text[8];
} pin_name;

/* Starts as zeros, but for the first two lines. A pin that is not there is -1. */
typedef struct {
    int cs, dc, rst, busy, sck, sda, miso, memory_select;
    pin_name (*name_of)(int pin);

    pin_history pins[PIN_USE_PINS];
    uint64_t bytes;
    bool has_unit; /* an SPI unit sends them */
    struct {
        int pin;
        uint64_t polls; /* 0 when the firmware is not waiting */
        uint64_t bytes; /* the total at the latest poll */
        int64_t since_ns;
    } wait;
} pin_use;

void pin_use_output(pin_use *use, int pin);
void pin_use_write(pin_use *use, int pin, bool level);
void pin_use_transfer(pin_use *use, size_t bytes);
void pin_use_read(pin_use *use, int pin, int64_t time_ns);

/* Whether the firmware has polled a pin that leads nowhere for as long as BUSY could last, and
 * never BUSY. If so, writes the message for wait-timeout. */
bool pin_use_waits_in_vain(const pin_use *use, int64_t time_ns, char text[PIN_USE_TEXT]);

/* Whether the firmware and the wiring disagree. If so, writes what to change. */
bool pin_use_advice(pin_use *use, char text[PIN_USE_TEXT]);

#ifdef __cplusplus
}
#endif

#endif
