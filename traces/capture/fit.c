#include "fit.h"

#include "pins.h"
#include "playback.h"

#include <stdio.h>
#include <string.h>

enum { MAX_PANELS = 64, MISFIT = 100, WRONG_CHIP = 300, MOST_BATCHES = 4096 };
enum { PSR_BLACK_WHITE = 0x10 };

typedef struct {
    const char *name;
    int penalty;
    char objection[sizeof((panel_fit *)0)->objection];
} candidate;

typedef struct {
    candidate *judged;
    const epdemu_info *info;
    bool refreshed, windowed, sized, set_up;
    size_t plane_bytes;
    int batches;
} audition;

static void object(candidate *judged, int penalty, const char *why)
{
    judged->penalty += penalty;
    if (penalty >= WRONG_CHIP || (penalty >= MISFIT && !judged->objection[0])) {
        snprintf(judged->objection, sizeof judged->objection, "%.599s", why);
    }
}

static void hear_command(audition *trying, const epdemu_event *event)
{
    const epdemu_info *info = trying->info;
    int width, height;
    if (event->code == CODE_RESOLUTION &&
        read_resolution(event->bytes, event->count, &width, &height) && !trying->sized) {
        trying->sized = true;
        char why[80];
        snprintf(why, sizeof why, "It sets a resolution of %d x %d.", width, height);
        object(trying->judged, width == info->width && height == info->height ? 0 : MISFIT, why);
    } else if (event->code == CODE_PANEL_SETTING && event->count > 0 && !trying->set_up) {
        trying->set_up = true;
        bool mono = info->inks == (1 << EPDEMU_INK_WHITE | 1 << EPDEMU_INK_BLACK);
        bool has_mode = info->bits_per_pixel == 1;
        trying->judged->penalty += has_mode && mono != !!(event->bytes[0] & PSR_BLACK_WHITE);
    } else if (event->code == CODE_PLANE_1 || event->code == CODE_PLANE_2) {
        trying->plane_bytes =
            event->count > trying->plane_bytes ? event->count : trying->plane_bytes;
    }
    trying->windowed |= event->code == CODE_WINDOW;
}

static void hear(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    static const struct {
        const char *rule;
        int penalty;
    } signs[] = {
        {"wrong-controller", WRONG_CHIP},
        {"undocumented-command", 3},
        {"no-waveform", 3},
        {"refresh-without-power", 3},
        {"window-invalid", 3},
        {"resolution-mismatch", 3},
        {"surplus-data", 2},
        {"short-parameters", 2},
        {"short-frame", 2},
    };
    audition *trying = user;
    if (event->kind == EPDEMU_EVENT_COMMAND && !trying->refreshed) {
        hear_command(trying, event);
    } else if (event->kind == EPDEMU_EVENT_BUSY_START) {
        trying->refreshed |= strcmp(event->busy->cause, "refresh") == 0;
    }
    for (size_t i = 0; event->kind == EPDEMU_EVENT_FINDING && i < sizeof signs / sizeof *signs;
         i++) {
        if (strcmp(event->finding->rule->name, signs[i].rule) == 0) {
            object(trying->judged, signs[i].penalty, event->finding->message);
        }
    }
}

static bool goes_on(void *user, double share)
{
    (void)share;
    audition *trying = user;
    return !trying->refreshed && trying->judged->penalty < WRONG_CHIP &&
           trying->batches++ < MOST_BATCHES;
}

static void try_panel(const trace *bus, candidate *judged)
{
    epdemu *panel = epdemu_open(judged->name, NULL, 0);
    if (!panel) {
        object(judged, 2 * WRONG_CHIP, "Out of memory.");
        return;
    }
    const epdemu_info *info = epdemu_get_info(panel);
    audition trying = {.judged = judged, .info = info};
    epdemu_listen(panel, EPDEMU_EVENT_COMMAND | EPDEMU_EVENT_BUSY_START | EPDEMU_EVENT_FINDING,
                  hear, &trying);
    problem why;
    trace_play(bus, panel, &(play_settings){.deadline_ns = EPDEMU_NEVER},
               &(trace_host){.user = &trying, .progress = goes_on}, &why);
    /* With the resolution given, a plane of another size may be the firmware's mistake. */
    size_t whole = (size_t)info->width * (size_t)info->height * (size_t)info->bits_per_pixel / 8;
    if (trying.plane_bytes > whole ||
        (trying.plane_bytes > 0 && trying.plane_bytes < whole && !trying.windowed)) {
        snprintf(why.text, sizeof why.text, "Its pixel data is %zu bytes.", trying.plane_bytes);
        object(judged, trying.sized ? 20 : MISFIT, why.text);
    } else if (trying.plane_bytes == 0 && !trying.sized) {
        object(judged, MISFIT, "It has neither a resolution nor pixel data.");
    }
    epdemu_close(panel);
}

void trace_fit(const trace *bus, panel_fit *fit)
{
    candidate all[MAX_PANELS] = {0};
    size_t count = 0;
    for (const char *name; count < MAX_PANELS && (name = epdemu_builtin(count)); count++) {
        candidate judged = {.name = name};
        try_panel(bus, &judged);
        size_t at = count;
        for (; at > 0 && all[at - 1].penalty > judged.penalty; at--) {
            all[at] = all[at - 1];
        }
        all[at] = judged;
    }
    const candidate *best = &all[0];
    *fit = (panel_fit){.likeliest = best->name};
    memcpy(fit->objection, best->objection, sizeof fit->objection);
    for (size_t i = 0; i < count && all[i].penalty < MISFIT && all[i].penalty < best->penalty + 20;
         i++) {
        size_t used = strlen(fit->names);
        snprintf(fit->names + used, sizeof fit->names - used, "%s%s", i ? ", " : "", all[i].name);
    }
}
