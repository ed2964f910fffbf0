#include "parts.h"

#include <math.h>

enum {
    HEADER_HEIGHT = 52,
    TIMELINE_HEIGHT = 104,
    SIDE_WIDTH = 340,
    CHIP_WIDTH = 250,
    INSTRUMENT_HEIGHT = 196,
    INSPECTOR_HEIGHT = 372,
    /* Below these, instruments give way to the glass. */
    WIDTH_FOR_SIDE = 880,
    HEIGHT_FOR_INSTRUMENTS = 440,
    WIDTH_FOR_MIDDLE = 316,
};
enum { ALL_LISTS = (1 << LIST_COUNT) - 1 };

point best_window_size(const epdemu_info *info)
{
    return info->width > 640 || info->height > 400 ? (point){1280, 936} : (point){1280, 860};
}

static box take_right(box *area, float width)
{
    box strip = cut_right(area, width);
    cut_right(area, GAP);
    return strip;
}

static box take_bottom(box *area, float height)
{
    box strip = cut_bottom(area, height);
    cut_bottom(area, GAP);
    return strip;
}

static void draw_side(app *ui, box side, unsigned lists)
{
    float inspector = clamp(side.h * 0.58f, 290, INSPECTOR_HEIGHT);
    if (side.h - inspector > 110) {
        draw_lists(ui, take_bottom(&side, side.h - inspector - GAP), lists);
    }
    draw_inspector(ui, side);
}

/* A wide glass has the instruments under it. Returns the stage. */
static box draw_under(app *ui, box area)
{
    if (area.h >= HEIGHT_FOR_INSTRUMENTS) {
        box row = take_bottom(&area, clamp(area.h * 0.25f, INSTRUMENT_HEIGHT, 300));
        draw_chip(ui, take_right(&row, CHIP_WIDTH));
        draw_scope(ui, row);
    }
    return area;
}

/* A tall glass has them beside it, with room for the registers if `roomy`. */
static void draw_beside(app *ui, box area, bool roomy)
{
    if (roomy) {
        draw_lists(ui, take_bottom(&area, floorf((area.h - INSTRUMENT_HEIGHT) * 0.42f)),
                   1 << LIST_REGISTERS);
    }
    draw_chip(ui, take_bottom(&area, area.w >= 440 ? 124 : INSTRUMENT_HEIGHT));
    draw_scope(ui, area);
}

static box draw_instruments(app *ui, box area)
{
    box side = area.w >= WIDTH_FOR_SIDE ? take_right(&area, SIDE_WIDTH) : (box){0};
    box above = area, left = area;
    cut_bottom(&above, INSTRUMENT_HEIGHT + GAP);
    cut_right(&left, WIDTH_FOR_MIDDLE + GAP);
    float zoom = stage_fit(ui, left);
    bool beside = area.h >= 400 && zoom > stage_fit(ui, above), roomy = beside && area.h >= 600;
    if (beside) {
        float wanted = ceilf(fmaxf(stage_extent(ui, zoom).x + 40, area.w * 0.42f));
        draw_beside(ui, take_right(&area, area.w - fminf(wanted, left.w) - GAP), roomy);
    } else {
        area = draw_under(ui, area);
    }
    if (side.w > 0) {
        draw_side(ui, side, roomy ? ALL_LISTS & ~(1 << LIST_REGISTERS) : ALL_LISTS);
    }
    return area;
}

void draw_window(app *ui)
{
    canvas *page = &ui->page;
    page->clip = (pixel_box){0, 0, page->width, page->height};
    ui->spot_count = 0;
    box area = {0, 0, page->width / page->scale, page->height / page->scale};
    fill(page, area, BACKDROP);
    area = inset(area, GAP, 0);
    draw_header(ui, cut_top(&area, HEADER_HEIGHT));
    cut_bottom(&area, GAP);

    box foot = card(ui, take_bottom(&area, TIMELINE_HEIGHT));
    draw_transport(ui, cut_left(&foot, 212));
    cut_left(&foot, PADDING + 4);
    draw_timeline(ui, foot);

    box stage = ui->glass_only ? area : draw_instruments(ui, area);
    draw_stage(ui, stage);
    draw_overlays(ui, stage);
}
