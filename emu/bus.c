/* The host's side of the wires: single pins, and whole words as the edges that make them. */
#include "emulator.h"

#include <port.h>
#include <string.h>

_Static_assert((int)EPDEMU_PIN_RST == PIN_RST && (int)EPDEMU_PIN_CS == PIN_CS &&
                   (int)EPDEMU_PIN_DC == PIN_DC && (int)EPDEMU_PIN_SCK == PIN_SCK &&
                   (int)EPDEMU_PIN_SDA == PIN_SDA && (int)EPDEMU_PIN_BS == PIN_BS &&
                   (int)EPDEMU_PIN_FCS == PIN_FCS,
               "the public pins are the chip's");

bool busy_level(const epdemu *panel)
{
    double stuck = panel->settings[EPDEMU_BUSY_STUCK];
    return stuck < 0 ? !chip_is_busy(&panel->chip) : stuck > 0;
}

unsigned epdemu_get_pins(const epdemu *panel)
{
    return panel->chip.port.pins | (busy_level(panel) ? EPDEMU_PIN_BUSY : 0);
}

bool epdemu_read_sda(const epdemu *panel)
{
    int driven = chip_data_out(&panel->chip);
    return driven < 0 ? (panel->chip.port.pins & PIN_SDA) != 0 : driven != 0;
}

unsigned line_levels(const epdemu *panel)
{
    return (epdemu_get_pins(panel) & ~PIN_SDA) | (epdemu_read_sda(panel) ? PIN_SDA : 0);
}

static void change_reset(epdemu *panel, unsigned levels)
{
    if (levels & PIN_RST) {
        panel->run.drained = false;
        apply_supply(panel);
    } else {
        judge_polls(panel);
    }
    chip_set_pins(&panel->chip, levels);
    panel->run.reset_fell = levels & PIN_RST ? panel->run.reset_fell : panel->chip.now;
    retime(panel);
    run_panel(panel, panel->chip.now);
}

static void change_any_pins(epdemu *panel, unsigned levels)
{
    unsigned changed = levels ^ panel->chip.port.pins;
    if (changed == 0) {
        return;
    }
    if (panel->listening & EPDEMU_EVENT_PINS) {
        emit(panel, (epdemu_event){EPDEMU_EVENT_PINS, panel->chip.now, .levels = levels});
    }
    panel->run.pins_used |= changed;
    if (changed & PIN_RST) {
        change_reset(panel, levels);
    } else {
        chip_set_pins(&panel->chip, levels);
    }
    if (panel->listening & EPDEMU_EVENT_EDGE) {
        emit_edge(panel);
    }
}

static inline void change_pins(epdemu *panel, unsigned levels)
{
    /* The first edge of a word is never a plain one, so `pins_used` misses nothing. */
    if (panel->listening & (EPDEMU_EVENT_PINS | EPDEMU_EVENT_EDGE) ||
        !chip_plain_edge(&panel->chip, levels)) {
        change_any_pins(panel, levels);
    }
}

void epdemu_set_pin(epdemu *panel, epdemu_pin pin, bool level)
{
    unsigned pins = panel->chip.port.pins;
    change_pins(panel, ((pins & ~pin) | (level * pin)) & PINS_ALL);
}

void epdemu_set_pins(epdemu *panel, int64_t time_ns, unsigned levels)
{
    if (time_ns > panel->chip.now) {
        advance_to(panel, time_ns < EPDEMU_TIME_LIMIT ? time_ns : EPDEMU_TIME_LIMIT);
    }
    change_pins(panel, levels & PINS_ALL);
}

/* ---- Whole words ---- */

/* Each word takes a whole number of ns, so a transfer can be cut anywhere and stay the same. */
typedef struct {
    int bits;
    int dc; /* the first bit of a 9-bit word */
    int64_t word_ns;
    const uint8_t *tx;
    uint8_t *rx;
} words_out;

static inline void edge_at(epdemu *panel, int64_t time, unsigned levels)
{
    run_panel(panel, time < EPDEMU_TIME_LIMIT ? time : EPDEMU_TIME_LIMIT);
    if (!chip_plain_edge(&panel->chip, levels)) {
        chip_set_pins(&panel->chip, levels);
    }
    if (panel->listening & EPDEMU_EVENT_EDGE) {
        emit_edge(panel);
    }
}

static void clock_word(epdemu *panel, const words_out *out, size_t index)
{
    chip *ic = &panel->chip;
    unsigned word = (out->dc > 0) << 8 | (out->tx ? out->tx[index] : 0xff), heard = 0;
    unsigned levels = ic->port.pins & ~PIN_SCK, reads_before = panel->read.total;
    int64_t start = ic->now;
    /* In 1/65536 ns, rounded up so that the half periods of a round clock are exact. */
    int64_t half = (out->word_ns * 65536 + 2 * out->bits - 1) / (2 * out->bits);
    for (int bit = 0; bit < out->bits; bit++) {
        levels = (levels & ~PIN_SDA) | (word >> (out->bits - 1 - bit) & 1 ? PIN_SDA : 0);
        edge_at(panel, start + (half * 2 * bit >> 16), levels);
        if (out->rx || !out->tx) {
            heard = heard << 1 | epdemu_read_sda(panel);
        }
        edge_at(panel, start + (half * (2 * bit + 1) >> 16), levels | PIN_SCK);
    }
    edge_at(panel, start + out->word_ns, levels);
    if (out->rx) {
        out->rx[index] = (uint8_t)heard;
    }
    /* A read that nobody answered is a read all the same. */
    if (!out->tx && panel->read.total == reads_before && (~levels & (PIN_CS | PIN_FCS))) {
        add_read_byte(panel, levels & PIN_FCS ? ic->command.code : -1, (uint8_t)heard);
    }
}

/* How many words from now end before `time`. */
static size_t words_before(const epdemu *panel, const words_out *out, int64_t time, size_t most)
{
    int64_t count = time > panel->chip.now ? (time - panel->chip.now - 1) / out->word_ns : 0;
    return (uint64_t)count < most ? (size_t)count : most;
}

/* The first two words and the last go by their edges, which shows the chip every timing that the
 * rest have. Those between can be handed over whole, up to the next event. */
static size_t stream_words(epdemu *panel, const words_out *out, size_t index, size_t count)
{
    chip *ic = &panel->chip;
    bool dc = out->bits == 9 ? out->dc > 0 : ic->port.pins & PIN_DC;
    if (index < 2 || !out->tx || panel->listening & EPDEMU_EVENT_EDGE ||
        !chip_can_stream(ic, out->bits, dc)) {
        return 0;
    }
    int64_t next = ic->operation_end < panel->timer ? ic->operation_end : panel->timer;
    size_t whole = words_before(panel, out, next < EPDEMU_TIME_LIMIT ? next : EPDEMU_TIME_LIMIT,
                                count - 1 - index);
    if (whole > 0) {
        ic->now += (int64_t)whole * out->word_ns;
        chip_stream(ic, out->bits, out->tx + index, whole);
        if (out->rx) {
            memmove(out->rx + index, out->tx + index, whole);
        }
    }
    return whole;
}

static void transfer(epdemu *panel, words_out out, size_t count)
{
    chip *ic = &panel->chip;
    out.word_ns = (int64_t)(out.bits * 1e9 / panel->settings[EPDEMU_CLOCK] + 0.5);
    /* Where pins have no real times, a select that fell at this instant has no setup time to judge.
     */
    if (ic->board.edge_doubt_ns < 0 && ic->port.cs_fell == ic->now) {
        ic->port.cs_fell = LONG_AGO;
    }
    while (count > 0) {
        size_t piece = panel->next_alarm == NEVER
                           ? count
                           : words_before(panel, &out, panel->next_alarm, count - 1) + 1;
        emit(panel, (epdemu_event){EPDEMU_EVENT_TRANSFER, ic->now, .code = out.dc, .bytes = out.tx,
                                   .count = piece});
        panel->run.pins_used |= PIN_SCK;
        for (size_t index = 0; index < piece; index++) {
            index += stream_words(panel, &out, index, piece);
            clock_word(panel, &out, index);
        }
        advance_to(panel, ic->now);
        out.tx = out.tx ? out.tx + piece : NULL;
        out.rx = out.rx ? out.rx + piece : NULL;
        count -= piece;
    }
}

void epdemu_transfer(epdemu *panel, const uint8_t *tx, uint8_t *rx, size_t count)
{
    transfer(panel, (words_out){.bits = 8, .dc = -1, .tx = tx, .rx = rx}, count);
}

void epdemu_transfer9(epdemu *panel, bool dc, const uint8_t *tx, uint8_t *rx, size_t count)
{
    transfer(panel, (words_out){.bits = 9, .dc = dc, .tx = tx, .rx = rx}, count);
}

/* ---- Whole selects ---- */

static bool is_3_wire(const epdemu *panel)
{
    return panel->settings[EPDEMU_HOST_WIRES] == 3;
}

static void select_with(epdemu *panel, unsigned select, bool dc)
{
    unsigned levels = panel->chip.port.pins & ~(select | PIN_SCK);
    if (select == PIN_CS && !is_3_wire(panel)) {
        levels = dc ? levels | PIN_DC : levels & ~PIN_DC;
    }
    change_pins(panel, levels);
    epdemu_advance(panel, EPDEMU_SELECT_NS);
}

static void deselect(epdemu *panel, epdemu_pin select)
{
    epdemu_advance(panel, EPDEMU_SELECT_NS);
    epdemu_set_pin(panel, select, true);
    epdemu_advance(panel, EPDEMU_SELECT_NS);
}

static void framed(epdemu *panel, bool dc, const uint8_t *tx, uint8_t *rx, size_t count)
{
    if (is_3_wire(panel)) {
        epdemu_transfer9(panel, dc, tx, rx, count);
    } else if (count > 0) {
        epdemu_set_pin(panel, EPDEMU_PIN_DC, dc);
        epdemu_transfer(panel, tx, rx, count);
    }
}

void epdemu_command(epdemu *panel, uint8_t code, const uint8_t *data, size_t count)
{
    select_with(panel, PIN_CS, false);
    framed(panel, false, &code, NULL, 1);
    framed(panel, true, data, NULL, count);
    deselect(panel, EPDEMU_PIN_CS);
}

void epdemu_data(epdemu *panel, const uint8_t *data, size_t count)
{
    select_with(panel, PIN_CS, true);
    framed(panel, true, data, NULL, count);
    deselect(panel, EPDEMU_PIN_CS);
}

void epdemu_read(epdemu *panel, uint8_t *data, size_t count)
{
    select_with(panel, PIN_CS, true);
    framed(panel, true, NULL, data, count);
    deselect(panel, EPDEMU_PIN_CS);
}

void epdemu_flash(epdemu *panel, const uint8_t *tx, size_t tx_count, uint8_t *rx, size_t rx_count)
{
    select_with(panel, PIN_FCS, false);
    epdemu_transfer(panel, tx, NULL, tx_count);
    epdemu_transfer(panel, NULL, rx, rx_count);
    deselect(panel, EPDEMU_PIN_FCS);
}
