#include "pins.h"

#include <stdlib.h>

enum { RESTING = EPDEMU_PIN_RST | EPDEMU_PIN_BUSY | EPDEMU_PIN_FCS | PIN_VDD };

const unsigned pin_of_role[ROLES] = {
    EPDEMU_PIN_SCK, EPDEMU_PIN_SDA,  EPDEMU_PIN_CS,  EPDEMU_PIN_DC,
    EPDEMU_PIN_RST, EPDEMU_PIN_BUSY, EPDEMU_PIN_FCS, PIN_VDD,
};

struct pin_reader {
    tape_cursor *cursor;
    int64_t shift_ns;
    uint16_t pins_of_byte[8][256]; /* for each byte of the capture's levels */
    int bytes;
    unsigned resting, latest;
    int stray_clocks; /* -1 once SCK is let through */
    unsigned stray_pins;
    pin_edge edges[CAPTURE_BATCH];
};

pin_reader *pins_open(const trace *bus)
{
    pin_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        return NULL;
    }
    reader->cursor = tape_rewind(bus->kept);
    reader->shift_ns = bus->shift_ns;
    reader->latest = ~0U;
    reader->stray_clocks = bus->stray_clocks;
    reader->stray_pins = EPDEMU_PIN_SCK;
    for (int i = 0; i < ROLES; i++) {
        int channel = bus->channels[i];
        if (channel < 0) {
            reader->resting |= pin_of_role[i] & RESTING;
            continue;
        }
        for (unsigned value = 0; value < 256; value++) {
            reader->pins_of_byte[channel / 8][value] |= (value >> channel % 8 & 1) * pin_of_role[i];
        }
        reader->bytes = channel / 8 < reader->bytes ? reader->bytes : channel / 8 + 1;
    }
    return reader;
}

/* Holds SCK low from the start until the stray clocks are over and it is low by itself. */
static unsigned hide_stray_clocks(pin_reader *reader, unsigned pins)
{
    bool rose = pins & ~reader->stray_pins & EPDEMU_PIN_SCK;
    reader->stray_pins = pins;
    if (reader->stray_clocks > 0) {
        reader->stray_clocks -= rose;
    } else if (!(pins & EPDEMU_PIN_SCK)) {
        reader->stray_clocks = -1;
    }
    return pins & ~(unsigned)EPDEMU_PIN_SCK;
}

size_t pins_read(pin_reader *reader, pin_edge **edges)
{
    const capture_edge *raw;
    size_t count = 0;
    for (size_t size; reader && count == 0 && (size = tape_read(reader->cursor, &raw)) > 0;) {
        unsigned latest = reader->latest;
        for (size_t i = 0; i < size; i++) {
            unsigned pins = reader->resting | reader->pins_of_byte[0][raw[i].levels & 0xff];
            for (int byte = 1; byte < reader->bytes; byte++) {
                pins |= reader->pins_of_byte[byte][raw[i].levels >> 8 * byte & 0xff];
            }
            if (reader->stray_clocks >= 0) {
                pins = hide_stray_clocks(reader, pins);
            }
            reader->edges[count] = (pin_edge){raw[i].time_ns + reader->shift_ns, pins};
            count += pins != latest;
            latest = pins;
        }
        reader->latest = latest;
        *edges = reader->edges;
    }
    return count;
}

void pins_close(pin_reader *reader)
{
    if (reader) {
        tape_cursor_free(reader->cursor);
        free(reader);
    }
}

bool read_resolution(const uint8_t *bytes, size_t count, int *width, int *height)
{
    if (count < 3) {
        return false;
    }
    const uint8_t *gates = bytes + (count == 3 ? 1 : 2);
    *width = count == 3 ? bytes[0] : bytes[0] << 8 | bytes[1];
    *height = gates[0] << 8 | gates[1];
    return true;
}
