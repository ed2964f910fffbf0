#include "rig.h"

#include <stdlib.h>

const char *const each_chip[8] = {"ed029tc1",   "gdew029m06", "chroma29",  "gdew042z15",
                                  "htew075c21", "gdew075c21", "gdew075t7", "depg0750rwf86bf30"};

void add_for_each_chip(TCase *tests, const TTest *test)
{
    tcase_add_loop_test(tests, test, 0, COUNT(each_chip));
}

void send_bytes(epdemu *panel, const uint8_t *bytes, size_t count)
{
    epdemu_command(panel, bytes[0], bytes + 1, count - 1);
}

void send_repeated(epdemu *panel, uint8_t code, uint8_t byte, size_t count)
{
    uint8_t *bytes = malloc(count);
    memset(bytes, byte, count);
    epdemu_command(panel, code, bytes, count);
    free(bytes);
}

static void close_panel(void *panel)
{
    epdemu_close(panel);
}

epdemu *keep_panel(epdemu *panel)
{
    ck_assert_ptr_nonnull(panel);
    return keep_for_test(panel, close_panel);
}

epdemu *open_panel(const char *name)
{
    return keep_panel(epdemu_open(name, NULL, 0));
}

void pulse_reset(epdemu *panel)
{
    epdemu_set_pin(panel, EPDEMU_PIN_RST, false);
    epdemu_advance(panel, 10 * MS);
    epdemu_set_pin(panel, EPDEMU_PIN_RST, true);
    epdemu_advance(panel, 10 * MS);
}

void wait_ready(epdemu *panel)
{
    ck_assert(epdemu_wait(panel, 3600 * SECOND));
}

epdemu *ready_mono(void)
{
    epdemu *panel = open_panel("ed029tc1");
    SEND(panel, 0x01, 0x03, 0x00, 0x2b, 0x2b, 0x03);
    SEND(panel, 0x00, 0xbf);
    SEND(panel, 0x30, 0x3a);
    SEND(panel, 0x04);
    wait_ready(panel);
    send_repeated(panel, 0x10, 0xff, MONO_BYTES);
    send_repeated(panel, 0x13, 0xff, MONO_BYTES);
    return panel;
}

void load_pulse(epdemu *panel, int vcom_level, int source_level, int frames)
{
    for (uint8_t code = 0x20; code <= 0x24; code++) {
        uint8_t lut[42] = {(code == 0x20 ? vcom_level : source_level) << 6, frames, 0, 0, 0, 1};
        epdemu_command(panel, code, lut, sizeof lut);
    }
}

int64_t refresh(epdemu *panel)
{
    SEND(panel, 0x12);
    wait_ready(panel);
    const epdemu_busy *busy = epdemu_get_status(panel)->busy;
    ck_assert_str_eq(busy->cause, "refresh");
    return busy->end_ns - busy->start_ns;
}

double lightness(epdemu *panel, int x, int y)
{
    return epdemu_get_pixel(panel, x, y)->lab[0];
}

const epdemu_finding *finding_of(epdemu *panel, const char *rule)
{
    ck_assert_ptr_nonnull(epdemu_find_rule(rule));
    for (size_t i = 0; epdemu_get_finding(panel, i); i++) {
        if (epdemu_get_finding(panel, i)->rule == epdemu_find_rule(rule)) {
            return epdemu_get_finding(panel, i);
        }
    }
    return NULL;
}

int count_findings(epdemu *panel, epdemu_severity least)
{
    int count = 0;
    for (size_t i = 0; epdemu_get_finding(panel, i); i++) {
        count += epdemu_get_finding(panel, i)->rule->severity >= least;
    }
    return count;
}

static uint64_t mix(uint64_t hash, const void *data, size_t size)
{
    for (size_t at = 0; at < size; at += 8) {
        uint64_t eight = 0;
        memcpy(&eight, (const char *)data + at, size - at < 8 ? size - at : 8);
        hash = (hash ^ eight) * 0x100000001b3U + (hash >> 31);
    }
    return hash;
}

uint64_t digest(epdemu *panel, bool times)
{
    const epdemu_info *info = epdemu_get_info(panel);
    size_t size = (size_t)info->width * info->height * sizeof(float);
    float *values = malloc(size);
    uint64_t hash = 0;
    for (epdemu_map map = EPDEMU_MAP_LIGHTNESS; map <= EPDEMU_MAP_PLANE_2; map++) {
        epdemu_get_map(panel, map, values);
        hash = mix(hash, values, size);
    }
    free(values);
    hash = mix(hash, epdemu_get_pixel(panel, -1, -1)->lab, 3 * sizeof(double));
    for (int code = 0; code < 256; code++) {
        const epdemu_register *row = epdemu_get_register(panel, code);
        hash = row && row->value ? mix(hash, row->value, row->parameters) : hash;
    }
    for (size_t i = 0; epdemu_get_finding(panel, i); i++) {
        const epdemu_finding *found = epdemu_get_finding(panel, i);
        const char *text = times ? found->message : found->rule->name;
        hash = mix(mix(hash, text, strlen(text)), &found->count, sizeof found->count);
        hash = times ? mix(hash, &found->time_ns, sizeof found->time_ns) : hash;
    }
    const epdemu_status *status = epdemu_get_status(panel);
    hash = mix(hash, status->power, strlen(status->power)) + (uint64_t)epdemu_now(panel);
    return times ? mix(hash, &status->energy_uj, sizeof status->energy_uj) : hash;
}

saved save(epdemu *panel)
{
    saved state = {.size = epdemu_save(panel, NULL, 0)};
    state.bytes = keep_for_test(malloc(state.size), free);
    ck_assert_uint_eq(epdemu_save(panel, state.bytes, state.size), state.size);
    return state;
}
