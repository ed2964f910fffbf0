#include "listener.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { WAITING_CLIENTS = 16 };

static bool make_way(const struct sockaddr_un *address, problem *why)
{
    const char *path = address->sun_path;
    struct stat status;
    if (lstat(path, &status) != 0) {
        return true;
    }
    if (!S_ISSOCK(status.st_mode)) {
        return problem_set(why, "%s: this exists and is not a socket", path);
    }
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    bool abandoned = probe >= 0 &&
                     connect(probe, (const struct sockaddr *)address, sizeof *address) != 0 &&
                     errno == ECONNREFUSED;
    if (probe >= 0) {
        close(probe);
    }
    if (!abandoned) {
        return problem_set(why, "%s: another program is serving on this socket", path);
    }
    return unlink(path) == 0 || problem_set(why, "%s: %s", path, strerror(errno));
}

/* A client that waits for the file would be refused between bind and listen, so the socket is made
 * under a name of the same length beside it, and then linked. */
static bool bind_and_listen(int fd, const struct sockaddr_un *address)
{
    struct sockaddr_un early = *address;
    char *last = strchr(early.sun_path, '\0') - 1;
    const char *endings = "~#%+";
    mode_t mask = umask(0177);
    bool bound = false;
    errno = EADDRINUSE;
    for (; *endings && !bound && errno == EADDRINUSE; endings++) {
        *last = *endings;
        bound = strcmp(early.sun_path, address->sun_path) != 0 &&
                bind(fd, (const struct sockaddr *)&early, sizeof early) == 0;
    }
    umask(mask);
    if (!bound) {
        return false;
    }
    bool ready = listen(fd, WAITING_CLIENTS) == 0 && link(early.sun_path, address->sun_path) == 0;
    int error = errno;
    unlink(early.sun_path);
    errno = error;
    return ready;
}

int listener_open(const char *path, problem *why)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    size_t length = strlen(path);
    if (length == 0 || length >= sizeof address.sun_path) {
        problem_set(why, "%s: the path of a socket is 1 to %zu bytes long", path,
                    sizeof address.sun_path - 1);
        return -1;
    }
    memcpy(address.sun_path, path, length);
    if (!make_way(&address, why)) {
        return -1;
    }
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd >= 0 && bind_and_listen(fd, &address)) {
        return fd;
    }
    problem_set(why, "%s: %s", path, strerror(errno));
    if (fd >= 0) {
        close(fd);
    }
    return -1;
}

int listener_accept(int listener)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    int fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
    if (fd >= 0 && (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 ||
                    (peer.uid != geteuid() && peer.uid != 0))) {
        close(fd);
        return -1;
    }
    return fd;
}

void listener_close(int listener, const char *path)
{
    unlink(path);
    close(listener);
}
