/* Pins, transfers and the clock at the firmware's end: what each costs, and when the answer is
 * known without asking the panel.
 */
#include "client.h"

enum {
    PATIENT_POLLS = 50000,  /* so that a timeout counted in turns of a loop keeps its length */
    ASKED_POLL_WEIGHT = 50, /* a poll that needs the panel takes about this much more real time */
    STEP_FRACTION = 1024,   /* a loop overshoots by at most this part of the time it has spun */
    FLASH_BYPASS = 0x65,
};
#define LONGEST_STEP_NS EPDEMU_MILLISECOND

static _Thread_local struct {
    int polls;
    int64_t spun_ns;
} spin;

void link_stop_spinning(void)
{
    spin.polls = 0;
    spin.spun_ns = 0;
}

/* The cost of a call that changes nothing. It grows in a loop of such calls, which would otherwise
 * take as long here as on the board, but never carries the clock past a change of BUSY. */
static int64_t idle_cost(int weight)
{
    int64_t cost = link_memory->call_ns;
    if (spin.polls < PATIENT_POLLS) {
        spin.polls += weight;
    } else {
        int64_t step = earlier(spin.spun_ns / STEP_FRACTION, LONGEST_STEP_NS);
        int64_t room = link_memory->busy_until_ns - link_peek() - cost;
        cost += room >= 0 ? earlier(step, room) : step;
    }
    spin.spun_ns += cost;
    return cost;
}

/* Many drivers ask for the status between polls. That cannot end a BUSY period early. */
static void note_traffic(bool only_asks)
{
    link_shared *shared = link_memory;
    bool waiting = !shared->busy;
    if (!(waiting && only_asks)) {
        shared->busy_stale = true;
    }
    if (!waiting) {
        link_stop_spinning();
    }
}

unsigned link_pin_role(int number)
{
    for (int bit = 0; bit < PIN_ROLES && number >= 0; bit++) {
        if (link_memory->pin_numbers[bit] == number) {
            return 1U << bit;
        }
    }
    return 0;
}

int link_pin_number(unsigned role)
{
    return role ? link_memory->pin_numbers[__builtin_ctz(role)] : -1;
}

void link_set_pin(unsigned role, bool level)
{
    link_shared *shared = link_memory;
    role &= ~(unsigned)EPDEMU_PIN_BUSY;
    link_lock();
    unsigned levels = level ? shared->levels | role : shared->levels & ~role;
    /* A transfer leaves SDA and SCK at levels of its own, so these are always passed on. */
    bool clocking = role & (EPDEMU_PIN_SDA | EPDEMU_PIN_SCK);
    if (levels != shared->levels || clocking || role == LINK_PIN_POWER) {
        shared->levels = levels;
        shared->may_answer |= clocking;
        note_traffic(role == EPDEMU_PIN_CS || role == EPDEMU_PIN_DC);
        /* The edge is in the middle of the call, which gives it a set-up and a hold time. */
        link_push((link_step){.time_ns = link_peek() + shared->call_ns / 2,
                              .kind = STEP_PIN,
                              .value = (uint16_t)role,
                              .flags = level});
    }
    link_work(shared->call_ns);
    link_unlock();
}

bool link_peek_busy(void)
{
    link_shared *shared = link_memory;
    link_lock();
    if (shared->busy_stale || link_peek() >= shared->busy_until_ns) {
        link_catch_up();
        shared->busy_stale = false;
    }
    bool level = shared->busy;
    link_unlock();
    return level;
}

static bool read_busy(void)
{
    link_shared *shared = link_memory;
    bool before = shared->busy;
    link_work(idle_cost(shared->busy_stale ? ASKED_POLL_WEIGHT : 1));
    link_push((link_step){.time_ns = link_peek(), .kind = STEP_POLL});
    bool level = link_peek_busy();
    if (level != before) {
        link_stop_spinning();
    }
    return level;
}

bool link_read_pin(unsigned role)
{
    link_shared *shared = link_memory;
    bool level;
    link_lock();
    if (role == EPDEMU_PIN_BUSY) {
        level = read_busy();
    } else if (role == EPDEMU_PIN_SDA) {
        link_work(shared->call_ns);
        link_catch_up();
        level = shared->sda;
    } else {
        link_work(idle_cost(1));
        level = shared->levels & role;
    }
    link_unlock();
    return level;
}

int64_t link_now(void)
{
    link_work(idle_cost(1));
    return link_peek();
}

/* Words travel top bit first; this turns them into that order, and back. */
static uint16_t wire_order(const link_spi *spi, uint16_t word)
{
    if (!spi->lsb_first) {
        return word & ((1U << spi->bits) - 1);
    }
    uint16_t reversed = 0;
    for (int bit = 0; bit < spi->bits; bit++) {
        reversed = (uint16_t)(reversed << 1 | (word >> bit & 1));
    }
    return reversed;
}

static uint16_t word_at(const link_spi *spi, const void *words, size_t index)
{
    if (!words) {
        return wire_order(spi, UINT16_MAX);
    }
    return wire_order(spi, spi->bits > 8 ? ((const uint16_t *)words)[index]
                                         : ((const uint8_t *)words)[index]);
}

/* Follows the commands far enough to know whether the chip can be driving SDA during this word. */
static bool follow_word(bool plain, uint16_t word)
{
    link_shared *shared = link_memory;
    bool command = plain && !(shared->levels & (EPDEMU_PIN_DC | EPDEMU_PIN_CS));
    if (command) {
        shared->may_answer = shared->answers[word] || word == FLASH_BYPASS;
    } else if (!plain) {
        shared->may_answer = true;
    }
    note_traffic(command && shared->answers[word]);
    return !command && shared->may_answer;
}

static void transfer_piece(const link_spi *spi, const void *tx, void *rx, size_t first, size_t end)
{
    link_shared *shared = link_memory;
    bool plain = spi->bits == 8 && spi->mode == 0 && !shared->three_wire &&
                 (shared->levels & EPDEMU_PIN_FCS);
    link_step step = {
        .time_ns = link_peek(),
        .hz = spi->hz ? spi->hz : 1,
        .kind = STEP_WORD,
        .flags = (spi->mode & 3) | (tx ? 0 : WORD_LISTEN) | (spi->bits - 1) << WORD_BITS_SHIFT,
    };
    bool answered = false;
    for (size_t i = first; i < end; i++) {
        step.value = word_at(spi, tx, i);
        step.flags |= i + 1 == end ? WORD_LAST : 0;
        answered |= follow_word(plain, step.value);
        link_push(step);
    }
    int64_t bits = (int64_t)(end - first) * spi->bits;
    link_work((bits * EPDEMU_SECOND + step.hz - 1) / step.hz);
    if (rx && answered) {
        link_catch_up();
    }
    for (size_t i = first; rx && i < end; i++) {
        uint16_t word = wire_order(spi, answered ? shared->reply[i - first] : word_at(spi, tx, i));
        if (spi->bits > 8) {
            ((uint16_t *)rx)[i] = word;
        } else {
            ((uint8_t *)rx)[i] = (uint8_t)word;
        }
    }
}

void link_transfer(const link_spi *spi, const void *tx, void *rx, size_t count)
{
    link_lock();
    for (size_t first = 0; first < count; first += PIECE_WORDS) {
        transfer_piece(spi, tx, rx, first,
                       count - first > PIECE_WORDS ? first + PIECE_WORDS : count);
    }
    link_unlock();
}
