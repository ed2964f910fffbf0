/* What a real chip does and the model does not. Each is told to the owner when firmware meets it.
 */
#include "units.h"

void not_modelled(chip *ic, const char *topic, const char *text)
{
    tell(ic, (notice){NOT_MODELLED, .topic = topic, .text = text});
}

void check_command_gaps(chip *ic, const command *row)
{
    bool measures = row->action == DO_MEASURE_VCOM && chip_field(ic, F_AMVE);
    if (row->flags & NEEDS_BANDGAP && !ic->bandgap) {
        not_modelled(ic, "sensors before PON",
                     "The sheet allows sensor commands only after PON (04) or PMES (05). The model "
                     "answers anyway; a real chip may not");
    }
    if (ic->model->busy_when_off && (ic->power == POWER_RISING || ic->power == POWER_FALLING) &&
        !(row->flags & ANY_TIME) && row->action != DO_POWER_OFF) {
        not_modelled(
            ic, "commands during PON or POF",
            "By its sheet this chip hears only the power commands while its power comes "
            "up or goes down. The model hears all; wait for BUSY to go high after PON (04)");
    }
    if (row->action == DO_TEMPERATURE && ic->model->sensor_scale_unknown &&
        !chip_field(ic, F_TSE)) {
        not_modelled(ic, "the internal sensor",
                     "This chip's internal sensor gives four bits, on a scale that its sheet "
                     "leaves out. The model gives whole degrees; the LM75 is exact");
    }
    if (measures && chip_field(ic, F_AMVS)) {
        not_modelled(ic, "AMVS",
                     "AMVS drives the sources while VCOM is measured. The model leaves the ink "
                     "alone");
    }
    if (measures && chip_field(ic, F_AMV)) {
        not_modelled(ic, "analogue VCOM",
                     "AMV asks for the measured VCOM as a voltage on its pin. The model has no "
                     "analogue pins, and gives it through VV (81)");
    }
    if (row->action == DO_IMAGE_PROCESS && chip_field(ic, F_IP_EN)) {
        not_modelled(ic, "image process",
                     "Image process (13) was enabled. No sheet says how it rewrites thin lines, so "
                     "the model leaves SRAM as it is");
    }
    if (row->action == DO_PROGRAM && ic->programming) {
        not_modelled(ic, "VPP",
                     "Programming the OTP needs 7.75 V on the VPP pin, which most boards leave "
                     "open. The model takes it as there");
    }
    if (command_field(row, F_DUAL_SPI) && chip_field(ic, F_DUAL_SPI)) {
        not_modelled(ic, "dual SPI",
                     "Dual SPI was enabled, so a real chip now takes two bits a clock, from SDA "
                     "and SDA1. The model has no SDA1, and goes on with one");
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

static bool has_unlisted_rate(const chip *ic)
{
    const uint16_t *set = ic->wave.from.set.of;
    bool unlisted = set[F_PLL_SINGLE] && !model_pll_listed(ic->model, set[F_PLL]);
    const lut_track *vcom = &ic->wave.track[0];
    for (int g = 0; !set[F_PLL_SINGLE] && g < vcom->groups; g++) {
        unlisted |= !model_pll_listed(ic->model, set[F_RATE_1 + vcom->group[g].index % RATE_SPANS]);
    }
    return unlisted;
}

static void check_drive_gaps(chip *ic)
{
    const waveform *wave = &ic->wave;
    const double *volts = wave->volts;
    unsigned levels = waveform_levels(wave);
    if (levels & 1 << LEVEL_OUTSIDE) {
        not_modelled(ic, "outside rails",
                     "A LUT selects the outside rails VSH_LVX or VSL_LVX. The model takes them as "
                     "floating");
    }
    if (has_unlisted_rate(ic)) {
        not_modelled(ic, "the PLL code",
                     "The PLL code has a 0 for M or N, which no sheet lists. The model takes it as "
                     "1");
    }
    if (all_gates_matter(wave)) {
        not_modelled(ic, "XON",
                     "All gates are on (XON) while the LUTs differ. The model still drives each "
                     "row by its own data; real rows would all get the same");
    }
    if ((levels & 1 << LEVEL_HIGH && volts[LEVEL_HIGH] > volts[LEVEL_GATE_HIGH]) ||
        (levels & 1 << LEVEL_LOW && volts[LEVEL_LOW] < volts[LEVEL_GATE_LOW])) {
        not_modelled(ic, "low gate rails",
                     "The source rails lie outside the gate rails, so real transistors would not "
                     "switch fully. The model's do. Raise VGH and VGL in PWR (01)");
    }
}

static void check_window_gaps(chip *ic)
{
    const settings *set = &ic->wave.from.set;
    rect window = window_area(set), frame = frame_area(ic->model, set);
    if (ic->field_command[F_PT_SCAN]->flags & UNDOCUMENTED) {
        not_modelled(ic, "a refresh of a window",
                     "This chip's window is undocumented, and a refresh inside it is reported to "
                     "distort part of the glass. The model draws it cleanly");
    } else if (!set->of[F_PT_SCAN] && window.width > 0 && window.height < frame.height) {
        not_modelled(ic, "PT_SCAN 0",
                     "PT_SCAN is 0, so only the window's gates are scanned. The model draws and "
                     "times it as with 1; one real panel got a thin line outside the window");
    }
}

void check_refresh_gaps(chip *ic)
{
    const uint16_t *set = ic->wave.from.set.of;
    check_drive_gaps(ic);
    if (ic->wave.from.partial) {
        check_window_gaps(ic);
    }
    if (!set[F_BWR] && (set[F_EXS] || set[F_DMS])) {
        not_modelled(ic, "EXS and DMS",
                     "LUTOPT (2a) asks for extra or dummy states, which the sheet names and does "
                     "not explain. The model plays each LUT as written");
    }
    if (set[F_GSCAN] || set[F_CCEN]) {
        not_modelled(ic, "cascade mode", "Cascade mode is set. The model is of a single chip");
    }
}
