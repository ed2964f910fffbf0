#include "busy.h"

#include "units.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define TOLERANCE 0.05                       /* of the chips' oscillators */
#define GLITCH_NS (2 * EPDEMU_MICROSECOND)   /* a shorter high on BUSY is crosstalk */
#define FALL_LAG_NS (2 * EPDEMU_MILLISECOND) /* from a command to the line's fall, at most */

/* With no BUSY channel: the quickest factory waveforms known take about these times, and none of
 * our stand-ins is five times slower than the real thing. */
#define QUICKEST_MONO_NS (600 * EPDEMU_MILLISECOND)
#define QUICKEST_COLOUR_NS (8 * EPDEMU_SECOND)
enum { MOST_TIMES_SLOWER = 5, NOTES = 1 };

void advance_to(epdemu *panel, int64_t time_ns)
{
    if (time_ns > epdemu_now(panel)) {
        epdemu_advance(panel, time_ns - epdemu_now(panel));
    }
}

static bool is_cause(const busy_tracker *tracker, const char *cause)
{
    return strcmp(tracker->cause, cause) == 0;
}

bool busy_asleep(const busy_tracker *tracker)
{
    return tracker->open && is_cause(tracker, "sleep");
}

bool busy_overruns(const busy_tracker *tracker)
{
    return !tracker->open && tracker->pair == PAIRED && tracker->rise_ns == EPDEMU_NEVER &&
           !tracker->period.computed && is_cause(tracker, "refresh");
}

static void hear(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    busy_tracker *tracker = user;
    tracker->open = event->kind == EPDEMU_EVENT_BUSY_START;
    if (!tracker->open) {
        tracker->period.end_ns = event->busy->end_ns;
        /* Findings cannot be raised from a listener. */
        if (tracker->probed && tracker->pair == UNPAIRED && is_cause(tracker, "refresh") &&
            event->busy->end_ns - event->busy->start_ns > FALL_LAG_NS) {
            tracker->unseen = tracker->period;
            tracker->has_unseen = true;
        }
        return;
    }
    tracker->period = *event->busy;
    snprintf(tracker->cause, sizeof tracker->cause, "%s", event->busy->cause);
    tracker->period.cause = tracker->cause;
    bool just_fell = tracker->fell_ns >= event->busy->start_ns - GLITCH_NS;
    tracker->pair = !tracker->low ? UNPAIRED : just_fell ? PAIRED : PAIRED_LATE;
}

void busy_start(busy_tracker *tracker, epdemu *panel, const trace *bus, const trace_host *host)
{
    *tracker = (busy_tracker){
        .panel = panel,
        .bus = bus,
        .host = host,
        .probed = bus->channels[ROLE_BUSY] != NO_CHANNEL,
        .pair = SETTLED,
        .rise_ns = EPDEMU_NEVER,
    };
    epdemu_listen(panel, EPDEMU_EVENT_BUSY_START | EPDEMU_EVENT_BUSY_END, hear, tracker);
}

static void report_unseen(busy_tracker *tracker)
{
    if (tracker->has_unseen) {
        tracker->has_unseen = false;
        char message[400];
        snprintf(message, sizeof message,
                 "The captured BUSY line stayed high through the refresh at %s, so the real panel "
                 "did not run it, or the probe is not on BUSY. Check the panel's supply, its flex "
                 "cable and the wiring of CS, D/C and RST.",
                 format_time(tracker->unseen.start_ns).text);
        epdemu_raise(tracker->panel, epdemu_find_rule("busy-mismatch"), message);
    }
}

/* `ended` is false if the line was still low when the capture stopped. */
static void compare(busy_tracker *tracker, int64_t end_ns, bool ended)
{
    const epdemu_busy *period = &tracker->period;
    if (tracker->pair != PAIRED || !period->computed || period->planned_ns == EPDEMU_NEVER ||
        tracker->bus->info->untimed) {
        return;
    }
    int64_t model = period->planned_ns - period->start_ns, real = end_ns - period->start_ns;
    double excess = (double)(real - model);
    /* An oscillator that is 5 % slow takes a little more than 5 % longer. */
    double allowed = (double)model * (excess > 0 ? TOLERANCE / (1 - TOLERANCE) : TOLERANCE) +
                     2 * tracker->bus->survey->period_ns;
    if (fabs(excess) <= allowed || (!ended && excess < 0)) {
        return;
    }
    char message[500];
    snprintf(message, sizeof message,
             "The %s at %s kept the captured BUSY line low for %s%s, where the model computes %s: "
             "%.0f %% %s, and the oscillator is good to 5 %%. The real chip may have missed a "
             "setting (frame rate or LUTs), or be another chip than this panel's.",
             tracker->cause, format_time(period->start_ns).text, ended ? "" : "at least ",
             format_time(real).text, format_time(model).text,
             100 * fabs(excess) / fmax((double)model, 1), excess > 0 ? "longer" : "shorter");
    epdemu_raise(tracker->panel, epdemu_find_rule("busy-mismatch"), message);
}

/* One low stretch may hold several periods, as when a refresh waits for the power. */
static void hurry(busy_tracker *tracker)
{
    for (int i = 0; i < 4 && tracker->open && !busy_asleep(tracker); i++) {
        epdemu_hurry(tracker->panel);
    }
}

static void take_rise(busy_tracker *tracker)
{
    int64_t time_ns = tracker->rise_ns;
    tracker->rise_ns = EPDEMU_NEVER;
    advance_to(tracker->panel, time_ns);
    tracker->low = false;
    if (tracker->pair != PAIRED && tracker->pair != PAIRED_LATE) {
        return;
    }
    if (tracker->host->busy) {
        tracker->host->busy(tracker->host->user, &tracker->period, time_ns);
    }
    compare(tracker, time_ns, true);
    tracker->pair = SETTLED;
    if (epdemu_get_pins(tracker->panel) & EPDEMU_PIN_RST) {
        hurry(tracker);
    }
}

void busy_confirm(busy_tracker *tracker, pin_edge next)
{
    bool high = next.pins & EPDEMU_PIN_BUSY;
    if (next.time_ns - tracker->rise_ns >= GLITCH_NS || (high && !(next.pins & EPDEMU_PIN_CS))) {
        take_rise(tracker);
    } else if (!high) {
        tracker->rise_ns = EPDEMU_NEVER;
    }
}

void busy_line(busy_tracker *tracker, int64_t time_ns, bool high)
{
    if (high) {
        tracker->rise_ns = time_ns;
    } else if (!tracker->low) {
        advance_to(tracker->panel, time_ns);
        tracker->low = true;
        tracker->fell_ns = time_ns;
        if (tracker->open && tracker->pair == UNPAIRED) {
            bool prompt = time_ns - tracker->period.start_ns <= FALL_LAG_NS;
            tracker->pair = prompt ? PAIRED : PAIRED_LATE;
        }
    }
}

static bool plausibly_ended(const busy_tracker *tracker, int64_t time_ns)
{
    const epdemu_busy *period = &tracker->period;
    int64_t elapsed = time_ns - period->start_ns, model = period->planned_ns - period->start_ns;
    if (period->planned_ns == EPDEMU_NEVER || tracker->bus->info->untimed) {
        return tracker->bus->info->untimed;
    }
    if (period->computed) {
        return (double)elapsed >= (double)model * (1 - TOLERANCE);
    }
    unsigned mono = 1 << EPDEMU_INK_WHITE | 1 << EPDEMU_INK_BLACK;
    bool colour = epdemu_get_info(tracker->panel)->inks & ~mono;
    return elapsed >= model / MOST_TIMES_SLOWER ||
           elapsed >= (colour ? QUICKEST_COLOUR_NS : QUICKEST_MONO_NS);
}

/* The host acts while the model is busy. Was the real panel ready? */
static void catch_up(busy_tracker *tracker, int64_t time_ns)
{
    const trace *bus = tracker->bus;
    int channel = bus->channels[ROLE_BUSY];
    bool works = tracker->probed && bus->survey->changes[channel] > 0;
    if (works && tracker->low) {
        bool rises = bus->survey->last_change_ns[channel] + bus->shift_ns > time_ns;
        if (rises || tracker->pair == PAIRED) {
            return;
        }
    }
    bool seen_ready = works && !tracker->low && time_ns - tracker->period.start_ns > FALL_LAG_NS;
    if (!seen_ready && !plausibly_ended(tracker, time_ns)) {
        return;
    }
    if (!seen_ready && is_cause(tracker, "refresh") && tracker->notes++ < NOTES) {
        trace_note(
            tracker->host,
            "with no BUSY to go by, the real panel is taken to have ended its refresh within "
            "the %s that the host waited; the model's takes %s",
            format_time(time_ns - tracker->period.start_ns).text,
            format_time(tracker->period.planned_ns - tracker->period.start_ns).text);
    }
    epdemu_hurry(tracker->panel);
}

void busy_command(busy_tracker *tracker, int64_t time_ns, int code)
{
    advance_to(tracker->panel, time_ns);
    const epdemu_register *row = epdemu_get_register(tracker->panel, (uint8_t)code);
    bool answered_when_busy = row && row->heard_in_refresh;
    if (tracker->open && !busy_asleep(tracker) && !answered_when_busy &&
        epdemu_get_pins(tracker->panel) & EPDEMU_PIN_RST) {
        catch_up(tracker, time_ns);
    }
    if (busy_overruns(tracker) && !answered_when_busy) {
        char message[400];
        snprintf(message, sizeof message,
                 "Command %02x came %s into a refresh, while the captured BUSY line was still low, "
                 "so the real panel dropped it. Wait for BUSY to go high, however long it takes.",
                 code, format_time(time_ns - tracker->period.start_ns).text);
        epdemu_raise(tracker->panel, epdemu_find_rule("ignored-while-busy"), message);
    }
    report_unseen(tracker);
}

void busy_reset(busy_tracker *tracker, int64_t time_ns)
{
    advance_to(tracker->panel, time_ns);
    if (tracker->open && !busy_asleep(tracker) && !is_cause(tracker, "reset")) {
        catch_up(tracker, time_ns);
    }
    if (busy_overruns(tracker)) {
        char message[400];
        snprintf(message, sizeof message,
                 "RST or the supply fell %s into a refresh, while the captured BUSY line was still "
                 "low. The real glass was left part of the way to this picture. Wait for BUSY to "
                 "go high first.",
                 format_time(time_ns - tracker->period.start_ns).text);
        epdemu_raise(tracker->panel, epdemu_find_rule("refresh-interrupted"), message);
    }
    tracker->pair = tracker->pair == UNPAIRED ? UNPAIRED : SETTLED;
}

void busy_finish(busy_tracker *tracker, int64_t time_ns)
{
    if (tracker->rise_ns != EPDEMU_NEVER) {
        take_rise(tracker);
    }
    advance_to(tracker->panel, time_ns);
    if (is_cause(tracker, "refresh")) {
        compare(tracker, time_ns, false);
        if (tracker->probed && tracker->open && tracker->pair == UNPAIRED &&
            time_ns - tracker->period.start_ns > FALL_LAG_NS) {
            tracker->unseen = tracker->period;
            tracker->has_unseen = true;
        }
    }
    report_unseen(tracker);
    epdemu_listen(tracker->panel, 0, hear, tracker);
}
