/* A cut through one cell of ink, seen from the side, with the viewer above. */
#include "parts.h"

#include <math.h>

enum { FLUID = 0x4a5566, ELECTRODE = 0x8b94a3, ELECTRODE_HEIGHT = 18, KEY_WIDTH = 92 };

typedef struct {
    const char *name;
    float position; /* 0 at the back to 1 at the front */
    float size;     /* against the others */
    colour paint, shine;
} pigment;

/* The same for a particle in every frame: -0.5 to 0.5. */
static float scatter(uint32_t seed)
{
    seed = (seed ^ seed >> 15) * 0x2c1b3c6dU;
    seed = (seed ^ seed >> 12) * 0x297a2d39U;
    return (float)((seed ^ seed >> 15) & 0xffff) / 0x10000 - 0.5f;
}

/* The model holds one depth for each pigment. Its particles lie around that depth: packed in rows
 * against a wall, and loose in between. At the back they rest on `stacked` layers of others. */
static void draw_particles(canvas *page, box cell, const pigment *kind, float stacked,
                           uint32_t seed)
{
    enum { ROWS = 3 };
    float nominal = clamp(cell.h / 29, 2.5f, 5.5f), radius = nominal * kind->size;
    int columns = (int)(cell.w / (2.12f * nominal));
    float pitch = cell.w / (columns + 0.5f), row_pitch = nominal * 1.8f;
    float travel = cell.h - 2 * nominal - (ROWS - 1) * row_pitch - 2;
    travel -= stacked * ROWS * row_pitch;
    float loose = 4 * kind->position * (1 - kind->position);
    for (int i = 0; i < ROWS * columns; i++) {
        int row = i / columns;
        uint32_t own = (seed * 1000 + i) * 4;
        float depth = 1 - kind->position + loose * 0.42f * scatter(own);
        float x = (i % columns + 0.5f + 0.5f * (row & 1)) * pitch +
                  (0.12f + loose) * pitch * scatter(own + 1);
        point centre = {cell.x + clamp(x, radius, cell.w - radius),
                        cell.y + 1 + nominal + row * row_pitch + depth * travel + scatter(own + 2)};
        float size = radius * (1 + 0.18f * scatter(own + 3));
        disc(page, centre, size + 0.6f, fade(0, 0.35f));
        disc(page, centre, size, kind->paint);
        disc(page, (point){centre.x - size * 0.3f, centre.y - size * 0.3f}, size * 0.3f,
             kind->shine);
    }
}

static void draw_field(canvas *page, box cell, float volts)
{
    if (fabsf(volts) < 0.05f) {
        return;
    }
    /* Black is the positive pigment, and goes the way that the arrows point. */
    float up = volts > 0 ? 1 : -1,
          reach = cell.h * (0.07f + 0.12f * fminf(fabsf(volts) / 15, 1.3f));
    colour paint = mix(FLUID, volts > 0 ? POSITIVE : NEGATIVE, 170);
    for (int i = 1; i <= 4; i++) {
        float x = cell.x + cell.w * i / 5, tip = middle(cell).y - up * reach;
        line(page, (point){x, tip + up * 5}, (point){x, tip + 2 * up * reach}, 1.5f, paint);
        triangle(page, (point){x, tip}, (point){x - 4, tip + up * 7}, (point){x + 4, tip + up * 7},
                 paint);
    }
}

static void draw_key(app *ui, box area, const pigment *kinds, int count)
{
    label(ui, cut_top(&area, ELECTRODE_HEIGHT), PEN(SMALL, FAINT), "1  front");
    label(ui, cut_bottom(&area, ELECTRODE_HEIGHT), PEN(SMALL, FAINT), "0  back");
    add_hotspot(ui, area, DO_NOTHING, 0,
                "Where each pigment is. Black hides colour, and colour hides white.");
    area = centred(area, area.w, fminf(area.h, count * 24));
    for (int i = count - 1; i >= 0; i--) {
        box row = cut_top(&area, area.h / (i + 1));
        point dot = middle(cut_left(&row, 10));
        disc(&ui->page, dot, 5.5f, FAINT);
        disc(&ui->page, dot, 4.5f, kinds[i].paint);
        cut_left(&row, 5);
        cut_right(&row, label(ui, row, PEN_RIGHT(MONO, TEXT), "%.2f", kinds[i].position));
        label(ui, row, PEN(SMALL, DIM), "%s", kinds[i].name);
    }
}

void draw_cross_section(app *ui, box area, const epdemu_pixel *pixel)
{
    canvas *page = &ui->page;
    unsigned inks = epdemu_get_info(shown_panel(ui))->inks;
    float black = clamp((float)pixel->black, 0, 1), tint = clamp((float)pixel->colour, 0, 1);
    /* White has no depth of its own in the model: it makes way for the others. */
    pigment kinds[3] = {{"white", (1 - black) * (1 - tint), 1, 0xeeebe2, 0xffffff}};
    int count = 1;
    if (inks & 1 << EPDEMU_INK_RED) {
        kinds[count++] = (pigment){"red", tint, 1, 0xc7332c, 0xe9756b};
    } else if (inks & 1 << EPDEMU_INK_YELLOW) {
        kinds[count++] = (pigment){"yellow", tint, 1, 0xe5bb22, 0xf8e48c};
    }
    kinds[count++] = (pigment){"black", black, 0.92f, 0x111214, 0x45484f};

    draw_key(ui, cut_right(&area, KEY_WIDTH), kinds, count);
    cut_right(&area, 12);
    fill_rounded(page, area, 6, RAISED);
    box front = cut_top(&area, ELECTRODE_HEIGHT), back = cut_bottom(&area, ELECTRODE_HEIGHT);
    fill(page, area, FLUID);
    float volts = (float)pixel->volts;
    colour charged = volts > 0 ? POSITIVE : volts < 0 ? NEGATIVE : ELECTRODE;
    colour opposite = volts > 0 ? NEGATIVE : volts < 0 ? POSITIVE : ELECTRODE;
    fill(page, cut_top(&area, 2), opposite);
    fill(page, cut_bottom(&area, 2), charged);
    label(ui, front, PEN_CENTRE(SMALL, DIM), "clear electrode, VCOM");
    label(ui, back, PEN_CENTRE(SMALL, DIM), "pixel electrode, source");
    draw_field(page, area, volts);
    for (int i = 0; i < count; i++) {
        float stacked = 0;
        for (int j = i + 1; j < count; j++) {
            stacked += powf(1 - kinds[j].position, 2);
        }
        draw_particles(page, inset(area, 2, 0), &kinds[i],
                       fminf(stacked, 1) * (1 - kinds[i].position), (uint32_t)i + 1);
    }
}
