/* The glass with its border, and the marks and the legend on it. */
#include "parts.h"

#include <math.h>

enum { LEGEND_HEIGHT = 28, MARGIN = 6, BEZEL = 6 }; /* units */
enum { BORDER = 3 };                                /* panel pixels */
enum { BEZEL_COLOUR = 0xa9aaa6, LEAST_ZOOM_FOR_GRID = 10 };

static const float zooms[] = {0.25f, 0.5f, 0.75f, 1, 1.5f, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};
enum { ZOOMS = sizeof zooms / sizeof *zooms };

/* Where the turned picture lies, in units. Its corner is on a screen pixel. */
typedef struct {
    box glass;
    float zoom;
    float cell; /* units to a panel pixel */
} placement;

static point turned_size(const app *ui)
{
    const epdemu_info *info = epdemu_get_info(shown_panel(ui));
    return ui->stage.turns & 1 ? (point){info->height, info->width}
                               : (point){info->width, info->height};
}

/* Turns a place in a picture of `size` clockwise. */
static point turned(point place, point size, int turns)
{
    for (int i = 0; i < (turns & 3); i++) {
        place = (point){size.y - place.y, place.x};
        size = (point){size.y, size.x};
    }
    return place;
}

point stage_extent(const app *ui, float zoom)
{
    point size = turned_size(ui);
    float cell = zoom / ui->page.scale, around = 2 * (BORDER * cell + BEZEL + MARGIN);
    return (point){size.x * cell + around, size.y * cell + around + LEGEND_HEIGHT};
}

float stage_fit(const app *ui, box area)
{
    point fixed = stage_extent(ui, 0), one = stage_extent(ui, 1);
    float zoom =
        fminf((area.w - fixed.x) / (one.x - fixed.x), (area.h - fixed.y) / (one.y - fixed.y));
    /* A whole number keeps every pixel the same size, which is worth some empty room. */
    return floorf(zoom) >= 0.74f * zoom && zoom >= 1 ? floorf(zoom) : fmaxf(zoom, 0.05f);
}

static box viewport(const app *ui)
{
    box area = ui->stage.area;
    cut_bottom(&area, LEGEND_HEIGHT);
    return area;
}

static placement place_glass(const app *ui)
{
    const stage_state *stage = &ui->stage;
    point size = turned_size(ui), centre = middle(viewport(ui));
    point focus = stage->zoom > 0 ? stage->focus : (point){size.x / 2, size.y / 2};
    float zoom = stage->zoom > 0 ? stage->zoom : stage_fit(ui, stage->area);
    float scale = ui->page.scale, cell = zoom / scale;
    box glass = {roundf((centre.x - focus.x * cell) * scale) / scale,
                 roundf((centre.y - focus.y * cell) * scale) / scale, size.x * cell, size.y * cell};
    return (placement){glass, zoom, cell};
}

static point in_picture(placement at, point place)
{
    return (point){(place.x - at.glass.x) / at.cell, (place.y - at.glass.y) / at.cell};
}

/* Where a rectangle of the panel's pixels lies on the screen. */
static box on_screen(const app *ui, placement at, box pixels)
{
    const epdemu_info *info = epdemu_get_info(shown_panel(ui));
    point size = {info->width, info->height};
    point a = turned((point){pixels.x, pixels.y}, size, ui->stage.turns);
    point b = turned((point){pixels.x + pixels.w, pixels.y + pixels.h}, size, ui->stage.turns);
    return (box){at.glass.x + fminf(a.x, b.x) * at.cell, at.glass.y + fminf(a.y, b.y) * at.cell,
                 fabsf(a.x - b.x) * at.cell, fabsf(a.y - b.y) * at.cell};
}

/* ---- Moving about ---------------------------------------------------------------------------- */

static void look_at(app *ui, float zoom, point focus)
{
    point size = turned_size(ui);
    ui->stage.zoom = zoom;
    ui->stage.focus = (point){clamp(focus.x, 0, size.x), clamp(focus.y, 0, size.y)};
}

void stage_zoom(app *ui, float zoom, point about)
{
    point centre = middle(viewport(ui));
    about = contains(ui->stage.area, about) ? about : centre;
    point fixed = in_picture(place_glass(ui), about);
    float cell = zoom / ui->page.scale;
    look_at(ui, zoom,
            (point){fixed.x + (centre.x - about.x) / cell, fixed.y + (centre.y - about.y) / cell});
}

void stage_zoom_step(app *ui, int direction, point about)
{
    float now = place_glass(ui).zoom;
    for (int i = 0; i < ZOOMS; i++) {
        float zoom = zooms[direction > 0 ? i : ZOOMS - 1 - i];
        if (direction > 0 ? zoom > now * 1.05f : zoom < now / 1.05f) {
            stage_zoom(ui, zoom, about);
            return;
        }
    }
}

void stage_pan(app *ui, float x, float y)
{
    placement at = place_glass(ui);
    point focus = ui->stage.zoom > 0 ? ui->stage.focus : in_picture(at, middle(at.glass));
    look_at(ui, at.zoom, (point){focus.x - x / at.cell, focus.y - y / at.cell});
}

void stage_rotate(app *ui, int turns)
{
    ui->stage.focus = turned(ui->stage.focus, turned_size(ui), turns);
    ui->stage.turns = (ui->stage.turns + turns) & 3;
}

void stage_pick(app *ui, point place)
{
    placement at = place_glass(ui);
    float rim = BORDER * at.cell + BEZEL;
    ui->stage.picked = contains(inset(at.glass, -rim, -rim), place);
    if (!ui->stage.picked) {
        return;
    }
    point pixel = turned(in_picture(at, place), turned_size(ui), -ui->stage.turns);
    bool border = !contains(at.glass, place);
    ui->stage.pick_x = border ? -1 : (int)pixel.x;
    ui->stage.pick_y = border ? -1 : (int)pixel.y;
}

void stage_move_pick(app *ui, int direction)
{
    static const int steps[][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const epdemu_info *info = epdemu_get_info(shown_panel(ui));
    const int *step = steps[(direction - ui->stage.turns) & 3];
    ui->stage.pick_x = (int)clamp(ui->stage.pick_x + step[0], 0, info->width - 1);
    ui->stage.pick_y = (int)clamp(ui->stage.pick_y + step[1], 0, info->height - 1);
    ui->stage.picked = true;
}

point stage_pick_place(const app *ui)
{
    return middle(on_screen(ui, place_glass(ui), (box){ui->stage.pick_x, ui->stage.pick_y, 1, 1}));
}

/* ---- Drawing --------------------------------------------------------------------------------- */

static void draw_glass(app *ui, placement at)
{
    canvas *page = &ui->page;
    bool paper = ui->stage.view == VIEW_GLASS;
    float width = roundf(BORDER * at.zoom) / page->scale;
    box border = inset(at.glass, -width, -width), bezel = inset(border, -BEZEL, -BEZEL);
    fill_rounded(page, bezel, 5, paper ? BEZEL_COLOUR : HOVERED);
    outline(page, border, width, paper ? epdemu_get_pixel(shown_panel(ui), -1, -1)->rgb : WELL);
    draw_bitmap(page, ui->stage.image.picture, (int)lroundf(at.glass.x * page->scale),
                (int)lroundf(at.glass.y * page->scale), at.zoom);
    if (at.cell < LEAST_ZOOM_FOR_GRID) {
        return;
    }
    colour grid = fade(0x808080, 0.22f);
    for (int x = 1; x < ui->stage.image.picture.width; x++) {
        fill(page, (box){at.glass.x + x * at.cell, at.glass.y, 1 / page->scale, at.glass.h}, grid);
    }
    for (int y = 1; y < ui->stage.image.picture.height; y++) {
        fill(page, (box){at.glass.x, at.glass.y + y * at.cell, at.glass.w, 1 / page->scale}, grid);
    }
}

static void draw_pick(app *ui, placement at)
{
    canvas *page = &ui->page;
    if (ui->stage.pick_x < 0) {
        float rim = BORDER * at.cell + 2;
        outline(page, inset(at.glass, -rim, -rim), 2, ACCENT);
        return;
    }
    point centre = stage_pick_place(ui);
    float top = at.glass.y - BORDER * at.cell, left = at.glass.x - BORDER * at.cell;
    triangle(page, (point){centre.x - 5, top - 9}, (point){centre.x + 5, top - 9},
             (point){centre.x, top - 1}, ACCENT);
    triangle(page, (point){left - 9, centre.y - 5}, (point){left - 9, centre.y + 5},
             (point){left - 1, centre.y}, ACCENT);
    if (ui->stage.picked) {
        float radius = fmaxf(9, at.cell * 0.71f + 6);
        ring(page, centre, radius + 1, 4, fade(0, 0.6f));
        ring(page, centre, radius, 2, ACCENT);
    }
}

static void draw_finding(app *ui, placement at)
{
    const wire_finding *finding = &shown_history(ui)->findings[ui->finding];
    if (finding->width > 0) {
        box area =
            on_screen(ui, at, (box){finding->x, finding->y, finding->width, finding->height});
        fill(&ui->page, area, fade(severity_colour(finding), 0.22f));
        outline(&ui->page, inset(area, -3, -3), 1, BACKDROP);
        outline(&ui->page, inset(area, -2, -2), 2, severity_colour(finding));
    }
}

static void draw_scale(app *ui, box *strip)
{
    const view_kind *kind = &view_kinds[ui->stage.view];
    float limit = ui->stage.image.limit, least = kind->unit ? -1 : 0;
    cut_left(strip, label(ui, *strip, PEN(SMALL, DIM), "%g", kind->unit ? -limit : 0) + 6);
    int steps = kind->unit ? 45 : (int)limit + 1;
    box bar =
        centred(cut_left(strip, kind->unit ? 90 : 12 * steps), kind->unit ? 90 : 12 * steps, 10);
    outline(&ui->page, inset(bar, -1, -1), 1, HOVERED);
    for (int i = 0; i < steps; i++) {
        fill(&ui->page, cut_left(&bar, bar.w / (steps - i)),
             view_colour(ui->stage.view, least + (1 - least) * i / (steps - 1)));
    }
    cut_left(strip, 6);
    float width = kind->unit ? label(ui, *strip, PEN(SMALL, DIM), "+%g %s", limit, kind->unit)
                             : label(ui, *strip, PEN(SMALL, DIM), "%g", limit);
    cut_left(strip, width + 16);
}

static void draw_legend(app *ui, box strip, placement at)
{
    cut_right(&strip, label(ui, strip, PEN_RIGHT(SMALL, DIM), "%.0f%%", at.zoom * 100) + 12);
    const char *words = "Click a pixel to inspect it";
    if (ui->stage.view != VIEW_GLASS) {
        draw_scale(ui, &strip);
        words = view_kinds[ui->stage.view].meaning;
    } else if (ui->stage.picked) {
        words = "Scroll to zoom, drag to pan";
    }
    if (fonts_width(ui->type, SMALL, words) <= strip.w) {
        label(ui, strip, PEN(SMALL, FAINT), "%s", words);
    }
}

void draw_stage(app *ui, box area)
{
    stage_state *stage = &ui->stage;
    stage->area = area;
    fill_rounded(&ui->page, area, RADIUS, WELL);
    if (!view_update(&stage->image, ui->head.run->shown, stage->view, stage->turns)) {
        placeholder(ui, area, "There is not enough memory to show the glass.");
        return;
    }
    placement at = place_glass(ui);
    add_hotspot(ui, area, ON_GLASS, 0, "");
    pixel_box clip = canvas_clip(&ui->page, inset(viewport(ui), 2, 2));
    draw_glass(ui, at);
    if (ui->finding >= 0) {
        draw_finding(ui, at);
    }
    if (!ui->glass_only) {
        draw_pick(ui, at);
    }
    ui->page.clip = clip;
    draw_legend(ui, inset(cut_bottom(&area, LEGEND_HEIGHT), PADDING, 0), at);
}
