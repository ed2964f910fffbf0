/* What the parts of the Arduino core share. Sketches do not see it. */
#ifndef EPDEMU_RUNTIME_H
#define EPDEMU_RUNTIME_H

#include <Arduino.h>

#include "link.h"
#include "pin_use.h"
#include "spi_memory.h"

/* Variables that outlast a restart. */
#define KEPT __attribute__((section("epdemu_kept")))

/* Some drivers' functions lack their `return 0`, and pass on what their last call left in a
 * register. These calls leave zero. */
#if __has_attribute(zero_call_used_regs)
#define LEAVES_ZERO __attribute__((zero_call_used_regs("all-gpr")))
#else
#define LEAVES_ZERO
#endif

namespace epdemu_core
{

/* ---- clock.cpp ---- */

/* Panel time in ns, and the same when the sketch last started. */
int64_t now();
extern int64_t booted_at;

/* The sketch waits, serving its interrupt. */
void pass(int64_t ns);

/* The sketch looks at something that only time can change. */
void glance();

/* Hands the panel the time that has passed. Time in which nothing happens is held back, so that
 * the run of a sketch that turns out to have finished ends with its last deed. */
void settle();

/* Call before each use of the link's pins. */
void touch_panel();

/* BUSY as hardware sees it, without the panel taking it for a poll. */
bool peek_busy();

/* False if BUSY will stay as it is until the panel is used again. */
bool busy_may_change();

/* How long to wait before the next peek. */
int64_t busy_step();

/* Grows with each call into the core. */
extern volatile unsigned long calls;

/* ---- life.cpp ---- */

/* With --until or --window, the user says when the run ends. */
extern int64_t deadline_ns; /* EPDEMU_NEVER without --until */
extern bool watched;

/* Ends the run of a sketch that will do nothing more. `why` may be null. */
[[noreturn]] void finish(const char *why);

/* Starts the sketch again, keeping KEPT variables, and after deep sleep those in RTC memory. */
[[noreturn]] void reboot(bool from_deep_sleep);

/* Prints "epdemu: ..." on standard error. */
__attribute__((format(printf, 1, 2))) void tell(const char *format, ...);

/* ---- crash.cpp ---- */

void trace_crashes();

/* ---- pins.cpp ---- */

bool drives_low(int pin);

/* Whether a handler on BUSY may yet be called with no more traffic. */
bool interrupt_possible();

/* Calls the handler if BUSY has moved as it asks. */
void serve_interrupt();

/* Lets time pass until the handler has run; false if it never will. */
bool await_interrupt();

/* ---- wiring.cpp ---- */

extern pin_use usage;
extern spi_memory frame_memory;

void watch_wiring();
void note_read(int pin);
void explain_wiring();

} // namespace epdemu_core

#endif
