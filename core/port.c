/* The serial port, edge by edge: 8-bit words with D/C, or 9-bit words without, by the BS strap.
 * SDA and D/C are taken as SCK rises, D/C with the last bit; replies change as SCK falls. */
#include "units.h"

/* ---- The timing table ---- */

typedef enum { CSS, CSH, SCC, CHW, SCYCW, SHW, SLW, SCYCR, SHR, SLR, SDS, SDH, DCS, DCH } limit_id;

static void report_timing(chip *ic, limit_id id, int64_t gap, int limit)
{
    static const char *const names[] = {"tcss (CS setup)",
                                        "tcsh (CS hold)",
                                        "tscc (CS high to clock)",
                                        "tchw (CS high time)",
                                        "tscycw (write clock cycle)",
                                        "tshw (write clock high)",
                                        "tslw (write clock low)",
                                        "tscycr (read clock cycle)",
                                        "tshr (read clock high)",
                                        "tslr (read clock low)",
                                        "tsds (data setup)",
                                        "tsdh (data hold)",
                                        "tdcs (D/C setup)",
                                        "tdch (D/C hold)"};
    unsigned before = ic->port.broken;
    ic->port.broken |= 1U << id;
    if (ic->port.broken != before) {
        tell(ic, (notice){TIMING_BROKEN, .a = gap, .b = limit, .text = names[id],
                          .again = before != 0, .of_clock = id >= SCYCW && id <= SLR});
    }
}

/* `periods` of at least `limit` must have passed since `since`, beyond the doubt in edge times. */
static inline void check_span(chip *ic, limit_id id, int64_t since, int limit, int periods)
{
    int64_t gap = ic->now - since;
    if (gap < limit * periods && !(ic->port.broken >> id & 1)) {
        int64_t doubt = ic->board.edge_doubt_ns;
        if (doubt < 0 ? gap > 0 && periods == 1 : gap + doubt < limit * periods) {
            report_timing(ic, id, gap / periods, limit);
        }
    }
}

static inline void check(chip *ic, limit_id id, int64_t since, int limit)
{
    check_span(ic, id, since, limit, 1);
}

/* ---- Shifting ---- */

static int word_bits(const chip *ic)
{
    return ic->port.pins & PIN_BS ? 9 : 8;
}

static void shift_in(shifter *word, unsigned pins)
{
    word->in = (word->in << 1 | ((pins & PIN_SDA) != 0)) & 0x1ff;
    word->bits++;
}

static void latch(shifter *word, int byte)
{
    word->latched = true;
    word->out = byte;
    word->out_bit = 7;
}

static void shift_out(shifter *word, int bits)
{
    word->latched = word->latched && word->bits > 0;
    word->out_bit = (bits - 1 - word->bits) & 7;
}

static bool flash_connected(const chip *ic)
{
    return !(ic->port.pins & PIN_FCS) && ic->board.flash_fitted && chip_field(ic, F_DAM);
}

static void flash_clock(chip *ic, bool rising)
{
    shifter *word = &ic->port.flash_word;
    if (!rising) {
        shift_out(word, 8);
        return;
    }
    if (word->bits == 0) {
        latch(word, flash_output(&ic->flash, ic->memory, ic->now));
    }
    shift_in(word, ic->port.pins);
    if (word->bits == 8) {
        word->bits = 0;
        if (word->out >= 0) {
            tell(ic, (notice){ON_REPLY, .a = word->out, .b = 1});
        }
        flash_input(&ic->flash, (uint8_t)word->in, ic->now);
    }
}

static void take_word(chip *ic, int bits)
{
    serial_port *port = &ic->port;
    const serial_limits *limits = ic->model->serial;
    /* A whole word proves a fast clock where the samples are too coarse for one cycle to. */
    check_span(ic, port->reading ? SCYCR : SCYCW, port->word_began,
               port->reading ? limits->scycr : limits->scycw, bits - 1);
    if (bits == 8) {
        check(ic, DCS, port->dc_changed, limits->dcs);
    }
    port->word.bits = 0;
    port->word_ended = ic->now;
    uint8_t byte = (uint8_t)port->word.in;
    if (!(bits == 9 ? port->word.in >> 8 : port->pins & PIN_DC)) {
        command_begin(ic, byte);
    } else if (port->reading) {
        tell(ic, (notice){ON_REPLY, .a = port->word.out & 0xff});
        ic->command.count++;
    } else {
        command_data(ic, &byte, 1);
    }
}

/* Whether the next rising edge takes the first bit of a reply. */
static bool reply_is_next(const chip *ic)
{
    const serial_port *port = &ic->port;
    bool is_data = port->pins & PIN_BS ? port->word.bits == 1 && port->word.in & 1
                                       : port->word.bits == 0 && port->pins & PIN_DC;
    return is_data && command_replies(ic);
}

static void clock_rose(chip *ic)
{
    serial_port *port = &ic->port;
    const serial_limits *limits = ic->model->serial;
    int bits = word_bits(ic);
    if (port->word.bits <= bits - 8) {
        port->reading = reply_is_next(ic);
        if (port->reading) {
            latch(&port->word, reply_byte(ic));
        }
        port->word_began = port->word.bits == 0 ? ic->now : port->word_began;
    }
    if (port->clocks++ == 0) {
        check(ic, CSS, port->cs_fell, limits->css);
    } else if (port->reading) {
        check(ic, SCYCR, port->sck_rose, limits->scycr);
        check(ic, SLR, port->sck_fell, limits->slr);
    } else {
        check(ic, SCYCW, port->sck_rose, limits->scycw);
        check(ic, SLW, port->sck_fell, limits->slw);
        check(ic, SDS, port->sda_changed, limits->sds);
    }
    port->sck_rose = ic->now;
    shift_in(&port->word, port->pins);
    if (port->word.bits >= bits) {
        take_word(ic, bits);
    }
}

static void clock_fell(chip *ic)
{
    serial_port *port = &ic->port;
    const serial_limits *limits = ic->model->serial;
    if (port->reading) {
        check(ic, SHR, port->sck_rose, limits->shr);
        shift_out(&port->word, word_bits(ic));
    } else if (port->clocks > 1) {
        /* From the second cycle on, so that a fast clock is first named by its cycle time. */
        check(ic, SHW, port->sck_rose, limits->shw);
    }
    port->sck_fell = ic->now;
}

/* ---- Selects and D/C ---- */

static void chip_deselected(chip *ic)
{
    serial_port *port = &ic->port;
    int bits = word_bits(ic), left = port->word.bits;
    /* Where edges have no real times, CS rising with the last clock edge is not a short hold. */
    if (port->clocks > 0 && (ic->board.edge_doubt_ns >= 0 || port->sck_fell != ic->now)) {
        check(ic, CSH, port->sck_rose, ic->model->serial->csh);
    }
    bool fits_other = port->clocks % (17 - bits) == 0;
    unsigned filler = port->word.in & ((1U << left) - 1);
    if (left == 0) {
        port->framed_selects += !fits_other && port->framed_selects < 2;
    } else if (ic->power == POWER_NONE || (ic->history_unknown && port->framed_selects == 0)) {
        /* Chatter on dead lines, or a word whose start was never seen. */
    } else if (bits == 9 && fits_other && port->clocks > 9 && left < 8 && !port->dc_used &&
               (filler == 0 || filler == (1U << left) - 1)) {
        tell(ic, (notice){PADDED_WORD, .a = left});
    } else if (fits_other && port->framed_selects < 2) {
        tell(ic, (notice){WRONG_FRAMING, .a = port->clocks});
    } else {
        tell(ic, (notice){PARTIAL_WORD, .a = left});
    }
    port->word = (shifter){0};
    port->reading = false;
    port->clocks = 0;
    port->cs_rose = ic->now;
    tell(ic, (notice){.kind = ON_DESELECT});
}

static void flash_deselected(chip *ic)
{
    if (ic->board.flash_fitted && !chip_field(ic, F_DAM)) {
        tell(ic, (notice){.kind = FLASH_UNREACHED});
    }
    tell(ic, (notice){.kind = ON_DESELECT});
    flash_outcome outcome =
        flash_deselect(&ic->flash, ic->memory, ic->port.flash_word.bits == 0, ic->now);
    if (outcome != FLASH_HEARD) {
        tell(ic, (notice){FLASH_REFUSED, .a = ic->flash.opcode, .b = outcome});
    }
    ic->port.flash_word = (shifter){0};
}

static void dc_changed(chip *ic)
{
    serial_port *port = &ic->port;
    bool selected = !(port->pins & PIN_CS), in_word = selected && port->word.bits > 0;
    if (!(port->pins & PIN_BS)) {
        if (in_word) {
            tell(ic, (notice){DC_CHANGED, .a = port->word.bits});
        } else if (selected) {
            check(ic, DCH, port->word_ended, ic->model->serial->dch);
        }
    } else if (in_word && port->clocks % 8 == 0 && port->framed_selects < 2) {
        tell(ic, (notice){WRONG_FRAMING, .a = port->clocks});
    }
    port->dc_used = true;
    port->dc_changed = ic->now;
}

static void control_changed(chip *ic, unsigned changed)
{
    serial_port *port = &ic->port;
    if (changed & PIN_RST) {
        port->word = (shifter){0};
        port->reading = false;
        port->clocks = 0;
        power_reset_pin(ic, port->pins & PIN_RST);
    }
    if (changed & PIN_BS) {
        port->framed_selects = 0;
    }
    if (changed & port->pins & PIN_CS) {
        chip_deselected(ic);
    } else if (changed & PIN_CS) {
        port->broken = 0;
        check(ic, CHW, port->cs_rose, ic->model->serial->chw);
        port->cs_fell = ic->now;
    }
    if (changed & port->pins & PIN_FCS) {
        flash_deselected(ic);
    }
    if (changed & PIN_DC) {
        dc_changed(ic);
    }
}

void chip_clear_port(chip *ic)
{
    serial_port *port = &ic->port;
    *port = (serial_port){.pins = PINS_AT_REST};
    port->cs_fell = port->cs_rose = port->sck_rose = port->sck_fell = LONG_AGO;
    port->sda_changed = port->dc_changed = port->word_began = port->word_ended = LONG_AGO;
}

void chip_set_pins(chip *ic, unsigned pins)
{
    serial_port *port = &ic->port;
    unsigned changed = pins ^ port->pins;
    port->pins = pins;
    if (changed & ~(PIN_SCK | PIN_SDA)) {
        control_changed(ic, changed);
    }
    bool selected = !(pins & PIN_CS);
    if (changed & PIN_SDA) {
        if (selected && !port->reading && port->clocks > 1) {
            check(ic, SDH, port->sck_rose, ic->model->serial->sdh);
        }
        port->sda_changed = ic->now;
    }
    if (!(changed & PIN_SCK)) {
        return;
    }
    if (!selected) {
        if (pins & PIN_SCK) {
            check(ic, SCC, port->cs_rose, ic->model->serial->scc);
        }
    } else if (pins & PIN_SCK) {
        clock_rose(ic);
    } else {
        clock_fell(ic);
    }
    if (flash_connected(ic)) {
        flash_clock(ic, pins & PIN_SCK);
    }
}

int chip_data_out(const chip *ic)
{
    const serial_port *port = &ic->port;
    if (!(port->pins & PIN_CS)) {
        if (port->word.latched) {
            return port->word.out >> port->word.out_bit & 1;
        }
        if (reply_is_next(ic) && !(port->pins & PIN_SCK && port->clocks > 0)) {
            return reply_byte(ic) >> 7;
        }
    }
    if (flash_connected(ic)) {
        const shifter *word = &port->flash_word;
        int byte = word->latched ? word->out : flash_output(&ic->flash, ic->memory, ic->now);
        return byte < 0 ? -1 : byte >> (word->latched ? word->out_bit : 7) & 1;
    }
    return -1;
}

bool chip_can_stream(const chip *ic, int bits, bool dc)
{
    const serial_port *port = &ic->port;
    if ((port->pins & (PIN_FCS | PIN_SCK)) != PIN_FCS) {
        return false;
    }
    return port->pins & PIN_CS ||
           (bits == word_bits(ic) && port->word.bits == 0 && dc && command_swallows_data(ic));
}

void chip_stream(chip *ic, int bits, const uint8_t *bytes, size_t count)
{
    if (!(ic->port.pins & PIN_CS)) {
        ic->port.clocks += (int64_t)count * bits;
        command_data(ic, bytes, count);
    }
}
