/* The firmware's end of the link to the panel, which lives in the `epdemu` process that started it
 * (see link_host.h). CMake target `link_client`: libc only, never sanitized, usable from C++.
 *
 * Writes are queued in shared memory and the clock is kept there, so only a read whose answer
 * cannot be foreseen waits for the panel. Any thread or child may call any function.
 *
 * When the run is over (--until, wait-timeout, the window closed), a call does not return: it
 * flushes standard output and ends the process.
 */
#ifndef EPDEMU_LINK_H
#define EPDEMU_LINK_H

#include <epdemu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Call once, before the rest. False if `epdemu` did not start this process or an ancestor. */
bool link_attach(void);

/* A role beside those of epdemu_pin: the switch in the panel's supply that some boards have. */
#define LINK_PIN_POWER (1U << 8)

/* The epdemu_pin that the firmware's pin `number` is wired to, or 0. */
unsigned link_pin_role(int number);

/* The firmware's number for an epdemu_pin, or -1 if it is not wired. */
int link_pin_number(unsigned role);

/* Both cost link_setup.call_ns, also with `role` 0 for a pin that leads nowhere and reads low.
 * BUSY is read from the panel, SDA too (release it by setting it high), the rest as last set. */
void link_set_pin(unsigned role, bool level);
bool link_read_pin(unsigned role);

/* BUSY as an interrupt controller sees it: at no cost, and not taken as a poll. */
bool link_peek_busy(void);

typedef struct {
    uint32_t hz;
    uint8_t mode; /* 0 to 3: CPOL * 2 + CPHA */
    uint8_t bits; /* in a word, 1 to 16. Above 8, the buffers hold uint16_t */
    bool lsb_first;
} link_spi;

/* Clocks `count` words, taking their time on the bus and no more, and leaves CS and D/C alone.
 * With `tx` NULL the host lets go of SDA. `rx` may be NULL or the same as `tx`; it gets SDA, which
 * is `tx` again unless the chip is answering, and only then does asking for it cost anything. */
void link_transfer(const link_spi *spi, const void *tx, void *rx, size_t count);

/* Lets `ns` of panel time pass. Threads that sleep together do not add up. */
void link_sleep(int64_t ns);

/* Panel time in ns. Reading it costs a little, so a loop that only watches the clock ends; like a
 * loop that only polls pins, after 50,000 turns it moves in longer steps. */
int64_t link_now(void);

/* Has the panel raise a finding that only the firmware's side can see. */
void link_raise(const char *rule, const char *message);

/* The firmware would wait for ever: raises wait-timeout and ends the run. */
void link_give_up(const char *message);

#ifdef __cplusplus
}
#endif

#endif
