/* A waveform in words and numbers. */
#include "lut.h"

#include "units.h"

#include <inttypes.h>
#include <math.h>

/* Of a LUT's whole drive: what is left by a frame more or less in a long waveform. */
#define BALANCE_TOLERANCE 0.02

const char *ink_name(epdemu_ink ink)
{
    static const char *const names[] = {"white", "black", "red", "yellow"};
    return names[ink];
}

caption waveform_caption(epdemu *panel)
{
    const epdemu_waveform *wave = epdemu_get_waveform(panel);
    char bounds[48] = "", range[96] = "";
    if (isfinite(wave->from_c) && isfinite(wave->to_c)) {
        snprintf(bounds, sizeof bounds, ", %g to %g C", wave->from_c, wave->to_c);
    } else if (isfinite(wave->to_c)) {
        snprintf(bounds, sizeof bounds, ", up to %g C", wave->to_c);
    } else if (isfinite(wave->from_c)) {
        snprintf(bounds, sizeof bounds, ", over %g C", wave->from_c);
    }
    if (wave->range >= 0) {
        snprintf(range, sizeof range, ", range %d of %d%s", wave->range + 1, wave->ranges, bounds);
    }
    caption out;
    int length = snprintf(out.text, sizeof out.text, "%.16s%s%s", wave->source,
                          wave->stand_in ? " (stand-in)" : "", range);
    snprintf(out.text + length, sizeof out.text - length, ": %" PRIu64 " frames at %.4g Hz, %s",
             wave->frames, wave->frame_rate_hz, format_time(wave->length_ns).text);
    return out;
}

bool lut_is_shown(epdemu *panel, int lut)
{
    const epdemu_lut *part = epdemu_get_lut(panel, lut);
    return part->frames > 0 || part->pixels > 0;
}

static void write_phases(FILE *out, epdemu *panel, int lut)
{
    epdemu_phase last = {.group = -1, .state_repeats = 1};
    const epdemu_phase *phase;
    for (int i = 0; (phase = epdemu_get_phase(panel, lut, i)); i++) {
        if (phase->frames == 0) {
            continue;
        }
        bool new_group = phase->group != last.group;
        bool new_state = new_group || phase->state != last.state;
        fputs(new_state && last.state_repeats != 1 ? ")" : "", out);
        if (new_group) {
            fprintf(out, "%s    group %2d, %3d x: ", last.group < 0 ? "" : "\n", phase->group + 1,
                    phase->group_repeats);
        } else {
            fputs(", ", out);
        }
        if (new_state && phase->state_repeats != 1) {
            fprintf(out, "%d x (", phase->state_repeats);
        }
        if (phase->floating) {
            fprintf(out, "floating for %" PRIu64, phase->frames);
        } else {
            fprintf(out, phase->volts == 0 ? "%.0f V for %" PRIu64 : "%+.4g V for %" PRIu64,
                    phase->volts + 0.0, phase->frames);
        }
        last = *phase;
    }
    if (last.group >= 0) {
        fputs(last.state_repeats != 1 ? ")\n" : "\n", out);
    }
}

static void write_outcome(FILE *out, epdemu *panel, int lut)
{
    fputs("    ends at L*", out);
    const char *separator = "";
    for (epdemu_ink ink = EPDEMU_INK_WHITE; ink <= EPDEMU_INK_YELLOW; ink++) {
        float lightness;
        if ((epdemu_get_info(panel)->inks >> ink & 1) &&
            epdemu_trace_lut(panel, lut, ink, 1, NULL, &lightness)) {
            fprintf(out, "%s %.1f from %s", separator, lightness, ink_name(ink));
            separator = ",";
        }
    }
    fprintf(out, ", at %g C\n", epdemu_get(panel, EPDEMU_TEMPERATURE));
}

static const char *verdict(const epdemu_lut *lut)
{
    if (lut->total_vs == 0) {
        return "no drive";
    }
    if (fabs(lut->net_vs) <= BALANCE_TOLERANCE * lut->total_vs) {
        return "DC-balanced";
    }
    return lut->net_vs > 0 ? "unbalanced towards black" : "unbalanced towards white";
}

void write_table(FILE *out, epdemu *panel)
{
    int luts = epdemu_get_waveform(panel)->luts;
    for (int i = 0; i < luts; i++) {
        if (!lut_is_shown(panel, i)) {
            continue;
        }
        epdemu_lut lut = *epdemu_get_lut(panel, i);
        fprintf(out, "  %s, %s: %" PRIu64 " frames, net %+.2f V s of %.2f", lut.name, lut.title,
                lut.frames, fabs(lut.net_vs) < 0.005 ? 0 : lut.net_vs, lut.total_vs);
        if (i > 0) {
            fprintf(out, ", %s", verdict(&lut));
        }
        fputc('\n', out);
        write_phases(out, panel, i);
        if (i > 0) {
            write_outcome(out, panel, i);
        }
    }
}
