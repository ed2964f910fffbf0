#include "widgets.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_LINE = 400, TAB_PADDING = 10 };

float label(app *ui, box area, pen style, const char *format, ...)
{
    char text[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    float width = fminf(fonts_width(ui->type, style.font, text), area.w);
    cut_left(&area, (area.w - width) * (float)style.side / 2);
    fonts_draw(ui->type, &ui->page, area, style.font, style.paint, text);
    return width;
}

/* How many bytes of `text` go on a line: whole words, and at least one. */
static int line_length(app *ui, font_id font, const char *text, float width)
{
    float space = fonts_width(ui->type, font, "n n") - fonts_width(ui->type, font, "nn"), used = 0;
    int fitted = 0;
    for (int at = 0; text[at] && text[at] != '\n';) {
        char word[LONGEST_LINE];
        int length = (int)strcspn(text + at, " \n");
        snprintf(word, sizeof word, "%.*s", length, text + at);
        used += fonts_width(ui->type, font, word);
        if (fitted > 0 && used > width) {
            break;
        }
        used += space;
        fitted = at + length;
        at = fitted + (text[fitted] == ' ');
    }
    return fitted;
}

float paragraph(app *ui, box area, pen style, const char *text)
{
    float height = 0;
    while (*text) {
        int length = line_length(ui, style.font, text, area.w - 2);
        if (height + LINE_HEIGHT <= area.h + 1) {
            box row = {area.x, area.y + height, area.w, LINE_HEIGHT};
            label(ui, row, style, "%.*s", length, text);
        }
        height += LINE_HEIGHT;
        text += length + (text[length] != '\0');
    }
    return height;
}

void placeholder(app *ui, box area, const char *text)
{
    pen style = PEN_CENTRE(BODY, FAINT);
    float height = paragraph(ui, centred(area, area.w, 0), style, text);
    paragraph(ui, centred(area, area.w, height), style, text);
}

box card(app *ui, box area)
{
    fill_rounded(&ui->page, area, RADIUS, CARD);
    box inside = inset(area, PADDING, 0);
    cut_bottom(&inside, PADDING - 4);
    return inside;
}

box card_title(app *ui, box *inside, const char *title)
{
    box strip = cut_top(inside, TITLE_HEIGHT);
    cut_left(&strip, label(ui, strip, PEN(HEADING, DIM), "%s", title) + 12);
    return strip;
}

bool add_hotspot(app *ui, box area, action what, int64_t argument, const char *tip)
{
    pixel_box seen = canvas_pixels(&ui->page, area);
    float scale = ui->page.scale;
    if (ui->spot_count == HOTSPOTS || seen.right <= seen.left || seen.bottom <= seen.top) {
        return false;
    }
    hotspot *spot = &ui->spots[ui->spot_count++];
    spot->area = (box){seen.left / scale, seen.top / scale, (seen.right - seen.left) / scale,
                       (seen.bottom - seen.top) / scale};
    spot->what = what;
    spot->argument = argument;
    snprintf(spot->tip, sizeof spot->tip, "%s", tip);
    return !ui->help && contains(spot->area, ui->mouse);
}

const hotspot *hotspot_at(const app *ui, point place)
{
    for (int i = ui->spot_count - 1; i >= 0; i--) {
        if (contains(ui->spots[i].area, place)) {
            return &ui->spots[i];
        }
    }
    return NULL;
}

void icon_button(app *ui, box area, icon_id icon, action what, int64_t argument, const char *tip)
{
    box face = centred(area, fminf(area.w, 28), fminf(area.h, 28));
    bool hovered = add_hotspot(ui, face, what, argument, tip);
    if (hovered) {
        fill_rounded(&ui->page, face, 6, HOVERED);
    }
    draw_icon(ui, middle(face), icon, hovered ? TEXT : DIM);
}

float tab_width(app *ui, const char *name)
{
    return ceilf(fonts_width(ui->type, BODY, name)) + 2 * TAB_PADDING;
}

void tab(app *ui, box *row, const char *name, bool chosen, action what, int64_t argument,
         const char *tip)
{
    box face = cut_left(row, tab_width(ui, name));
    bool hovered = add_hotspot(ui, face, what, argument, tip);
    if (chosen) {
        fill_rounded(&ui->page, face, 6, HOVERED);
    }
    label(ui, face, PEN_CENTRE(BODY, chosen || hovered ? TEXT : DIM), "%s", name);
}

colour severity_colour(const wire_finding *finding)
{
    epdemu_severity severity = epdemu_find_rule(finding->rule)->severity;
    return severity == EPDEMU_ERROR ? BAD : severity == EPDEMU_WARNING ? DOUBTFUL : DIM;
}
