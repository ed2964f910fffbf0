/* Says why a run left the glass as it found it. */
#include "emulator.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A change of mean lightness that the eye would see, where no pixel has changed its ink. */
#define VISIBLE_LIGHTNESS 3.0

/* All white gives 0, so new glass needs no pass over its pixels. */
static uint64_t picture_hash(epdemu *panel, const glass *sheet)
{
    glass_ideal(sheet, panel->pixels, panel->scratch);
    memset(panel->scratch + panel->pixels, 0, SCRATCH_SLACK);
    uint64_t hash = 0;
    for (size_t at = 0; at < panel->pixels; at += 8) {
        const uint8_t *inks = panel->scratch + at;
        uint32_t low = inks[0] | inks[1] << 8 | inks[2] << 16 | (uint32_t)inks[3] << 24;
        uint32_t high = inks[4] | inks[5] << 8 | inks[6] << 16 | (uint32_t)inks[7] << 24;
        uint64_t eight = (uint64_t)high << 32 | low;
        hash = (hash ^ eight) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    return hash;
}

static double mean_lightness(epdemu *panel)
{
    double sum = 0;
    for (int ink = 0; ink < INK_COUNT; ink++) {
        const epdemu_ink_total *total = epdemu_get_ink(panel, ink);
        sum += total ? total->lab[0] * (double)total->pixels : 0;
    }
    return sum / (double)panel->pixels;
}

void note_starting_glass(epdemu *panel)
{
    bool is_new = panel->drive.count == 0 && !panel->drive.running;
    panel->run.start_hash = is_new ? 0 : picture_hash(panel, glass_now(panel));
    panel->run.start_lightness =
        is_new ? glass_cell(panel->glass, 0).lab[0] : mean_lightness(panel);
}

void note_passing_picture(epdemu *panel)
{
    run_state *run = &panel->run;
    run->drew =
        run->drew || (run->refreshes > 0 && picture_hash(panel, panel->glass) != run->start_hash);
}

static bool lut_drove(epdemu *panel, int lut)
{
    return epdemu_get_lut(panel, lut)->pixels > 0 && epdemu_get_lut(panel, lut)->total_vs > 1;
}

static const char *why_after_refresh(epdemu *panel)
{
    const waveform *wave = &panel->chip.wave;
    bool drove = false;
    for (int lut = 1; epdemu_get_lut(panel, lut); lut++) {
        drove |= lut_drove(panel, lut);
    }
    bool has_colour =
        epdemu_get_ink(panel, EPDEMU_INK_RED) || epdemu_get_ink(panel, EPDEMU_INK_YELLOW);
    if (!has_colour && panel->chip.field_command[F_BWR] && !wave->from.set.of[F_BWR]) {
        return "This black/white panel refreshed in three-colour mode, where DTM2 (13) holds red "
               "and not the picture: set BWR, bit 4 of PSR (00).";
    }
    if (wave->frames == 0 && panel->settings[EPDEMU_JOINED_LATE] > 0) {
        return "The refresh used LUTs that were sent before the capture began.";
    }
    if (!drove && wave->uses_old &&
        epdemu_get_lut(panel, TRACK_BW)->pixels + epdemu_get_lut(panel, TRACK_WB)->pixels == 0) {
        return "The panel refreshed, but OLD and NEW were the same, and this waveform hardly "
               "drives pixels that do not change.";
    }
    if (!drove) {
        return "The panel refreshed, but the LUTs that its pixels selected hardly drive: check "
               "their levels and frames, and the voltages in PWR (01).";
    }
    if (panel->drive.celsius < panel->spec->min_c) {
        return "The panel refreshed below its operating range: the ink was too cold to move, "
               "unless the picture is the one that it already showed.";
    }
    if (wave->from.source == FROM_REGISTERS) {
        return "The panel refreshed, to the picture that it already showed, or with LUTs that are "
               "too weak or drive the wrong way: check them, the pixel data and its polarity "
               "(CDI, 50).";
    }
    return "The panel refreshed, to the picture that it already showed: check the pixel data and "
           "its polarity (CDI, 50).";
}

static const char *why_without_errors(epdemu *panel)
{
    const run_state *run = &panel->run;
    if (run->commands == 0) {
        return run->pins_used & PIN_SCK
                   ? "The clock ran, but no command arrived: check that CS is low for "
                     "each transfer and that D/C is low for a command."
                   : "Nothing was sent to the panel: check the pin numbers or channels.";
    }
    if (run->refreshes == 0) {
        return "No refresh was asked for. Pixel data only fills SRAM: send DRF (12) to show it.";
    }
    if (panel->drive.running) {
        return "The refresh has only just begun.";
    }
    if (chip_driven_area(&panel->chip).width == 0) {
        return "The area that was refreshed lies outside the glass.";
    }
    return why_after_refresh(panel);
}

const char *epdemu_why_unchanged(epdemu *panel)
{
    if (fabs(mean_lightness(panel) - panel->run.start_lightness) > VISIBLE_LIGHTNESS ||
        picture_hash(panel, glass_now(panel)) != panel->run.start_hash) {
        return NULL;
    }
    if (panel->run.drew) {
        return "It showed another picture on the way, and ends as it began. To see that one, "
               "animate the run or stop it earlier.";
    }
    for (int i = 0; i < panel->findings.count; i++) {
        const epdemu_rule *rule = epdemu_get_rule(panel->findings.list[i].rule);
        if (rule->severity == EPDEMU_ERROR || rule == epdemu_get_rule(RULE_DC_UNSTABLE) ||
            rule == epdemu_get_rule(RULE_STALE_OLD_PLANE)) {
            snprintf(panel->answers.why, sizeof panel->answers.why,
                     "The cause is the finding %s, at %s.", rule->name,
                     as_time(panel->findings.list[i].time_ns).text);
            return panel->answers.why;
        }
    }
    return why_without_errors(panel);
}
