/* Reads of a line request: the edges of BUSY in its pipe, in the form of its ABI. */
#include "devices.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static void write_event(line_request *held, const link_edge *edge, void *place)
{
    int offset = link_pin_number(EPDEMU_PIN_BUSY);
    uint64_t flags = board()->lines[offset].flags;
    bool rising = (edge->edge == LINK_RISING) == !(flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);
    int64_t time_ns =
        edge->time_ns + clock_origin(flags & CLOCK_IS_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC);
    held->events++;
    if (held->abi == REQUEST_V2) {
        struct gpio_v2_line_event event = {
            .timestamp_ns = time_ns,
            .id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
            .offset = offset,
            .seqno = held->events,
            .line_seqno = held->events,
        };
        memcpy(place, &event, sizeof event);
    } else {
        struct gpioevent_data event = {
            .timestamp = time_ns,
            .id = rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE,
        };
        memcpy(place, &event, sizeof event);
    }
}

/* A signal ends poll, but restarts a read if its handler has SA_RESTART. We cannot tell which one
 * came, so all must have it. */
static bool all_handlers_restart(void)
{
    for (int number = 1; number < SIGSYS; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
            action.sa_handler != SIG_IGN && !(action.sa_flags & SA_RESTART)) {
            return false;
        }
    }
    return true;
}

long gpio_request_read(line_request *held, int fd, void *buffer, size_t size)
{
    enum { AT_ONCE = 64 };
    size_t event_size =
        held->abi == REQUEST_V2 ? sizeof(struct gpio_v2_line_event) : sizeof(struct gpioevent_data);
    if (held->abi == REQUEST_V1_HANDLE || size < event_size) {
        return -EINVAL;
    }
    /* Our own poll, which tells the link what this thread is waiting for. */
    struct pollfd events = {.fd = fd, .events = POLLIN};
    int ready;
    do {
        ready = poll(&events, 1, fcntl(fd, F_GETFL) & O_NONBLOCK ? 0 : -1);
    } while (ready < 0 && errno == EINTR && all_handlers_restart());
    if (ready <= 0) {
        return ready == 0 ? -EAGAIN : -errno;
    }
    link_edge edges[AT_ONCE];
    size_t wanted = size / event_size < AT_ONCE ? size / event_size : AT_ONCE;
    ssize_t got = REAL(read)(fd, edges, wanted * sizeof *edges);
    if (got < 0) {
        return -errno;
    }
    size_t count = (size_t)got / sizeof *edges;
    for (size_t i = 0; i < count; i++) {
        write_event(held, &edges[i], (char *)buffer + i * event_size);
    }
    return (long)(count * event_size);
}
