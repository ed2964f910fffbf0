/* Bus traffic built edge by edge, with no help from the code under test. */
#ifndef EPDEMU_TESTS_WAVE_H
#define EPDEMU_TESTS_WAVE_H

#include "results.h"

enum { SCK, SDA, CS, DC, RST, BUSY, SPARE, WAVE_CHANNELS };
enum { SIDE = 152, PLANE_BYTES = SIDE * SIDE / 8 }; /* of WAVE_PANEL */

#define WAVE_PANEL "htew0154t8"
#define US INT64_C(1000)
#define MS INT64_C(1000000)

typedef struct {
    int64_t time_ns;
    unsigned levels;
} wave_step;

typedef struct {
    int64_t time_ns;
    uint8_t byte;
    bool data, starts_frame;
} wave_word;

typedef struct {
    wave_step *steps;
    size_t count, capacity;
    wave_word *words;
    size_t word_count;
    int64_t now_ns;
    int64_t half_ns; /* of the clock: 1 us at first */
    bool three_wire, select_each_byte;
} wave;

/* An idle bus, which holds until scratch_leave. */
wave *wave_new(void);

void wave_set(wave *bus, int channel, bool level);
void wave_wait(wave *bus, int64_t ns);
void wave_pulse(wave *bus, int channel, int64_t low_ns);
void wave_bits(wave *bus, unsigned value, int count);
void wave_command(wave *bus, uint8_t code, const uint8_t *bytes, size_t count);
#define WAVE_COMMAND(bus, code, ...) \
    wave_command(bus, code, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* A command with no parameters, to which the chip answers with BUSY. */
void wave_busy_command(wave *bus, uint8_t code, int64_t busy_ns);

/* The parts of an update. The planes are white and then the test picture. */
void wave_set_up(wave *bus);   /* reset, power and registers, for the factory waveform */
void wave_own_luts(wave *bus); /* 48 frames at 100 Hz: with the 2 closing frames, 500 ms */
void wave_planes(wave *bus);
void wave_shut_down(wave *bus);
wave *wave_update(wave *bus, int64_t refresh_ns); /* set-up, planes, refresh and shut-down */

/* Drops what comes before `time_ns`. */
void wave_start_at(wave *bus, int64_t time_ns);

/* Every line of `mask` changes at random, `count` times in all, and then stays low. */
void wave_chatter(wave *bus, unsigned mask, int count);

/* The second and third columns that `decode --words` should print, run together: "c04 d17 ". */
const char *wave_listing(const wave *bus, bool with_dc);
const char *listing_of(outcome decoded);

/* Runs `epdemu replay` with these words of sh after it, to out.png and out.json. */
outcome replay(const char *arguments);
void assert_test_picture(void);

/* The rules of out.json's errors and warnings: "a b ". */
const char *faults(void);

#endif
