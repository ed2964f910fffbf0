/* Runs the AVR, and decides when it has finished. */
#include "machine.h"

#include "console.h"

#include <avr_extint.h>
#include <avr_timer.h>
#include <avr_uart.h>

#include <stdarg.h>
#include <string.h>

/* Firmware has finished once it has left the panel alone for this long, in seconds: in a loop that
 * nothing can end, awake, or in all. */
enum { DEAF_LIMIT = 10, AWAKE_LIMIT = 15 * 60, QUIET_LIMIT = 25 * 3600 };

enum { BEATS_PER_SECOND = 100, LONGEST_RUN = 1 << 20 };

/* simavr's sleep and log calls carry no pointer of ours. */
static machine *running;
static bool crashed;

/* Every edge asks, so the divisions are done only once in a second of the AVR's time. */
int64_t machine_ns(machine *board, cycles time)
{
    uint64_t hz = board->avr->frequency;
    if (time - board->second.first >= hz || board->second.cycle_ns == 0) {
        board->second.first = time - time % hz;
        board->second.start_ns = board->start_ns + (int64_t)(time / hz) * EPDEMU_SECOND;
        board->second.cycle_ns = (((uint64_t)EPDEMU_SECOND << 32) + hz - 1) / hz;
    }
    return board->second.start_ns +
           (int64_t)((time - board->second.first) * board->second.cycle_ns >> 32);
}

cycles machine_cycle(const machine *board, int64_t time_ns)
{
    uint64_t hz = board->avr->frequency;
    uint64_t ns = time_ns > board->start_ns ? (uint64_t)(time_ns - board->start_ns) : 0;
    return ns / EPDEMU_SECOND * hz + (ns % EPDEMU_SECOND * hz + EPDEMU_SECOND - 1) / EPDEMU_SECOND;
}

avr_io_t *machine_unit(const machine *board, const char *kind, const avr_io_t *previous)
{
    avr_io_t *unit = previous ? previous->next : board->avr->io_port;
    while (unit && strcmp(unit->kind, kind) != 0) {
        unit = unit->next;
    }
    return unit;
}

void machine_hook_read(machine *board, register_hook *hook, avr_io_addr_t address,
                       avr_io_read_t read)
{
    avr_io_addr_t index = AVR_DATA_TO_IO(address);
    *hook = (register_hook){board, board->avr->io[index].r.c, NULL, board->avr->io[index].r.param};
    board->avr->io[index].r.c = read;
    board->avr->io[index].r.param = hook;
}

static void check_quiet(machine *board)
{
    cycles hz = board->avr->frequency;
    cycles now = board->avr->cycle;
    cycles quiet = now - board->quiet_since;
    cycles deaf_since = board->idle.deaf_since;
    if (deaf_since && now - deaf_since > DEAF_LIMIT * hz && quiet > DEAF_LIMIT * hz &&
        board->event_ns == EPDEMU_NEVER) {
        epdemu_set_pins(board->panel, machine_ns(board, deaf_since), board->levels);
        board->ending = "";
    } else if (quiet - board->quiet_asleep > AWAKE_LIMIT * hz) {
        board->ending = "the firmware has left the panel alone for 15 minutes, so the run ends. "
                        "With --until it runs for as long as you say";
    } else if (quiet > QUIET_LIMIT * hz) {
        board->ending = "the firmware has left the panel alone for 25 hours, so the run ends. "
                        "With --until it runs for as long as you say";
    }
}

static cycles beat(avr_t *avr, cycles when, void *user)
{
    machine *board = user;
    char text[PIN_USE_TEXT];
    if (board->live) {
        wires_sync(board);
    }
    if (session_deadline(board->run) == EPDEMU_NEVER) {
        check_quiet(board);
    }
    if (pin_use_waits_in_vain(&board->usage, machine_ns(board, avr->cycle), text)) {
        wires_sync(board);
        epdemu_raise(board->panel, epdemu_find_rule("wait-timeout"), text);
        board->ending = "";
    }
    if (session_stopped(board->run)) {
        board->ending = "";
    }
    /* The longer the silence, the less there is to miss. */
    cycles period = avr->frequency / BEATS_PER_SECOND + 1;
    if (avr->state == cpu_Sleeping && board->quiet_asleep > avr->frequency) {
        period *= BEATS_PER_SECOND / 4;
    }
    int64_t deadline = session_deadline(board->run);
    cycles last = deadline == EPDEMU_NEVER ? UINT64_MAX : machine_cycle(board, deadline);
    return last > when && last < when + period ? last : when + period;
}

bool machine_has_events(const machine *board)
{
    int count = 0;
    for (avr_cycle_timer_slot_p slot = board->avr->cycle_timers.timer; slot; slot = slot->next) {
        count += slot->timer != beat;
    }
    return count > (board->avr->state == cpu_Sleeping ? board->stopped_timers : 0);
}

void machine_halt(machine *board)
{
    wires_sync(board);
    int64_t deadline = session_deadline(board->run);
    if (deadline != EPDEMU_NEVER) {
        epdemu_set_pins(board->panel, deadline, board->levels);
    }
    board->ending = "";
}

static void print_byte(avr_irq_t *line, uint32_t byte, void *user)
{
    (void)line;
    machine *board = user;
    board->deeds++;
    board->idle.deaf_since = 0;
    wires_sync(board);
    putchar((int)byte);
}

static void connect_uarts(machine *board)
{
    for (avr_io_t *unit = NULL; (unit = machine_unit(board, "uart", unit)) != NULL;) {
        /* By default simavr prints lines itself, and sleeps when the status is polled. */
        ((avr_uart_t *)unit)->flags = 0;
        avr_irq_register_notify(unit->irq + UART_IRQ_OUTPUT, print_byte, board);
    }
}

/* The Arduino core starts its spare timers in phase-correct PWM, which simavr lacks and runs with
 * an overflow on every count. A plain count of twice the length has nearly the true period. */
static void mend_timers(machine *board)
{
    for (avr_io_t *unit = NULL; (unit = machine_unit(board, "timer", unit)) != NULL;) {
        avr_timer_t *timer = (avr_timer_t *)unit;
        for (unsigned mode = 1; mode <= (timer->r_tcnth ? 3U : 1U); mode++) {
            if (timer->wgm_op[mode].kind == avr_timer_wgm_none) {
                timer->wgm_op[mode] =
                    (avr_timer_wgm_t){.kind = avr_timer_wgm_fast_pwm, .size = 8 + mode};
            }
        }
    }
}

/* A reset clears the registers and all timers, and tells no port's handler. */
static void on_reset(avr_io_t *unit)
{
    machine *board = (machine *)unit;
    board->idle.deaf_since = 0;
    spi_reset(board);
    wires_reset(board);
    avr_cycle_timer_register(board->avr, 1, beat, board);
}

static void on_sleep(avr_t *avr, cycles proposed)
{
    (void)avr;
    sleep_apply_mode(running, proposed);
}

__attribute__((format(printf, 3, 0))) static void on_log(avr_t *avr, const int level,
                                                         const char *format, va_list arguments)
{
    (void)arguments;
    static const char *const causes[][2] = {
        {"Invalid write", "it wrote outside its RAM"},
        {"Invalid read", "it read outside its RAM"},
        {"Invalid Opcode", "it ran into something that is not an instruction"},
        {"sadly_crashed", "it left its code"},
    };
    if (level != LOG_ERROR || !avr || crashed) {
        return;
    }
    const char *text = strcmp(format, "%s\n") == 0 ? "sadly_crashed" : format;
    for (size_t i = 0; i < sizeof causes / sizeof *causes && !crashed; i++) {
        if (strcasestr(text, causes[i][0])) {
            fflush(stdout);
            complain("the firmware crashed at address 0x%x: %s. Was it built for the %s?",
                     (unsigned)avr->pc, causes[i][1], avr->mmcu);
            crashed = true;
            avr->state = cpu_Crashed;
        }
    }
}

static void connect(machine *board)
{
    avr_t *avr = board->avr;
    running = board;
    avr_global_logger_set(on_log);
    avr->sleep = on_sleep;
    /* Or simavr looks at a low INT pin on every cycle, even with that interrupt off. */
    for (int i = 0; i < EXTINT_COUNT; i++) {
        avr_extint_set_strict_lvl_trig(avr, (uint8_t)i, false);
    }
    mend_timers(board);
    connect_uarts(board);
    spi_connect(board);
    wires_connect(board);
    sleep_connect(board);
    idle_connect(board);
    board->io = (avr_io_t){.kind = "panel", .reset = on_reset};
    avr_register_io(avr, &board->io);
    on_reset(&board->io);
}

int machine_run(machine *board)
{
    avr_t *avr = board->avr;
    connect(board);
    while (!board->ending && !crashed) {
        if (avr->state == cpu_Running && avr->cycle >= board->idle.next_try) {
            idle_skip(board);
        } else {
            /* simavr then runs on to its next timer or interrupt, not just one instruction. */
            avr->run_cycle_limit = LONGEST_RUN;
            avr_run(avr);
        }
        if (avr->state == cpu_Done && !sleep_until_watchdog(board)) {
            machine_halt(board);
        }
    }
    fflush(stdout);
    char advice[PIN_USE_TEXT];
    board->usage.memory_select = board->frame_memory.fitted ? board->frame_memory.pin : NO_PIN;
    if (pin_use_advice(&board->usage, advice)) {
        complain("%s", advice);
    }
    if (crashed) {
        wires_sync(board);
        return STATUS_FAILED;
    }
    if (*board->ending) {
        complain("%s", board->ending);
    }
    return STATUS_OK;
}
