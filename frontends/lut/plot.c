/* A waveform as SVG: for each LUT its volts on the left, and the lightness that results on the
 * right. */
#include "lut.h"

#include "escape.h"
#include "units.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 3000, MOST_LIGHTNESS = 80 };
enum { TOP = 30, ROW = 84, HEIGHT = 70, WIDTH = 370, VOLTS_X = 190, LIGHTNESS_X = 606, FOOT = 36 };

/* For each ink that a pixel starts as. */
static const char *const ink_strokes[] = {"#a3a9b3", "#16181d", "#d0342c", "#d9a800"};

void write_plot_head(FILE *out, const char *file, const char *panel, int height)
{
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" font-family=\"Inter, sans-serif\" font-size=\"11\" "
            "fill=\"#5b6370\" stroke=\"none\">\n<rect width=\"100%%\" height=\"100%%\" "
            "fill=\"#fff\"/>\n"
            "<text x=\"24\" y=\"34\" font-size=\"18\" font-weight=\"bold\" fill=\"#16181d\">",
            PLOT_WIDTH, height, PLOT_WIDTH, height);
    write_xml_text(out, file);
    fputs(" on ", out);
    write_xml_text(out, panel);
    fputs("</text>\n", out);
}

static void write_frame(FILE *out, int x, const char *top, const char *bottom)
{
    fprintf(out, "<rect x=\"%d\" width=\"%d\" height=\"%d\" fill=\"#f5f6f8\"/>\n", x, WIDTH,
            HEIGHT);
    fprintf(out, "<text x=\"%d\" y=\"10\" text-anchor=\"end\">%s</text>\n", x - 5, top);
    fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>\n", x - 5, HEIGHT - 1,
            bottom);
}

static void write_volts(FILE *out, const float *volts, float peak)
{
    char top[24], bottom[24];
    snprintf(top, sizeof top, "+%.3g", peak);
    snprintf(bottom, sizeof bottom, "-%.3g", peak);
    write_frame(out, VOLTS_X, top, bottom);
    fprintf(out, "<path fill=\"#cfe0f7\" stroke=\"#2563c4\" stroke-width=\"0.8\" d=\"M%d %d",
            VOLTS_X, HEIGHT / 2);
    for (int i = 0; i < SAMPLES; i++) {
        if (i == 0 || volts[i] != volts[i - 1]) {
            fprintf(out, "H%.2fV%.1f", VOLTS_X + (double)WIDTH * i / SAMPLES,
                    (HEIGHT - (HEIGHT - 10) * volts[i] / peak) / 2);
        }
    }
    fprintf(out, "H%dV%d\"/>\n", VOLTS_X + WIDTH, HEIGHT / 2);
}

static void write_lightness(FILE *out, const float *lightness, epdemu_ink from)
{
    fprintf(out,
            "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" "
            "stroke-linejoin=\"round\" points=\"",
            ink_strokes[from], from == EPDEMU_INK_BLACK ? "1" : "1.6");
    /* A point goes in where the curve has strayed from the line that it left the last one on. */
    for (int i = 0, last = 0; i < SAMPLES; i++) {
        float slope = lightness[last + (last + 1 < SAMPLES)] - lightness[last];
        if (i == 0 || i == SAMPLES - 1 ||
            fabsf(lightness[i + 1] - lightness[last] - slope * (float)(i + 1 - last)) > 1) {
            fprintf(out, "%.1f,%.1f ", LIGHTNESS_X + (double)WIDTH * (i + 1) / SAMPLES,
                    HEIGHT * (1 - fminf(lightness[i] / MOST_LIGHTNESS, 1)));
            last = i;
        }
    }
    fputs("\"/>\n", out);
}

static void write_name(FILE *out, const epdemu_lut *lut)
{
    fputs("<text x=\"24\" y=\"24\" font-size=\"13\" font-weight=\"bold\" fill=\"#16181d\">", out);
    write_xml_text(out, lut->name);
    fputs("</text>\n<text x=\"24\" y=\"40\">", out);
    write_xml_text(out, lut->title);
    fprintf(out, "</text>\n<text x=\"24\" y=\"56\">net %+.2f V s</text>\n",
            fabs(lut->net_vs) < 0.005 ? 0 : lut->net_vs);
}

static void write_key(FILE *out, epdemu *panel)
{
    fprintf(out, "<text x=\"%d\" y=\"%d\">Volts on the line</text>\n", VOLTS_X, TOP - 8);
    fprintf(out, "<text x=\"%d\" y=\"%d\">Lightness L* at %g C, from</text>\n", LIGHTNESS_X,
            TOP - 8, epdemu_get(panel, EPDEMU_TEMPERATURE));
    int x = LIGHTNESS_X + 170;
    for (epdemu_ink ink = EPDEMU_INK_WHITE; ink <= EPDEMU_INK_YELLOW; ink++) {
        if (epdemu_get_info(panel)->inks >> ink & 1) {
            fprintf(out, "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"3\" fill=\"%s\"/>", x,
                    TOP - 13, ink_strokes[ink]);
            fprintf(out, "<text x=\"%d\" y=\"%d\">%s</text>\n", x + 19, TOP - 8, ink_name(ink));
            x += 66;
        }
    }
}

static void write_axis(FILE *out, int x, int y, int64_t length_ns)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    for (int i = 0; i < 3; i++) {
        fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n", x + WIDTH * i / 2, y,
                anchors[i], i ? format_time(length_ns / 2 * i).text : "0");
    }
}

static float peak_volts(epdemu *panel, int luts)
{
    double peak = 1;
    const epdemu_phase *phase;
    for (int lut = 0; lut < luts; lut++) {
        for (int i = 0; (phase = epdemu_get_phase(panel, lut, i)); i++) {
            peak = phase->frames > 0 ? fmax(peak, fabs(phase->volts)) : peak;
        }
    }
    return (float)peak;
}

int write_plot(FILE *out, epdemu *panel)
{
    epdemu_waveform wave = *epdemu_get_waveform(panel);
    float *samples = calloc(SAMPLES, sizeof *samples), peak = peak_volts(panel, wave.luts);
    if (!samples) {
        return -1;
    }
    write_key(out, panel);
    int y = TOP;
    for (int lut = 0; lut < wave.luts; lut++) {
        if (!lut_is_shown(panel, lut)) {
            continue;
        }
        fprintf(out, "<g transform=\"translate(0 %d)\">\n", y);
        write_name(out, epdemu_get_lut(panel, lut));
        epdemu_trace_lut(panel, lut, EPDEMU_INK_WHITE, SAMPLES, samples, NULL);
        write_volts(out, samples, peak);
        if (lut > 0) {
            write_frame(out, LIGHTNESS_X, "80", "0");
        }
        /* Curves that have met show as the last two drawn, which are of no colour. */
        static const epdemu_ink order[] = {EPDEMU_INK_YELLOW, EPDEMU_INK_RED, EPDEMU_INK_WHITE,
                                           EPDEMU_INK_BLACK};
        for (size_t i = 0; lut > 0 && i < sizeof order / sizeof *order; i++) {
            epdemu_ink ink = order[i];
            if ((epdemu_get_info(panel)->inks >> ink & 1) &&
                epdemu_trace_lut(panel, lut, ink, SAMPLES, NULL, samples)) {
                write_lightness(out, samples, ink);
            }
        }
        fputs("</g>\n", out);
        y += ROW;
    }
    write_axis(out, VOLTS_X, y + 2, wave.length_ns);
    write_axis(out, LIGHTNESS_X, y + 2, wave.length_ns);
    free(samples);
    return y + FOOT;
}
