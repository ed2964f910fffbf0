/* A trace as the levels on the panel's pins, and as the words that they spell. */
#ifndef EPDEMU_CAPTURE_PINS_H
#define EPDEMU_CAPTURE_PINS_H

#include "trace.h"

enum { PIN_VDD = 1 << 8 }; /* beside the epdemu_pin bits */

extern const unsigned pin_of_role[ROLES];

typedef struct {
    int64_t time_ns; /* the panel's */
    unsigned pins;
} pin_edge;

typedef struct pin_reader pin_reader;

/* A pin with no channel rests: CS is low, and RST, BUSY, FCS and VDD are high. A reader that could
 * not be had is NULL, and reads as empty. */
pin_reader *pins_open(const trace *bus);

/* Points `edges` at the next ones, at most CAPTURE_BATCH, and returns how many: 0 at the end. The
 * caller may change them. */
size_t pins_read(pin_reader *reader, pin_edge **edges);

void pins_close(pin_reader *reader);

/* Gathers bits as the chips do. Start with word_decoder_start. */
typedef struct {
    int bits;
    unsigned pins;
    int bit; /* how many of the next word are in */
    unsigned shift;
    int64_t start_ns; /* of the word's first bit */
} word_decoder;

enum { NO_WORD = -1, WORD_DATA = 1 << 8 };

/* A clock that is high at the start has not risen. */
static inline word_decoder word_decoder_start(int bits)
{
    return (word_decoder){.bits = bits, .pins = EPDEMU_PIN_SCK | EPDEMU_PIN_CS};
}

/* The byte that this edge completes, with WORD_DATA unless it is a command; or NO_WORD. */
static inline int word_step(word_decoder *decoder, pin_edge edge)
{
    unsigned rose = edge.pins & ~decoder->pins;
    decoder->pins = edge.pins;
    if (edge.pins & EPDEMU_PIN_CS) {
        decoder->bit = 0;
    } else if (rose & EPDEMU_PIN_SCK) {
        decoder->start_ns = decoder->bit == 0 ? edge.time_ns : decoder->start_ns;
        decoder->shift = decoder->shift << 1 | ((edge.pins & EPDEMU_PIN_SDA) != 0);
        if (++decoder->bit >= decoder->bits) {
            decoder->bit = 0;
            bool data = decoder->bits == 9 ? decoder->shift & 0x100 : edge.pins & EPDEMU_PIN_DC;
            return (int)(decoder->shift & 0xff) | (data ? WORD_DATA : 0);
        }
    }
    return NO_WORD;
}

/* The codes that every chip of the family shares. */
enum {
    CODE_PANEL_SETTING = 0x00,
    CODE_POWER_SETTING = 0x01,
    CODE_POWER_OFF = 0x02,
    CODE_POWER_ON = 0x04,
    CODE_BOOSTER = 0x06,
    CODE_SLEEP = 0x07,
    CODE_PLANE_1 = 0x10,
    CODE_DATA_STOP = 0x11,
    CODE_REFRESH = 0x12,
    CODE_PLANE_2 = 0x13,
    CODE_AUTO = 0x17,
    CODE_TEMPERATURE = 0x40,
    CODE_RESOLUTION = 0x61,
    CODE_WINDOW = 0x90,
};

/* The width and height in the parameters of CODE_RESOLUTION. False if there are too few. */
bool read_resolution(const uint8_t *bytes, size_t count, int *width, int *height);

#endif
