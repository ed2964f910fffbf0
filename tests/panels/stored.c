#include "stored.h"

#include <math.h>

enum { FRAMES_MOST = 30000 };

typedef struct {
    uint8_t level[FRAMES_MOST];
    size_t count;
} frame_levels;

static const range_layout *layout_of(const stored_setup *setup)
{
    const memory_layout *memory = setup->chip->memory;
    return setup->black_white && memory->mono.luts ? &memory->mono : &memory->colour;
}

static uint32_t range_of(const stored_setup *setup)
{
    const memory_layout *memory = setup->chip->memory;
    for (int range = 0; range < memory->ranges - 1; range++) {
        double bound = (int8_t)setup->image[memory->bounds_at + range] * memory->bound_step;
        if (memory->bound_above ? setup->sensed_c < bound : floor(setup->sensed_c) <= bound) {
            return range;
        }
    }
    return memory->ranges - 1;
}

static unsigned stored_value(const stored_setup *setup, field_id id)
{
    for (const stored_field *f = layout_of(setup)->fields; f->id != F_NONE; f++) {
        if (f->id == id) {
            return setup->image[f->at + f->stride * range_of(setup)] >> f->shift &
                   ((1U << f->bits) - 1);
        }
    }
    return 0;
}

static void add_frames(frame_levels *out, int level, int frames)
{
    for (int i = 0; i < frames; i++) {
        if (out->count == FRAMES_MOST) {
            ck_abort_msg("a LUT of over %d frames", FRAMES_MOST);
        }
        out->level[out->count++] = (uint8_t)level;
    }
}

static void add_pass(frame_levels *out, lut_format format, bool vcom, const uint8_t *group)
{
    for (int i = 0; format == LUT_FOUR_PHASE && i < 4; i++) {
        add_frames(out, group[0] >> (6 - 2 * i) & 3, group[1 + i]);
    }
    for (int i = 0; format == LUT_EIGHT_PHASE && i < 8; i++) {
        int level = vcom ? group[1 + i / 4] >> (6 - i % 4 * 2) & 3
                         : group[1 + i / 2] >> (4 - i % 2 * 4) & 7;
        add_frames(out, level, group[(vcom ? 3 : 5) + i]);
    }
    for (int state = 0; format == LUT_TWO_STATE && state < 2; state++) {
        for (int i = 0; i < 2 * group[5 + state]; i++) {
            uint8_t phase = group[1 + 2 * state + i % 2];
            add_frames(out, phase >> 6, phase & 63);
        }
    }
}

static void expand(const stored_setup *setup, uint8_t code, frame_levels *out)
{
    lut_format format = setup->chip->luts;
    const stored_lut *lut = layout_of(setup)->luts;
    while (lut->code != code) {
        if (lut++->size == 0) {
            ck_abort_msg("no LUT %02x is stored", code);
        }
    }
    const uint8_t *bytes = &setup->image[lut->at + lut->stride * range_of(setup)];
    size_t step = format == LUT_FOUR_PHASE  ? 6
                  : format == LUT_TWO_STATE ? 7
                  : code == 0x20            ? 11
                                            : 13;
    out->count = 0;
    for (size_t at = 0; at + step <= lut->size; at += step) {
        size_t before = out->count;
        for (int pass = bytes[at + (format == LUT_FOUR_PHASE ? 5 : 0)]; pass > 0; pass--) {
            add_pass(out, format, code == 0x20, &bytes[at]);
        }
        if (out->count == before) {
            break;
        }
    }
}

stored_waveform read_stored(const stored_setup *setup, uint8_t code)
{
    static frame_levels source;
    static frame_levels vcom;
    static pulse pulses[FRAMES_MOST];
    const chip_model *chip = setup->chip;
    expand(setup, code, &source);
    expand(setup, 0x20, &vcom);
    double volts[8] = {0, scale_volts(&chip->vdh, stored_value(setup, F_VDH)),
                       -scale_volts(&chip->vdl, stored_value(setup, F_VDL)),
                       scale_volts(&chip->vdhr, stored_value(setup, F_VDHR))};
    unsigned pll = stored_value(setup, chip->luts == LUT_TWO_STATE ? F_RATE_1 : F_PLL);
    double frame_s = chip->memory->is_flash ? 1 / setup->host_hz : model_frame_ns(chip, pll) / 1e9;

    stored_waveform out = {.list.pulses = pulses,
                           .frames = source.count > vcom.count ? source.count : vcom.count};
    for (size_t frame = 0; frame < out.frames + chip->tail_frames; frame++) {
        int common = frame < vcom.count ? vcom.level[frame] : 0;
        double across = volts[frame < source.count ? source.level[frame] : 0] - volts[common];
        across = common == 3 ? 0 : across + setup->vcom_error;
        if (frame == 0 || pulses[out.list.count - 1].volts != across) {
            pulses[out.list.count++] = (pulse){across, 0};
        }
        pulses[out.list.count - 1].seconds += frame_s;
        out.seconds += frame_s;
        out.net_vs += across * frame_s;
    }
    return out;
}

uint8_t lut_for(const stored_setup *setup, ink_id ink, bool was_black)
{
    if (setup->chip->luts == LUT_EIGHT_PHASE) {
        return ink == INK_BLACK ? 0x21 : ink == INK_WHITE ? 0x22 : 0x25;
    }
    if (setup->black_white) {
        return (ink == INK_BLACK ? 0x23 : 0x21) + was_black;
    }
    return ink == INK_BLACK ? 0x24 : ink == INK_WHITE ? 0x23 : 0x22;
}

stored_worst try_every_change(const stored_setup *setup, const film *material, double celsius)
{
    stored_worst worst = {0};
    const ink_id inks[] = {INK_WHITE, INK_BLACK, material->colour};
    for (int to = 0; to < (setup->black_white ? 2 : 3); to++) {
        for (int was_black = 0; was_black <= setup->black_white; was_black++) {
            stored_waveform drive = read_stored(setup, lut_for(setup, inks[to], was_black));
            worst.net_vs = fmax(worst.net_vs, fabs(drive.net_vs));
            cell_view ends[3];
            for (int from = 0; from < 3; from++) {
                ends[from] = try_pulses(material, inks[from], drive.list, celsius);
                worst.distance = fmax(worst.distance, distance_from_ink(ends[from], inks[to]));
                worst.ghost = fmax(worst.ghost, colour_distance(ends[from].lab, ends[0].lab));
            }
        }
    }
    return worst;
}
