/* Passes over the loops in which firmware waits, so that a delay costs little real time. A skip is
 * a whole number of turns, stops short of simavr's next timer, and leaves the AVR as if it had run
 * them. Three kinds are known:
 *
 *   A countdown   _delay_ms(): the counter is lowered by arithmetic.
 *   A poll        The whole AVR comes back to the same state, as it will until a timer fires.
 *   A time check  Arduino's delay(): only a timer's count changes. The turn in which the loop
 *                 first takes another path is found by bisection.
 */
#include "machine.h"

#include <avr_timer.h>
#include <avr_watchdog.h>
#include <sim_core.h>

#include <string.h>

enum { STEP_LIMIT = 400, FIRST_MARK = 16, WORTH_A_TRY = 600 };
enum { LEAST_PATIENCE = 1 << 12, MOST_PATIENCE = 1 << 20 };

#define NO_ADDRESS UINT32_MAX

typedef enum { NOT_WAITING, POLLING, PASSING_TIME, TOO_LATE } verdict;

typedef struct {
    avr_flashaddr_t pc;
    cycles time;
    uint8_t flags[8];
    int8_t interrupt_state;
    uint8_t *memory;
} mark;

static mark set_mark(const avr_t *avr, uint8_t *memory)
{
    mark here = {avr->pc, avr->cycle, {0}, avr->interrupt_state, memory};
    memcpy(here.flags, avr->sreg, sizeof here.flags);
    memcpy(memory, avr->data, avr->ramend + 1U);
    return here;
}

static bool is_at(const avr_t *avr, const mark *there)
{
    return avr->pc == there->pc && avr->interrupt_state == there->interrupt_state &&
           memcmp(avr->sreg, there->flags, sizeof there->flags) == 0 &&
           memcmp(avr->data, there->memory, avr->ramend + 1U) == 0;
}

static void go_back(avr_t *avr, const mark *there)
{
    avr->pc = there->pc;
    avr->cycle = there->time;
    avr->interrupt_state = there->interrupt_state;
    memcpy(avr->sreg, there->flags, sizeof there->flags);
    memcpy(avr->data, there->memory, avr->ramend + 1U);
}

static void step(avr_t *avr)
{
    avr->run_cycle_count = avr->run_cycle_limit = 1;
    avr_run(avr);
}

/* There is always one: the machine's own beat. */
static cycles next_timer(const avr_t *avr)
{
    return avr->cycle_timers.timer ? avr->cycle_timers.timer->when : avr->cycle;
}

/* How many turns fit before the next timer, with one to spare. */
static cycles turns_left(const avr_t *avr, cycles turn)
{
    cycles due = next_timer(avr);
    cycles turns = due > avr->cycle ? (due - avr->cycle) / turn : 0;
    return turns > 1 ? turns - 1 : 0;
}

/* ---- Countdowns ---- */

/* Lists the counter's registers, lowest first, if the code at pc is a countdown. Returns their
 * number. */
static int read_countdown(const avr_t *avr, int *registers, cycles *turn)
{
    unsigned opcode = machine_opcode(avr, avr->pc);
    int count = 1;
    int words = 1;
    if ((opcode & 0xffcf) == 0x9701) { /* sbiw r, 1 */
        registers[0] = 24 + (int)(opcode >> 3 & 6);
        registers[count++] = registers[0] + 1;
    } else if ((opcode & 0xfe0f) == 0x940a) { /* dec r */
        registers[0] = (int)(opcode >> 4 & 31);
    } else if ((opcode & 0xff0f) == 0x5001) { /* subi r, 1 and any sbci r, 0 */
        registers[0] = 16 + (int)(opcode >> 4 & 15);
        while (count < 4 &&
               ((opcode = machine_opcode(avr, avr->pc + 2 * words)) & 0xff0f) == 0x4000) {
            registers[count++] = 16 + (int)(opcode >> 4 & 15);
            words++;
        }
    } else {
        return 0;
    }
    unsigned branch_back = 0xf401 | ((unsigned)(-words - 1) & 127) << 3; /* brne */
    *turn = (cycles)count + 2;
    return machine_opcode(avr, avr->pc + 2 * words) == branch_back ? count : 0;
}

static bool skip_countdown(avr_t *avr)
{
    enum { WORTH_SKIPPING = 8 };
    int registers[4];
    cycles turn;
    int count = read_countdown(avr, registers, &turn);
    uint64_t counter = 0;
    for (int i = count; i-- > 0;) {
        counter = counter << 8 | avr->data[registers[i]];
    }
    if (counter < WORTH_SKIPPING) {
        return false;
    }
    /* The next real turn sets the flags. */
    uint64_t turns = turns_left(avr, turn);
    turns = turns < counter - 1 ? turns : counter - 1;
    counter -= turns;
    for (int i = 0; i < count; i++, counter >>= 8) {
        avr->data[registers[i]] = (uint8_t)counter;
    }
    avr->cycle += turns * turn;
    step(avr);
    return true;
}

/* ---- Time checks ---- */

static uint8_t on_counter_read(avr_t *avr, avr_io_addr_t address, void *user)
{
    const register_hook *hook = user;
    hook->owner->idle.counter_read = true;
    return hook->read(avr, address, hook->unit);
}

void idle_connect(machine *board)
{
    avr_io_t *unit = NULL;
    for (int i = 0; i < TIMER_LIMIT && (unit = machine_unit(board, "timer", unit)) != NULL; i++) {
        machine_hook_read(board, &board->idle.counters[i], ((avr_timer_t *)unit)->r_tcnt,
                          on_counter_read);
    }
}

static bool is_plain_read(const avr_t *avr, unsigned address)
{
    bool is_io = address >= 32 && address < 31 + MAX_IOs;
    avr_io_read_t handler = is_io ? avr->io[AVR_DATA_TO_IO(address)].r.c : NULL;
    return address <= avr->ramend && (!handler || handler == on_counter_read);
}

/* Whether go_back can undo the instruction at pc. */
static bool is_harmless(const avr_t *avr)
{
    unsigned opcode = machine_opcode(avr, avr->pc);
    unsigned io = 32 + ((opcode >> 5 & 48) | (opcode & 15));
    if ((opcode & 0xf000) == 0xb000) { /* in, out */
        return opcode & 0x0800 ? io == R_SREG : is_plain_read(avr, io);
    }
    if ((opcode & 0xfc00) == 0x9800) { /* cbi, sbic, sbi, sbis */
        return (opcode & 0x0100) && is_plain_read(avr, 32 + (opcode >> 3 & 31));
    }
    if ((opcode & 0xfe0f) == 0x9000) { /* lds */
        return is_plain_read(avr, machine_opcode(avr, avr->pc + 2));
    }
    if ((opcode & 0xfc00) == 0x9000 || (opcode & 0xd000) == 0x8000) { /* of ld, st: push and pop */
        return (opcode & 0xfc0f) == 0x900f;
    }
    return (opcode & 0xff8f) != 0x9588 && opcode != 0x9518; /* sleep, wdr, spm; reti */
}

/* Runs one turn, but no further than it keeps to the known path. */
static bool follows_path(avr_t *avr, const idle_finder *idle)
{
    cycles start = avr->cycle;
    for (int i = 0; i < idle->path_length; i++) {
        if (avr->pc != idle->path[i]) {
            return false;
        }
        step(avr);
    }
    return avr->pc == idle->path[0] && avr->cycle - start == idle->path_cycles;
}

/* Runs a turn for real and notes its path. It is a time check if, run twice more from one instant,
 * it ends the same both times: then it keeps no count of its own. */
static bool learn_path(avr_t *avr, idle_finder *idle)
{
    cycles start = avr->cycle;
    cycles due = next_timer(avr);
    idle->path_length = 0;
    int length = 0;
    do {
        if (length == LOOP_LIMIT || !is_harmless(avr) || avr->state != cpu_Running) {
            return false;
        }
        idle->path[length++] = avr->pc;
        step(avr);
    } while (avr->pc != idle->path[0]);
    idle->path_cycles = avr->cycle - start;
    if (avr->cycle >= due || turns_left(avr, idle->path_cycles) < 2) {
        return false;
    }
    idle->path_length = length;
    mark before = set_mark(avr, idle->saved);
    bool steady = follows_path(avr, idle);
    mark after = set_mark(avr, idle->compared);
    avr->cycle = before.time;
    steady = steady && follows_path(avr, idle) && is_at(avr, &after);
    go_back(avr, &before);
    idle->path_length = steady ? length : 0;
    return steady;
}

/* A check that has not tripped by a later turn had not by an earlier one. That holds for "at least
 * this long", and not for "exactly this count", so only checks that read the count with interrupts
 * off, as one must to extend it by an overflow count, are taken. */
static bool skip_time_check(avr_t *avr, idle_finder *idle)
{
    bool known = idle->path_length > 0 && avr->pc == idle->path[0];
    if (avr->sreg[S_I] || avr_has_pending_interrupts(avr) || (!known && !learn_path(avr, idle))) {
        return false;
    }
    mark good = set_mark(avr, idle->saved);
    cycles start = good.time;
    cycles most = turns_left(avr, idle->path_cycles);
    cycles low = 0;     /* turns known to keep to the path */
    cycles high = most; /* turns that might */
    /* delay() trips once a millisecond, so the last interval is a good first guess. */
    cycles expected = idle->tripped_at + idle->trip_interval;
    cycles guess = expected > start ? (expected - start) / idle->path_cycles : most;
    const cycles guesses[] = {guess - 1, guess + 2, most};
    for (size_t tries = 0; low < high; tries++) {
        cycles turns = tries < 3 ? guesses[tries] : (low + high + 1) / 2;
        if (turns <= low || turns > high) {
            continue;
        }
        avr->cycle = start + (turns - 1) * idle->path_cycles;
        if (follows_path(avr, idle)) {
            low = turns;
            good = set_mark(avr, idle->saved);
        } else {
            high = turns - 1;
            go_back(avr, &good);
        }
    }
    idle->misses = low > 0 ? 0 : idle->misses + 1;
    idle->path_length = idle->misses > 2 ? 0 : idle->path_length;
    if (low < most) {
        idle->trip_interval = avr->cycle - idle->tripped_at;
        idle->tripped_at = avr->cycle;
        step(avr); /* into the turn that trips */
    }
    return low > 0;
}

/* ---- Polls ---- */

/* What one turn of a loop took in. */
typedef struct {
    bool reads_memory, reads_hardware;
    uint64_t digest; /* of the registers after each instruction, wherever the turn began */
} intake;

static void step_and_note(machine *board, intake *turn)
{
    avr_t *avr = board->avr;
    unsigned opcode = machine_opcode(avr, avr->pc);
    bool is_in = (opcode & 0xf800) == 0xb000 && (opcode & 0x060f) != 0x060f; /* but not of SREG */
    bool is_lds = (opcode & 0xfe0f) == 0x9000;
    turn->reads_hardware |= is_in || (opcode & 0xfd00) == 0x9900 || /* sbic, sbis */
                            (is_lds && machine_opcode(avr, avr->pc + 2) <= avr->ioend);
    turn->reads_memory |= (opcode & 0xd200) == 0x8000 ||                        /* ldd */
                          ((opcode & 0xfe00) == 0x9000 && (opcode & 15) != 15); /* ld, lds */
    board->idle.counter_read = board->idle.port_read = false;
    step(avr);
    turn->reads_hardware |= board->idle.port_read;
    uint64_t registers[4];
    memcpy(registers, avr->data, sizeof registers);
    turn->digest += registers[0] + 3 * registers[1] + 5 * registers[2] + 7 * registers[3];
}

/* Whether the only interrupt that time can bring is the Arduino core's millisecond tick, which
 * changes nothing but the clock. */
static bool only_arduino_ticks(const machine *board)
{
    enum { TICK_CYCLES = 64 * 256 };
    avr_t *avr = board->avr;
    for (avr_io_t *unit = NULL; (unit = machine_unit(board, "timer", unit)) != NULL;) {
        const avr_timer_t *timer = (avr_timer_t *)unit;
        bool is_tick = timer->name == '0' && timer->tov_cycles == TICK_CYCLES;
        bool interrupts = avr_regbit_get(avr, timer->overflow.enable) != is_tick;
        for (int i = 0; i < AVR_TIMER_COMP_COUNT; i++) {
            interrupts |= avr_regbit_get(avr, timer->comp[i].interrupt.enable);
        }
        if (interrupts || (timer->name == '0' && !is_tick)) {
            return false;
        }
    }
    const avr_watchdog_t *watchdog = (avr_watchdog_t *)machine_unit(board, "watchdog", NULL);
    return !watchdog || !avr_regbit_get(avr, watchdog->watchdog.enable);
}

/* An empty loop() is not quite empty: the core goes on asking whether Serial has input. */
static void skip_poll(machine *board, cycles length, const intake *turn)
{
    avr_t *avr = board->avr;
    idle_finder *idle = &board->idle;
    bool deaf = !turn->reads_hardware && (!turn->reads_memory || turn->digest == idle->digest);
    idle->digest = turn->digest;
    if (!deaf) {
        idle->deaf_since = 0;
    } else if (!machine_has_events(board)) {
        machine_halt(board);
        return;
    } else if (idle->deaf_since == 0 && (!turn->reads_memory || only_arduino_ticks(board))) {
        idle->deaf_since = avr->cycle;
    }
    avr->cycle += turns_left(avr, length) * length;
}

static verdict find_wait(machine *board)
{
    avr_t *avr = board->avr;
    idle_finder *idle = &board->idle;
    uint64_t deeds = board->deeds;
    cycles due = next_timer(avr);
    mark seen = set_mark(avr, idle->compared);
    intake turn = {0};
    avr_flashaddr_t check = NO_ADDRESS; /* an instruction that reads a count */
    for (int steps = 1; steps < STEP_LIMIT; steps++) {
        if (avr->state != cpu_Running || board->deeds != deeds || avr->cycle >= due) {
            return board->deeds != deeds ? NOT_WAITING : TOO_LATE;
        }
        if (avr->interrupt_state == 0 && skip_countdown(avr)) {
            return PASSING_TIME;
        }
        if (avr->pc == check || (idle->path_length > 0 && avr->pc == idle->path[0])) {
            if (skip_time_check(avr, idle)) {
                return PASSING_TIME;
            }
            check = check == NO_ADDRESS ? idle->path[0]
                                        : check; /* so that this is not taken for a poll */
        }
        avr_flashaddr_t pc = avr->pc;
        step_and_note(board, &turn);
        check = idle->counter_read ? pc : check;
        if (check == NO_ADDRESS && board->deeds == deeds && avr->cycle < due && is_at(avr, &seen)) {
            skip_poll(board, avr->cycle - seen.time, &turn);
            return POLLING;
        }
        if (check == NO_ADDRESS && steps >= FIRST_MARK && (steps & (steps - 1)) == 0) {
            seen = set_mark(avr, idle->compared);
            turn = (intake){0};
        }
    }
    return NOT_WAITING;
}

void idle_skip(machine *board)
{
    avr_t *avr = board->avr;
    idle_finder *idle = &board->idle;
    cycles due = next_timer(avr);
    if (due < avr->cycle + WORTH_A_TRY) {
        idle->next_try = due > avr->cycle ? due : avr->cycle + 1;
        return;
    }
    verdict found = find_wait(board);
    if (found == NOT_WAITING || found == PASSING_TIME) {
        idle->deaf_since = 0;
    }
    if (found == POLLING || found == PASSING_TIME) {
        idle->patience = 0;
    } else if (found == NOT_WAITING) {
        /* Firmware that is at work is looked at less and less often. */
        idle->patience =
            idle->patience < MOST_PATIENCE ? idle->patience * 2 + LEAST_PATIENCE : MOST_PATIENCE;
        idle->next_try = avr->cycle + idle->patience;
    }
}
