/* The waveform that is running or ran last: volts against time, a lane to a LUT. */
#include "parts.h"
#include "units.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES_PER_COLUMN = 4, AXIS_HEIGHT = 16, LEAST_LANE_HEIGHT = 17 };

/* A column holds the least and the most of its samples, so that a fast shake shows as a band. */
static void sample_lanes(app *ui, const epdemu_waveform *wave, int columns)
{
    scope_state *scope = &ui->scope;
    if (scope->columns == columns && scope->start_ns == wave->start_ns &&
        scope->length_ns == wave->length_ns) {
        return;
    }
    *scope = (scope_state){wave->start_ns, wave->length_ns, columns, .peak = 1};
    size_t count = (size_t)columns * SAMPLES_PER_COLUMN;
    float *volts = malloc(count * sizeof *volts);
    for (int lut = 0; volts && lut < wave->luts && lut < SCOPE_LANES; lut++) {
        if (!epdemu_trace_lut(shown_panel(ui), lut, EPDEMU_INK_WHITE, count, volts, NULL)) {
            continue;
        }
        float *low = scope->low[lut], *high = scope->high[lut];
        for (size_t i = 0; i < count; i++) {
            size_t x = i / SAMPLES_PER_COLUMN;
            bool first = i % SAMPLES_PER_COLUMN == 0;
            low[x] = first ? volts[i] : fminf(low[x], volts[i]);
            high[x] = first ? volts[i] : fmaxf(high[x], volts[i]);
            scope->peak = fmaxf(scope->peak, fabsf(volts[i]));
        }
    }
    free(volts);
}

/* The height of the peak voltage. */
static float swing(box lane)
{
    return fminf(floorf(lane.h * 0.39f), 30);
}

/* Writes the voltage of each stretch that is wide enough, across the zero line from it. */
static void draw_levels(app *ui, box lane, int lut)
{
    const float *low = ui->scope.low[lut], *high = ui->scope.high[lut];
    for (int from = 0, to; from < ui->scope.columns; from = to) {
        for (to = from + 1;
             to < ui->scope.columns && low[to] == low[from] && high[to] == low[from];) {
            to++;
        }
        box place = {lane.x + from / ui->page.scale, middle(lane).y - (low[from] > 0 ? -2 : 15),
                     (to - from) / ui->page.scale, 14};
        if (place.w >= 48 && low[from] != 0) {
            label(ui, place, PEN_CENTRE(SMALL, DIM), "%+.3g V", low[from]);
        }
    }
}

static void draw_trace(app *ui, box lane, int lut, int played)
{
    canvas *page = &ui->page;
    const float *low = ui->scope.low[lut], *high = ui->scope.high[lut];
    float pixel = 1 / page->scale, zero = roundf(middle(lane).y);
    float per_volt = swing(lane) / ui->scope.peak;
    for (int i = 0; i < ui->scope.columns; i++) {
        float x = lane.x + i * pixel, opacity = i < played ? 1 : 0.5f;
        int before = i > 0 ? i - 1 : 0;
        if (high[i] > 0) {
            fill(page, (box){x, zero - high[i] * per_volt, pixel, high[i] * per_volt},
                 fade(POSITIVE, 0.3f * opacity));
        }
        if (low[i] < 0) {
            fill(page, (box){x, zero, pixel, -low[i] * per_volt}, fade(NEGATIVE, 0.3f * opacity));
        }
        float top = fmaxf(high[i], low[before]), bottom = fminf(low[i], high[before]);
        if (top > 0) {
            fill(page,
                 (box){x, zero - top * per_volt, pixel, (top - fmaxf(bottom, 0)) * per_volt + 1},
                 fade(POSITIVE, opacity));
        }
        if (bottom < 0) {
            float from = fminf(top, 0);
            fill(page, (box){x, zero - from * per_volt, pixel, (from - bottom) * per_volt + 1},
                 fade(NEGATIVE, opacity));
        }
        if (top == 0 && bottom == 0) {
            fill(page, (box){x, zero, pixel, 1}, fade(FAINT, opacity));
        }
    }
}

static void draw_lane_name(app *ui, box area, int index, bool picked)
{
    const epdemu_lut *lut = epdemu_get_lut(shown_panel(ui), index);
    char tip[200];
    snprintf(tip, sizeof tip, "%s: %s frames, net %+.2f V·s", lut->title,
             format_count(lut->frames).text, lut->net_vs);
    add_hotspot(ui, area, DO_NOTHING, 0, tip);
    colour paint = picked ? ACCENT : index == 0 || lut->pixels > 0 ? TEXT : DIM;
    if (area.h >= 36 && area.w > 80) {
        area = centred(area, area.w, 32);
        label(ui, cut_bottom(&area, 16), PEN(SMALL, FAINT), "%s", lut->title);
    }
    label(ui, area, PEN(MONO, paint), "%s", lut->name);
}

/* Where room is short, LUTs that drive no pixel give way. */
static int choose_lanes(app *ui, const epdemu_waveform *wave, int room, int lanes[SCOPE_LANES])
{
    int count = 0, spare = room;
    bool used[SCOPE_LANES];
    int luts = wave->luts < SCOPE_LANES ? wave->luts : SCOPE_LANES;
    for (int i = 0; i < luts; i++) {
        used[i] = i == 0 || epdemu_get_lut(shown_panel(ui), i)->pixels > 0;
        spare -= used[i];
    }
    for (int i = 0; i < luts; i++) {
        if (used[i] || (epdemu_get_lut(shown_panel(ui), i)->frames > 0 && spare-- > 0)) {
            lanes[count++] = i;
        }
    }
    return count;
}

static void draw_origin(app *ui, box title, const epdemu_waveform *wave)
{
    const char *origin = wave->stand_in ? ", a stand-in" : "";
    if (title.w > 380) {
        cut_right(&title, label(ui, title, PEN_RIGHT(SMALL, DIM), "%s frames  ·  ±%.3g V",
                                format_count(wave->frames).text, ui->scope.peak));
    }
    label(ui, title, PEN(SMALL, TEXT), "from %s%s", wave->source, origin);
}

int64_t scope_time_at(const app *ui, box plot, float x)
{
    double share = clamp((x - plot.x) / plot.w, 0, 1);
    return ui->scope.start_ns + (int64_t)(share * (double)(ui->scope.length_ns - 1)) + 1;
}

static void draw_cursor(app *ui, box plot, box axis, double share)
{
    float x = plot.x + (float)share * plot.w;
    short_text length = format_time(ui->scope.length_ns);
    box mark = {clamp(x - 36, axis.x, axis.x + axis.w - 72), axis.y, 72, axis.h};
    if (share >= 1 || mark.x > axis.x + 8) {
        label(ui, axis, PEN(SMALL, FAINT), "0");
    }
    if (share >= 1 ||
        mark.x + mark.w < axis.x + axis.w - fonts_width(ui->type, SMALL, length.text)) {
        label(ui, axis, PEN_RIGHT(SMALL, FAINT), "%s", length.text);
    }
    if (share < 1) {
        fill(&ui->page, (box){x - 0.5f, plot.y, 1, plot.h}, TEXT);
        label(ui, mark, PEN_CENTRE(MONO, TEXT), "%s",
              format_time(player_time(&ui->head) - ui->scope.start_ns).text);
    }
}

void draw_scope(app *ui, box area)
{
    box inside = card(ui, area), title = card_title(ui, &inside, "WAVEFORM");
    const epdemu_waveform *latest = epdemu_get_waveform(shown_panel(ui));
    if (!latest || latest->length_ns <= 0 || latest->luts < 1) {
        placeholder(ui, inside, latest ? "The refresh had no waveform." : "No refresh yet.");
        return;
    }
    epdemu_waveform wave = *latest;
    box axis = cut_bottom(&inside, AXIS_HEIGHT);
    int lanes[SCOPE_LANES];
    int count = choose_lanes(ui, &wave, (int)(inside.h / (LEAST_LANE_HEIGHT + 5)), lanes);
    float height = inside.h / count, names = height >= 36 && inside.w > 330 ? 96 : 62;
    box plot = inside;
    cut_left(&plot, names);
    cut_left(&axis, names);
    sample_lanes(ui, &wave, (int)clamp(plot.w * ui->page.scale, 1, SCOPE_COLUMNS));
    plot.w = ui->scope.columns / ui->page.scale;
    draw_origin(ui, title, &wave);

    double share = (double)(player_time(&ui->head) - wave.start_ns) / (double)wave.length_ns;
    int picked = epdemu_get_pixel(shown_panel(ui), ui->stage.pick_x, ui->stage.pick_y)->lut;
    for (int i = 0; i < count; i++) {
        box lane = cut_top(&inside, height);
        if (lanes[i] == picked) {
            fill_rounded(&ui->page, inset(lane, -6, 0), 5, RAISED);
        }
        if (height >= LEAST_LANE_HEIGHT - 6) {
            draw_lane_name(ui, cut_left(&lane, names - 4), lanes[i], lanes[i] == picked);
        }
        lane = (box){plot.x, lane.y, plot.w, lane.h};
        draw_trace(ui, lane, lanes[i], (int)(fmin(share, 1) * ui->scope.columns));
        if (height >= 32) {
            draw_levels(ui, lane, lanes[i]);
        }
    }
    add_hotspot(ui, plot, ON_SCOPE, 0, "");
    draw_cursor(ui, plot, axis, share);
}
