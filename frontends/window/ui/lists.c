/* The card of lists: commands on the bus, registers and findings. */
#include "parts.h"
#include "units.h"

#include <math.h>
#include <string.h>

enum { ROW_HEIGHT = 21, ROWS_PER_NOTCH = 3 };

void lists_scroll(app *ui, list_id list, float notches)
{
    ui->scroll[list] -= notches * ROWS_PER_NOTCH * (list == LIST_BUS ? 1 : ROW_HEIGHT);
}

typedef struct {
    char text[64];
} hex_text;

static hex_text hex_bytes(const uint8_t *bytes, size_t count, size_t most)
{
    hex_text out = {""};
    int length = 0;
    for (size_t i = 0; i < count && i <= most; i++) {
        length += i < most ? sprintf(out.text + length, i ? " %02x" : "%02x", bytes[i])
                           : sprintf(out.text + length, " …");
    }
    return out;
}

static void draw_command(app *ui, box row, const wire_command *command, int order)
{
    hex_text bytes = hex_bytes(command->bytes, command->count, sizeof command->bytes);
    char tip[sizeof ui->spots->tip];
    snprintf(tip, sizeof tip, "%s %s%s%s", command->name, bytes.text, *command->text ? "\n" : "",
             command->text);
    if (add_hotspot(ui, inset(row, -6, 0), DO_GO, command->end_ns, tip) || order == 0) {
        fill_rounded(&ui->page, inset(row, -6, 0), 5, RAISED);
    }
    colour plain = order > 0 ? FAINT : DIM, strong = order > 0 ? FAINT : order ? TEXT : ACCENT;
    label(ui, cut_left(&row, 60), PEN_RIGHT(MONO, FAINT), "%s",
          format_time(command->start_ns).text);
    cut_left(&row, 10);
    box name = cut_left(&row, 74);
    if (command->read) {
        label(ui, name, PEN(MONO, strong), "   read");
    } else {
        label(ui, cut_left(&name, 22), PEN(MONO, plain), "%02x", command->code);
        label(ui, name, PEN(MONO, command->dropped ? BAD : strong), "%s", command->name);
    }
    if (command->repeats > 1) {
        cut_right(&row, 6 + label(ui, row, PEN_RIGHT(SMALL, plain), "×%s",
                                  format_count(command->repeats).text));
    }
    const epdemu_register *known = epdemu_get_register(shown_panel(ui), (uint8_t)command->code);
    if (command->dropped) {
        label(ui, row, PEN(SMALL, BAD), "dropped");
    } else if (*command->text && !command->read) {
        label(ui, row, PEN(SMALL, plain), "%s", command->text);
    } else if (command->count > sizeof command->bytes) {
        label(ui, row, PEN(SMALL, plain), "%s bytes", format_count(command->count).text);
    } else if (command->count > 0) {
        label(ui, row, PEN(MONO, plain), "%s", bytes.text);
    } else if (known) {
        label(ui, row, PEN(SMALL, plain), "%s", known->title);
    }
}

static void draw_bus(app *ui, box area)
{
    int64_t count = shown_history(ui)->commands.count, current = player_command(&ui->head);
    if (count == 0) {
        placeholder(ui, area, "No commands yet.");
        return;
    }
    int64_t rows = (int64_t)(area.h / ROW_HEIGHT), following = current - rows * 2 / 3;
    double last = (double)(count > rows ? count - rows : 0);
    double home = fmax(0, fmin((double)following, last));
    double first = fmax(0, fmin(home + ui->scroll[LIST_BUS], last));
    ui->scroll[LIST_BUS] = first - home;
    for (int64_t i = (int64_t)first; i < count && i < (int64_t)first + rows; i++) {
        wire_command command = history_command(shown_history(ui), i);
        draw_command(ui, cut_top(&area, ROW_HEIGHT), &command, (i > current) - (i < current));
    }
}

/* These draw from the top of `area`, however far down, and return their height. */
static float draw_registers(app *ui, box area)
{
    float y = area.y;
    for (int code = 0; code < 256; code++) {
        const epdemu_register *known = epdemu_get_register(shown_panel(ui), (uint8_t)code);
        if (!known || !known->value || known->parameters < 1) {
            continue;
        }
        box row = {area.x, y, area.w, ROW_HEIGHT};
        hex_text bytes = hex_bytes(known->value, (size_t)known->parameters, 12);
        char tip[sizeof ui->spots->tip];
        snprintf(tip, sizeof tip, "%s: %s", known->title, bytes.text);
        label(ui, cut_left(&row, 22), PEN(MONO, FAINT), "%02x", code);
        label(ui, cut_left(&row, 56), PEN(MONO, TEXT), "%s", known->name);
        float height = ROW_HEIGHT;
        if (*known->text) {
            box words = {row.x, y + (ROW_HEIGHT - LINE_HEIGHT) / 2.0f, row.w, INFINITY};
            height += paragraph(ui, words, PEN(SMALL, DIM), known->text) - LINE_HEIGHT;
        } else {
            label(ui, row, PEN(MONO, DIM), "%s", bytes.text);
        }
        add_hotspot(ui, (box){area.x, y, area.w, height}, DO_NOTHING, 0, tip);
        y += height;
    }
    return y - area.y;
}

static float draw_findings(app *ui, box area)
{
    const history *past = shown_history(ui);
    float y = area.y;
    for (int i = 0; i < past->finding_count; i++) {
        const wire_finding *finding = &past->findings[i];
        box row = {area.x, y + 2, area.w, ROW_HEIGHT},
            words = {area.x + 16, y + 24, area.w - 16, 0};
        float height = 30 + (*finding->place ? LINE_HEIGHT : 0) +
                       paragraph(ui, words, PEN(SMALL, DIM), finding->message);
        box whole = {area.x - 6, y, area.w + 12, height};
        if (add_hotspot(ui, whole, DO_FINDING, i, "") || i == ui->finding) {
            fill_rounded(&ui->page, whole, 5, RAISED);
        }
        disc(&ui->page, middle(cut_left(&row, 8)), 4, severity_colour(finding));
        cut_left(&row, 8);
        cut_right(&row,
                  label(ui, row, PEN_RIGHT(MONO, FAINT), "%s", format_time(finding->time_ns).text));
        cut_left(&row, 8 + label(ui, row, PEN(STRONG, TEXT), "%s", finding->rule));
        if (finding->count > 1) {
            label(ui, row, PEN(SMALL, DIM), "×%s", format_count(finding->count).text);
        }
        words.h = INFINITY;
        words.y += paragraph(ui, words, PEN(SMALL, DIM), finding->message);
        label(ui, cut_top(&words, LINE_HEIGHT), PEN(MONO, FAINT), "%s", finding->place);
        if (i == ui->finding && ui->reveal_finding) {
            ui->scroll[LIST_FINDINGS] = y - area.y;
        }
        y += height + 2;
    }
    return y - area.y;
}

static void draw_scrolled(app *ui, box area, list_id list)
{
    float (*draw)(app *, box) = list == LIST_REGISTERS ? draw_registers : draw_findings;
    pixel_box clip = canvas_clip(&ui->page, (box){0});
    float room = area.h, height = draw(ui, area); /* unseen, to measure it */
    float offset = clamp((float)ui->scroll[list], 0, fmaxf(height - room, 0));
    ui->scroll[list] = offset;
    ui->reveal_finding &= list != LIST_FINDINGS;
    ui->page.clip = clip;
    canvas_clip(&ui->page, inset(area, -PADDING, 0));
    draw(ui, (box){area.x, area.y - roundf(offset), area.w, area.h});
    if (height > room) {
        box thumb = {area.x + area.w + 7, area.y + offset / height * room, 4, room * room / height};
        fill_rounded(&ui->page, thumb, 2, HOVERED);
    }
    enum { FADE = 14 };
    for (int i = 0; i < FADE && offset < height - room; i++) {
        fill(&ui->page, (box){area.x - 6, area.y + room - 1 - i, area.w + 12, 1},
             fade(CARD, 1 - (float)i / FADE));
    }
    ui->page.clip = clip;
}

static void draw_tabs(app *ui, box row, unsigned tabs, list_id chosen)
{
    const history *past = shown_history(ui);
    char findings[32] = "Findings";
    if (past->finding_count > 0) {
        snprintf(findings, sizeof findings, "Findings  %d", past->finding_count);
    }
    const char *names[LIST_COUNT] = {"Bus", "Registers", findings};
    for (list_id list = 0; list < LIST_COUNT; list++) {
        if (tabs & 1U << list) {
            tab(ui, &row, names[list], list == chosen, DO_LIST, list, "");
        }
    }
    const wire_finding *worst = NULL;
    for (const wire_finding *f = past->findings; f < past->findings + past->finding_count; f++) {
        worst = !worst || severity_colour(worst) == DIM || severity_colour(f) == BAD ? f : worst;
    }
    if (worst) {
        disc(&ui->page, middle(cut_left(&row, 14)), 4, severity_colour(worst));
    }
}

void draw_lists(app *ui, box area, unsigned tabs)
{
    box inside = card(ui, area);
    list_id list = LIST_REGISTERS;
    if (tabs == 1U << LIST_REGISTERS) {
        card_title(ui, &inside, "REGISTERS");
    } else {
        list = ui->list = tabs & 1U << ui->list ? ui->list : LIST_FINDINGS;
        draw_tabs(ui, inset(cut_top(&inside, TITLE_HEIGHT + 8), -6, 8), tabs, list);
    }
    add_hotspot(ui, inset(inside, -PADDING, 0), ON_LIST, list, "");
    if (list == LIST_BUS) {
        draw_bus(ui, inside);
    } else if (list == LIST_FINDINGS && shown_history(ui)->finding_count == 0) {
        placeholder(ui, inside, shown_history(ui)->ended ? "No findings." : "No findings so far.");
    } else {
        draw_scrolled(ui, inside, list);
    }
}
