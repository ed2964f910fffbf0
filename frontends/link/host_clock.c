/* Moves the firmware's clock while its threads wait.
 *
 *   Every thread is blocked     The clock jumps to the earliest deadline or edge.
 *   One waits for the outside   It follows the wall clock, so that a network's timeouts hold.
 *   One is running              It stands, as the load of this machine must not show in panel
 *                               time. Only a long computation moves it, by its CPU time.
 */
#include "host.h"

#include <stdio.h>

#define FIRST_PAUSE_NS (30 * EPDEMU_MICROSECOND)
#define LONGEST_PAUSE_NS (5 * EPDEMU_MILLISECOND)
#define IDLE_PAUSE_NS (20 * EPDEMU_MILLISECOND)
#define LEASE_NS (20 * EPDEMU_MILLISECOND)
#define LONG_JUMP_NS (200 * EPDEMU_MILLISECOND)
#define COMPUTATION_NS (200 * EPDEMU_MILLISECOND)
/* A wait with no deadline may be for some other program. After this long it counts as for ever. */
#define SILENCE_NS EPDEMU_SECOND

typedef struct {
    bool running;
    bool outside;
    bool sleeping;           /* some thread is in a plain sleep, and so has more to do */
    const link_waiter *edge; /* a wait for an edge of BUSY on which the program hangs */
    uint64_t others;
} survey;

int64_t real_ns(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * EPDEMU_SECOND + now.tv_nsec;
}

static int waiter_count(const link_host *host)
{
    return (int)earlier(host->shared->waiters_used, MAX_WAITERS);
}

static void wake(link_host *host, link_waiter *waiter)
{
    int wake_fd = waiter->wake_fd;
    int fd = wake_fd < 0 ? -1 : open_pipe_of(waiter->process, wake_fd);
    if (host->woken++ > 0 || !host->jumped) {
        host->shared->lease_ns = 0;
    }
    /* If it is still parked with that number, the pipe is its own and not a later one. */
    if (waiter->wake_fd == wake_fd && unpark(waiter) && (fd < 0 || write(fd, "", 1) < 0)) {
        futex_wake(&waiter->state);
    }
    if (fd >= 0) {
        close(fd);
    }
}

int64_t clock_wake(link_host *host, int64_t time_ns)
{
    int64_t next = EPDEMU_NEVER;
    for (int i = 0; i < waiter_count(host); i++) {
        link_waiter *waiter = &host->shared->waiters[i];
        if (waiter->state == WAITER_PARKED && waiter->deadline_ns > time_ns) {
            next = earlier(next, waiter->deadline_ns);
        } else if (waiter->state == WAITER_PARKED) {
            wake(host, waiter);
        }
    }
    host->jumped = false;
    return next;
}

static const link_waiter *waiter_of(const link_host *host, int thread)
{
    for (int i = 0; i < waiter_count(host); i++) {
        const link_waiter *waiter = &host->shared->waiters[i];
        if (waiter->state == WAITER_PARKED && waiter->thread == thread) {
            return waiter;
        }
    }
    return NULL;
}

/* A library's own thread may watch BUSY for ever. That is a hang only if the main thread is locked
 * up too. */
static bool program_hangs_on(const link_host *host, const link_waiter *waiter)
{
    int first = waiter->process;
    return waiter->thread == first ||
           (!waiter_of(host, first) && census_cause_of(first, first) == BLOCKED_ON_LOCK);
}

/* A thread parked on its futex is taken at its word. Only a `thorough` look shows that a signal is
 * waking it. */
static survey survey_threads(link_host *host, bool thorough)
{
    survey found = {0};
    for (int i = 0; i < host->threads.count && !found.running; i++) {
        int thread = host->threads.threads[i].thread;
        const link_waiter *waiter = waiter_of(host, thread);
        uint64_t switches = 0;
        if (thorough || !waiter || waiter->wake_fd >= 0) {
            found.running = !census_is_blocked(&host->threads, i, &switches) ||
                            waiter != waiter_of(host, thread);
        }
        if (!waiter) {
            found.others += (switches + 1) * (uint64_t)thread;
            continue;
        }
        found.outside |= (waiter->reasons & LINK_FOR_OUTSIDE) != 0;
        found.sleeping |= waiter->reasons == LINK_FOR_TIME;
        if ((waiter->reasons & LINK_FOR_BUSY) && program_hangs_on(host, waiter)) {
            found.edge = waiter;
        }
    }
    return found;
}

static bool others_wait_for_outside(const link_host *host)
{
    for (int i = 0; i < host->threads.count; i++) {
        census_thread each = host->threads.threads[i];
        if (!waiter_of(host, each.thread) &&
            census_cause_of(each.process, each.thread) == BLOCKED_ON_OUTSIDE) {
            return true;
        }
    }
    return false;
}

/* Frees the entries of threads that were killed while they waited. */
static void forget_the_dead(link_host *host)
{
    for (int i = 0; i < waiter_count(host); i++) {
        link_waiter *waiter = &host->shared->waiters[i];
        bool listed = waiter->state != WAITER_PARKED;
        for (int t = 0; t < host->threads.count && !listed; t++) {
            listed = host->threads.threads[t].thread == waiter->thread;
        }
        if (!listed && syscall(SYS_tgkill, waiter->process, waiter->thread, 0) != 0) {
            change_state(waiter, WAITER_PARKED, WAITER_FREE);
        }
    }
}

/* One thread may wake another and block between our looks at the two. So those that are not parked
 * count as blocked only once two surveys agree that none of them has run. */
static survey survey_firmware(link_host *host, bool thorough)
{
    survey found;
    for (int round = 0; round < 2; round++) {
        census_take(&host->threads, host->shared->firmware);
        forget_the_dead(host);
        found = survey_threads(host, thorough);
        if (found.running || found.others == host->others) {
            found.outside |= host->others_outside;
            return found;
        }
        host->others = found.others;
        host->others_outside = others_wait_for_outside(host);
    }
    found.running = true;
    return found;
}

static int64_t time_computed(link_host *host)
{
    int64_t cpu = census_cpu_ns(&host->threads);
    int64_t used = host->cpu_ns < 0 ? 0 : cpu - host->cpu_ns;
    host->computing |= used >= COMPUTATION_NS;
    if (host->computing || used <= 0) {
        host->cpu_ns = cpu;
    }
    return host->computing && used > 0 ? used : 0;
}

static void report_hang(link_host *host)
{
    char message[320];
    const epdemu_status *status = epdemu_get_status(host->panel);
    snprintf(message, sizeof message,
             "The firmware would wait for ever for an edge of BUSY, which stays %s: the chip is "
             "\"%s\" and has nothing under way. BUSY is low while the chip is busy. Ask for the "
             "edge before sending the command, and do not wait for one if BUSY is already high.",
             epdemu_get_pins(host->panel) & EPDEMU_PIN_BUSY ? "high" : "low", status->power);
    epdemu_raise(host->panel, epdemu_find_rule("wait-timeout"), message);
    host->stalled = true;
}

/* Where the clock goes when no thread can run before `next_ns`. */
static int64_t jump(link_host *host, const survey *found, int64_t next_ns)
{
    const link_waiter *edge = found->edge;
    if (edge && !found->sleeping && epdemu_next_event(host->panel) == EPDEMU_NEVER) {
        int64_t limit = host->traffic_ns + LINK_PATIENCE_NS;
        if (edge->deadline_ns != EPDEMU_NEVER && edge->start_ns < limit) {
            return next_ns; /* it may yet give up by itself */
        }
        if (host->shared->now_ns < limit) {
            return earlier(next_ns, limit);
        }
        report_hang(host);
        return host->shared->now_ns;
    }
    return next_ns;
}

static bool anyone_parked(const link_host *host)
{
    for (int i = 0; i < waiter_count(host); i++) {
        if (host->shared->waiters[i].state == WAITER_PARKED) {
            return true;
        }
    }
    return false;
}

/* A window shows the panel at work even if the firmware has stopped looking. */
static int64_t next_change(const link_host *host)
{
    return host->paced ? epdemu_next_event(host->panel) : edges_next(host);
}

int64_t clock_move(link_host *host)
{
    link_shared *shared = host->shared;
    int64_t now = shared->now_ns;
    int64_t ends = session_deadline(host->run);
    int64_t wall = real_ns(CLOCK_MONOTONIC);
    if (now != host->seen_ns) {
        host->seen_ns = now;
        host->still_ns = wall;
        host->cpu_ns = -1;
        host->computing = false;
        host->pause_ns = FIRST_PAUSE_NS;
    }
    if (!anyone_parked(host) && next_change(host) == EPDEMU_NEVER && ends == EPDEMU_NEVER) {
        host->outside_ns = -1;
        return IDLE_PAUSE_NS;
    }

    uint32_t bell = shared->bell;
    int64_t due = earlier(clock_wake(host, now), next_change(host));
    survey found = survey_firmware(host, due - now > LONG_JUMP_NS);
    due = earlier(clock_wake(host, now), next_change(host));
    int64_t next = earlier(due, ends);
    if (host->woken > 0 || shared->bell != bell || shared->asked != shared->answered ||
        shared->now_ns != now || shared->head != shared->tail) {
        return FIRST_PAUSE_NS;
    }
    host->threads.settled |= !found.running;
    int64_t target;
    int64_t pause = 0;
    if (found.running) {
        target = earlier(next, now + time_computed(host));
        host->still_ns = wall;
        pause = host->pause_ns;
        host->pause_ns = earlier(2 * pause, LONGEST_PAUSE_NS);
    } else if (found.outside) {
        target = earlier(next, now + (host->outside_ns < 0 ? 0 : wall - host->outside_ns));
        pause = earlier(next - target, IDLE_PAUSE_NS);
    } else if (due == EPDEMU_NEVER && !found.edge && wall - host->still_ns < SILENCE_NS) {
        target = EPDEMU_NEVER;
    } else {
        target = jump(host, &found, next);
        host->pause_ns = FIRST_PAUSE_NS;
        host->jumped = target < EPDEMU_TIME_LIMIT && target != next_change(host);
        shared->lease_ns = host->jumped ? target + LEASE_NS : 0;
    }
    host->outside_ns = found.outside && !found.running ? wall : -1;
    if (target == EPDEMU_NEVER) {
        return IDLE_PAUSE_NS;
    }
    if (host->paced) {
        target = earlier(target, now + IDLE_PAUSE_NS); /* so that a signal is soon noticed */
    }
    if (target > now) {
        clock_reach(shared, target);
        host->seen_ns = target;
        edges_advance(host, target);
    }
    return pause;
}
