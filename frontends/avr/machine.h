/* An AVR in simavr with a panel on its pins. The AVR leads: the panel is brought up to its time
 * only when one acts on the other. */
#ifndef EPDEMU_AVR_MACHINE_H
#define EPDEMU_AVR_MACHINE_H

#include "chips.h"
#include "session.h"
#include "spi_memory.h"

#include <avr_ioport.h>
#include <avr_spi.h>
#include <sim_avr.h>

typedef avr_cycle_count_t cycles;
typedef struct machine machine;

/* simavr's handlers for a register that we watch. */
typedef struct {
    machine *owner;
    avr_io_read_t read;
    avr_io_write_t write;
    void *unit;
} register_hook;

typedef struct {
    avr_ioport_t *unit; /* NULL if the AVR has no such port */
    register_hook read_pin, write_pin, write_port, write_direction;
    uint8_t latches, outputs; /* as last seen */
    uint8_t wired;            /* the bits that lead to the panel */
    uint8_t pulled_up;        /* those of them that are high when let go */
    uint8_t inputs_for[256];  /* the mask of epdemu_pin for each set of high bits */
} port;

typedef struct {
    avr_spi_t *unit;
    int sck, mosi, miso;
    bool clock, data; /* the levels that it drives */
    bool master, busy;
    cycles start, half_bit;
    int edges_done; /* of the byte under way; with 0 it can still go as a whole word */
    uint8_t control, sending, receiving, received;
    double panel_hz;
    bool warned;
} spi_port;

enum { LOOP_LIMIT = 160, TIMER_LIMIT = 8 };

typedef struct {
    register_hook counters[TIMER_LIMIT];
    bool counter_read, port_read;     /* by the latest instruction */
    uint64_t digest;                  /* of the latest poll */
    avr_flashaddr_t path[LOOP_LIMIT]; /* of a loop that only watches a counter */
    int path_length;
    cycles path_cycles;
    int misses; /* tries in a row in which the loop left that path at once */
    cycles tripped_at, trip_interval;
    cycles next_try, patience;
    cycles deaf_since; /* in a loop that nothing can end; 0 if not */
    uint8_t saved[1 << 16], compared[1 << 16];
} idle_finder;

struct machine {
    avr_io_t io; /* first, so that simavr's reset call leads back here */
    avr_t *avr;
    const chip_family *family;
    session *run;
    epdemu *panel;
    int64_t start_ns;
    struct {
        cycles first;
        int64_t start_ns;
        uint64_t cycle_ns; /* times 2^32 */
    } second;
    pin_numbers pins;
    bool live; /* a window or --until must see time pass */

    port ports[PORTS];
    spi_port spi;
    unsigned levels; /* on the panel's inputs */
    bool powered;
    double supply;
    bool busy;
    int64_t event_ns;
    cycles next_poll;
    pin_use usage;
    spi_memory frame_memory;

    uint64_t deeds; /* grows with each effect on the world outside */
    cycles quiet_since, quiet_asleep;
    int stopped_timers; /* how many of simavr's timers the present sleep holds back */
    idle_finder idle;
    const char *ending; /* why the run is over, "" if that needs no words; NULL while it goes on */
};

/* ---- machine.c ---- */

int64_t machine_ns(machine *board, cycles time);

/* The first cycle that is not before `time_ns`. */
cycles machine_cycle(const machine *board, int64_t time_ns);

/* The next of simavr's units of this kind ("port", "timer") after `previous`, or from NULL. */
avr_io_t *machine_unit(const machine *board, const char *kind, const avr_io_t *previous);

/* Puts `read` ahead of simavr's handler for a register, which it is to call through `hook`. */
void machine_hook_read(machine *board, register_hook *hook, avr_io_addr_t address,
                       avr_io_read_t read);

static inline unsigned machine_opcode(const avr_t *avr, avr_flashaddr_t address)
{
    address &= avr->flashend; /* a stray jump is caught only when simavr runs it */
    return avr->flash[address] | avr->flash[address + 1] << 8;
}

/* The AVR will never do anything again. */
void machine_halt(machine *board);

/* Whether anything of the AVR's own or the panel's is yet to happen. */
bool machine_has_events(const machine *board);

/* Runs the firmware to its end, and returns the exit status. */
int machine_run(machine *board);

/* ---- wires.c ---- */

void wires_connect(machine *board);
void wires_reset(machine *board);

/* Brings the panel to the AVR's time. */
void wires_sync(machine *board);

/* Gives the panel the levels that the SPI unit makes, as of `time`. */
void wires_drive_spi(machine *board, cycles time);

/* Call after driving the panel in any other way. */
void wires_touch(machine *board);

bool wires_is_output(const machine *board, int pin);

/* ---- spi.c ---- */

void spi_connect(machine *board);
void spi_reset(machine *board);

/* Plays the edges that are past, of a byte under way. */
void spi_catch_up(machine *board);

/* ---- sleep.c ---- */

void sleep_connect(machine *board);

/* Called as the AVR sleeps, before simavr adds `proposed` + 1 cycles. */
void sleep_apply_mode(machine *board, cycles proposed);

/* For an AVR that sleeps with interrupts off. False unless the watchdog will reset it. */
bool sleep_until_watchdog(machine *board);

/* ---- idle.c ---- */

void idle_connect(machine *board);

/* Runs a few instructions and, if they are a wait, passes over as much of it as changes nothing. */
void idle_skip(machine *board);

#endif
