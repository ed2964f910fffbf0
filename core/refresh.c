/* The start and the end of a refresh: what the chip takes in, and what is amiss with it. */
#include "units.h"

#include <string.h>

static bool has_power(chip *ic, const settings *set)
{
    no_power_reason reason = NOT_POWERED_ON;
    if (ic->power == POWER_ON && !set->of[F_SHD_N]) {
        reason = BOOSTER_SHUT_DOWN;
    } else if (ic->power == POWER_ON && !(set->of[F_VDS_EN] && set->of[F_VDG_EN])) {
        reason = OUTSIDE_RAILS;
    } else if (ic->power == POWER_ON) {
        return true;
    }
    tell(ic, (notice){NO_POWER, .a = reason});
    return false;
}

/* Only for chips with two 1-bit planes. */
static bool has_red(const chip *ic, const settings *set, rect area)
{
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            if (chip_sram_code(ic, 1, x, y) == !(set->of[F_DDX] & 2)) {
                return true;
            }
        }
    }
    return false;
}

static int64_t unwritten_bytes(const chip *ic, int plane, rect area)
{
    const chip_model *model = ic->model;
    int bits = model->plane_bits[plane];
    int64_t count = 0;
    for (int y = area.y; y < area.y + area.height; y++) {
        const uint8_t *row = ic->written + sram_offset(model, plane) +
                             (size_t)y * sram_stride(model, plane) + area.x * bits / 8;
        int size = area.width * bits / 8;
        for (int i = memchr(row, 0, size) ? 0 : size; i < size; i++) {
            count += !row[i];
        }
    }
    return count;
}

/* `shown` is the part of SRAM that reaches the glass: what is missing elsewhere does no harm. */
static void check_plane(chip *ic, int plane, rect shown, bool may_be_unwritten)
{
    const chip_model *model = ic->model;
    const settings *set = &ic->wave.from.set;
    plane_state *state = &ic->plane[plane];
    rect missing = state->short_area;
    if (missing.width > 0) {
        int rows = (int)(state->short_count * 8 / model->plane_bits[plane] / missing.width);
        missing.y += rows;
        missing.height -= rows;
        missing = rect_overlap(missing, shown);
    }
    int64_t unwritten =
        may_be_unwritten || ic->history_unknown ? 0 : unwritten_bytes(ic, plane, shown);
    if (missing.width > 0) {
        tell(ic, (notice){SHORT_PLANE, .plane = plane, .a = state->short_count,
                          .b = sram_bytes_for(model, plane, state->short_area),
                          .area = area_on_glass(model, set, missing)});
        state->short_area = (rect){0};
    } else if (unwritten > 0) {
        tell(ic, (notice){UNWRITTEN_PLANE, .plane = plane, .a = unwritten,
                          .area = area_on_glass(model, set, shown)});
    }
}

static void check_planes(chip *ic)
{
    const waveform *wave = &ic->wave;
    rect shown = area_in_sram(ic->model, &wave->from.set, chip_driven_area(ic));
    bool mono = wave->from.set.of[F_BWR], old_and_new = mono && ic->model->plane_bits[0] == 1;
    if (!old_and_new || wave->uses_old) {
        check_plane(ic, 0, shown, old_and_new);
    }
    if (ic->model->plane_bits[1] > 0 && (old_and_new || !mono)) {
        check_plane(ic, 1, shown, false);
    }
}

/* With every gate on, rows cannot be driven apart; that matters only where the sources differ. */
static bool all_gates_matter(const waveform *wave)
{
    enum { MOST_STEPS = 4096 };
    uint64_t frame = 0;
    for (int steps = 0; steps < MOST_STEPS && frame < wave->frames; steps++) {
        uint64_t end, source_end;
        bool all_on = track_level(wave, &wave->all_gates, frame, &end) == LEVEL_HIGH;
        unsigned levels = 0;
        for (int code = 0; all_on && code < PIXEL_CODES; code++) {
            const lut_track *track = &wave->track[wave->track_of_code[code]];
            if (track != wave->track && track->frames > 0) {
                levels |= 1U << track_level(wave, track, frame, &source_end);
                end = source_end < end ? source_end : end;
            }
        }
        if (levels & (levels - 1)) {
            return true;
        }
        frame = end;
    }
    return false;
}

static void check_waveform(chip *ic)
{
    const waveform *wave = &ic->wave;
    const uint16_t *set = wave->from.set.of;
    unsigned levels = waveform_levels(wave);
    if (wave->frames == 0) {
        tell(ic, (notice){NO_WAVEFORM,
                          .a = wave->from.source == FROM_REGISTERS ? LUTS_EMPTY : RANGE_EMPTY});
    } else if (set[F_VCOM_FLOAT]) {
        tell(ic, (notice){NO_POWER, .a = VCOM_FLOATS});
    } else if (!set[F_VLV_EN] && levels & (1 << LEVEL_COLOUR_HIGH | 1 << LEVEL_COLOUR_LOW)) {
        tell(ic, (notice){NO_POWER, .a = OUTSIDE_LOW_RAILS});
    }
    const char *gap = NULL;
    if (levels & 1 << LEVEL_OUTSIDE) {
        gap =
            "A LUT selects the outside rails VSH_LVX or VSL_LVX. The model takes them as floating";
    } else if (set[F_PLL_SINGLE] && !model_pll_listed(ic->model, set[F_PLL])) {
        gap = "The PLL code has a 0 for M or N, which no sheet lists. The model takes it as 1";
    } else if (all_gates_matter(wave)) {
        gap = "All gates are on (XON) while the LUTs differ. The model still drives each row by "
              "its own data; real rows would all get the same";
    } else if (set[F_GSCAN] || set[F_CCEN]) {
        gap = "Cascade mode is set. The model is of a single chip";
    }
    if (gap) {
        tell(ic, (notice){NOT_MODELLED, .text = gap});
    }
}

bool refresh_prepare(chip *ic)
{
    sram_clear_flag(ic);
    recipe next = {.partial = ic->partial, .range = -1, .oscillator = ic->board.oscillator};
    chip_settings(ic, &next.set);
    if (!has_power(ic, &next.set)) {
        return false;
    }
    if (!next.set.of[F_TS_AUTO] || ic->history_unknown) {
        sense_temperature(ic);
    }
    if (!next.set.of[F_REG_EN] && !memory_load_range(ic, &next)) {
        return false;
    }
    rect area = active_area(ic, &next.set);
    if (next.set.of[F_ATRED] && !has_red(ic, &next.set, area)) {
        next.set.of[F_NORED] = 1;
    }
    memcpy(next.lut, ic->lut, sizeof next.lut);
    ic->wave.from = next;
    waveform_build(&ic->wave, ic->model);
    ic->has_waveform = true;
    ic->wave_start = ic->now;
    check_waveform(ic);
    check_planes(ic);
    return true;
}

/* Drivers work whether this is a copy or a swap; a copy is assumed. */
void refresh_finish(chip *ic)
{
    const recipe *from = &ic->wave.from;
    if (from->set.of[F_COPY] && from->set.of[F_BWR] && ic->model->plane_bits[0] == 1) {
        sram_copy_new_to_old(ic, from->partial ? window_area(&from->set)
                                               : frame_area(ic->model, &from->set));
    }
}
