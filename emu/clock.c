/* Time: the chip's events, the library's own deadlines and the caller's alarms, in order. */
#include "emulator.h"

static int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static int64_t after(const epdemu *panel, int64_t ns)
{
    return panel->chip.now + earlier(ns > 0 ? ns : 0, EPDEMU_TIME_LIMIT - panel->chip.now);
}

static int64_t cut_time(const epdemu *panel)
{
    double at = panel->settings[EPDEMU_POWER_CUT_AT];
    return at < 0 ? NEVER : (int64_t)at;
}

static int64_t drain_time(const epdemu *panel)
{
    double ns = panel->settings[EPDEMU_RESET_CUTS_SUPPLY];
    bool draining = ns >= 0 && !(panel->chip.port.pins & PIN_RST) && !panel->run.drained;
    return draining ? panel->run.reset_fell + (int64_t)ns : NEVER;
}

static int64_t booster_time(const epdemu *panel)
{
    const run_state *run = &panel->run;
    bool waiting = run->booster_idle_since != NEVER && run->booster_counted_to == NEVER;
    return waiting ? run->booster_idle_since + BOOSTER_PATIENCE_NS + 1 : NEVER;
}

void retime(epdemu *panel)
{
    panel->timer = earlier(earlier(cut_time(panel), drain_time(panel)), booster_time(panel));
}

void run_events(epdemu *panel, int64_t time)
{
    chip *ic = &panel->chip;
    while (earlier(ic->operation_end, panel->timer) <= time) {
        int64_t next = earlier(ic->operation_end, panel->timer);
        chip_run(ic, next > ic->now ? next : ic->now);
        if (booster_time(panel) <= ic->now) {
            check_booster(panel);
        }
        if (cut_time(panel) <= ic->now) {
            cut_power(panel);
        }
        if (drain_time(panel) <= ic->now) {
            panel->run.drained = true;
            apply_supply(panel);
        }
        retime(panel);
        emit_edge(panel);
    }
    ic->now = time;
}

static int next_alarm_slot(epdemu *panel)
{
    int first = -1;
    panel->next_alarm = NEVER;
    for (int i = 0; i < MOST_ALARMS; i++) {
        if (panel->alarms[i].call && panel->alarms[i].time_ns < panel->next_alarm) {
            panel->next_alarm = panel->alarms[i].time_ns;
            first = i;
        }
    }
    return first;
}

bool epdemu_set_alarm(epdemu *panel, int64_t time_ns, epdemu_alarm *alarm, void *user)
{
    int slot = -1;
    for (int i = MOST_ALARMS - 1; i >= 0; i--) {
        if (panel->alarms[i].call == alarm && panel->alarms[i].user == user) {
            panel->alarms[i].call = NULL;
        }
        slot = panel->alarms[i].call ? slot : i;
    }
    if (slot >= 0 && time_ns != NEVER) {
        panel->alarms[slot].time_ns = time_ns;
        panel->alarms[slot].call = alarm;
        panel->alarms[slot].user = user;
    }
    next_alarm_slot(panel);
    return slot >= 0 || time_ns == NEVER;
}

void run_alarms(epdemu *panel, int64_t time)
{
    while (panel->next_alarm <= time) {
        run_panel(panel, panel->next_alarm > panel->chip.now ? panel->next_alarm : panel->chip.now);
        int slot = next_alarm_slot(panel);
        if (panel->next_alarm <= panel->chip.now) {
            epdemu_alarm *call = panel->alarms[slot].call;
            void *user = panel->alarms[slot].user;
            int64_t again = call(panel, user);
            epdemu_set_alarm(panel, again > panel->chip.now ? again : panel->chip.now + 1, call,
                             user);
        }
    }
}

int64_t epdemu_now(const epdemu *panel)
{
    return panel->chip.now;
}

void epdemu_advance(epdemu *panel, int64_t ns)
{
    advance_to(panel, after(panel, ns));
}

int64_t epdemu_next_event(const epdemu *panel)
{
    return earlier(panel->chip.operation_end, earlier(cut_time(panel), drain_time(panel)));
}

/* Listeners and alarms may change what comes next, so a wait goes from one to the other. */
static int64_t next_change(const epdemu *panel)
{
    int64_t next = earlier(epdemu_next_event(panel), panel->next_alarm);
    return next > panel->chip.now ? next : panel->chip.now;
}

bool epdemu_wait(epdemu *panel, int64_t timeout_ns)
{
    int64_t start = panel->chip.now, deadline = after(panel, timeout_ns);
    while (!busy_level(panel) && panel->chip.now < deadline) {
        advance_to(panel, earlier(next_change(panel), deadline));
    }
    panel->polls = (poll_series){0};
    if (!busy_level(panel)) {
        report_timeout(panel, deadline - start);
    }
    return busy_level(panel);
}

void epdemu_hurry(epdemu *panel)
{
    emit(panel, (epdemu_event){EPDEMU_EVENT_HURRY, .time_ns = panel->chip.now});
    chip_hurry(&panel->chip);
    emit_edge(panel);
}

void epdemu_finish(epdemu *panel)
{
    chip *ic = &panel->chip;
    flush_read(panel);
    chip_end_command(ic);
    while (ic->operation_end != NEVER && ic->now < EPDEMU_TIME_LIMIT) {
        advance_to(panel, earlier(next_change(panel), EPDEMU_TIME_LIMIT));
    }
    identify_driver(panel);
    check_skipped_colour(panel);
    check_booster(panel);
    if (ic->operation != OP_NONE && !panel->busy_closed) {
        panel->busy_closed = true;
        end_busy(panel);
        panel->busy.end_ns = ic->operation_end;
    }
}
