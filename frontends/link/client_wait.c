/* Sleeps and timed waits at the firmware's end. A thread enters its deadline in the shared table
 * and parks; the host moves the clock and wakes it.
 */
#include "client.h"

#include <fcntl.h>
#include <sys/wait.h>
#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
#define __libc_single_threaded false
#endif

/* A wait this short is part of the work around it, like a pin call: it does not yield the clock. */
#define BRIEF_NS (20 * EPDEMU_MICROSECOND)
/* How soon a parked thread notices a cancellation, or a semaphore that another process posted. */
#define LOOK_AGAIN_NS (100 * EPDEMU_MILLISECOND)

#define SHORT_NS (2 * EPDEMU_MILLISECOND)
enum { SHORT_WAITS_IN_A_ROW = 200 };

typedef struct {
    link_waiter *waiter;
    int wake[2];
} parking;

/* Whether no other thread or process could want the clock. */
static bool alone(void)
{
    siginfo_t child;
    return __libc_single_threaded && getpid() == link_memory->firmware &&
           waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) != 0;
}

/* Some drivers spend every delay in sleeps of a millisecond. Once that is plain, the host is asked
 * only as often as its lease demands. A thread that this one wakes meanwhile starts that late. */
static bool within_lease(int64_t length, int64_t deadline_ns)
{
    static _Thread_local int short_waits;
    if (length > SHORT_NS) {
        short_waits = 0;
    } else if (short_waits < SHORT_WAITS_IN_A_ROW) {
        short_waits++;
    }
    return short_waits == SHORT_WAITS_IN_A_ROW &&
           deadline_ns < earlier(link_memory->lease_ns, link_memory->attention_ns);
}

static link_waiter *take_waiter(void)
{
    link_shared *shared = link_memory;
    for (int i = 0; i < MAX_WAITERS; i++) {
        if (change_state(&shared->waiters[i], WAITER_FREE, WAITER_AWAKE)) {
            int used = shared->waiters_used;
            while (used <= i &&
                   !atomic_compare_exchange_weak(&shared->waiters_used, &used, i + 1)) {
            }
            return &shared->waiters[i];
        }
    }
    return NULL;
}

static void leave_parking(void *user)
{
    parking *place = user;
    place->waiter->state = WAITER_FREE;
    for (int i = 0; i < 2 && place->wake[i] >= 0; i++) {
        syscall(SYS_close, place->wake[i]);
    }
}

static bool is_ready(const link_condition *condition)
{
    return condition->ready && condition->ready(condition->user);
}

static link_outcome stay_parked(const link_condition *condition, const parking *place)
{
    link_waiter *waiter = place->waiter;
    for (;;) {
        waiter->state = WAITER_LOOKING;
        link_check_over(false);
        if (is_ready(condition)) {
            return LINK_READY;
        }
        if (link_peek() >= condition->deadline_ns) {
            return LINK_TIMED_OUT;
        }
        if (!change_state(waiter, WAITER_LOOKING, WAITER_PARKED)) {
            continue;
        }
        ring_host(link_memory);
        if (condition->block) {
            if (!condition->block(condition->user, place->wake[0])) {
                return LINK_INTERRUPTED;
            }
            char drained[16];
            syscall(SYS_read, place->wake[0], drained, sizeof drained);
        } else if (futex_wait(&waiter->state, WAITER_PARKED, LOOK_AGAIN_NS) == EINTR) {
            return LINK_INTERRUPTED;
        }
        link_check_over(waiter->state == WAITER_PARKED);
        pthread_testcancel();
    }
}

static link_outcome park(const link_condition *condition, link_waiter *waiter)
{
    parking place = {waiter, {-1, -1}};
    if (condition->block && pipe2(place.wake, O_CLOEXEC | O_NONBLOCK) != 0) {
        place.wake[0] = -1; /* out of descriptors: `block` still returns every second */
    }
    link_memory->lease_ns = 0;
    waiter->process = getpid();
    waiter->thread = (int)syscall(SYS_gettid);
    waiter->wake_fd = place.wake[0];
    waiter->reasons = condition->reasons;
    waiter->start_ns = link_peek();
    waiter->deadline_ns = condition->deadline_ns;
    waiter->object = condition->object;

    link_outcome outcome;
    pthread_cleanup_push(leave_parking, &place);
    outcome = stay_parked(condition, &place);
    pthread_cleanup_pop(true);
    return outcome;
}

link_outcome link_wait(const link_condition *condition)
{
    pthread_testcancel();
    if (is_ready(condition)) {
        return LINK_READY;
    }
    int64_t length = condition->deadline_ns - link_peek();
    if (length <= 0) {
        link_now(); /* a loop of waits that take no time must still move the clock */
        return LINK_TIMED_OUT;
    }
    if (length >= EPDEMU_MILLISECOND) {
        link_stop_spinning();
    }
    int saved = errno;
    bool only_time = condition->reasons == LINK_FOR_TIME && condition->deadline_ns != EPDEMU_NEVER;
    bool unasked = (only_time && length <= BRIEF_NS) ||
                   (!(condition->reasons & LINK_FOR_OUTSIDE) &&
                    within_lease(length, condition->deadline_ns)) ||
                   (only_time && alone());
    link_waiter *waiter = unasked ? NULL : take_waiter();
    link_outcome outcome = LINK_TIMED_OUT;
    if (waiter) {
        outcome = park(condition, waiter);
    } else {
        link_work(earlier(length, EPDEMU_TIME_LIMIT - link_peek()));
    }
    errno = saved;
    return outcome;
}

void link_notify(const void *object)
{
    link_shared *shared = link_memory;
    for (int i = 0; i < shared->waiters_used; i++) {
        link_waiter *waiter = &shared->waiters[i];
        if (waiter->object == object && !change_state(waiter, WAITER_LOOKING, WAITER_AWAKE) &&
            unpark(waiter)) {
            shared->lease_ns = 0;
            futex_wake(&waiter->state);
        }
    }
}

void link_sleep(int64_t ns)
{
    link_condition sleep = {.deadline_ns = link_after(ns), .reasons = LINK_FOR_TIME};
    while (link_wait(&sleep) == LINK_INTERRUPTED) {
    }
}
