/* Drives a panel through the public header, as the library's tests have in common. */
#ifndef EPDEMU_TESTS_RIG_H
#define EPDEMU_TESTS_RIG_H

#include <epdemu.h>
#include <program.h>

#define MS EPDEMU_MILLISECOND
#define SECOND EPDEMU_SECOND

/* SEND(panel, 0x61, 0x80, 0x01, 0x28) */
#define SEND(panel, ...) \
    send_bytes(panel, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
void send_bytes(epdemu *panel, const uint8_t *bytes, size_t count);
void send_repeated(epdemu *panel, uint8_t code, uint8_t byte, size_t count);

/* Panels from these are closed by scratch_leave. */
epdemu *open_panel(const char *name);
epdemu *keep_panel(epdemu *panel);

void pulse_reset(epdemu *panel);
void wait_ready(epdemu *panel);

/* An ed029tc1 that is powered on, at 100 Hz and +/-11 V, with register LUTs and white SRAM. */
epdemu *ready_mono(void);
enum { MONO_BYTES = 128 * 296 / 8 };

/* One phase for VCOM and one for every pixel: levels as in the LUT, 0 to 3. */
void load_pulse(epdemu *panel, int vcom_level, int source_level, int frames);

/* Returns how long BUSY was low. */
int64_t refresh(epdemu *panel);

double lightness(epdemu *panel, int x, int y);

/* NULL if it was not raised. */
const epdemu_finding *finding_of(epdemu *panel, const char *rule);
int count_findings(epdemu *panel, epdemu_severity least);

/* A digest of all that can be seen of a panel; without `times`, of all that time does not shift. */
uint64_t digest(epdemu *panel, bool times);

/* Holds until scratch_leave. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} saved;
saved save(epdemu *panel);

/* The panels that cover every chip model. */
extern const char *const each_chip[8];

/* Adds `test` for each of them, as `each_chip[_i]`. */
void add_for_each_chip(TCase *tests, const TTest *test);

#endif
