/* The wires between the AVR's ports and the panel. */
#include "machine.h"

#include <sim_io.h>

/* Of polls this close together with no traffic between, the panel needs to see only one. */
enum { POLLS_PER_SECOND = 10000 };

/* The modules pull these up, and a host lets go of SDA by leaving it high. */
enum { HIGH_WHEN_LET_GO = EPDEMU_PIN_CS | EPDEMU_PIN_RST | EPDEMU_PIN_FCS | EPDEMU_PIN_SDA };

bool wires_is_output(const machine *board, int pin)
{
    return pin != NO_PIN && (board->ports[pin / 8].outputs >> pin % 8 & 1);
}

/* Works out which of a port's pins are high, and so which of the panel's inputs. An input's latch
 * turns its pull-up on. */
static unsigned port_levels(const machine *board, const port *side)
{
    unsigned high = side->latches | (side->pulled_up & ~side->outputs);
    const spi_port *spi = &board->spi;
    if (spi->master && side == &board->ports[spi->sck / 8]) {
        unsigned clock = 1U << spi->sck % 8 & side->outputs;
        unsigned data = 1U << spi->mosi % 8 & side->outputs;
        high = (high & ~(clock | data)) | (spi->clock ? clock : 0) | (spi->data ? data : 0);
    }
    return side->inputs_for[high];
}

static cycles on_panel_event(avr_t *avr, cycles when, void *user)
{
    (void)avr;
    (void)when;
    machine *board = user;
    board->event_ns = EPDEMU_NEVER;
    wires_sync(board);
    return 0;
}

static void show_busy(machine *board)
{
    int pin = board->pins.busy;
    if (pin == NO_PIN) {
        return;
    }
    avr_ioport_t *unit = board->ports[pin / 8].unit;
    /* Without this, each write to the port would raise a pin that has its pull-up on. */
    unit->external.pull_mask = 1U << pin % 8;
    unit->external.pull_value = board->busy ? 0 : unit->external.pull_mask;
    avr_raise_irq(unit->io.irq + pin % 8, !board->busy);
    board->next_poll = 0;
}

static void follow_busy(machine *board)
{
    bool busy = !(epdemu_get_pins(board->panel) & EPDEMU_PIN_BUSY);
    if (busy != board->busy) {
        board->busy = busy;
        show_busy(board);
    }
    int64_t event_ns = epdemu_next_event(board->panel);
    if (event_ns == board->event_ns) {
        return;
    }
    board->event_ns = event_ns;
    if (event_ns == EPDEMU_NEVER) {
        avr_cycle_timer_cancel(board->avr, on_panel_event, board);
    } else {
        cycles due = machine_cycle(board, event_ns);
        cycles now = board->avr->cycle;
        avr_cycle_timer_register(board->avr, due > now ? due - now : 1, on_panel_event, board);
    }
}

static void advance_to(machine *board, cycles time)
{
    int64_t ahead = machine_ns(board, time) - epdemu_now(board->panel);
    if (ahead > 0) {
        epdemu_advance(board->panel, ahead);
    }
}

void wires_sync(machine *board)
{
    spi_catch_up(board);
    advance_to(board, board->avr->cycle);
    follow_busy(board);
}

void wires_touch(machine *board)
{
    board->deeds++;
    board->quiet_since = board->avr->cycle;
    board->quiet_asleep = 0;
    board->next_poll = 0;
    follow_busy(board);
}

static void drive_port(machine *board, const port *side, cycles time)
{
    unsigned levels = (board->levels & ~side->inputs_for[0xff]) | port_levels(board, side);
    if (levels != board->levels) {
        board->levels = levels;
        epdemu_set_pins(board->panel, machine_ns(board, time), levels);
        wires_touch(board);
    }
}

void wires_drive_spi(machine *board, cycles time)
{
    drive_port(board, &board->ports[board->spi.sck / 8], time);
}

static void switch_supply(machine *board)
{
    int pin = board->pins.pwr;
    if (pin != NO_PIN && board->powered != (board->ports[pin / 8].latches >> pin % 8 & 1)) {
        board->powered = !board->powered;
        advance_to(board, board->avr->cycle);
        epdemu_set(board->panel, EPDEMU_SUPPLY, board->powered ? board->supply : 0);
        wires_touch(board);
    }
}

static void read_port(machine *board, port *side)
{
    const uint8_t *data = board->avr->data;
    unsigned latches = data[side->unit->r_port];
    unsigned outputs = data[side->unit->r_ddr];
    unsigned new_outputs = outputs & ~side->outputs;
    unsigned changed = (latches ^ side->latches) | (outputs ^ side->outputs);
    if (board->spi.busy && (changed & side->wired)) {
        spi_catch_up(board);
    }
    side->latches = (uint8_t)latches;
    side->outputs = (uint8_t)outputs;
    for (unsigned rest = changed; rest; rest &= rest - 1) {
        int bit = __builtin_ctz(rest);
        int pin = (int)(side - board->ports) * 8 + bit;
        if (new_outputs >> bit & 1) {
            pin_use_output(&board->usage, pin);
        }
        /* Becoming an output drives the level that the latch had all along. */
        pin_use_write(&board->usage, pin, latches >> bit & 1);
        if (!(side->wired >> bit & 1)) {
            spi_memory_select(&board->frame_memory, pin, (latches | ~outputs) >> bit & 1);
        }
    }
    if (changed & side->wired) {
        switch_supply(board);
        drive_port(board, side, board->avr->cycle);
    }
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *user)
{
    const register_hook *hook = user;
    hook->write(avr, address, value, hook->unit);
    read_port(hook->owner, &hook->owner->ports[((avr_ioport_t *)hook->unit)->name - 'A']);
}

/* Which bits of a port the instruction under way and the next one test; all, if they do not show.
 * A button beside BUSY must not count as BUSY. */
static unsigned bits_wanted(const avr_t *avr)
{
    unsigned first = machine_opcode(avr, avr->pc);
    if ((first & 0xfd00) == 0x9900) { /* sbic, sbis */
        return 1U << (first & 7);
    }
    unsigned loaded = first >> 4 & 31;
    unsigned next = machine_opcode(avr, avr->pc + ((first & 0xfe0f) == 0x9000 ? 4 : 2)); /* lds */
    unsigned left = next >> 4 & 31;
    unsigned right = (next >> 5 & 16) | (next & 15);
    if ((next & 0xfc08) == 0xfc00 && left == loaded) { /* sbrc, sbrs */
        return 1U << (next & 7);
    }
    if ((next & 0xf000) == 0x7000 && (left | 16) == loaded) { /* andi */
        return (next >> 4 & 0xf0) | (next & 15);
    }
    if ((next & 0xfc00) == 0x2000 && (left == loaded) != (right == loaded)) { /* and */
        return avr->data[left == loaded ? right : left];
    }
    return 0xff;
}

static unsigned bit_in(int pin, int first)
{
    return pin >= first && pin < first + 8 ? 1U << pin % 8 : 0;
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *user)
{
    const register_hook *hook = user;
    machine *board = hook->owner;
    int first = (((avr_ioport_t *)hook->unit)->name - 'A') * 8;
    const port *side = &board->ports[first / 8];
    unsigned value = hook->read(avr, address, hook->unit);
    board->idle.port_read = true;
    unsigned wanted = bits_wanted(avr) & ~side->outputs;

    unsigned busy = bit_in(board->pins.busy, first) & ~side->outputs;
    value = board->busy ? value & ~busy : value | busy;
    if (avr->cycle >= board->next_poll && ((wanted & busy) || __builtin_popcount(wanted) == 1)) {
        pin_use_read(&board->usage, first + __builtin_ctz(wanted & busy ? busy : wanted),
                     machine_ns(board, avr->cycle));
        if (wanted & busy) {
            wires_sync(board);
            epdemu_read_busy(board->panel);
            board->next_poll = avr->cycle + avr->frequency / POLLS_PER_SECOND;
        }
    }

    unsigned data =
        (bit_in(board->pins.sda, first) | (bit_in(board->spi.miso, first) & ~side->wired));
    data &= wanted;
    if (data) {
        spi_catch_up(board);
        value = epdemu_read_sda(board->panel) ? value | data : value & ~data;
    }
    return (uint8_t)value;
}

static void hook_write(machine *board, register_hook *hook, avr_io_addr_t address)
{
    avr_io_addr_t index = AVR_DATA_TO_IO(address);
    *hook = (register_hook){board, NULL, board->avr->io[index].w.c, board->avr->io[index].w.param};
    board->avr->io[index].w.c = on_write;
    board->avr->io[index].w.param = hook;
}

static void add_wire(machine *board, int pin, unsigned role)
{
    if (pin == NO_PIN) {
        return;
    }
    port *side = &board->ports[pin / 8];
    side->pulled_up |= role & HIGH_WHEN_LET_GO ? 1U << pin % 8 : 0;
    for (unsigned high = 0; high <= 0xff; high++) {
        side->inputs_for[high] |= high >> pin % 8 & 1 ? role : 0;
    }
}

void wires_connect(machine *board)
{
    for (port *side = board->ports; side < board->ports + PORTS; side++) {
        if (side->unit) {
            hook_write(board, &side->write_port, side->unit->r_port);
            hook_write(board, &side->write_direction, side->unit->r_ddr);
            hook_write(board, &side->write_pin, side->unit->r_pin);
            machine_hook_read(board, &side->read_pin, side->unit->r_pin, on_read);
        }
    }
    const pin_numbers *pins = &board->pins;
    board->usage = (pin_use){pins->cs,        pins->dc,  pins->rst,
                             pins->busy,      pins->sck, pins->sda,
                             board->spi.miso, NO_PIN,    .name_of = chip_pin_name};
    board->levels = epdemu_get_pins(board->panel) & ~(unsigned)EPDEMU_PIN_BUSY;
    add_wire(board, pins->rst, EPDEMU_PIN_RST);
    add_wire(board, pins->cs, EPDEMU_PIN_CS);
    add_wire(board, pins->dc, EPDEMU_PIN_DC);
    add_wire(board, pins->sck, EPDEMU_PIN_SCK);
    add_wire(board, pins->sda, EPDEMU_PIN_SDA);
    add_wire(board, pins->bs, EPDEMU_PIN_BS);
    add_wire(board, pins->fcs, EPDEMU_PIN_FCS);
    if (pins->cs == NO_PIN) { /* a select that is not wired is tied low */
        board->levels &= ~(unsigned)EPDEMU_PIN_CS;
        epdemu_set_pin(board->panel, EPDEMU_PIN_CS, false);
    }
    board->supply = epdemu_get(board->panel, EPDEMU_SUPPLY);
    board->powered = true;
    /* Edges have their true times, but for rounding. */
    epdemu_set(board->panel, EPDEMU_SAMPLE_PERIOD, 1);
}

void wires_reset(machine *board)
{
    board->event_ns = EPDEMU_NEVER;
    for (port *side = board->ports; side < board->ports + PORTS; side++) {
        if (side->unit) {
            read_port(board, side);
            drive_port(board, side, board->avr->cycle);
        }
    }
    switch_supply(board);
    wires_sync(board);
    show_busy(board);
}
