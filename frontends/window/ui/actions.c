#include "actions.h"

#include "parts.h"
#include "peer.h"

#include <math.h>
#include <stdarg.h>

#define NOTICE_TIME (3 * EPDEMU_SECOND)
enum { COLDEST = -60, HOTTEST = 125 };

void notify(app *ui, bool bad, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ui->notice.text, sizeof ui->notice.text, format, arguments);
    va_end(arguments);
    ui->notice_is_bad = bad;
    ui->notice_until_ns = bad ? EPDEMU_NEVER : wall_ns() + NOTICE_TIME;
}

void show_run(app *ui)
{
    player_start(&ui->head, ui->runs.current);
    const epdemu_info *info = epdemu_get_info(shown_panel(ui));
    stage_state *stage = &ui->stage;
    /* The same glass keeps its zoom and its picked pixel, so that two tries can be compared. */
    if (stage->width != info->width || stage->height != info->height) {
        *stage = (stage_state){.width = info->width,
                               .height = info->height,
                               .pick_x = info->width / 2,
                               .pick_y = info->height / 2,
                               .area = stage->area,
                               .image = stage->image};
    }
    if (stage->view == VIEW_PLANE_2 && info->planes < 2) {
        stage->view = VIEW_GLASS;
    }
    stage->image.fresh = false;
    ui->scope.columns = 0;
    ui->timeline.zoomed = false;
    ui->finding = -1;
    ui->scroll[LIST_BUS] = ui->scroll[LIST_FINDINGS] = 0;
    ui->spot_count = 0;
    if (ui->notice_until_ns == EPDEMU_NEVER) {
        ui->notice.text[0] = '\0';
    }
}

static void go_to_finding(app *ui, int64_t index)
{
    const history *past = shown_history(ui);
    if (past->finding_count == 0) {
        notify(ui, false, "There are no findings.");
        return;
    }
    ui->finding = index >= 0 ? (int)index : (ui->finding + 1) % past->finding_count;
    ui->list = LIST_FINDINGS;
    ui->reveal_finding = true;
    player_go(&ui->head, past->findings[ui->finding].time_ns);
}

/* The past cannot be changed: a file is played again, and firmware feels it from now on. */
static void warm(app *ui, double degrees)
{
    feed *run = ui->head.run;
    if (!ui->runs.file && run->past.ended) {
        notify(ui, false, "The run has ended. Start it again with --temp.");
        return;
    }
    double from =
        isnan(ui->celsius) ? epdemu_get(shown_panel(ui), EPDEMU_TEMPERATURE) : ui->celsius;
    ui->celsius = fmin(fmax(from + degrees, COLDEST), HOTTEST);
    if (ui->runs.file) {
        source_replay(&ui->runs, ui->celsius);
        notify(ui, false, "Replaying at %g °C", ui->celsius);
    } else {
        run->orders.celsius = ui->celsius;
        run->orders.celsius_serial++;
        notify(ui, false, "%g °C from now on", ui->celsius);
    }
}

static void dismiss(app *ui)
{
    if (ui->help) {
        ui->help = false;
    } else if (ui->notice.text[0]) {
        ui->notice.text[0] = '\0';
    } else {
        ui->finding = -1;
        ui->stage.picked = false;
    }
}

static bool perform_on_time(app *ui, action what, int64_t argument)
{
    player *head = &ui->head;
    if (what == DO_PLAY) {
        player_toggle(head);
    } else if (what == DO_STEP_FRAME) {
        player_step_frame(head, (int)argument);
    } else if (what == DO_STEP_COMMAND) {
        player_step_command(head, (int)argument);
    } else if (what == DO_START || what == DO_GO) {
        player_go(head, argument);
    } else if (what == DO_END) {
        player_to_end(head);
    } else if (what == DO_FINDING) {
        go_to_finding(ui, argument);
    } else {
        return false;
    }
    ui->scroll[LIST_BUS] = 0;
    return true;
}

static bool perform_on_stage(app *ui, action what, int argument)
{
    point about = ui->stage.picked ? stage_pick_place(ui) : (point){-1, -1};
    if (what == DO_VIEW) {
        if (argument != VIEW_PLANE_2 || epdemu_get_info(shown_panel(ui))->planes > 1) {
            ui->stage.view = (view_id)argument;
        }
    } else if (what == DO_ZOOM && argument == 0) {
        ui->stage.zoom = 0;
    } else if (what == DO_ZOOM) {
        stage_zoom_step(ui, argument, about);
    } else if (what == DO_TRUE_SIZE) {
        stage_zoom(ui, 1, (point){-1, -1});
    } else if (what == DO_ROTATE) {
        stage_rotate(ui, argument);
    } else if (what == DO_MOVE_PICK) {
        stage_move_pick(ui, argument);
    } else {
        return false;
    }
    return true;
}

void perform(app *ui, action what, int64_t argument)
{
    if (perform_on_time(ui, what, argument) || perform_on_stage(ui, what, (int)argument)) {
        return;
    }
    switch (what) {
    case DO_SPEED:
        if (argument == 0) {
            ui->head.speed = 1;
        } else {
            player_change_speed(&ui->head, (int)argument);
        }
        break;
    case DO_LIST:
        ui->list = argument >= 0 ? (list_id)argument : (ui->list + 1) % LIST_COUNT;
        break;
    case DO_GLASS_ONLY:
        ui->glass_only = !ui->glass_only;
        break;
    case DO_WARM:
        warm(ui, (double)argument);
        break;
    case DO_REPLAY:
        source_replay(&ui->runs, NAN);
        if (!ui->runs.file) {
            notify(ui, false, "Only a file can be replayed. Home goes back to the start.");
        }
        break;
    case DO_SCREENSHOT:
        save_screenshot(ui);
        break;
    case DO_COPY:
        copy_readings(ui);
        break;
    case DO_HELP:
        ui->help = !ui->help;
        break;
    case DO_DISMISS:
        dismiss(ui);
        break;
    case DO_QUIT:
        ui->quit = true;
        break;
    default:
        break;
    }
}
