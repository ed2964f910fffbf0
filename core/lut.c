/* LUT bytes to tracks, for each of the four formats. */
#include "waveform.h"

#include <string.h>

static const uint8_t source_levels[4] = {LEVEL_ZERO, LEVEL_HIGH, LEVEL_LOW, LEVEL_COLOUR_HIGH};
static const uint8_t vcom_levels[4] = {LEVEL_ZERO, LEVEL_HIGH, LEVEL_LOW, LEVEL_FLOATING};
static const uint8_t vcom_gate_levels[4] = {LEVEL_ZERO, LEVEL_GATE_HIGH, LEVEL_GATE_LOW,
                                            LEVEL_FLOATING};

static const uint8_t *lut_bytes(const waveform *wave, int code)
{
    return wave->from.lut[code - FIRST_LUT];
}

static lut_track *new_track(waveform *wave, const char *name, const char *title)
{
    lut_track *track = &wave->track[wave->tracks++];
    track->name = name;
    track->title = title;
    track->groups = 0;
    track->frames = 0;
    track->at_vcom = false;
    return track;
}

static lut_group plain_group(int index, int repeat, int phases)
{
    return (lut_group){
        .index = index, .repeat = repeat, .phases = phases, .split = phases, .loops = {1, 0}};
}

/* A group without frames takes no time (measured). */
static void append(lut_track *track, lut_group group)
{
    for (int i = 0; i < group.phases; i++) {
        group.loop[i >= group.split] += group.frames[i];
    }
    group.pass = group.loop[0] * group.loops[0] + group.loop[1] * group.loops[1];
    if (group.pass > 0) {
        group.start = track->frames;
        track->frames += (uint64_t)group.pass * group.repeat;
        track->group[track->groups++] = group;
    }
}

/* Makes the all-gates track from VCOM's: one bit for each group, or for each state. */
static void all_gates_by_bits(waveform *wave, unsigned bits, int bits_a_group)
{
    wave->all_gates = wave->track[0];
    for (int g = 0; g < wave->all_gates.groups; g++) {
        lut_group *group = &wave->all_gates.group[g];
        for (int i = 0; i < group->phases; i++) {
            bool on = bits >> (group->index * bits_a_group + (i >= group->split)) & 1;
            group->level[i] = on ? LEVEL_HIGH : LEVEL_ZERO;
        }
    }
}

/* ---- Chips with two 1-bit planes ---- */

typedef struct {
    int groups;
    unsigned played;    /* a bit for each group */
    unsigned gate_vcom; /* groups in which VCOM swings between the gate rails */
} group_choice;

static void four_phase(lut_track *track, const uint8_t *bytes, group_choice choice, bool is_vcom)
{
    for (int g = 0; g < choice.groups; g++, bytes += 6) {
        if (bytes[5] == 0 || (bytes[1] | bytes[2] | bytes[3] | bytes[4]) == 0) {
            return;
        }
        const uint8_t *swing = choice.gate_vcom >> g & 1 ? vcom_gate_levels : vcom_levels;
        lut_group group = plain_group(g, bytes[5], 4);
        for (int i = 0; i < 4; i++) {
            group.level[i] = (is_vcom ? swing : source_levels)[bytes[0] >> (6 - 2 * i) & 3];
            group.frames[i] = bytes[1 + i];
        }
        if (choice.played >> g & 1) {
            append(track, group);
        }
    }
}

/* A state that repeats 0 times is skipped (assumed). */
static void two_state(lut_track *track, const uint8_t *bytes, group_choice choice, bool is_vcom)
{
    const uint8_t *swing = choice.gate_vcom ? vcom_gate_levels : vcom_levels;
    for (int g = 0; g < choice.groups && bytes[0] != 0; g++, bytes += 7) {
        lut_group group = {
            .index = g, .repeat = bytes[0], .phases = 4, .split = 2, .loops = {bytes[5], bytes[6]}};
        for (int i = 0; i < 4; i++) {
            group.level[i] = (is_vcom ? swing : source_levels)[bytes[1 + i] >> 6];
            group.frames[i] = bytes[1 + i] & 0x3f;
        }
        append(track, group);
    }
}

static void decode_two_planes(waveform *wave, const chip_model *model)
{
    static const char *const mono_names[4][2] = {{"LUTWW", "white to white"},
                                                 {"LUTBW", "black to white"},
                                                 {"LUTWB", "white to black"},
                                                 {"LUTBB", "black to black"}};
    static const char *const colour_names[4][2] = {
        {NULL, NULL}, {"LUTR", "red"}, {"LUTW", "white"}, {"LUTB", "black"}};
    enum { ST_XON = 42, ST_CHV = 43 };
    const uint16_t *set = wave->from.set.of;
    const uint8_t *vcom = lut_bytes(wave, 0x20);
    bool mono = set[F_BWR], states = model->luts == LUT_TWO_STATE;
    bool vcom_has_options = model_command(model, 0x20)->parameters == ST_CHV + 1;

    group_choice choice = {(mono ? model->mono_groups : model->colour_groups) -
                               (set[F_GROUP_SEL] & 3),
                           ~0U, set[F_VCOM_HV] ? ~0U : 0};
    if (!mono && set[F_NORED]) {
        choice.played = (unsigned)set[F_KWE_HIGH] << 8 | set[F_KWE_LOW];
    }
    if (vcom_has_options) {
        choice.gate_vcom |= vcom[ST_CHV];
    }
    void (*decode)(lut_track *, const uint8_t *, group_choice, bool) =
        states ? two_state : four_phase;
    decode(new_track(wave, "LUTC", "VCOM"), vcom, choice, true);
    for (int i = mono ? 0 : 1; i < 4; i++) {
        const char *const *name = mono ? mono_names[i] : colour_names[i];
        decode(new_track(wave, name[0], name[1]), lut_bytes(wave, 0x21 + i), choice, false);
    }
    unsigned all_gates = (unsigned)set[F_XON_HIGH] << 8 | set[F_XON_LOW];
    all_gates_by_bits(wave, vcom_has_options ? vcom[ST_XON] : all_gates, states ? 2 : 1);
}

/* ---- UC8159 ---- */

/* `bits` is the width of a level: 4 for a source, 2 for VCOM, 1 for XON. */
static void eight_phase(lut_track *track, const uint8_t *bytes, int bits, const uint8_t *levels)
{
    unsigned mask = bits == 4 ? 7 : (1U << bits) - 1;
    for (int g = 0; g < TRACK_GROUPS && bytes[0] != 0; g++, bytes += 1 + bits + 8) {
        lut_group group = plain_group(g, bytes[0], 8);
        for (int i = 0; i < 8; i++) {
            int at = i * bits;
            group.level[i] = levels[bytes[1 + at / 8] >> (8 - bits - at % 8) & mask];
            group.frames[i] = bytes[1 + bits + i];
        }
        append(track, group);
    }
}

static void decode_eight_colours(waveform *wave)
{
    static const uint8_t levels[8] = {LEVEL_ZERO,        LEVEL_HIGH,       LEVEL_LOW,
                                      LEVEL_COLOUR_HIGH, LEVEL_COLOUR_LOW, LEVEL_OUTSIDE,
                                      LEVEL_OUTSIDE,     LEVEL_FLOATING};
    static const uint8_t active_low[2] = {LEVEL_HIGH, LEVEL_ZERO};
    static const char *const names[8][2] = {
        {"LUTB", "black"},     {"LUTW", "white"},     {"LUTG1", "grey 1"},   {"LUTG2", "grey 2"},
        {"LUTR0", "colour 0"}, {"LUTR1", "colour 1"}, {"LUTR2", "colour 2"}, {"LUTR3", "colour 3"}};
    eight_phase(new_track(wave, "LUTC", "VCOM"), lut_bytes(wave, 0x20), 2, vcom_levels);
    for (int i = 0; i < 8; i++) {
        eight_phase(new_track(wave, names[i][0], names[i][1]), lut_bytes(wave, 0x21 + i), 4,
                    levels);
    }
    eight_phase(&wave->all_gates, lut_bytes(wave, 0x29), 1, active_low);
}

/* ---- UC8154 ---- */

enum { STAGE_GROUPS = 5 };

static void stage(lut_track *track, const uint8_t *bytes, int first, const uint8_t *levels)
{
    for (int g = 0; g < STAGE_GROUPS && bytes[2] != 0; g++, bytes += 3) {
        lut_group group = plain_group(first + g, bytes[2], 2);
        for (int i = 0; i < 2; i++) {
            group.level[i] = levels[bytes[i] >> 6];
            group.frames[i] = bytes[i] & 0x3f;
        }
        append(track, group);
    }
}

/* A pixel's grey LUT and its red one make one track. The second stage starts when the longest LUT
 * of the first has ended (assumed). */
static void decode_two_stages(waveform *wave)
{
    static const char *const names[8][2] = {
        {"LUTW+R0", "white, then red 0"},   {"LUTB+R0", "black, then red 0"},
        {"LUTG1+R0", "grey 1, then red 0"}, {"LUTG2+R0", "grey 2, then red 0"},
        {"LUTW+R1", "white, then red 1"},   {"LUTB+R1", "black, then red 1"},
        {"LUTG1+R1", "grey 1, then red 1"}, {"LUTG2+R1", "grey 2, then red 1"}};
    static const char *const mono_names[4][2] = {
        {"LUTW", "white"}, {"LUTB", "black"}, {"LUTG1", "grey 1"}, {"LUTG2", "grey 2"}};
    const uint16_t *set = wave->from.set.of;
    bool mono = set[F_BWR];
    stage(new_track(wave, "LUTC", "VCOM"), lut_bytes(wave, 0x20), 0, vcom_levels);
    uint64_t first_stage = wave->track[0].frames;
    for (int i = 0; i < (mono ? 4 : 8); i++) {
        const char *const *name = mono ? mono_names[i] : names[i];
        lut_track *track = new_track(wave, name[0], name[1]);
        stage(track, lut_bytes(wave, 0x21 + i % 4), 0, vcom_levels);
        first_stage = track->frames > first_stage ? track->frames : first_stage;
    }
    const uint8_t red_levels[4] = {LEVEL_ZERO, set[F_RVSHLS] & 2 ? LEVEL_HIGH : LEVEL_COLOUR_HIGH,
                                   set[F_RVSHLS] & 1 ? LEVEL_LOW : LEVEL_COLOUR_LOW,
                                   LEVEL_FLOATING};
    for (int t = 0; t < wave->tracks && !mono; t++) {
        lut_group pause = plain_group(STAGE_GROUPS, 1, 1);
        pause.frames[0] = (uint32_t)(first_stage - wave->track[t].frames);
        append(&wave->track[t], pause);
        stage(&wave->track[t], lut_bytes(wave, t == 0 ? 0x25 : 0x26 + (t - 1) / 4),
              STAGE_GROUPS + 1, red_levels);
    }
}

void decode_luts(waveform *wave, const chip_model *model)
{
    wave->tracks = 0;
    memset(&wave->all_gates, 0, sizeof wave->all_gates);
    if (model->luts == LUT_EIGHT_PHASE) {
        decode_eight_colours(wave);
    } else if (model->luts == LUT_TWO_STAGE) {
        decode_two_stages(wave);
    } else {
        decode_two_planes(wave, model);
    }
    wave->frames = 0;
    for (int t = 0; t < wave->tracks; t++) {
        wave->frames = wave->track[t].frames > wave->frames ? wave->track[t].frames : wave->frames;
    }
    /* The border's LUT does not lengthen a refresh (measured). */
    if (model->border_lut) {
        four_phase(new_track(wave, "LUTBD", "border"), lut_bytes(wave, 0x25),
                   (group_choice){model->mono_groups, ~0U, 0}, false);
    }
}
