/* What the targets for pin traffic and saved states share: small panels, and bytes as traffic. */
#ifndef EPDEMU_FUZZ_TRAFFIC_TARGET_H
#define EPDEMU_FUZZ_TRAFFIC_TARGET_H

#include <epdemu.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 16 };

static inline epdemu *open_small(uint8_t choice)
{
    static const char *const chips[] = {"uc8151", "uc8151d",   "uc8154", "uc8176",
                                        "uc8159", "uc8159-ht", "uc8179", "jd79686"};
    char text[160];
    int size = snprintf(text, sizeof text,
                        "{\"format\": 1, \"name\": \"small\", \"chip\": \"%s\", \"film\": \"red\", "
                        "\"width\": %d, \"height\": %d}",
                        chips[choice % 8], SIDE, SIDE);
    epdemu *panel = epdemu_open_json(text, size, "small", NULL, 0);
    if (!panel) {
        abort();
    }
    return panel;
}

static inline void look_at(epdemu *panel)
{
    float values[SIDE * SIDE];
    for (epdemu_map map = EPDEMU_MAP_LIGHTNESS; map <= EPDEMU_MAP_PLANE_2; map++) {
        epdemu_get_map(panel, map, values);
    }
    epdemu_get_pixel(panel, 3, 3);
    epdemu_get_status(panel);
    epdemu_get_waveform(panel);
    epdemu_get_phase(panel, 1, 1);
    for (size_t i = 0; epdemu_get_finding(panel, i); i++) {
    }
}

/* A long waveform is slow rather than wrong, and has tests of its own: stop it by a power cut. */
static inline void cut_long_waveform(epdemu *panel)
{
    const epdemu_waveform *wave = epdemu_get_waveform(panel);
    if (wave && wave->frames > 20000 && epdemu_get_status(panel)->is_busy) {
        epdemu_set(panel, EPDEMU_SUPPLY, 0);
        epdemu_set(panel, EPDEMU_SUPPLY, 3.3);
    }
}

static inline void change_setting(epdemu *panel, uint8_t which, uint8_t value)
{
    static const double scales[] = {1, 0.02, -0.02, 1e5, 1, 1, 1, 1e8, 0.1, 1, 1, 1e5, 1};
    epdemu_setting setting = which % (sizeof scales / sizeof *scales);
    epdemu_set(panel, setting, value == 0xff ? -1 : value * scales[setting]);
}

/* Three bytes an action: its kind and two arguments. Parameters follow a command. */
static inline void play_traffic(epdemu *panel, const uint8_t *data, size_t size)
{
    uint8_t buffer[256 * 16] = {0};
    for (size_t at = 0; at + 3 <= size;) {
        uint8_t kind = data[at], a = data[at + 1], b = data[at + 2];
        at += 3;
        size_t count = b < size - at ? b : size - at;
        cut_long_waveform(panel);
        switch (kind % 12) {
        case 0:
            epdemu_set_pins(panel, epdemu_now(panel) + b, a);
            break;
        case 1:
            epdemu_advance(panel, (int64_t)a << b % 36);
            break;
        case 2:
            change_setting(panel, a, b);
            break;
        case 3:
            epdemu_read(panel, buffer, a % 8);
            break;
        case 4:
            epdemu_command(panel, a, buffer, b * 16);
            break;
        case 5:
            epdemu_flash(panel, data + at, count, buffer, a % 8);
            at += count;
            break;
        case 6:
            epdemu_transfer9(panel, a & 1, data + at, buffer, count);
            at += count;
            break;
        case 7:
            (a & 1 ? epdemu_hurry : look_at)(panel);
            epdemu_read_busy(panel);
            break;
        default:
            epdemu_command(panel, a, data + at, count);
            at += count;
        }
    }
    cut_long_waveform(panel);
    look_at(panel);
}

#endif
