/* The whole run from left to right: commands, BUSY, findings and the playhead. */
#include "parts.h"
#include "units.h"

#include <math.h>
#include <string.h>

enum { NAMES_WIDTH = 44, RULER_HEIGHT = 28, LANE_HEIGHT = 26, LEAST_TICK_GAP = 76 };
#define LEAST_SPAN (10 * EPDEMU_MICROSECOND)

static int64_t round_up(double ns)
{
    static const int64_t clock_steps[] = {15, 30, 60, 120, 300, 600, 900, 1800, 3600};
    static const int decimal_steps[] = {1, 2, 5, 10};
    for (size_t i = 0; ns > 1e10 && i < sizeof clock_steps / sizeof *clock_steps; i++) {
        if ((double)(clock_steps[i] * EPDEMU_SECOND) >= ns) {
            return clock_steps[i] * EPDEMU_SECOND;
        }
    }
    double unit = ns > 1e10 ? 3600e9 : 1, power = unit * pow(10, floor(log10(fmax(ns / unit, 1))));
    int step = 0;
    while (step < 3 && decimal_steps[step] * power < ns) {
        step++;
    }
    return (int64_t)fmin(decimal_steps[step] * power, (double)EPDEMU_TIME_LIMIT);
}

/* While the run goes on, the span grows in leaps, so that the picture mostly keeps still. */
static int64_t whole_span(const history *past)
{
    int64_t end_ns = past->horizon_ns;
    if (past->ended) {
        return end_ns - past->start_ns > LEAST_SPAN ? end_ns - past->start_ns : LEAST_SPAN;
    }
    if (past->busy.count > 0) {
        int64_t foreseen_ns = history_busy(past, past->busy.count - 1).end_ns;
        end_ns = foreseen_ns != EPDEMU_NEVER && foreseen_ns > end_ns ? foreseen_ns : end_ns;
    }
    int64_t span = 2 * EPDEMU_SECOND;
    while (span < end_ns - past->start_ns) {
        span += span / 2;
    }
    return span < EPDEMU_TIME_LIMIT ? span : EPDEMU_TIME_LIMIT;
}

static void choose_span(app *ui)
{
    timeline_state *view = &ui->timeline;
    const history *past = shown_history(ui);
    int64_t whole = whole_span(past), now = player_time(&ui->head);
    view->zoomed &= view->span_ns < whole;
    if (!view->zoomed) {
        view->span_ns = whole;
    } else if (now != view->followed_ns &&
               (now < view->from_ns || now - view->from_ns > view->span_ns)) {
        view->from_ns = now - view->span_ns / 8;
    }
    view->followed_ns = now;
    int64_t latest = past->start_ns + (whole - view->span_ns);
    view->from_ns = view->from_ns < latest ? view->from_ns : latest;
    view->from_ns = view->from_ns > past->start_ns ? view->from_ns : past->start_ns;
}

int64_t timeline_time_at(const app *ui, box plot, float x)
{
    double share = clamp((x - plot.x) / plot.w, 0, 1);
    return (int64_t)fmin((double)ui->timeline.from_ns + share * (double)ui->timeline.span_ns,
                         (double)EPDEMU_TIME_LIMIT);
}

void timeline_zoom(app *ui, box plot, float x, float notches)
{
    timeline_state *view = &ui->timeline;
    int64_t fixed = timeline_time_at(ui, plot, x);
    double span = fmax((double)view->span_ns * pow(0.6, notches), LEAST_SPAN);
    view->span_ns = (int64_t)fmin(span, (double)EPDEMU_TIME_LIMIT);
    view->from_ns = fixed - (int64_t)((double)view->span_ns * clamp((x - plot.x) / plot.w, 0, 1));
    view->zoomed = true;
}

static float x_of(const app *ui, box plot, int64_t time_ns)
{
    double share = ((double)time_ns - (double)ui->timeline.from_ns) / (double)ui->timeline.span_ns;
    return plot.x + (float)fmax(-0.1, fmin(share, 1.1)) * plot.w;
}

static void draw_ruler(app *ui, box ruler)
{
    static const struct {
        int64_t ns;
        const char *name;
    } units[] = {{3600 * EPDEMU_SECOND, "h"},
                 {60 * EPDEMU_SECOND, "min"},
                 {EPDEMU_SECOND, "s"},
                 {EPDEMU_MILLISECOND, "ms"},
                 {EPDEMU_MICROSECOND, "µs"}};
    const timeline_state *view = &ui->timeline;
    int64_t step =
        round_up((double)view->span_ns * LEAST_TICK_GAP / fmaxf(ruler.w, LEAST_TICK_GAP));
    int unit = 0;
    while (unit < 4 && (unit < 2 ? step % units[unit].ns != 0
                                 : view->from_ns + view->span_ns / 2 < units[unit].ns / 2)) {
        unit++;
    }
    float free_x = ruler.x;
    for (int64_t tick = (view->from_ns + step - 1) / step;
         tick <= (view->from_ns + (view->span_ns - 1)) / step; tick++) {
        float x = x_of(ui, ruler, tick * step);
        fill(&ui->page, (box){x, ruler.y + 10, 1, ruler.h - 10}, HOVERED);
        char text[40];
        snprintf(text, sizeof text, "%.13g %s", (double)(tick * step) / (double)units[unit].ns,
                 units[unit].name);
        float width = fonts_width(ui->type, SMALL, text);
        if (x >= free_x && x + 5 + width < ruler.x + ruler.w) {
            label(ui, (box){x + 5, ruler.y + 6, width, 18}, PEN(SMALL, FAINT), "%s", text);
            free_x = x + width + 10;
        }
    }
}

/* The next record that does not fall on the same screen pixel as the one that begins at `x`. */
static int64_t next_visible(const app *ui, box lane, const track *records, int64_t index, float x)
{
    int64_t next = track_before(records, timeline_time_at(ui, lane, x + 1 / ui->page.scale));
    return next > index ? next : index + 1;
}

static int64_t first_visible(const app *ui, const track *records)
{
    int64_t before = track_before(records, ui->timeline.from_ns);
    return before > 0 ? before - 1 : 0;
}

static void draw_block(app *ui, box block, colour paint, const char *name, const char *more)
{
    bool wide = block.w > 6;
    fill_rounded(&ui->page, block, wide ? 3 : 0, wide ? mix(CARD, paint, 110) : paint);
    if (block.w < 24) {
        return;
    }
    box words = inset(block, 5, 0);
    if (fonts_width(ui->type, SMALL, name) <= words.w) {
        cut_left(&words, 7 + label(ui, words, PEN(SMALL, TEXT), "%s", name));
        if (fonts_width(ui->type, SMALL, more) <= words.w) {
            label(ui, words, PEN(SMALL, mix(paint, TEXT, 150)), "%s", more);
        }
    }
}

static box block_of(const app *ui, box lane, int64_t start_ns, int64_t end_ns)
{
    float x = fmaxf(x_of(ui, lane, start_ns), lane.x), end = x_of(ui, lane, end_ns);
    return (box){x, lane.y, end < lane.x ? 0 : fmaxf(end - x - 1, 1.5f), lane.h};
}

static void draw_commands(app *ui, box lane)
{
    const history *past = shown_history(ui);
    for (int64_t i = first_visible(ui, &past->commands); i < past->commands.count;) {
        wire_command command = history_command(past, i);
        box block = block_of(ui, lane, command.start_ns, command.end_ns);
        if (block.x > lane.x + lane.w) {
            break;
        }
        colour paint = command.dropped ? BAD : command.read ? ACCENT : DIM;
        draw_block(ui, block, paint, command.read ? "read" : command.name, command.text);
        i = block.x + 1 >= lane.x + lane.w ? past->commands.count
                                           : next_visible(ui, lane, &past->commands, i, block.x);
    }
}

static void draw_busy(app *ui, box lane)
{
    const history *past = shown_history(ui);
    for (int64_t i = first_visible(ui, &past->busy); i < past->busy.count;) {
        wire_busy period = history_busy(past, i);
        bool endless = period.end_ns == EPDEMU_NEVER;
        box block = block_of(ui, lane, period.start_ns, endless ? past->horizon_ns : period.end_ns);
        if (block.x > lane.x + lane.w) {
            break;
        }
        draw_block(ui, block, strcmp(period.cause, "refresh") == 0 ? VIOLET : FAINT, period.cause,
                   endless ? "" : format_time(period.end_ns - period.start_ns).text);
        i = block.x + 1 >= lane.x + lane.w ? past->busy.count
                                           : next_visible(ui, lane, &past->busy, i, block.x);
    }
}

static void draw_findings(app *ui, box ruler, epdemu_severity severity)
{
    const history *past = shown_history(ui);
    for (int i = past->finding_count - 1; i >= 0; i--) {
        const wire_finding *finding = &past->findings[i];
        float x = x_of(ui, ruler, finding->time_ns), y = ruler.y + ruler.h + 2;
        if (x < ruler.x || x > ruler.x + ruler.w ||
            epdemu_find_rule(finding->rule)->severity != severity) {
            continue;
        }
        bool hovered = add_hotspot(ui, (box){x - 8, y - 9, 16, 18}, DO_FINDING, i, finding->rule);
        float radius = hovered || i == ui->finding ? 6.5f : 5;
        disc(&ui->page, (point){x, y}, radius + 2, CARD);
        disc(&ui->page, (point){x, y}, radius, severity_colour(finding));
    }
}

void draw_timeline(app *ui, box area)
{
    canvas *page = &ui->page;
    choose_span(ui);
    box names = cut_left(&area, NAMES_WIDTH), plot = area;
    add_hotspot(ui, plot, ON_TIMELINE, 0, "");
    cut_top(&names, RULER_HEIGHT + 4);
    box ruler = cut_top(&area, RULER_HEIGHT);
    draw_ruler(ui, ruler);

    cut_top(&area, 4);
    for (int busy = 0; busy < 2; busy++) {
        label(ui, cut_top(&names, LANE_HEIGHT), PEN(HEADING, DIM), busy ? "BUSY" : "BUS");
        box lane = cut_top(&area, LANE_HEIGHT);
        fill_rounded(page, lane, 4, WELL);
        pixel_box clip = canvas_clip(page, lane);
        (busy ? draw_busy : draw_commands)(ui, inset(lane, 0, 3));
        page->clip = clip;
        cut_top(&names, 4);
        cut_top(&area, 4);
    }
    float x = x_of(ui, plot, player_time(&ui->head));
    if (x >= plot.x && x <= plot.x + plot.w + 0.5f) {
        fill(page, (box){x - 1, plot.y + 10, 2, plot.h - 12}, ACCENT);
        triangle(page, (point){x - 6, plot.y + 6}, (point){x + 6, plot.y + 6},
                 (point){x, plot.y + 14}, ACCENT);
    }
    for (epdemu_severity severity = EPDEMU_NOTE; severity <= EPDEMU_ERROR; severity++) {
        draw_findings(ui, ruler, severity);
    }
}
