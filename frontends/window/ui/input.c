/* Turns SDL's events into actions. */
#include "actions.h"
#include "keys.h"
#include "parts.h"
#include "peer.h"

#include <math.h>

#define TIP_DELAY (450 * EPDEMU_MILLISECOND)
enum { DRAG_THRESHOLD = 4 }; /* units that a click may slip */

static void seek_to_mouse(app *ui)
{
    int64_t horizon_ns = shown_history(ui)->horizon_ns;
    if (ui->held.what == ON_SCOPE) {
        perform(ui, DO_GO, scope_time_at(ui, ui->held.area, ui->mouse.x));
    } else if (ui->held.what == ON_TIMELINE) {
        perform(ui, DO_GO, timeline_time_at(ui, ui->held.area, ui->mouse.x));
        /* Only a file's future is already written. */
        if (!ui->runs.file && ui->head.goal_ns > horizon_ns) {
            ui->head.goal_ns = horizon_ns;
        }
    }
}

static bool move_mouse(app *ui, point place)
{
    point before = ui->mouse;
    const hotspot *left = hotspot_at(ui, before);
    ui->mouse = place;
    if (ui->held.what == DO_NOTHING) {
        bool another = hotspot_at(ui, place) != left;
        ui->tips &= !another;
        ui->tips_at_ns = ui->tips ? 0 : wall_ns() + TIP_DELAY;
        return another;
    }
    if (!ui->dragged && hypotf(place.x - ui->held_at.x, place.y - ui->held_at.y) > DRAG_THRESHOLD) {
        ui->dragged = true;
        before = ui->held_at;
    }
    if (ui->dragged && ui->held.what == ON_GLASS) {
        stage_pan(ui, place.x - before.x, place.y - before.y);
    }
    seek_to_mouse(ui);
    return true;
}

static void press(app *ui)
{
    const hotspot *spot = hotspot_at(ui, ui->mouse);
    ui->held = spot ? *spot : (hotspot){0};
    ui->held_at = ui->mouse;
    ui->dragged = ui->tips = false;
    ui->tips_at_ns = 0;
    seek_to_mouse(ui);
}

static void release(app *ui)
{
    if (ui->held.what == ON_GLASS && !ui->dragged) {
        stage_pick(ui, ui->held_at);
    } else if (contains(ui->held.area, ui->mouse)) {
        perform(ui, ui->held.what, ui->held.argument);
    }
    ui->held.what = DO_NOTHING;
}

/* The wheel goes to the area under the mouse, through the rows and marks that lie on it. */
static void turn_wheel(app *ui, int notches)
{
    for (int i = ui->spot_count - 1; i >= 0 && notches != 0 && !ui->help; i--) {
        const hotspot *spot = &ui->spots[i];
        if (!contains(spot->area, ui->mouse) || spot->what < ON_GLASS) {
            continue;
        }
        if (spot->what == ON_GLASS) {
            stage_zoom_step(ui, notches, ui->mouse);
        } else if (spot->what == ON_TIMELINE) {
            timeline_zoom(ui, spot->area, ui->mouse.x, (float)notches);
        } else if (spot->what == ON_LIST) {
            lists_scroll(ui, (list_id)spot->argument, (float)notches);
        } else {
            perform(ui, DO_STEP_FRAME, notches > 0 ? -1 : 1);
        }
        return;
    }
}

static bool grant(app *ui, request asked, bool repeated)
{
    bool repeats = asked.what == DO_STEP_FRAME || asked.what == DO_STEP_COMMAND ||
                   asked.what == DO_MOVE_PICK || asked.what == DO_SPEED;
    if (repeats || !repeated) {
        perform(ui, asked.what, asked.argument);
    }
    return asked.what != DO_NOTHING;
}

/* The middle of the screen pixel that the mouse is on. */
static point mouse_at(int x, int y, float units)
{
    return (point){(x + 0.5f) * units, (y + 0.5f) * units};
}

bool handle_event(app *ui, const SDL_Event *event, float units)
{
    switch (event->type) {
    case SDL_QUIT:
        ui->quit = true;
        return false;
    case SDL_KEYDOWN:
        return grant(ui, key_request(&event->key.keysym), event->key.repeat);
    case SDL_TEXTINPUT:
        return grant(ui, typed_request(event->text.text), false);
    case SDL_MOUSEMOTION:
        return move_mouse(ui, mouse_at(event->motion.x, event->motion.y, units));
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (event->button.button != SDL_BUTTON_LEFT) {
            return false;
        }
        ui->mouse = mouse_at(event->button.x, event->button.y, units);
        (event->type == SDL_MOUSEBUTTONDOWN ? press : release)(ui);
        return true;
    case SDL_MOUSEWHEEL:
        turn_wheel(ui, event->wheel.y);
        return true;
    case SDL_DROPFILE:
        ui->celsius = NAN;
        source_drop(&ui->runs, event->drop.file);
        notify(ui, false, "Loading %s", event->drop.file);
        ui->notice_until_ns = EPDEMU_NEVER;
        SDL_free(event->drop.file);
        return true;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        return false;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && ui->held.what == DO_NOTHING) {
            ui->mouse = (point){-1, -1};
        }
        return event->window.event != SDL_WINDOWEVENT_MOVED;
    default:
        return event->type == SDL_RENDER_TARGETS_RESET || event->type == SDL_RENDER_DEVICE_RESET;
    }
}
