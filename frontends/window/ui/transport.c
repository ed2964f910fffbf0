/* The buttons that play and step, the clock and the speed. */
#include "parts.h"

#include <inttypes.h>

static void draw_play_button(app *ui, box area)
{
    bool ended = player_at_end(&ui->head), paused = ui->head.paused;
    const char *tip = ended ? "Play again (Space)" : paused ? "Play (Space)" : "Pause (Space)";
    bool hovered = add_hotspot(ui, area, DO_PLAY, 0, tip);
    disc(&ui->page, middle(area), 16, hovered ? mix(ACCENT, 0xffffff, 70) : ACCENT);
    draw_icon(ui, middle(area), ended ? ICON_AGAIN : paused ? ICON_PLAY : ICON_PAUSE, BACKDROP);
}

static void draw_clock(app *ui, box row)
{
    int64_t us = player_time(&ui->head) / EPDEMU_MICROSECOND, s = us / 1000000;
    if (s < 60) {
        label(ui, row, PEN(CLOCK, TEXT), "%" PRId64 ".%06" PRId64 " s", s, us % 1000000);
    } else if (s < 3600) {
        label(ui, row, PEN(CLOCK, TEXT), "%" PRId64 ":%02" PRId64 ".%06" PRId64, s / 60, s % 60,
              us % 1000000);
    } else {
        label(ui, row, PEN(s < 360000 ? CLOCK : MONO, TEXT), "%" PRId64 ":%02" PRId64 ":%06.3f",
              s / 3600, s / 60 % 60, (double)(us / 1000 % 60000) / 1e3);
    }
}

static void draw_speed(app *ui, box row)
{
    fill_rounded(&ui->page, row, 6, RAISED);
    icon_button(ui, cut_left(&row, 22), ICON_MINUS, DO_SPEED, -1, "Slower (Down)");
    icon_button(ui, cut_right(&row, 22), ICON_PLUS, DO_SPEED, 1, "Faster (Up)");
    add_hotspot(ui, row, DO_SPEED, 0, "The speed: click for real time (Backspace)");
    pen style = PEN_CENTRE(SMALL, ui->head.speed == 1 ? TEXT : ACCENT);
    if (ui->head.speed > 0) {
        label(ui, row, style, "%g×", ui->head.speed);
    } else {
        label(ui, row, style, "max");
    }
}

void draw_transport(app *ui, box area)
{
    cut_top(&area, 12);
    box row = cut_top(&area, 40);
    float step = (row.w - 44) / 6;
    icon_button(ui, cut_left(&row, step), ICON_START, DO_START, 0, "To the start (Home)");
    icon_button(ui, cut_left(&row, step), ICON_LAST_COMMAND, DO_STEP_COMMAND, -1,
                "Back a command (Shift+Left)");
    icon_button(ui, cut_left(&row, step), ICON_LAST_FRAME, DO_STEP_FRAME, -1,
                "Back a frame (Left)");
    draw_play_button(ui, cut_left(&row, 44));
    icon_button(ui, cut_left(&row, step), ICON_NEXT_FRAME, DO_STEP_FRAME, 1, "On a frame (Right)");
    icon_button(ui, cut_left(&row, step), ICON_NEXT_COMMAND, DO_STEP_COMMAND, 1,
                "On a command (Shift+Right)");
    icon_button(ui, row, ICON_END, DO_END, 0, "To the end (End)");

    row = centred(area, area.w, 26);
    draw_speed(ui, cut_right(&row, 88));
    cut_left(&row, 4);
    draw_clock(ui, row);
}
