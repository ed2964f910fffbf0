/* The sketch's clocks and delays, all on panel time. */
#include "runtime.h"

#include <sys/time.h>
#include <time.h>

namespace epdemu_core
{

KEPT int64_t booted_at;
volatile unsigned long calls;

namespace
{

/* A sketch that leaves the panel alone for this long, over this many waits, has finished. */
const int64_t QUIET_NS = 7200 * EPDEMU_SECOND;
const uint64_t QUIET_WAITS = 1000;

const int64_t LONGEST_BUSY_NS = 120 * EPDEMU_SECOND;
const int64_t GLANCE_NS = 250;
const int64_t LONGEST_GLANCE_NS = 250 * EPDEMU_MICROSECOND; /* millis() still takes every value */

int64_t link_time = -1; /* -1 when it has to be asked for */
int64_t held_ns;
int64_t glancing_ns; /* since the panel was last used or the sketch last slept */
KEPT int64_t quiet_ns;
KEPT uint64_t quiet_waits;
KEPT int64_t epoch_us; /* the date at panel time 0: 1970 until the sketch sets it, as on a board */

void advance(int64_t ns)
{
    held_ns = min(held_ns + ns, EPDEMU_TIME_LIMIT / 2 - 1);
    quiet_ns = min(quiet_ns + ns, QUIET_NS);
    /* The window and --until see only the time that the panel has been given. */
    if ((watched && held_ns >= EPDEMU_MILLISECOND) ||
        (deadline_ns != EPDEMU_NEVER && now() >= deadline_ns)) {
        settle();
    }
}

void wait(int64_t ns)
{
    calls = calls + 1;
    if (++quiet_waits > QUIET_WAITS && quiet_ns == QUIET_NS && !watched &&
        deadline_ns == EPDEMU_NEVER) {
        finish("the sketch has left the panel alone for 2 hours, so the run ends. With --until "
               "it runs for as long as you say");
    }
    while (ns > 0 && interrupt_possible()) {
        int64_t step = min(ns, busy_step());
        advance(step);
        ns -= step;
        serve_interrupt();
    }
    advance(ns);
}

int64_t read_clock()
{
    glance();
    return now();
}

} // namespace

int64_t now()
{
    if (link_time < 0) {
        link_time = link_now();
    }
    return link_time + held_ns;
}

void settle()
{
    if (held_ns > 0) {
        int64_t ns = held_ns;
        held_ns = 0;
        link_sleep(ns);
    }
    link_time = -1;
}

void touch_panel()
{
    calls = calls + 1;
    quiet_ns = glancing_ns = 0;
    quiet_waits = 0;
    settle();
}

bool peek_busy()
{
    settle();
    return link_peek_busy();
}

bool busy_may_change()
{
    return quiet_ns < LONGEST_BUSY_NS && !peek_busy();
}

int64_t busy_step()
{
    return max(quiet_ns / 1024, 20 * EPDEMU_MICROSECOND);
}

void pass(int64_t ns)
{
    glancing_ns = 0;
    wait(max(ns, GLANCE_NS));
}

/* The steps grow with the wait, and overshoot its end by a thousandth at most. */
void glance()
{
    int64_t step = constrain(glancing_ns / 1024, GLANCE_NS, LONGEST_GLANCE_NS);
    glancing_ns += step;
    wait(step);
}

} // namespace epdemu_core

using namespace epdemu_core;

unsigned long millis()
{
    return (read_clock() - booted_at) / EPDEMU_MILLISECOND;
}

unsigned long micros()
{
    return (read_clock() - booted_at) / EPDEMU_MICROSECOND;
}

/* The argument has 32 bits on every board. */
LEAVES_ZERO void delay(unsigned long ms)
{
    if (ms == 0) {
        glance();
    } else {
        pass((uint32_t)ms * EPDEMU_MILLISECOND);
    }
}

void delayMicroseconds(unsigned int us)
{
    wait(max(us * EPDEMU_MICROSECOND, GLANCE_NS));
}

__attribute__((weak)) void yield()
{
    glance();
}

/* The linker sends the sketch's calls of the C library's clocks here. */
extern "C" {

int __wrap_gettimeofday(struct timeval *value, void *)
{
    int64_t us = epoch_us + read_clock() / EPDEMU_MICROSECOND;
    value->tv_sec = us / 1000000;
    value->tv_usec = us % 1000000;
    return 0;
}

int __wrap_settimeofday(const struct timeval *value, const void *)
{
    if (value != nullptr) {
        epoch_us = value->tv_sec * INT64_C(1000000) + value->tv_usec - now() / EPDEMU_MICROSECOND;
    }
    return 0;
}

time_t __wrap_time(time_t *copy)
{
    struct timeval value;
    __wrap_gettimeofday(&value, nullptr);
    if (copy != nullptr) {
        *copy = value.tv_sec;
    }
    return value.tv_sec;
}

unsigned __wrap_sleep(unsigned seconds)
{
    pass(seconds * EPDEMU_SECOND);
    return 0;
}

int __wrap_usleep(unsigned us)
{
    pass(us * EPDEMU_MICROSECOND);
    return 0;
}
}
