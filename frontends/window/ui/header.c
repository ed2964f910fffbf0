#include "parts.h"

static bool has_view(const epdemu_info *info, view_id view)
{
    return view != VIEW_PLANE_2 || info->planes > 1;
}

static void draw_view_tabs(app *ui, box row, const epdemu_info *info)
{
    fill_rounded(&ui->page, row, RADIUS, CARD);
    row = inset(row, 3, 3);
    for (view_id view = 0; view < VIEW_COUNT; view++) {
        if (has_view(info, view)) {
            char tip[100];
            snprintf(tip, sizeof tip, "%s (%d)", view_kinds[view].meaning, view + 1);
            tab(ui, &row, view_kinds[view].name, view == ui->stage.view, DO_VIEW, view, tip);
        }
    }
}

static void draw_name(app *ui, box area, const epdemu_info *info)
{
    cut_left(&area, 6);
    area = centred(area, area.w, 38);
    label(ui, cut_top(&area, 21), PEN(TITLE, TEXT), "%s", ui->head.run->strings[HELLO_TITLE]);
    cut_left(&area, label(ui, area, PEN(SMALL, DIM), "%s", info->name));
    char more[80];
    snprintf(more, sizeof more, "  ·  %s  ·  %d × %d", info->chip, info->width, info->height);
    if (fonts_width(ui->type, SMALL, more) <= area.w) {
        label(ui, area, PEN(SMALL, DIM), "%s", more);
    }
}

void draw_header(app *ui, box area)
{
    static const struct {
        icon_id icon;
        action what;
        int argument;
        const char *tip;
    } buttons[] = {
        {ICON_HELP, DO_HELP, 0, "Keys and mouse (H)"},
        {ICON_CAMERA, DO_SCREENSHOT, 0, "Save a screenshot (S)"},
        {ICON_ROTATE, DO_ROTATE, 1, "Rotate (R)"},
        {ICON_FIT, DO_ZOOM, 0, "Fit the glass (0)"},
        {ICON_PLUS, DO_ZOOM, 1, "Zoom in (+)"},
        {ICON_MINUS, DO_ZOOM, -1, "Zoom out (-)"},
    };
    const epdemu_info *info = epdemu_get_info(shown_panel(ui));
    float whole = area.w, tabs = 6;
    for (view_id view = 0; view < VIEW_COUNT; view++) {
        tabs += has_view(info, view) ? tab_width(ui, view_kinds[view].name) : 0;
    }
    size_t count = whole >= 860 ? sizeof buttons / sizeof *buttons : 1;
    for (size_t i = 0; i < count; i++) {
        icon_button(ui, cut_right(&area, 32), buttons[i].icon, buttons[i].what, buttons[i].argument,
                    buttons[i].tip);
    }
    float centring = area.w - (whole + tabs) / 2;
    cut_right(&area, clamp(centring, GAP, area.w - tabs - 290 > GAP ? area.w - tabs - 290 : GAP));
    draw_view_tabs(ui, centred(cut_right(&area, tabs), tabs, 32), info);
    cut_right(&area, GAP);
    draw_name(ui, area, info);
}
