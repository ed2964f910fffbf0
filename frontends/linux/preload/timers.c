/* alarm, setitimer, POSIX timers and timerfd, in panel time. The kernel's timer stays unarmed until
 * a thread of ours, waiting in panel time, sets it off.
 */
#include "preload.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/timerfd.h>
#include <unistd.h>

#define SET_TICKS _IOW('T', 0, uint64_t) /* TFD_IOC_SET_TICKS, whose header clashes with libc's */

enum { MAX_TIMERS = 128 };

typedef enum { TIMER_UNUSED, TIMER_ALARM, TIMER_POSIX, TIMER_FD } timer_kind;

typedef struct {
    timer_kind kind;
    timer_t id; /* of a POSIX timer */
    int fd;
    clockid_t clock;
    int64_t due_ns; /* EPDEMU_NEVER when disarmed */
    int64_t period_ns;
    uint64_t unread; /* expiries of a timerfd */
} timer;

static struct {
    pthread_mutex_t lock;
    timer all[MAX_TIMERS];
    _Atomic bool changed;
    bool running;
} timers = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* Programs set the next alarm from the handler of the last. */
static void lock_timers(sigset_t *before)
{
    sigset_t every;
    sigfillset(&every);
    pthread_sigmask(SIG_SETMASK, &every, before);
    pthread_mutex_lock(&timers.lock);
}

static void unlock_timers(const sigset_t *before)
{
    pthread_mutex_unlock(&timers.lock);
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/* False if the program has closed the timer. */
static bool set_off(timer *due, uint64_t expiries)
{
    static const struct itimerspec at_once = {.it_value.tv_nsec = 1};
    if (due->kind == TIMER_ALARM) {
        return kill(getpid(), SIGALRM) == 0;
    }
    if (due->kind == TIMER_POSIX) {
        return REAL(timer_settime)(due->id, TIMER_ABSTIME, &at_once, NULL) == 0;
    }
    struct itimerspec unused;
    struct pollfd readable = {.fd = due->fd, .events = POLLIN};
    if (REAL(timerfd_gettime)(due->fd, &unused) != 0) {
        return false;
    }
    due->unread = expiries + (REAL(poll)(&readable, 1, 0) > 0 ? due->unread : 0);
    return ioctl(due->fd, SET_TICKS, &due->unread) == 0 ||
           REAL(timerfd_settime)(due->fd, TFD_TIMER_ABSTIME, &at_once, NULL) == 0;
}

/* Returns when the next is due. */
static int64_t set_off_those_due(void)
{
    int64_t next = EPDEMU_NEVER;
    int64_t now = link_peek();
    for (timer *each = timers.all; each < timers.all + MAX_TIMERS; each++) {
        if (each->kind != TIMER_UNUSED && each->due_ns <= now) {
            int64_t expiries = each->period_ns ? (now - each->due_ns) / each->period_ns + 1 : 1;
            each->due_ns =
                each->period_ns ? each->due_ns + expiries * each->period_ns : EPDEMU_NEVER;
            if (!set_off(each, expiries)) {
                each->kind = TIMER_UNUSED;
            }
        }
        if (each->kind != TIMER_UNUSED && each->due_ns < next) {
            next = each->due_ns;
        }
    }
    return next;
}

static bool have_changed(void *unused)
{
    (void)unused;
    return timers.changed;
}

static void *keep_time(void *unused)
{
    link_condition condition = {.ready = have_changed, .object = &timers};
    for (;;) {
        pthread_mutex_lock(&timers.lock);
        timers.changed = false;
        condition.deadline_ns = set_off_those_due();
        pthread_mutex_unlock(&timers.lock);
        link_wait(&condition);
    }
    return unused;
}

/* A child inherits no timers, and no thread. */
static void forget_timers(void)
{
    memset(&timers, 0, sizeof timers);
    pthread_mutex_init(&timers.lock, NULL);
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, forget_timers);
}

static timer *find_timer(const timer *key)
{
    for (timer *each = timers.all; each < timers.all + MAX_TIMERS; each++) {
        if (each->kind == key->kind &&
            (key->kind == TIMER_UNUSED || (each->id == key->id && each->fd == key->fd))) {
            return each;
        }
    }
    return NULL;
}

/* With the table full, the timer stays the kernel's own. */
static void add_timer(timer key)
{
    sigset_t before;
    lock_timers(&before);
    timer *place = find_timer(&key);
    place = place ? place : find_timer(&(timer){.kind = TIMER_UNUSED});
    if (place && (key.kind != TIMER_ALARM || place->kind == TIMER_UNUSED)) {
        *place = key;
        place->due_ns = EPDEMU_NEVER;
    }
    unlock_timers(&before);
}

static void arm(timer *chosen, bool absolute, const struct itimerspec *setting)
{
    int64_t value = to_ns(&setting->it_value);
    chosen->period_ns = to_ns(&setting->it_interval);
    chosen->due_ns = absolute ? deadline_of(chosen->clock, &setting->it_value) : link_after(value);
    if (value == 0) {
        chosen->due_ns = EPDEMU_NEVER;
    }
    pthread_t thread;
    if (!timers.running && value != 0 && pthread_create(&thread, NULL, keep_time, NULL) == 0) {
        pthread_detach(thread); /* it keeps the mask of lock_timers, so it takes no signal */
        timers.running = true;
    }
    timers.changed = true;
    link_notify(&timers);
}

/* Either of `setting` and `old` may be NULL. False if the call is not for a timer of ours. */
static bool use_timer(timer key, bool absolute, const struct itimerspec *setting,
                      struct itimerspec *old)
{
    if (!on_board() ||
        (setting && !(is_valid_time(&setting->it_value) && is_valid_time(&setting->it_interval)))) {
        return false;
    }
    sigset_t before;
    lock_timers(&before);
    timer *chosen = find_timer(&key);
    if (chosen && old) {
        int64_t left = chosen->due_ns - link_peek();
        old->it_value = to_timespec(chosen->due_ns == EPDEMU_NEVER ? 0 : (left > 0 ? left : 1));
        old->it_interval = to_timespec(chosen->period_ns);
    }
    if (chosen && setting) {
        arm(chosen, absolute, setting);
    }
    unlock_timers(&before);
    return chosen != NULL;
}

/* ---- The alarm ---- */

static bool use_alarm(int which, const struct itimerval *setting, struct itimerval *old)
{
    if (which != ITIMER_REAL || !on_board()) {
        return false;
    }
    timer key = {.kind = TIMER_ALARM};
    struct itimerspec wanted;
    struct itimerspec before;
    if (setting) {
        wanted.it_value = from_timeval(setting->it_value);
        wanted.it_interval = from_timeval(setting->it_interval);
    }
    add_timer(key);
    if (!use_timer(key, false, setting ? &wanted : NULL, &before)) {
        return false;
    }
    if (old) {
        old->it_value = to_timeval(to_ns(&before.it_value));
        old->it_interval = to_timeval(to_ns(&before.it_interval));
    }
    return true;
}

EXPORT int setitimer(__itimer_which_t which, const struct itimerval *setting, struct itimerval *old)
{
    return use_alarm(which, setting, old) ? 0 : REAL(setitimer)(which, setting, old);
}

EXPORT int getitimer(__itimer_which_t which, struct itimerval *now)
{
    return use_alarm(which, NULL, now) ? 0 : REAL(getitimer)(which, now);
}

EXPORT unsigned alarm(unsigned seconds)
{
    struct itimerval old = {0};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = seconds}, &old);
    return (unsigned)old.it_value.tv_sec + (old.it_value.tv_usec > 0);
}

/* ---- POSIX timers ---- */

EXPORT int timer_create(clockid_t clock, struct sigevent *event, timer_t *id)
{
    int result = REAL(timer_create)(clock, event, id);
    if (result == 0 && is_panel_clock(clock)) {
        add_timer((timer){.kind = TIMER_POSIX, .id = *id, .clock = clock});
    }
    return result;
}

EXPORT int timer_settime(timer_t id, int flags, const struct itimerspec *setting,
                         struct itimerspec *old)
{
    return use_timer((timer){.kind = TIMER_POSIX, .id = id}, flags & TIMER_ABSTIME, setting, old)
               ? 0
               : REAL(timer_settime)(id, flags, setting, old);
}

EXPORT int timer_gettime(timer_t id, struct itimerspec *now)
{
    return use_timer((timer){.kind = TIMER_POSIX, .id = id}, false, NULL, now)
               ? 0
               : REAL(timer_gettime)(id, now);
}

EXPORT int timer_delete(timer_t id)
{
    sigset_t before;
    lock_timers(&before);
    timer *chosen = find_timer(&(timer){.kind = TIMER_POSIX, .id = id});
    if (chosen) {
        chosen->kind = TIMER_UNUSED;
    }
    unlock_timers(&before);
    return REAL(timer_delete)(id);
}

/* ---- timerfd ---- */

EXPORT int timerfd_create(clockid_t clock, int flags)
{
    int fd = REAL(timerfd_create)(clock, flags);
    if (fd >= 0 && is_panel_clock(clock)) {
        add_timer((timer){.kind = TIMER_FD, .fd = fd, .clock = clock});
    }
    return fd;
}

EXPORT int timerfd_settime(int fd, int flags, const struct itimerspec *setting,
                           struct itimerspec *old)
{
    static const struct itimerspec disarmed;
    timer key = {.kind = TIMER_FD, .fd = fd};
    if (!use_timer(key, false, NULL, NULL)) {
        return REAL(timerfd_settime)(fd, flags, setting, old);
    }
    if (REAL(timerfd_settime)(fd, 0, &disarmed, NULL) != 0) { /* drops unread expiries */
        return -1;
    }
    return use_timer(key, flags & TFD_TIMER_ABSTIME, setting, old) ? 0 : (int)libc_result(-EINVAL);
}

EXPORT int timerfd_gettime(int fd, struct itimerspec *now)
{
    return use_timer((timer){.kind = TIMER_FD, .fd = fd}, false, NULL, now)
               ? 0
               : REAL(timerfd_gettime)(fd, now);
}
