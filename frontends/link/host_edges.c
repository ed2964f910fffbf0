/* Writes the edges of BUSY into the firmware's pipes. As these are real descriptors, the kernel's
 * own read, poll, select and epoll work on them.
 */
#include "host.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>

int open_pipe_of(int process, int fd)
{
    char path[64];
    struct stat status;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", process, fd);
    /* The number may have been reused for a file. A path descriptor pins down what it is now. */
    int pinned = open(path, O_PATH | O_CLOEXEC);
    if (pinned < 0) {
        return -1;
    }
    int opened = -1;
    if (fstat(pinned, &status) == 0 && S_ISFIFO(status.st_mode)) {
        snprintf(path, sizeof path, "/proc/self/fd/%d", pinned);
        opened = open(path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    }
    close(pinned);
    return opened;
}

static bool busy_level(const link_host *host)
{
    return epdemu_get_pins(host->panel) & EPDEMU_PIN_BUSY;
}

static void drop_watch(link_host *host, int index)
{
    close(host->watches[index].fd);
    host->watches[index] = host->watches[--host->watch_count];
}

void edges_look(link_host *host)
{
    if (host->watch_count == 0 || busy_level(host) == host->busy_level) {
        return;
    }
    host->busy_level = !host->busy_level;
    host->shared->lease_ns = 0; /* another thread may be about to wake */
    link_edge edge = {epdemu_now(host->panel), host->busy_level ? LINK_RISING : LINK_FALLING};
    for (int i = host->watch_count - 1; i >= 0; i--) {
        const busy_watch *watch = &host->watches[i];
        if ((watch->edges & edge.edge) && write(watch->fd, &edge, sizeof edge) < 0 &&
            errno == EPIPE) {
            drop_watch(host, i);
        }
    }
}

void edges_watch(link_host *host)
{
    struct stat status;
    int fd = open_pipe_of(host->shared->watch.process, host->shared->watch.fd);
    if (fd < 0) {
        return;
    }
    fstat(fd, &status);
    for (int i = host->watch_count - 1; i >= 0; i--) {
        struct pollfd readers = {.fd = host->watches[i].fd};
        if (host->watches[i].inode == status.st_ino || poll(&readers, 1, 0) != 0) {
            drop_watch(host, i);
        }
    }
    if (host->watch_count == MAX_WATCHES) {
        drop_watch(host, 0);
    }
    host->watches[host->watch_count++] = (busy_watch){fd, status.st_ino, host->shared->watch.edges};
    host->busy_level = busy_level(host);
}

int64_t edges_next(const link_host *host)
{
    return host->watch_count > 0 ? epdemu_next_event(host->panel) : EPDEMU_NEVER;
}

void edges_advance(link_host *host, int64_t time_ns)
{
    time_ns = earlier(earlier(time_ns, session_deadline(host->run)), EPDEMU_TIME_LIMIT);
    for (int64_t now = epdemu_now(host->panel); now < time_ns; now = epdemu_now(host->panel)) {
        int64_t step = earlier(time_ns, edges_next(host)) - now;
        epdemu_advance(host->panel, step > 0 ? step : 1);
        edges_look(host);
    }
}

void edges_close(link_host *host)
{
    while (host->watch_count > 0) {
        drop_watch(host, 0);
    }
}
