/* poll, select, epoll and sigtimedwait, with their timeouts in panel time. Each makes its own call
 * with no timeout to learn the answer, and between those they all block in the same way.
 */
#include "devices.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <unistd.h>

static const struct timespec no_time;

typedef struct descriptor_wait descriptor_wait;
struct descriptor_wait {
    int (*attempt)(descriptor_wait *wait); /* the program's call, with no timeout */
    const sigset_t *mask;
    struct pollfd *fds; /* to block on */
    nfds_t count;
    bool is_epoll; /* `fds` is just the epoll descriptor */
    void *call;    /* the rest of what `attempt` needs */
    int result, error;
};

static unsigned reasons_of(int fd)
{
    struct stat status;
    if (fd < 0 || plain_stat(fd, "", &status, AT_EMPTY_PATH) != 0) {
        return 0;
    }
    device source = S_ISFIFO(status.st_mode) ? device_find(fd) : (device){NO_DEVICE, 0, 0};
    if (source.kind == GPIO_REQUEST) {
        if (!line_busy_is_known()) {
            explain_once(TOPIC_NO_EDGES,
                         "the program waits for an edge on line %d, which leads nowhere. If it "
                         "expects BUSY there, give --pins busy=%d",
                         source.index, source.index);
        }
        return line_busy_edges(&board()->requests[source.index]) ? LINK_FOR_BUSY : 0;
    }
    int family = AF_UNIX;
    socklen_t size = sizeof family;
    if (S_ISSOCK(status.st_mode)) {
        getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &family, &size);
    }
    return family != AF_UNIX || S_ISCHR(status.st_mode) ? LINK_FOR_OUTSIDE : 0;
}

static unsigned reasons_of_epoll(int fd)
{
    char line[256];
    unsigned reasons = 0;
    snprintf(line, sizeof line, "/proc/self/fdinfo/%d", fd);
    FILE *members = fopen(line, "re");
    if (!members) {
        return 0;
    }
    while (fgets(line, sizeof line, members)) {
        if (strncmp(line, "tfd:", 4) == 0) {
            reasons |= reasons_of((int)strtol(line + 4, NULL, 10));
        }
    }
    fclose(members);
    return reasons;
}

static bool is_answered(void *user)
{
    descriptor_wait *wait = user;
    if (board()->busy_watched) {
        link_peek_busy(); /* has any edge up to now put in its pipe */
    }
    wait->result = wait->attempt(wait);
    wait->error = errno;
    return wait->result != 0;
}

static bool block(void *user, int wake_fd)
{
    static const struct timespec second = {.tv_sec = 1};
    const descriptor_wait *wait = user;
    struct pollfd fds[wait->count + 1];
    for (nfds_t i = 0; i < wait->count; i++) {
        fds[i] = wait->fds[i];
    }
    fds[wait->count] = (struct pollfd){.fd = wake_fd, .events = POLLIN};
    return REAL(ppoll)(fds, wait->count + 1, &second, wait->mask) >= 0 || errno != EINTR;
}

/* With `timeout` NULL, for ever. Returns as poll does. */
static int await(descriptor_wait *wait, const struct timespec *timeout)
{
    int saved = errno;
    link_condition condition = {
        .deadline_ns = timeout ? link_after(to_ns(timeout)) : EPDEMU_NEVER,
        .reasons = wait->count == 0 ? LINK_FOR_TIME : 0,
        .ready = is_answered,
        .block = block,
        .user = wait,
    };
    link_outcome outcome = LINK_READY;
    if (!is_answered(wait)) {
        for (nfds_t i = 0; i < wait->count && condition.deadline_ns > link_peek(); i++) {
            int fd = wait->fds[i].fd;
            condition.reasons |= wait->is_epoll ? reasons_of_epoll(fd) : reasons_of(fd);
        }
        outcome = link_wait(&condition);
    }
    if (outcome == LINK_INTERRUPTED) {
        return (int)libc_result(-EINTR);
    }
    errno = wait->result < 0 ? wait->error : saved;
    return wait->result;
}

static bool is_ours(const struct timespec *timeout)
{
    return on_board() && (!timeout || is_valid_time(timeout));
}

/* NULL for a negative number, which means for ever. */
static const struct timespec *from_milliseconds(int milliseconds, struct timespec *time)
{
    *time = to_timespec(milliseconds * EPDEMU_MILLISECOND);
    return milliseconds < 0 ? NULL : time;
}

/* ---- poll ---- */

static int attempt_poll(descriptor_wait *wait)
{
    return REAL(ppoll)(wait->fds, wait->count, &no_time, wait->mask);
}

EXPORT int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout,
                 const sigset_t *mask)
{
    descriptor_wait wait = {.attempt = attempt_poll, .mask = mask, .fds = fds, .count = count};
    return is_ours(timeout) ? await(&wait, timeout) : REAL(ppoll)(fds, count, timeout, mask);
}
ALSO(__ppoll_chk, ppoll);

EXPORT int poll(struct pollfd *fds, nfds_t count, int milliseconds)
{
    struct timespec time;
    return ppoll(fds, count, from_milliseconds(milliseconds, &time), NULL);
}
ALSO(__poll_chk, poll);

/* ---- select ---- */

enum { SETS = 3 };

typedef struct {
    int limit;
    size_t size; /* of each set, in bytes */
    fd_set *sets[SETS];
    fd_set asked[SETS];
} select_call;

static void restore_sets(select_call *call)
{
    for (int i = 0; i < SETS; i++) {
        if (call->sets[i]) {
            memcpy(call->sets[i], &call->asked[i], call->size);
        }
    }
}

static int attempt_select(descriptor_wait *wait)
{
    select_call *call = wait->call;
    restore_sets(call);
    return REAL(pselect)(call->limit, call->sets[0], call->sets[1], call->sets[2], &no_time,
                         wait->mask);
}

EXPORT int pselect(int limit, fd_set *reads, fd_set *writes, fd_set *errors,
                   const struct timespec *timeout, const sigset_t *mask)
{
    static const short events[SETS] = {POLLIN, POLLOUT, POLLPRI};
    if (!is_ours(timeout) || limit < 0 || limit > FD_SETSIZE) {
        return REAL(pselect)(limit, reads, writes, errors, timeout, mask);
    }
    select_call call = {.limit = limit,
                        .size = (limit + NFDBITS - 1) / NFDBITS * sizeof(fd_mask),
                        .sets = {reads, writes, errors}};
    struct pollfd fds[limit + 1];
    descriptor_wait wait = {.attempt = attempt_select, .mask = mask, .fds = fds, .call = &call};
    for (int i = 0; i < SETS; i++) {
        if (call.sets[i]) {
            memcpy(&call.asked[i], call.sets[i], call.size);
        }
    }
    for (int fd = 0; fd < limit; fd++) {
        fds[wait.count] = (struct pollfd){.fd = fd};
        for (int i = 0; i < SETS; i++) {
            fds[wait.count].events |= FD_ISSET(fd, &call.asked[i]) ? events[i] : 0;
        }
        wait.count += fds[wait.count].events != 0;
    }
    int result = await(&wait, timeout);
    if (result < 0) {
        restore_sets(&call);
    }
    return result;
}

EXPORT int select(int limit, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *timeout)
{
    if (!on_board()) {
        return REAL(select)(limit, reads, writes, errors, timeout);
    }
    if (!timeout) {
        return pselect(limit, reads, writes, errors, NULL, NULL);
    }
    struct timespec time = from_timeval(*timeout);
    int64_t start = link_peek();
    int result = pselect(limit, reads, writes, errors, &time, NULL);
    *timeout = to_timeval(to_ns(&time) - (link_peek() - start)); /* Linux leaves the time left */
    return result;
}

/* ---- epoll ---- */

typedef struct {
    struct epoll_event *events;
    int capacity;
} epoll_call;

static int attempt_epoll(descriptor_wait *wait)
{
    const epoll_call *call = wait->call;
    return REAL(epoll_pwait)(wait->fds->fd, call->events, call->capacity, 0, wait->mask);
}

static int await_epoll(int fd, epoll_call call, const struct timespec *timeout,
                       const sigset_t *mask)
{
    descriptor_wait wait = {.attempt = attempt_epoll,
                            .mask = mask,
                            .fds = &(struct pollfd){.fd = fd, .events = POLLIN},
                            .count = 1,
                            .is_epoll = true,
                            .call = &call};
    return await(&wait, timeout);
}

EXPORT int epoll_pwait(int fd, struct epoll_event *events, int capacity, int milliseconds,
                       const sigset_t *mask)
{
    struct timespec time;
    if (!on_board()) {
        return REAL(epoll_pwait)(fd, events, capacity, milliseconds, mask);
    }
    return await_epoll(fd, (epoll_call){events, capacity}, from_milliseconds(milliseconds, &time),
                       mask);
}

EXPORT int epoll_wait(int fd, struct epoll_event *events, int capacity, int milliseconds)
{
    return epoll_pwait(fd, events, capacity, milliseconds, NULL);
}

#if __GLIBC_PREREQ(2, 35)
EXPORT int epoll_pwait2(int fd, struct epoll_event *events, int capacity,
                        const struct timespec *timeout, const sigset_t *mask)
{
    return is_ours(timeout) ? await_epoll(fd, (epoll_call){events, capacity}, timeout, mask)
                            : REAL(epoll_pwait2)(fd, events, capacity, timeout, mask);
}
#endif

/* ---- Signals ---- */

typedef struct {
    const sigset_t *set;
    siginfo_t *info;
} signal_call;

static int attempt_signal(descriptor_wait *wait)
{
    const signal_call *call = wait->call;
    int number = REAL(sigtimedwait)(call->set, call->info, &no_time);
    return number < 0 && errno == EAGAIN ? 0 : number;
}

EXPORT int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *timeout)
{
    int fd = timeout && is_ours(timeout) ? signalfd(-1, set, SFD_CLOEXEC) : -1;
    if (fd < 0) {
        return REAL(sigtimedwait)(set, info, timeout);
    }
    descriptor_wait wait = {.attempt = attempt_signal,
                            .fds = &(struct pollfd){.fd = fd, .events = POLLIN},
                            .count = 1,
                            .call = &(signal_call){set, info}};
    int number = await(&wait, timeout);
    int error = number == 0 ? EAGAIN : errno;
    close(fd);
    return number > 0 ? number : (int)libc_result(-error);
}
