/* Clocks and sleeps, in panel time. */
#include "preload.h"

#include <sys/time.h>
#include <threads.h>
#include <unistd.h>

#define UPTIME_NS (100 * EPDEMU_SECOND) /* the board's, when the run starts */

bool is_valid_time(const struct timespec *time)
{
    return time->tv_sec >= 0 && time->tv_nsec >= 0 && time->tv_nsec < EPDEMU_SECOND;
}

int64_t to_ns(const struct timespec *time)
{
    if (time->tv_sec >= EPDEMU_TIME_LIMIT / EPDEMU_SECOND) {
        return EPDEMU_TIME_LIMIT;
    }
    return time->tv_sec < 0 ? 0 : time->tv_sec * EPDEMU_SECOND + time->tv_nsec;
}

struct timespec to_timespec(int64_t ns)
{
    ns = ns > 0 ? ns : 0;
    return (struct timespec){.tv_sec = ns / EPDEMU_SECOND, .tv_nsec = ns % EPDEMU_SECOND};
}

struct timespec from_timeval(struct timeval time)
{
    return (struct timespec){.tv_sec = time.tv_sec + time.tv_usec / 1000000,
                             .tv_nsec = time.tv_usec % 1000000 * 1000};
}

struct timeval to_timeval(int64_t ns)
{
    struct timespec time = to_timespec(ns);
    return (struct timeval){.tv_sec = time.tv_sec, .tv_usec = time.tv_nsec / 1000};
}

static bool is_calendar(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ||
           clock == CLOCK_REALTIME_ALARM || clock == CLOCK_TAI;
}

bool is_panel_clock(clockid_t clock)
{
    return clock >= 0 && clock <= CLOCK_TAI && clock != CLOCK_PROCESS_CPUTIME_ID &&
           clock != CLOCK_THREAD_CPUTIME_ID && on_board();
}

int64_t clock_origin(clockid_t clock)
{
    return is_calendar(clock) ? link_epoch() : UPTIME_NS;
}

int64_t deadline_of(clockid_t clock, const struct timespec *time)
{
    int64_t ns = to_ns(time);
    return ns == EPDEMU_TIME_LIMIT ? EPDEMU_NEVER : ns - clock_origin(clock);
}

EXPORT int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!is_panel_clock(clock)) {
        return REAL(clock_gettime)(clock, time);
    }
    *time = to_timespec(clock_origin(clock) + link_now());
    return 0;
}

EXPORT int gettimeofday(struct timeval *time, void *zone)
{
    int result = REAL(gettimeofday)(time, zone);
    struct timeval *volatile wanted =
        time; /* the header says it is never NULL; the kernel allows it */
    if (on_board() && wanted) {
        *time = to_timeval(link_epoch() + link_now());
    }
    return result;
}

EXPORT time_t time(time_t *seconds)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (seconds) {
        *seconds = now.tv_sec;
    }
    return now.tv_sec;
}

EXPORT int timespec_get(struct timespec *now, int base)
{
    if (base != TIME_UTC) {
        return REAL(timespec_get)(now, base);
    }
    clock_gettime(CLOCK_REALTIME, now);
    return base;
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *wanted,
                           struct timespec *left)
{
    if (!is_panel_clock(clock) || !wanted || !is_valid_time(wanted)) {
        return REAL(clock_nanosleep)(clock, flags, wanted, left);
    }
    bool absolute = flags & TIMER_ABSTIME;
    link_condition sleep = {
        .deadline_ns = absolute ? deadline_of(clock, wanted) : link_after(to_ns(wanted)),
        .reasons = LINK_FOR_TIME,
    };
    if (link_wait(&sleep) != LINK_INTERRUPTED) {
        return 0;
    }
    if (left && !absolute) {
        *left = to_timespec(sleep.deadline_ns - link_peek());
    }
    return EINTR;
}

EXPORT int nanosleep(const struct timespec *wanted, struct timespec *left)
{
    return (int)libc_result(-clock_nanosleep(CLOCK_MONOTONIC, 0, wanted, left));
}

EXPORT int usleep(useconds_t microseconds)
{
    struct timespec wanted = to_timespec(microseconds * EPDEMU_MICROSECOND);
    return nanosleep(&wanted, NULL);
}

EXPORT unsigned sleep(unsigned seconds)
{
    struct timespec left = {.tv_sec = seconds};
    return nanosleep(&left, &left) == 0 ? 0 : (unsigned)left.tv_sec;
}

EXPORT int thrd_sleep(const struct timespec *wanted, struct timespec *left)
{
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, wanted, left);
    if (error == 0) {
        return 0;
    }
    return error == EINTR ? -1 : -2;
}
