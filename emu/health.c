/* Findings about how the glass is treated: size, temperature, VCOM, charge and standing voltage. */
#include "emulator.h"

#include <math.h>
#include <stdio.h>

#define LEAST_SUPPLY 2.3
#define MOST_SUPPLY 3.6
/* Enough for a remnant of about 0.4 V, or 0.7 L*, in the ink model (assumed). */
#define CHARGE_LIMIT_VS 200.0
enum { MANY_REFRESHES = 10 };

static void check_resolution(epdemu *panel)
{
    const chip *ic = &panel->chip;
    const settings *set = &ic->wave.from.set;
    rect whole = {0, 0, panel->info.width, panel->info.height};
    rect scanned = area_on_glass(ic->model, set, frame_area(ic->model, set));
    rect covered = rect_overlap(scanned, whole);
    if (covered.width < whole.width || covered.height < whole.height) {
        char start[100] = "";
        if (set->of[F_HST] != 0 || set->of[F_VST] != 0) {
            snprintf(start, sizeof start, ", and %s to (0, 0),",
                     as_command(ic->model, ic->field_command[F_HST]->code).text);
        }
        report(panel, (occurrence){RULE_RESOLUTION_MISMATCH, .area = whole},
               "The chip scans %d x %d pixels from (%d, %d), and the glass has %d x %d. The rest "
               "is never drawn. Set TRES (61) to %d x %d%s after every reset.",
               scanned.width, scanned.height, scanned.x, scanned.y, whole.width, whole.height,
               whole.width, whole.height, start);
    }
}

void check_refresh_start(epdemu *panel)
{
    const panel_spec *spec = panel->spec;
    const board *around = &panel->chip.board;
    occurrence driven = {.area = chip_driven_area(&panel->chip)};
    panel->run.colour_waits &= panel->chip.wave.from.set.of[F_BWR] != 0;
    check_resolution(panel);
    if (around->celsius < spec->min_c || around->celsius > spec->max_c) {
        driven.rule = RULE_TEMPERATURE_RANGE;
        report(panel, driven,
               "A refresh ran at %g C, outside the panel's %g to %g C. %s Read the temperature "
               "(40) and put the refresh off.",
               around->celsius, spec->min_c, spec->max_c,
               around->celsius < spec->min_c ? "Cold ink is slow, so the picture may be pale."
                                             : "The waveform is not made for ink this quick.");
    }
    if (fabs(panel->drive.vcom_error) > 0.1 + 1e-6) {
        driven.rule = RULE_VCOM_MISMATCH;
        const char *cure = "Set VDCS (82) to the unit's value.";
        if (panel->chip.wave.from.source == FROM_OTP) {
            cure = panel->drive.stand_in
                       ? "Set VDCS (82) to the unit's value, or leave it out: a real OTP brings "
                         "its own, which the model's stand-in cannot."
                       : "The value is the OTP's, so the dump is of another unit.";
        }
        report(panel, driven,
               "VCOM is %.2f V and this unit needs %.2f V. Every pixel is off by %.2f V for the "
               "whole waveform, which spoils colour and builds up charge. %s",
               refresh_vcom(panel), around->glass_vcom, fabs(panel->drive.vcom_error), cure);
    }
    int64_t gap = panel->chip.now - panel->run.last_refresh_end;
    if (gap < (int64_t)spec->min_refresh_interval_ns) {
        report(panel, (occurrence){.rule = RULE_REFRESH_TOO_SOON},
               "A refresh began %s after the last one ended. The maker advises at least %s.",
               as_time(gap).text, as_time((int64_t)spec->min_refresh_interval_ns).text);
    }
    if (around->supply < LEAST_SUPPLY) {
        report(panel, (occurrence){RULE_UNMODELLED, .subject = "a low supply"},
               "A refresh ran on %g V, under the datasheet's %g V. The model's booster still "
               "reaches its voltages; a real one may not. Check LPD (51) first.",
               around->supply, LEAST_SUPPLY);
    } else if (around->supply > MOST_SUPPLY) {
        report(panel, (occurrence){RULE_UNMODELLED, .subject = "a high supply"},
               "A refresh ran on %g V, over the datasheet's %g V. The model comes to no harm; a "
               "real chip may.",
               around->supply, MOST_SUPPLY);
    }
}

void check_refresh_end(epdemu *panel, bool completed)
{
    check_old_plane(panel, completed);
    panel->drive.count += panel->drive.count < MANY_REFRESHES;
    if (panel->drive.count < MANY_REFRESHES) {
        return;
    }
    double charge = glass_worst_charge(panel->glass, panel->pixels);
    if (charge > CHARGE_LIMIT_VS) {
        report(panel, (occurrence){RULE_DC_IMBALANCE, .area = chip_driven_area(&panel->chip)},
               "Some pixels have had a net %.0f V s one way by refresh %s of this run. They take "
               "on a bias that pales them and shows through later pictures. Leave unchanged pixels "
               "at 0 V, and balance each change against its reverse.",
               charge, as_number((int64_t)panel->run.refreshes).text);
    }
}

/* Only the end of a run can tell, since shelf labels draw their colour in a second refresh. */
void check_skipped_colour(epdemu *panel)
{
    bool has_colour = panel->info.inks & (1 << EPDEMU_INK_RED | 1 << EPDEMU_INK_YELLOW);
    bool waits = has_colour && panel->run.colour_waits && panel->run.refreshes > 0;
    int64_t pixels = waits ? chip_skipped_red(&panel->chip) : 0;
    if (pixels > 0) {
        panel->run.colour_waits = false;
        report(panel, (occurrence){RULE_COLOUR_SKIPPED, .area = chip_driven_area(&panel->chip)},
               "DTM2 (13) asked for colour on %s pixel%s, but the last refresh ran with KWR set, "
               "which leaves the colour stage out. The glass has black, white or grey there. "
               "Unless the run was stopped before a second refresh, clear KWR, bit 4 of PSR (00).",
               as_number(pixels).text, pixels == 1 ? "" : "s");
    }
}

void check_booster(epdemu *panel)
{
    run_state *run = &panel->run;
    int64_t now = panel->chip.now;
    if (run->booster_idle_since == NEVER || now - run->booster_idle_since <= BOOSTER_PATIENCE_NS) {
        return;
    }
    bool first = run->booster_counted_to == NEVER;
    int64_t more = now - (first ? run->booster_idle_since : run->booster_counted_to);
    run->booster_counted_to = now;
    if (chip_high_voltage(&panel->chip)) {
        report(panel, (occurrence){RULE_BOOSTER_LEFT_ON, .amount = more, .continues = !first},
               "High voltage stayed on for " AMOUNT_TIME " with no refresh, from %s on. The "
               "picture is right, but the booster draws %g mA and wears the film. Send POF (02) "
               "after each refresh.",
               as_time(run->booster_idle_since).text, panel->spec->on_ma);
    }
}
