/* How the firmware polls BUSY shows whether it gave up, would wait for ever, or has the sense
 * the wrong way round. */
#include "emulator.h"

#include <stdio.h>

/* Polls further apart than this are not one wait. */
#define LONGEST_GAP_NS (2 * EPDEMU_SECOND)
#define STALL_NS (120 * EPDEMU_SECOND)
/* Shorter series are a glance, not a wait. */
#define GLANCE_NS (50 * EPDEMU_MILLISECOND)
enum { POLLS_OF_A_WAIT = 5 };

void report_timeout(epdemu *panel, int64_t waited_ns)
{
    const chip *ic = &panel->chip;
    char why[320];
    const char *fixed = NULL;
    if (panel->settings[EPDEMU_BUSY_STUCK] == 0) {
        fixed = "the pin is stuck low. The chip itself still works.";
    } else if (ic->power == POWER_NONE) {
        fixed = "the chip has no supply, so it never will be.";
    } else if (ic->power == POWER_ASLEEP) {
        fixed = "the chip is in deep sleep, where BUSY stays low. Pulse RST low first, and do not "
                "wait after DSLP (07).";
    } else if (chip_awaits_power(ic)) {
        fixed = "this chip holds BUSY low while its power is off. Wait after PON (04), and not "
                "after a reset or POF (02).";
    } else if (ic->operation_end == NEVER) {
        fixed = "RST is low, which holds BUSY low. Raise RST first.";
    } else {
        snprintf(why, sizeof why,
                 "the %s takes %s and had %s to go. It still completes, and what is sent "
                 "meanwhile may be dropped. Allow more time, and more again for the cold.",
                 operation_name(ic->operation),
                 as_time(ic->operation_end - ic->operation_start).text,
                 as_time(ic->operation_end - ic->now).text);
    }
    report(panel, (occurrence){.rule = RULE_WAIT_TIMEOUT},
           "BUSY was not high after a wait of %s: %s", as_time(waited_ns).text,
           fixed ? fixed : why);
}

static void report_series(epdemu *panel)
{
    int64_t span = panel->polls.last_ns - panel->polls.first_ns;
    if (!panel->polls.level) {
        report_timeout(panel, span);
        return;
    }
    report(panel, (occurrence){.rule = RULE_WAIT_TIMEOUT},
           "The firmware waited %s on a BUSY line that was high all along. %s", as_time(span).text,
           panel->settings[EPDEMU_BUSY_STUCK] == 1
               ? "The pin is stuck high."
               : "It has the wrong sense: on this chip high means ready. Wait while BUSY is low, "
                 "and check that the driver is not one for an SSD16xx controller.");
}

bool epdemu_read_busy(epdemu *panel)
{
    poll_series *polls = &panel->polls;
    int64_t now = panel->chip.now;
    bool level = busy_level(panel);
    if (polls->count == 0 || polls->level != level || now - polls->last_ns > LONGEST_GAP_NS) {
        *polls = (poll_series){.first_ns = now, .level = level};
    }
    polls->count += polls->count < POLLS_OF_A_WAIT;
    polls->last_ns = now;
    if (!polls->stalled && now - polls->first_ns >= STALL_NS && epdemu_next_event(panel) == NEVER) {
        polls->stalled = true;
        report_series(panel);
        emit(panel, (epdemu_event){EPDEMU_EVENT_STALL, .time_ns = now});
    }
    return level;
}

bool took_low_for_ready(const epdemu *panel)
{
    return panel->polls.glanced_low;
}

/* The host has gone on to a command or a reset. */
void judge_polls(epdemu *panel)
{
    const poll_series *polls = &panel->polls;
    int64_t span = polls->last_ns - polls->first_ns, since = panel->chip.now - polls->last_ns;
    bool recent = polls->count > 0 && !polls->stalled && since <= LONGEST_GAP_NS;
    /* The chip takes commands while its power comes up or goes down, so going on then is fine. */
    operation held_by = panel->chip.operation;
    bool matters = held_by == OP_REFRESH || held_by == OP_SLEEP ||
                   chip_awaits_power(&panel->chip) || panel->chip.power == POWER_NONE ||
                   panel->settings[EPDEMU_BUSY_STUCK] == 0;
    bool gave_up_on_low = !polls->level && !busy_level(panel) && matters && span >= GLANCE_NS;
    bool gave_up_on_high = polls->level && polls->count >= POLLS_OF_A_WAIT && span >= EPDEMU_SECOND;
    if (recent && (gave_up_on_low || gave_up_on_high)) {
        report_series(panel);
    }
    panel->polls = (poll_series){.glanced_low = recent && !polls->level && span < GLANCE_NS};
}
