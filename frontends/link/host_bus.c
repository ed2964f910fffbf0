/* Plays the firmware's queued steps into the panel. */
#include "host.h"

/* An SPI unit's data follows its clock edge by a moment, so a chip that samples on that same edge
 * gets the previous bit: the wrong mode fails here as it does on glass. */
#define OUTPUT_DELAY_NS 1

static void set_pin_at(link_host *host, int64_t time_ns, epdemu_pin pin, bool level)
{
    edges_advance(host, time_ns);
    epdemu_set_pin(host->panel, pin, level);
}

/* Any mode and length of word, edge by edge. */
static void clock_words(link_host *host, const link_step *last, int bits)
{
    bool idle = last->flags & WORD_CPOL;
    bool late = last->flags & WORD_CPHA;
    double half_ns = 0.5 * EPDEMU_SECOND / last->hz;
    int64_t start = epdemu_now(host->panel);
    int64_t halves = 0;
    epdemu_set_pin(host->panel, EPDEMU_PIN_SCK, idle);
    for (size_t i = 0; i < host->word_count; i++) {
        uint16_t reply = 0;
        for (int bit = bits - 1; bit >= 0; bit--, halves += 2) {
            int64_t begin = start + (int64_t)((double)halves * half_ns);
            int64_t middle = start + (int64_t)((double)(halves + 1) * half_ns);
            if (late) {
                set_pin_at(host, begin, EPDEMU_PIN_SCK, !idle);
            }
            set_pin_at(host, begin + OUTPUT_DELAY_NS, EPDEMU_PIN_SDA, host->words[i] >> bit & 1);
            edges_advance(host, middle);
            reply = (uint16_t)(reply << 1 | epdemu_read_sda(host->panel));
            epdemu_set_pin(host->panel, EPDEMU_PIN_SCK, late ? idle : !idle);
            set_pin_at(host, start + (int64_t)((double)(halves + 2) * half_ns), EPDEMU_PIN_SCK,
                       idle);
        }
        host->shared->reply[i] = reply;
    }
}

/* Mode 0 in words of 8 or 9 bits, through the panel's own shortcut. */
static void send_words(link_host *host, const link_step *last, int bits)
{
    uint8_t tx[PIECE_WORDS];
    uint8_t rx[PIECE_WORDS];
    if (epdemu_get(host->panel, EPDEMU_CLOCK) != last->hz) {
        epdemu_set(host->panel, EPDEMU_CLOCK, last->hz);
    }
    for (size_t first = 0, end = 0; first < host->word_count; first = end) {
        unsigned dc = host->words[first] & 0x100;
        for (; end < host->word_count && (host->words[end] & 0x100) == dc; end++) {
            tx[end] = (uint8_t)host->words[end];
        }
        const uint8_t *sent = last->flags & WORD_LISTEN ? NULL : tx + first;
        if (bits == 9) {
            epdemu_transfer9(host->panel, dc, sent, rx + first, end - first);
        } else {
            epdemu_transfer(host->panel, sent, rx + first, end - first);
        }
        for (size_t i = first; i < end; i++) {
            host->shared->reply[i] = (uint16_t)(dc | rx[i]);
        }
    }
}

static void play_word(link_host *host, const link_step *step)
{
    host->words[host->word_count++] = step->value;
    if (!(step->flags & WORD_LAST) && host->word_count < PIECE_WORDS) {
        return;
    }
    int bits = (step->flags >> WORD_BITS_SHIFT) + 1;
    if (!(step->flags & (WORD_CPOL | WORD_CPHA)) && (bits == 8 || bits == 9)) {
        send_words(host, step, bits);
    } else if (step->hz > 0) {
        clock_words(host, step, bits);
    }
    host->word_count = 0;
}

static void raise_finding(link_host *host)
{
    link_shared *shared = host->shared;
    shared->rule[sizeof shared->rule - 1] = '\0';
    shared->message[sizeof shared->message - 1] = '\0';
    const epdemu_rule *rule = epdemu_find_rule(shared->rule);
    if (rule) {
        epdemu_raise(host->panel, rule, shared->message);
    }
}

static void play_step(link_host *host, const link_step *step)
{
    switch (step->kind) {
    case STEP_PIN:
        if (step->value == LINK_PIN_POWER) {
            epdemu_set(host->panel, EPDEMU_SUPPLY, step->flags ? host->supply : 0);
        } else {
            epdemu_set_pin(host->panel, step->value & (EPDEMU_PIN_BUSY - 1), step->flags);
        }
        host->traffic_ns = step->time_ns;
        break;
    case STEP_WORD:
        play_word(host, step);
        host->traffic_ns = step->time_ns;
        break;
    case STEP_POLL:
        epdemu_read_busy(host->panel);
        break;
    case STEP_RAISE:
        raise_finding(host);
        host->stalled |= step->flags != 0;
        break;
    case STEP_WATCH:
        edges_watch(host);
        break;
    default:
        break;
    }
    edges_look(host);
}

void bus_play(link_host *host)
{
    link_shared *shared = host->shared;
    int64_t deadline = session_deadline(host->run);
    uint32_t tail = shared->tail;
    /* Firmware with a stray pointer can write anything here. */
    uint32_t count = (uint32_t)earlier(shared->head - tail, QUEUE_LENGTH);
    for (; count > 0 && !host->stalled; count--, tail++) {
        link_step step = shared->queue[tail % QUEUE_LENGTH];
        edges_advance(host, step.time_ns);
        if (step.time_ns >= deadline) {
            break;
        }
        play_step(host, &step);
    }
    shared->tail = tail;
}
