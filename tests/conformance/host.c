#include "host.h"

#include <stdlib.h>

enum { MOST_BYTES = 153601 };

const char *const panel_of_chip[CHIPS] = {
    "ed029tc1",          "gdew029m06", "gdew042t2",  "gdew075t7",
    "depg0750rwf86bf30", "gdew075c21", "htew075c21", "chroma29",
};

static void close_panel(void *panel)
{
    epdemu_close(panel);
}

epdemu *open_panel(const char *name)
{
    epdemu *panel = epdemu_open(name, NULL, 0);
    ck_assert_ptr_nonnull(panel);
    return keep_for_test(panel, close_panel);
}

size_t read_hex(const char *text, uint8_t *bytes, size_t capacity)
{
    size_t count = 0;
    for (char *end; *text && *text != ';'; text = end) {
        int byte = (int)strtol(text, &end, 16);
        ck_assert_msg(end != text, "not a byte: %s", text);
        size_t times = *end == '*' ? strtoul(end + 1, &end, 10) : 1;
        ck_assert_uint_le(count + times, capacity);
        memset(bytes + count, byte, times);
        count += times;
    }
    return count;
}

void tell_chip(epdemu *panel, const char *commands)
{
    static uint8_t bytes[MOST_BYTES];
    for (const char *next = commands; next;) {
        size_t count = read_hex(next, bytes, sizeof bytes);
        epdemu_command(panel, bytes[0], bytes + 1, count - 1);
        /* Not a wait for BUSY, which a UC8154 keeps low while its power is off. */
        while (epdemu_next_event(panel) != EPDEMU_NEVER) {
            epdemu_advance(panel, epdemu_next_event(panel) - epdemu_now(panel));
        }
        ck_assert(!has_finding(panel, "ignored-while-busy"));
        next = strchr(next, ';');
        next = next ? next + 1 : NULL;
    }
}

void pulse_reset(epdemu *panel)
{
    for (int level = 0; level < 2; level++) {
        epdemu_set_pin(panel, EPDEMU_PIN_RST, level);
        epdemu_advance(panel, 10 * EPDEMU_MILLISECOND);
    }
}

void load_memory(epdemu *panel, const uint8_t *bytes, size_t size)
{
    bool flash = epdemu_get_info(panel)->flash_size > 0;
    ck_assert_msg(epdemu_load(panel, flash ? EPDEMU_MEMORY_FLASH : EPDEMU_MEMORY_OTP, bytes, size),
                  "%s", epdemu_error(panel));
    pulse_reset(panel);
}

epdemu *open_blank(const char *name)
{
    static uint8_t erased[MOST_BYTES];
    epdemu *panel = open_panel(name);
    size_t size = epdemu_get_info(panel)->otp_size + epdemu_get_info(panel)->flash_size;
    if (size > 0) {
        memset(erased, 0xff, size);
        load_memory(panel, erased, size);
    }
    return panel;
}

epdemu *open_for_luts(int chip)
{
    static const char *const setups[CHIPS] = {
        [UC8151] = "00 bf; 04",
        [UC8151D] = "00 bf; 04",
        [UC8176] = "00 3f; 04",
        [UC8179] = "00 3f; 04",
        [JD79686] = "00 ff 09; 04",
        [UC8159] = "01 37 00; 00 0f 80; 04",
        [UC8159_HT] = "01 37 00; 00 2f 00; 04",
        [UC8154] = "04; 00 9f",
    };
    epdemu *panel = open_panel(panel_of_chip[chip]);
    tell_chip(panel, setups[chip]);
    return panel;
}

void send_pulse(epdemu *panel, int chip, int code, int level, int frames)
{
    if (chip == UC8154) {
        tell_chip(panel, text_of("%x %x 00 01", code, level << 6 | frames));
    } else if (chip == JD79686) {
        tell_chip(panel, text_of("%x 01 %x 00 00 00 01 00", code, level << 6 | frames));
    } else if (chip != UC8159 && chip != UC8159_HT) {
        tell_chip(panel, text_of("%x %x %x 00 00 00 01", code, level << 6, frames));
    } else if (code == 0x20) {
        tell_chip(panel, text_of("20 01 %x 00 %x", level << 6, frames));
    } else {
        tell_chip(panel, text_of("%x 01 %x 00 00 00 %x", code, level << 4, frames));
    }
}

bool has_finding(epdemu *panel, const char *rule)
{
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        if (strcmp(finding->rule->name, rule) == 0) {
            return true;
        }
    }
    return false;
}
