/* The start and the end of a refresh: what the chip takes in, and what is amiss with it. */
#include "units.h"

#include <string.h>

static bool has_own_rails(const settings *set)
{
    return set->of[F_VDS_EN] && set->of[F_VDG_EN];
}

static bool has_power(chip *ic, const settings *set)
{
    bool rails_may_follow = ic->field_command[F_VDG_EN]->flags & ANY_TIME;
    no_power_reason reason = NOT_POWERED_ON;
    if (ic->power == POWER_ON && !set->of[F_SHD_N]) {
        reason = BOOSTER_SHUT_DOWN;
    } else if (ic->power == POWER_ON && !has_own_rails(set) && !rails_may_follow) {
        reason = OUTSIDE_RAILS;
    } else if (ic->power == POWER_ON) {
        return true;
    }
    tell(ic, (notice){NO_POWER, .a = reason});
    return false;
}

/* Only for chips whose second plane is the red one. It stops at the row that makes `enough`. */
static int64_t red_pixels(const chip *ic, const settings *set, rect area, int64_t enough)
{
    unsigned inverts = ic->model->luts == LUT_TWO_STAGE ? 1 : 2;
    int64_t count = 0;
    for (int y = area.y; y < area.y + area.height && count < enough; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            count += chip_sram_code(ic, 1, x, y) == !(set->of[F_DDX] & inverts);
        }
    }
    return count;
}

int64_t chip_skipped_red(const chip *ic)
{
    enum { LUTR0 = 0x26 - FIRST_LUT, REPEAT = 2 };
    const recipe *from = &ic->wave.from;
    if (ic->model->luts != LUT_TWO_STAGE || !ic->has_waveform || !from->set.of[F_BWR] ||
        from->lut[LUTR0][REPEAT] == 0) {
        return 0;
    }
    rect shown = area_in_sram(ic->model, &from->set, chip_driven_area(ic));
    return red_pixels(ic, &from->set, rect_overlap(shown, ic->plane[1].area), INT64_MAX);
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

static void check_waveform(chip *ic)
{
    const waveform *wave = &ic->wave;
    const uint16_t *set = wave->from.set.of;
    unsigned levels = waveform_levels(wave);
    if (chip_missed_luts(ic)) {
        not_modelled(ic, "LUTs that were not seen",
                     "A refresh uses LUTs that were sent before the capture began, so the model "
                     "draws nothing. Start the capture before the reset");
    } else if (wave->frames == 0) {
        tell(ic, (notice){NO_WAVEFORM,
                          .a = wave->from.source == FROM_REGISTERS ? LUTS_EMPTY : RANGE_EMPTY});
    } else if (set[F_VCOM_FLOAT]) {
        tell(ic, (notice){NO_POWER, .a = VCOM_FLOATS});
    } else if (!set[F_VLV_EN] && levels & (1 << LEVEL_COLOUR_HIGH | 1 << LEVEL_COLOUR_LOW)) {
        tell(ic, (notice){NO_POWER, .a = OUTSIDE_LOW_RAILS});
    }
    check_refresh_gaps(ic);
}

bool refresh_prepare(chip *ic)
{
    sram_clear_flag(ic);
    recipe next = {.partial = ic->partial, .range = -1, .oscillator = ic->board.oscillator};
    chip_settings(ic, &next.set);
    if (!has_power(ic, &next.set)) {
        return false;
    }
    next.live_frame = has_own_rails(&next.set) ? 0 : RAILS_DEAD;
    if (!next.set.of[F_TS_AUTO] || ic->history_unknown) {
        sense_temperature(ic);
    }
    if (!next.set.of[F_REG_EN] && !memory_load_range(ic, &next)) {
        return false;
    }
    rect area = active_area(ic, &next.set);
    if (next.set.of[F_ATRED] && red_pixels(ic, &next.set, area, 1) == 0) {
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

/* PWR came in mid-refresh, which only a UC8154 hears. Shelf labels start the red stage on outside
 * rails and switch to the chip's own a few ms later; they count from the next frame (assumed). */
void refresh_take_rails(chip *ic)
{
    recipe *from = &ic->wave.from;
    settings now;
    chip_settings(ic, &now);
    if (from->live_frame != RAILS_DEAD) {
        not_modelled(ic, "PWR in a refresh",
                     "PWR (01) came during a refresh. The model keeps the rails as they are until "
                     "the next one");
    } else if (has_own_rails(&now)) {
        for (const field *place = ic->field_command[F_VDG_EN]->fields; place->id; place++) {
            from->set.of[place->id] = now.of[place->id];
        }
        from->live_frame = waveform_frame(&ic->wave, ic->now - ic->wave_start) + 1;
        waveform_build(&ic->wave, ic->model);
    }
}

/* Drivers work whether this is a copy or a swap; a copy is assumed. */
void refresh_finish(chip *ic)
{
    const recipe *from = &ic->wave.from;
    if (from->live_frame == RAILS_DEAD && !chip_missed_luts(ic)) {
        tell(ic, (notice){NO_POWER, .a = OUTSIDE_RAILS});
    }
    if (from->set.of[F_COPY] && from->set.of[F_BWR] && ic->model->plane_bits[0] == 1) {
        sram_copy_new_to_old(ic, from->partial ? window_area(&from->set)
                                               : frame_area(ic->model, &from->set));
    }
}
