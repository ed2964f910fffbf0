/* The SPI unit as a master. It replaces simavr's, which takes 100 us for a byte whatever its clock,
 * knows no modes and moves no pins. */
#include "machine.h"

#include "console.h"

enum { DORD = 0x20, CPOL = 0x08, CPHA = 0x04, SPR = 0x03, ENABLED_MASTER = 0x50 }; /* SPCR */
enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };                                   /* SPSR */
enum { EDGES = 16 };

/* Bytes are kept in the order of the wire, top bit first. */
static uint8_t wire_order(const spi_port *spi, unsigned byte)
{
    if (spi->control & DORD) {
        byte = (byte & 0xf0) >> 4 | (byte & 0x0f) << 4;
        byte = (byte & 0xcc) >> 2 | (byte & 0x33) << 2;
        byte = (byte & 0xaa) >> 1 | (byte & 0x55) << 1;
    }
    return (uint8_t)byte;
}

/* Edge 0 is the start of the byte. The odd edges lead a clock pulse and the even ones end it. */
static void play_edge(machine *board, int edge)
{
    spi_port *spi = &board->spi;
    cycles time = spi->start + (cycles)edge * spi->half_bit;
    bool leading = edge % 2 == 1;
    bool samples = leading != ((spi->control & CPHA) != 0);
    if (samples && edge > 0) {
        spi->receiving = (uint8_t)(spi->receiving << 1 | epdemu_read_sda(board->panel));
    }
    /* Data follows the edge that shifts it, so the panel must see the clock move first. */
    spi->clock = leading != ((spi->control & CPOL) != 0);
    wires_drive_spi(board, time);
    if (!samples && edge < EDGES) {
        spi->data = spi->sending >> (7 - edge / 2) & 1;
        wires_drive_spi(board, time);
    }
}

void spi_catch_up(machine *board)
{
    spi_port *spi = &board->spi;
    while (spi->busy && spi->edges_done <= EDGES &&
           spi->start + (cycles)spi->edges_done * spi->half_bit <= board->avr->cycle) {
        play_edge(board, spi->edges_done++);
    }
}

static bool can_go_whole(const machine *board)
{
    const spi_port *spi = &board->spi;
    return spi->edges_done == 0 && !(spi->control & (CPOL | CPHA)) && board->pins.sck == spi->sck &&
           board->pins.sda == spi->mosi && wires_is_output(board, spi->sck) &&
           wires_is_output(board, spi->mosi);
}

static void send_whole(machine *board)
{
    spi_port *spi = &board->spi;
    double hz = board->avr->frequency / (2.0 * (double)spi->half_bit);
    if (hz != spi->panel_hz) {
        spi->panel_hz = hz;
        epdemu_set(board->panel, EPDEMU_CLOCK, hz);
    }
    int64_t ahead = machine_ns(board, spi->start) - epdemu_now(board->panel);
    if (ahead > 0) {
        epdemu_advance(board->panel, ahead);
    }
    epdemu_transfer(board->panel, &spi->sending, &spi->receiving, 1);
    spi->data = spi->sending & 1;
    board->levels = spi->data ? board->levels | EPDEMU_PIN_SDA : board->levels & ~EPDEMU_PIN_SDA;
    wires_touch(board);
}

static cycles on_byte_sent(avr_t *avr, cycles when, void *user)
{
    (void)when;
    machine *board = user;
    spi_port *spi = &board->spi;
    if (can_go_whole(board)) {
        send_whole(board);
    } else {
        spi_catch_up(board);
    }
    spi->busy = false;
    int from_memory = spi_memory_exchange(&board->frame_memory, spi->sending);
    pin_use_transfer(&board->usage, from_memory < 0);
    spi->received = wire_order(spi, from_memory < 0 ? spi->receiving : (unsigned)from_memory);
    avr_raise_interrupt(avr, &spi->unit->spi);
    return 0;
}

static void clear_flags(machine *board)
{
    avr_spi_t *unit = board->spi.unit;
    if (unit->spi.pending) {
        avr_clear_interrupt(board->avr, &unit->spi);
    }
    board->avr->data[unit->r_spsr] &= SPI2X;
}

static void check_outputs(machine *board)
{
    spi_port *spi = &board->spi;
    if (!spi->warned && !wires_is_output(board, spi->sck)) {
        spi->warned = true;
        complain("the SPI unit sends, but its clock pin %s is not an output",
                 chip_pin_name(spi->sck).text);
    }
}

static void on_write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *user)
{
    (void)address;
    static const cycles half_bits[] = {2, 8, 32, 64};
    machine *board = user;
    spi_port *spi = &board->spi;
    if (spi->busy) {
        avr->data[spi->unit->r_spsr] |= WCOL;
        return;
    }
    clear_flags(board);
    if (spi->master) {
        check_outputs(board);
        board->deeds++;
        spi->busy = true;
        spi->sending = wire_order(spi, value);
        spi->start = avr->cycle;
        spi->edges_done = 0;
        spi->half_bit = half_bits[spi->control & SPR] >> (avr->data[spi->unit->r_spsr] & SPI2X);
        avr_cycle_timer_register(avr, EDGES * spi->half_bit, on_byte_sent, board);
    }
}

static uint8_t on_read_data(avr_t *avr, avr_io_addr_t address, void *user)
{
    (void)avr;
    (void)address;
    machine *board = user;
    clear_flags(board);
    return board->spi.received;
}

static void on_write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *user)
{
    machine *board = user;
    spi_port *spi = &board->spi;
    spi_catch_up(board);
    avr->data[address] = spi->control = value;
    spi->master = (value & ENABLED_MASTER) == ENABLED_MASTER;
    if (!spi->master && spi->busy) {
        avr_cycle_timer_cancel(avr, on_byte_sent, board);
        spi->busy = false;
    }
    spi->clock = spi->busy ? spi->clock : (value & CPOL) != 0;
    wires_drive_spi(board, avr->cycle);
}

static void on_write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *user)
{
    (void)user;
    avr->data[address] = (avr->data[address] & (SPIF | WCOL)) | (value & SPI2X);
}

static void take_over(machine *board, avr_io_addr_t address, avr_io_write_t write)
{
    board->avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    board->avr->io[AVR_DATA_TO_IO(address)].w.param = board;
}

void spi_connect(machine *board)
{
    avr_spi_t *unit = (avr_spi_t *)machine_unit(board, "spi", NULL);
    if (!unit || board->spi.sck == NO_PIN) {
        return;
    }
    board->spi.unit = unit;
    take_over(board, unit->r_spdr, on_write_data);
    take_over(board, unit->r_spcr, on_write_control);
    take_over(board, unit->r_spsr, on_write_status);
    board->avr->io[AVR_DATA_TO_IO(unit->r_spdr)].r.c = on_read_data;
    board->avr->io[AVR_DATA_TO_IO(unit->r_spdr)].r.param = board;
}

void spi_reset(machine *board)
{
    board->spi.control = 0;
    board->spi.master = false;
    board->spi.busy = false;
}
