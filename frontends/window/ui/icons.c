/* Icons are drawn, as no font can be counted on to have them. */
#include "widgets.h"

#include <math.h>

#define STROKE 1.6f

typedef struct {
    canvas *page;
    point centre;
    float flip; /* -1 mirrors it */
    colour paint;
} brush;

static point at(brush b, float x, float y)
{
    return (point){b.centre.x + x * b.flip, b.centre.y + y};
}

static void stroke(brush b, float x1, float y1, float x2, float y2)
{
    line(b.page, at(b, x1, y1), at(b, x2, y2), STROKE, b.paint);
}

static void chevron(brush b, float x)
{
    stroke(b, x - 2, -4.5f, x + 2.5f, 0);
    stroke(b, x - 2, 4.5f, x + 2.5f, 0);
}

static void arrowhead(brush b, float x, float size)
{
    triangle(b.page, at(b, x, -size), at(b, x, size), at(b, x + size * 1.7f, 0), b.paint);
}

static void turning_arrow(brush b)
{
    enum { STEPS = 14 };
    for (int i = 0; i < STEPS; i++) {
        float from = 0.35f + i * 0.355f, to = from + 0.355f;
        stroke(b, 5.5f * cosf(from), 5.5f * sinf(from), 5.5f * cosf(to), 5.5f * sinf(to));
    }
    triangle(b.page, at(b, 6.8f, -7), at(b, 6.8f, -1), at(b, 0.8f, -1.6f), b.paint);
}

static void corners(brush b)
{
    for (int i = 0; i < 4; i++) {
        float x = i & 1 ? 5.5f : -5.5f, y = i & 2 ? 5.5f : -5.5f;
        stroke(b, x, y, x * 0.4f, y);
        stroke(b, x, y, x, y * 0.4f);
    }
}

static void camera(brush b)
{
    static const point shape[] = {{-7, -3.5f}, {-3.5f, -3.5f}, {-2, -5.5f},
                                  {2, -5.5f},  {3.5f, -3.5f},  {7, -3.5f},
                                  {7, 5.5f},   {-7, 5.5f},     {-7, -3.5f}};
    for (size_t i = 1; i < sizeof shape / sizeof *shape; i++) {
        stroke(b, shape[i - 1].x, shape[i - 1].y, shape[i].x, shape[i].y);
    }
    ring(b.page, at(b, 0, 0.8f), 3, 1.4f, b.paint);
}

void draw_icon(app *ui, point centre, icon_id icon, colour paint)
{
    bool mirrored = icon == ICON_AGAIN || icon == ICON_LAST_FRAME || icon == ICON_LAST_COMMAND ||
                    icon == ICON_START;
    brush b = {&ui->page, centre, mirrored ? -1 : 1, paint};
    switch (icon) {
    case ICON_PLAY:
        arrowhead(b, -3.8f, 6.2f);
        break;
    case ICON_PAUSE:
        fill_rounded(b.page, (box){centre.x - 5, centre.y - 6, 4, 12}, 1, paint);
        fill_rounded(b.page, (box){centre.x + 1, centre.y - 6, 4, 12}, 1, paint);
        break;
    case ICON_NEXT_FRAME:
    case ICON_LAST_FRAME:
        chevron(b, 0);
        break;
    case ICON_NEXT_COMMAND:
    case ICON_LAST_COMMAND:
        chevron(b, -3);
        chevron(b, 3);
        break;
    case ICON_END:
    case ICON_START:
        arrowhead(b, -5, 5);
        stroke(b, 4.5f, -4.5f, 4.5f, 4.5f);
        break;
    case ICON_PLUS:
        stroke(b, 0, -4.5f, 0, 4.5f);
        stroke(b, -4.5f, 0, 4.5f, 0);
        break;
    case ICON_MINUS:
        stroke(b, -4.5f, 0, 4.5f, 0);
        break;
    case ICON_FIT:
        corners(b);
        break;
    case ICON_AGAIN:
    case ICON_ROTATE:
        turning_arrow(b);
        break;
    case ICON_CAMERA:
        camera(b);
        break;
    case ICON_HELP:
        ring(b.page, centre, 8.5f, 1.4f, paint);
        label(ui, (box){centre.x - 8, centre.y - 8, 16, 16}, PEN_CENTRE(HEADING, paint), "?");
        break;
    case ICON_CLOSE:
        stroke(b, -4, -4, 4, 4);
        stroke(b, -4, 4, 4, -4);
        break;
    }
}
