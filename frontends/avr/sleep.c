/* The sleep modes, which simavr does not have: it lets every timer run on, so that an Arduino's
 * millisecond tick would end a power-down at once. */
#include "machine.h"

#include <avr_timer.h>
#include <avr_watchdog.h>

enum { SMCR = 0x53, SLEEP_ENABLE = 1 };
enum { MODE_IDLE = 0, MODE_POWER_DOWN = 2, MODE_STANDBY = 6 };

/* The timer or counter that this belongs to, if the mode stops its clock. */
static avr_timer_t *stopped_timer(const machine *board, const void *owner, int mode)
{
    for (avr_io_t *unit = NULL; (unit = machine_unit(board, "timer", unit)) != NULL;) {
        if ((const void *)unit == owner) {
            avr_timer_t *timer = (avr_timer_t *)unit;
            bool own_crystal = avr_regbit_get(board->avr, timer->as2) && mode != MODE_POWER_DOWN &&
                               mode != MODE_STANDBY;
            return mode == MODE_IDLE || own_crystal ? NULL : timer;
        }
    }
    return NULL;
}

/* Returns how long it is to the next event that can happen in this mode. Puts off the rest by that.
 */
static cycles hold_timers(machine *board, int mode)
{
    avr_t *avr = board->avr;
    avr_cycle_timer_slot_t held[MAX_CYCLE_TIMERS];
    int count = 0;
    cycles due = 0;
    for (avr_cycle_timer_slot_p slot = avr->cycle_timers.timer; slot; slot = slot->next) {
        if (stopped_timer(board, slot->param, mode)) {
            held[count++] = *slot;
        } else if (due == 0) {
            due = slot->when;
        }
    }
    cycles gap = due > avr->cycle ? due - avr->cycle : 1;
    for (int i = 0; i < count; i++) {
        avr_cycle_timer_register(avr, held[i].when + gap - avr->cycle, held[i].timer,
                                 held[i].param);
    }
    for (avr_io_t *unit = NULL; (unit = machine_unit(board, "timer", unit)) != NULL;) {
        avr_timer_t *timer = stopped_timer(board, unit, mode);
        if (timer) {
            timer->tov_base += gap;
        }
    }
    board->stopped_timers = count;
    return gap;
}

void sleep_apply_mode(machine *board, cycles proposed)
{
    avr_t *avr = board->avr;
    unsigned control = board->family->has_smcr ? avr->data[SMCR] : SLEEP_ENABLE;
    int mode = control >> 1 & 7;
    cycles length = proposed + 1;
    board->stopped_timers = 0;
    if (!(control & SLEEP_ENABLE)) {
        avr->state = cpu_Running;
        length = 0;
    } else if (mode != MODE_IDLE) {
        length = hold_timers(board, mode);
        board->quiet_asleep += length;
    }
    if (avr->state == cpu_Sleeping && !machine_has_events(board)) {
        machine_halt(board);
    }
    avr->cycle += length - (proposed + 1);
}

/* simavr turns the interrupt off once it has been served, if its flag is still up when a listener
 * that runs after this one looks. A real AVR does so only if a reset is to follow. */
static void on_watchdog_served(avr_irq_t *line, uint32_t pending, void *user)
{
    (void)line;
    avr_watchdog_t *watchdog = user;
    if (!pending && !avr_regbit_get(watchdog->io.avr, watchdog->wde)) {
        avr_regbit_clear(watchdog->io.avr, watchdog->watchdog.raised);
    }
}

void sleep_connect(machine *board)
{
    avr_watchdog_t *watchdog = (avr_watchdog_t *)machine_unit(board, "watchdog", NULL);
    if (watchdog) {
        avr_irq_register_notify(watchdog->watchdog.irq, on_watchdog_served, watchdog);
    }
}

bool sleep_until_watchdog(machine *board)
{
    avr_t *avr = board->avr;
    if (board->family->has_smcr && !(avr->data[SMCR] & SLEEP_ENABLE)) {
        avr->state = cpu_Running;
        return true;
    }
    avr_watchdog_t *watchdog = (avr_watchdog_t *)machine_unit(board, "watchdog", NULL);
    if (!watchdog || !avr_regbit_get(avr, watchdog->wde) ||
        avr_regbit_get(avr, watchdog->watchdog.enable)) {
        return false;
    }
    /* The watchdog resets the AVR by putting a function of its own in the place of `run`. */
    for (avr_run_t before = avr->run; avr->run == before && !board->ending;) {
        cycles wait = avr_cycle_timer_process(avr);
        avr->cycle += avr->run == before ? wait : 0;
    }
    avr->state = cpu_Stopped;
    return true;
}
