/* What lies over the rest: a notice or the chosen finding, the help, and the tip at the mouse. */
#include "keys.h"
#include "parts.h"

#include <math.h>

static void draw_sheet(app *ui, box area, colour edge)
{
    fill_rounded(&ui->page, inset(area, -3, -3), RADIUS + 3, fade(0, 0.3f));
    fill_rounded(&ui->page, area, RADIUS, edge);
    fill_rounded(&ui->page, inset(area, 1, 1), RADIUS - 1, RAISED);
}

static void draw_notice(app *ui, box stage, const char *text, colour edge)
{
    float width = fminf(fminf(fonts_width(ui->type, BODY, text) + 16, 640), stage.w - 84);
    float height =
        fminf(paragraph(ui, (box){0, 0, width, 0}, PEN(BODY, TEXT), text), 8 * LINE_HEIGHT);
    box sheet = {middle(stage).x - width / 2 - 28, stage.y + 12, width + 56, height + 20};
    draw_sheet(ui, sheet, edge);
    add_hotspot(ui, sheet, DO_DISMISS, 0, "");
    paragraph(ui, (box){sheet.x + 14, sheet.y + 10, width, height}, PEN(BODY, TEXT), text);
    draw_icon(ui, (point){sheet.x + sheet.w - 20, sheet.y + 19}, ICON_CLOSE, DIM);
}

static void draw_help(app *ui, box window)
{
    enum { KEY_WIDTH = 132, COLUMN_WIDTH = 390 };
    int lines = 0;
    while (help_lines[lines].meaning) {
        lines++;
    }
    int rows = (lines + 1) / 2;
    float height = clamp(floorf((window.h - 90) / rows), 17, 24);
    fill(&ui->page, window, fade(BACKDROP, 0.72f));
    add_hotspot(ui, window, DO_DISMISS, 0, "");
    box sheet = centred(window, fminf(2 * COLUMN_WIDTH + 56, window.w - 16), rows * height + 76);
    draw_sheet(ui, sheet, HOVERED);
    box inside = inset(sheet, sheet.w > 760 ? 28 : 12, 14), title = cut_top(&inside, 40);
    label(ui, title, PEN(TITLE, TEXT), "Keys and mouse");
    label(ui, title, PEN_RIGHT(SMALL, DIM), "epdemu %s", epdemu_version());
    for (int i = 0; i < lines; i++) {
        int column = i / rows;
        box row = {inside.x + column * inside.w / 2, inside.y + i % rows * height, inside.w / 2 - 6,
                   height};
        if (!help_lines[i].keys) {
            label(ui, row, PEN(HEADING, DIM), "%s", help_lines[i].meaning);
            continue;
        }
        bool narrow = row.w < COLUMN_WIDTH - 20;
        label(ui, cut_left(&row, narrow ? KEY_WIDTH - 22 : KEY_WIDTH),
              PEN(narrow ? SMALL : BODY, ACCENT), "%s", help_lines[i].keys);
        label(ui, row, PEN(narrow ? SMALL : BODY, TEXT), "%s", help_lines[i].meaning);
    }
}

static void draw_tip(app *ui, box window, const hotspot *spot)
{
    float width = fminf(fonts_width(ui->type, SMALL, spot->tip) + 16, 360);
    float height = paragraph(ui, (box){0, 0, width, 0}, PEN(SMALL, TEXT), spot->tip);
    box sheet = {0, spot->area.y + spot->area.h + 6, width + 14, height + 12};
    sheet.x = clamp(middle(spot->area).x - sheet.w / 2, 6, window.w - sheet.w - 6);
    if (sheet.y > window.h * 0.7f) {
        sheet.y = spot->area.y - sheet.h - 6;
    }
    draw_sheet(ui, sheet, FAINT);
    paragraph(ui, inset(sheet, 7, 6), PEN_CENTRE(SMALL, TEXT), spot->tip);
}

void draw_overlays(app *ui, box stage)
{
    box window = {0, 0, ui->page.width / ui->page.scale, ui->page.height / ui->page.scale};
    stage = stage.w < 520 ? (box){window.x, stage.y, window.w, stage.h} : stage;
    if (ui->notice.text[0]) {
        draw_notice(ui, stage, ui->notice.text, ui->notice_is_bad ? BAD : HOVERED);
    } else if (ui->finding >= 0 && ui->reveal_finding) { /* there was no room for the list */
        const wire_finding *finding = &shown_history(ui)->findings[ui->finding];
        draw_notice(ui, stage, finding->message, severity_colour(finding));
    }
    if (ui->help) {
        draw_help(ui, window);
    }
    const hotspot *spot = hotspot_at(ui, ui->mouse);
    if (spot && spot->tip[0] && ui->tips) {
        draw_tip(ui, window, spot);
    }
}
