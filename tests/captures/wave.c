#include "wave.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_WORDS = 1 << 16 };

static void free_wave(void *memory)
{
    wave *bus = memory;
    free(bus->steps);
    free(bus->words);
    free(bus);
}

wave *wave_new(void)
{
    wave *bus = calloc(1, sizeof *bus);
    ck_assert_ptr_nonnull(bus);
    bus->capacity = 1024;
    bus->steps = malloc(bus->capacity * sizeof *bus->steps);
    bus->words = malloc(MAX_WORDS * sizeof *bus->words);
    ck_assert(bus->steps && bus->words);
    bus->steps[bus->count++] = (wave_step){0, 1 << CS | 1 << RST | 1 << BUSY | 1 << SPARE};
    bus->half_ns = US;
    bus->now_ns = 100 * US;
    return keep_for_test(bus, free_wave);
}

void wave_set(wave *bus, int channel, bool level)
{
    wave_step last = bus->steps[bus->count - 1];
    unsigned levels = (last.levels & ~(1U << channel)) | (unsigned)level << channel;
    if (levels == last.levels) {
        return;
    }
    if (bus->count == bus->capacity) {
        bus->capacity *= 2;
        wave_step *grown = realloc(bus->steps, bus->capacity * sizeof *grown);
        ck_assert_ptr_nonnull(grown);
        bus->steps = grown;
    }
    bus->count += last.time_ns != bus->now_ns;
    bus->steps[bus->count - 1] = (wave_step){bus->now_ns, levels};
}

void wave_wait(wave *bus, int64_t ns)
{
    bus->now_ns += ns;
}

void wave_pulse(wave *bus, int channel, int64_t low_ns)
{
    wave_set(bus, channel, false);
    wave_wait(bus, low_ns);
    wave_set(bus, channel, true);
}

void wave_bits(wave *bus, unsigned value, int count)
{
    for (int bit = count - 1; bit >= 0; bit--) {
        wave_set(bus, SDA, value >> bit & 1);
        wave_wait(bus, bus->half_ns);
        wave_set(bus, SCK, true);
        wave_wait(bus, bus->half_ns);
        wave_set(bus, SCK, false);
    }
}

static void send_word(wave *bus, uint8_t byte, bool data, bool last)
{
    bool starts_frame = bus->steps[bus->count - 1].levels >> CS & 1;
    wave_set(bus, DC, data && !bus->three_wire);
    wave_set(bus, CS, false);
    wave_wait(bus, starts_frame ? US : 0);
    if (bus->word_count < MAX_WORDS) {
        bus->words[bus->word_count++] =
            (wave_word){bus->now_ns + bus->half_ns, byte, data, starts_frame};
    }
    wave_bits(bus, (unsigned)data << 8 | byte, bus->three_wire ? 9 : 8);
    if (last || bus->select_each_byte) {
        wave_wait(bus, US);
        wave_set(bus, CS, true);
        wave_wait(bus, 2 * US);
    }
}

void wave_command(wave *bus, uint8_t code, const uint8_t *bytes, size_t count)
{
    send_word(bus, code, false, count == 0);
    for (size_t i = 0; i < count; i++) {
        send_word(bus, bytes[i], true, i + 1 == count);
    }
}

void wave_busy_command(wave *bus, uint8_t code, int64_t busy_ns)
{
    wave_command(bus, code, NULL, 0);
    wave_pulse(bus, BUSY, busy_ns);
    wave_wait(bus, 600 * US);
}

void wave_set_up(wave *bus)
{
    wave_pulse(bus, RST, 2 * MS);
    wave_wait(bus, 12 * MS);
    WAVE_COMMAND(bus, 0x06, 0x17, 0x17, 0x17);
    wave_busy_command(bus, 0x04, 40 * MS);
    WAVE_COMMAND(bus, 0x00, 0x1f);
    WAVE_COMMAND(bus, 0x30, 0x3a);
    WAVE_COMMAND(bus, 0x61, SIDE, 0, SIDE);
    WAVE_COMMAND(bus, 0x50, 0x97);
}

void wave_own_luts(wave *bus)
{
    static const uint8_t levels[] = {0x00, 0x00, 0x80, 0x40, 0x00}; /* VCOM, WW, BW, WB, BB */
    WAVE_COMMAND(bus, 0x00, 0x3f);
    for (int lut = 0; lut < 5; lut++) {
        uint8_t table[44] = {levels[lut], 48, 0, 0, 0, 1};
        wave_command(bus, (uint8_t)(0x20 + lut), table, lut == 0 ? 44 : 42);
    }
}

static uint8_t picture_byte(size_t index)
{
    return (uint8_t)((index + 1) * 2654435761U >> 13);
}

void wave_planes(wave *bus)
{
    uint8_t plane[PLANE_BYTES];
    memset(plane, 0xff, sizeof plane);
    wave_command(bus, 0x10, plane, sizeof plane);
    for (size_t i = 0; i < sizeof plane; i++) {
        plane[i] = picture_byte(i);
    }
    wave_command(bus, 0x13, plane, sizeof plane);
}

void wave_shut_down(wave *bus)
{
    wave_busy_command(bus, 0x02, 20 * MS);
    WAVE_COMMAND(bus, 0x07, 0xa5);
    wave_wait(bus, MS);
}

wave *wave_update(wave *bus, int64_t refresh_ns)
{
    wave_set_up(bus);
    wave_planes(bus);
    wave_busy_command(bus, 0x12, refresh_ns);
    wave_shut_down(bus);
    return bus;
}

void wave_start_at(wave *bus, int64_t time_ns)
{
    size_t first = 0;
    while (bus->steps[first + 1].time_ns <= time_ns) {
        first++;
    }
    bus->count -= first;
    memmove(bus->steps, bus->steps + first, bus->count * sizeof *bus->steps);
    bus->steps[0].time_ns = time_ns;
}

void wave_chatter(wave *bus, unsigned mask, int count)
{
    uint32_t random = 12345;
    for (int i = 0; i < count; i++) {
        random = random * 1664525 + 1013904223;
        int channel = (int)(random >> 16) % WAVE_CHANNELS;
        wave_wait(bus, (1 + (random >> 28)) * US);
        if (mask >> channel & 1) {
            wave_set(bus, channel, !(bus->steps[bus->count - 1].levels >> channel & 1));
        }
    }
    for (int channel = 0; channel < WAVE_CHANNELS; channel++) {
        wave_set(bus, channel, false);
    }
    wave_wait(bus, 50 * MS);
}

const char *wave_listing(const wave *bus, bool with_dc)
{
    char *text = keep_for_test(calloc(4 * bus->word_count + 1, 1), free);
    for (size_t i = 0; i < bus->word_count; i++) {
        const wave_word *word = &bus->words[i];
        snprintf(text + 4 * i, 5, "%c%02x ", with_dc ? "cd"[word->data] : '-', word->byte);
    }
    return text;
}

const char *listing_of(outcome decoded)
{
    assert_status(decoded, 0);
    char *text = keep_for_test(calloc(decoded.out_size + 1, 1), free), *to = text;
    for (const char *at = decoded.out; (at = strchr(at, ' ')); at += 5) {
        memcpy(to, (char[]){at[1], at[3], at[4], ' '}, 4);
        to += 4;
    }
    return text;
}

outcome replay(const char *arguments)
{
    return run_shell("rm -f out.png out.json; epdemu replay --panel " WAVE_PANEL
                     " --ideal-png out.png --report out.json %s",
                     arguments);
}

void assert_test_picture(void)
{
    picture glass = read_png("out.png");
    ck_assert_int_eq(glass.width * glass.height, SIDE * SIDE);
    int wrong = 0;
    for (size_t i = 0; i < SIDE * SIDE; i++) {
        bool white = picture_byte(i / 8) >> (7 - i % 8) & 1;
        wrong += glass.rgb[i] != (white ? 0xffffff : 0);
    }
    ck_assert_int_eq(wrong, 0);
}

const char *faults(void)
{
    const char *rules = "";
    const cJSON *finding;
    const cJSON *findings = json_at(read_report("out.json"), "findings");
    cJSON_ArrayForEach(finding, findings)
    {
        if (strcmp(json_text(finding, "severity"), "note") != 0) {
            rules = text_of("%s%s ", rules, json_text(finding, "rule"));
        }
    }
    return rules;
}
