/* Timed waits for other threads, in panel time. A wait with no timeout is left to libc.
 *
 * A timed waiter parks in the link, not in the kernel, so each call that could end its wait also
 * gives notice there. At worst that is a spurious wake-up, which these interfaces allow.
 */
#include "preload.h"

#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <threads.h>

enum { COUNTERS = 1021, SYSCALL_ARGUMENTS = 6 };

/* How many notices objects have had, by a hash of their address. */
static _Atomic unsigned notices[COUNTERS];

typedef struct {
    const _Atomic unsigned *counter;
    unsigned seen;
} notice;

static _Atomic unsigned *counter_of(const void *object)
{
    return &notices[(uintptr_t)object % COUNTERS];
}

static void give_notice(const void *object)
{
    if (on_board()) {
        ++*counter_of(object);
        link_notify(object);
    }
}

static notice expect_notice(const void *object)
{
    return (notice){counter_of(object), *counter_of(object)};
}

static bool has_come(void *user)
{
    const notice *expected = user;
    return *expected->counter != expected->seen;
}

static link_outcome await_notice(const void *object, notice expected, int64_t deadline_ns)
{
    link_condition condition = {
        .deadline_ns = deadline_ns, .ready = has_come, .object = object, .user = &expected};
    return link_wait(&condition);
}

static bool is_ours(clockid_t clock, const struct timespec *time)
{
    return time && time->tv_nsec >= 0 && time->tv_nsec < EPDEMU_SECOND && is_panel_clock(clock);
}

/* ---- Conditions ---- */

EXPORT int pthread_cond_signal(pthread_cond_t *condition)
{
    give_notice(condition);
    return REAL(pthread_cond_signal)(condition);
}

EXPORT int pthread_cond_broadcast(pthread_cond_t *condition)
{
    give_notice(condition);
    return REAL(pthread_cond_broadcast)(condition);
}

static void lock_again(void *mutex)
{
    pthread_mutex_lock(mutex);
}

static link_outcome await_unlocked(const void *object, notice expected, int64_t deadline_ns,
                                   pthread_mutex_t *mutex)
{
    link_outcome outcome;
    pthread_cleanup_push(lock_again, mutex);
    do {
        outcome = await_notice(object, expected, deadline_ns);
    } while (outcome == LINK_INTERRUPTED);
    pthread_cleanup_pop(true);
    return outcome;
}

EXPORT int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                  clockid_t clock, const struct timespec *time)
{
    if (!is_ours(clock, time)) {
        return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
    }
    notice expected = expect_notice(condition);
    int error = pthread_mutex_unlock(mutex);
    if (error) {
        return error;
    }
    link_outcome outcome = await_unlocked(condition, expected, deadline_of(clock, time), mutex);
    return outcome == LINK_READY ? 0 : ETIMEDOUT;
}

EXPORT int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                  const struct timespec *time)
{
    if (!is_ours(CLOCK_REALTIME, time)) {
        return REAL(pthread_cond_timedwait)(condition, mutex, time);
    }
    /* Nothing tells a condition's clock, but a date is decades larger than an uptime. */
    bool is_date = to_ns(time) - link_peek() > link_epoch() / 2;
    return pthread_cond_clockwait(condition, mutex, is_date ? CLOCK_REALTIME : CLOCK_MONOTONIC,
                                  time);
}

/* C11's types are POSIX's in glibc. */
EXPORT int cnd_signal(cnd_t *condition)
{
    return pthread_cond_signal((pthread_cond_t *)condition) ? thrd_error : thrd_success;
}

EXPORT int cnd_broadcast(cnd_t *condition)
{
    return pthread_cond_broadcast((pthread_cond_t *)condition) ? thrd_error : thrd_success;
}

static int c11_result(int error)
{
    if (error == 0) {
        return thrd_success;
    }
    return error == ETIMEDOUT ? thrd_timedout : thrd_error;
}

EXPORT int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *time)
{
    return c11_result(
        pthread_cond_timedwait((pthread_cond_t *)condition, (pthread_mutex_t *)mutex, time));
}

/* ---- Semaphores, which are also Python's locks ---- */

EXPORT int sem_post(sem_t *semaphore)
{
    int result = REAL(sem_post)(semaphore);
    give_notice(semaphore);
    return result;
}

static bool take_semaphore(void *semaphore)
{
    return sem_trywait(semaphore) == 0;
}

static int wait_result(link_outcome outcome)
{
    if (outcome == LINK_READY) {
        return 0;
    }
    return (int)libc_result(outcome == LINK_TIMED_OUT ? -ETIMEDOUT : -EINTR);
}

EXPORT int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *time)
{
    if (!is_ours(clock, time)) {
        return REAL(sem_clockwait)(semaphore, clock, time);
    }
    link_condition condition = {.deadline_ns = deadline_of(clock, time),
                                .ready = take_semaphore,
                                .object = semaphore,
                                .user = semaphore};
    return wait_result(link_wait(&condition));
}

EXPORT int sem_timedwait(sem_t *semaphore, const struct timespec *time)
{
    return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

/* ---- Futexes, which Rust and C++ call for themselves ---- */

long __wrap_syscall(long number, ...);
long any_syscall(long number, ...) __asm__("syscall");

static long pass_on(long number, const long *a)
{
    static void *found;
    __typeof__(__wrap_syscall) *real = next_function(&found, "syscall");
    return real(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}

static void take_arguments(va_list list, long *arguments)
{
    for (int i = 0; i < SYSCALL_ARGUMENTS; i++) {
        arguments[i] = va_arg(list, long);
    }
}

/* What this library's own calls of syscall() are linked to. */
long __wrap_syscall(long number, ...)
{
    long arguments[SYSCALL_ARGUMENTS];
    va_list list;
    va_start(list, number);
    take_arguments(list, arguments);
    va_end(list);
    return pass_on(number, arguments);
}

static long futex(const long *arguments)
{
    // NOLINTBEGIN(performance-no-int-to-ptr): syscall() passes everything as a long
    const _Atomic uint32_t *word = (const void *)arguments[0];
    const struct timespec *time = (const void *)arguments[3];
    // NOLINTEND(performance-no-int-to-ptr)
    int operation = (int)arguments[1] & FUTEX_CMD_MASK;
    clockid_t clock = arguments[1] & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    if (operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET) {
        give_notice(word);
    }
    if ((operation != FUTEX_WAIT && operation != FUTEX_WAIT_BITSET) || !is_ours(clock, time)) {
        return pass_on(SYS_futex, arguments);
    }
    notice expected = expect_notice(word);
    if (*word != (uint32_t)arguments[2]) {
        return libc_result(-EAGAIN);
    }
    int64_t deadline = operation == FUTEX_WAIT ? link_after(to_ns(time)) : deadline_of(clock, time);
    return wait_result(await_notice(word, expected, deadline));
}

EXPORT long any_syscall(long number, ...)
{
    long arguments[SYSCALL_ARGUMENTS];
    va_list list;
    va_start(list, number);
    take_arguments(list, arguments);
    va_end(list);
    return number == SYS_futex ? futex(arguments) : pass_on(number, arguments);
}

/* ---- Waits whose end gives no notice: these try again every millisecond ---- */

static bool time_is_left(int64_t deadline_ns)
{
    int64_t left = deadline_ns - link_peek();
    link_sleep(left < EPDEMU_MILLISECOND ? left : EPDEMU_MILLISECOND);
    return left > 0;
}

EXPORT int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock,
                                   const struct timespec *time)
{
    if (!is_ours(clock, time)) {
        return REAL(pthread_mutex_clocklock)(mutex, clock, time);
    }
    int error;
    while ((error = pthread_mutex_trylock(mutex)) == EBUSY &&
           time_is_left(deadline_of(clock, time))) {
    }
    return error == EBUSY ? ETIMEDOUT : error;
}

EXPORT int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *time)
{
    return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, time);
}

EXPORT int mtx_timedlock(mtx_t *mutex, const struct timespec *time)
{
    return c11_result(pthread_mutex_timedlock((pthread_mutex_t *)mutex, time));
}

EXPORT int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *time)
{
    if (!is_ours(CLOCK_REALTIME, time)) {
        return REAL(pthread_timedjoin_np)(thread, result, time);
    }
    int64_t deadline = deadline_of(CLOCK_REALTIME, time);
    int error;
    while ((error = pthread_tryjoin_np(thread, result)) == EBUSY && time_is_left(deadline)) {
    }
    return error == EBUSY ? ETIMEDOUT : error;
}
