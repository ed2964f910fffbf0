#include "traffic.h"

#include "measure.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#define SEND(to, code, ...)                                       \
    (to).command((to).self, code, (const uint8_t[]){__VA_ARGS__}, \
                 sizeof((const uint8_t[]){__VA_ARGS__}))

enum {
    PANEL_SETTING = 0x00,
    POWER_OFF = 0x02,
    POWER_ON = 0x04,
    FIRST_PLANE = 0x10,
    REFRESH = 0x12,
    SECOND_PLANE = 0x13,
    FIRST_LUT = 0x20,
    FRAME_RATE = 0x30,
    DATA_SETTING = 0x50,
    RESOLUTION = 0x61,
};
enum { ROW_BYTES = 800 / 8, POWER_NS = 200 * EPDEMU_MILLISECOND };

static uint8_t white[LARGE_PIXELS / 8], red[LARGE_PIXELS / 8];

static void fill_random(uint8_t *bytes, size_t count, uint64_t *state)
{
    for (size_t i = 0; i < count; i += sizeof *state) {
        *state ^= *state << 13;
        *state ^= *state >> 7;
        *state ^= *state << 17;
        memcpy(bytes + i, state, sizeof *state);
    }
}

/* Keeps the noise only where a page would have print: in lines, between margins. */
static void shape_as_page(void)
{
    for (size_t i = 0; i < sizeof white; i++) {
        size_t row = i / ROW_BYTES, column = i % ROW_BYTES;
        bool heading = row < 64;
        bool print = !heading && row % 24 < 10 && column >= 4 && column < 92 && column % 7 != 0;
        white[i] = print ? white[i] | red[i] : 0xff;
        red[i] = heading ? 0xff : 0;
    }
}

static void set_up_fast_updates(host to)
{
    /* VCOM, white to white, black to white, white to black, black to black. */
    static const uint8_t levels[] = {0x00, 0x00, 0x80, 0x40, 0x00};
    SEND(to, PANEL_SETTING, 0xbf, 0x0d);
    SEND(to, FRAME_RATE, 0x3a);
    SEND(to, RESOLUTION, 0x80, 0x01, 0x28);
    SEND(to, DATA_SETTING, 0x17);
    for (size_t i = 0; i < sizeof levels; i++) {
        const uint8_t lut[44] = {levels[i], 33, 0, 0, 0, 1};
        to.command(to.self, (uint8_t)(FIRST_LUT + i), lut, i == 0 ? 44 : 42);
    }
    memset(white, 0xff, SMALL_PIXELS / 8);
    to.command(to.self, FIRST_PLANE, white, SMALL_PIXELS / 8);
}

const char *job_panel(const job *work)
{
    return work->kind == FAST_UPDATES ? SMALL_PANEL : LARGE_PANEL;
}

void play(const job *work, host to)
{
    uint64_t state = UINT64_C(0x9e3779b97f4a7c15);
    if (work->kind == FAST_UPDATES) {
        set_up_fast_updates(to);
    } else {
        SEND(to, PANEL_SETTING, 0xcf, 0x0d);
        SEND(to, RESOLUTION, 0x03, 0x20, 0x01, 0xe0);
    }
    to.command(to.self, POWER_ON, NULL, 0);
    to.wait(to.self, POWER_NS);
    for (int update = 0; update < work->updates; update++) {
        if (work->kind == FAST_UPDATES) {
            fill_random(white, SMALL_PIXELS / 8, &state);
            to.command(to.self, SECOND_PLANE, white, SMALL_PIXELS / 8);
        } else {
            fill_random(white, sizeof white, &state);
            fill_random(red, sizeof red, &state);
            if (work->kind == COLOUR_PAGE) {
                shape_as_page();
            }
            to.command(to.self, FIRST_PLANE, white, sizeof white);
            to.command(to.self, SECOND_PLANE, red, sizeof red);
        }
        to.command(to.self, REFRESH, NULL, 0);
        to.wait(to.self, work->refresh_ns);
    }
    /* A job that allows no time is a capture that stops as the refresh starts. */
    if (work->refresh_ns > 0) {
        to.command(to.self, POWER_OFF, NULL, 0);
        to.wait(to.self, POWER_NS);
    }
}

epdemu_ink intended_ink(const job *work, size_t pixel)
{
    unsigned bit = 0x80U >> pixel % 8;
    if (work->kind != FAST_UPDATES && (red[pixel / 8] & bit)) {
        return EPDEMU_INK_RED;
    }
    return white[pixel / 8] & bit ? EPDEMU_INK_WHITE : EPDEMU_INK_BLACK;
}

static void script_command(void *file, uint8_t code, const uint8_t *data, size_t count)
{
    (void)fprintf(file, "cmd %02x", code);
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(file, " %02x", data[i]);
    }
    (void)fputc('\n', file);
}

static void script_wait(void *file, int64_t allowed_ns)
{
    (void)allowed_ns;
    (void)fputs("wait\n", file);
}

void write_script(const job *work, const char *path, const char *ending)
{
    FILE *file = fopen(path, "w");
    if (!file) {
        fail("%s: %s", path, strerror(errno));
    }
    (void)fprintf(file, "panel %s\n", job_panel(work));
    play(work, (host){script_command, script_wait, file});
    (void)fputs(ending, file);
    if (fclose(file) != 0) {
        fail("%s: %s", path, strerror(errno));
    }
}
