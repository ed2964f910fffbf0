#include "encode.h"

#include <string.h>

/* A stage becomes a group. Each of its two phases is spread over half of the group's slots. */
enum { SLOTS_MOST = 8, GROUP_MOST = 13 };

static int slot_count(lut_format format)
{
    return format == LUT_EIGHT_PHASE ? 8 : 4;
}

static int slot_limit(lut_format format)
{
    return format == LUT_TWO_STATE ? 63 : 255;
}

int encode_phase_limit(lut_format format)
{
    return slot_count(format) / 2 * slot_limit(format);
}

static void fill_slots(const plan_phase phases[2], lut_format format, plan_phase *slots)
{
    for (int p = 0; p < 2; p++) {
        int left = phases[p].frames;
        for (int i = 0; i < slot_count(format) / 2; i++) {
            int frames = left < slot_limit(format) ? left : slot_limit(format);
            *slots++ = (plan_phase){frames > 0 ? phases[p].level : LEVEL_ZERO, frames};
            left -= frames;
        }
    }
}

/* Each of these returns the group's size. */

static size_t four_phase_group(const plan_phase *slots, int times, uint8_t *group)
{
    for (int i = 0; i < 4; i++) {
        group[0] |= slots[i].level << (6 - 2 * i);
        group[1 + i] = (uint8_t)slots[i].frames;
    }
    group[5] = (uint8_t)times;
    return 6;
}

static size_t two_state_group(const plan_phase *slots, int times, uint8_t *group)
{
    group[0] = (uint8_t)times;
    for (int i = 0; i < 4; i++) {
        group[1 + i] = (uint8_t)(slots[i].level << 6 | slots[i].frames);
    }
    group[5] = group[6] = 1;
    return 7;
}

/* VCOM stays at its DC level, and the gates scan (XON is active low). */
static size_t eight_phase_group(const plan_phase *slots, int times, uint8_t code, uint8_t *group)
{
    size_t level_bytes = code == XON_LUT ? 1 : code == VCOM_LUT ? 2 : 4;
    group[0] = (uint8_t)times;
    group[1] = code == XON_LUT ? 0xff : 0;
    for (size_t i = 0; i < 8; i++) {
        if (level_bytes == 4) {
            group[1 + i / 2] |= slots[i].level << (i % 2 ? 0 : 4);
        }
        group[1 + level_bytes + i] = (uint8_t)slots[i].frames;
    }
    return 1 + level_bytes + 8;
}

void encode_lut(const plan *waveform, track which, lut_format format, uint8_t code, uint8_t *bytes,
                size_t size)
{
    memset(bytes, 0, size);
    size_t used = 0;
    for (const plan_stage *s = waveform->stages; s < waveform->stages + waveform->count; s++) {
        plan_phase slots[SLOTS_MOST] = {{0}};
        uint8_t group[GROUP_MOST] = {0};
        fill_slots(s->phases[which], format, slots);
        size_t length = format == LUT_EIGHT_PHASE ? eight_phase_group(slots, s->times, code, group)
                        : format == LUT_TWO_STATE ? two_state_group(slots, s->times, group)
                                                  : four_phase_group(slots, s->times, group);
        if (used + length <= size) {
            memcpy(bytes + used, group, length);
            used += length;
        }
    }
}
