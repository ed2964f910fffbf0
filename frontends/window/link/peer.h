/* Starts the other end of the wire, and tells the time by which both ends pace themselves. */
#ifndef EPDEMU_WINDOW_PEER_H
#define EPDEMU_WINDOW_PEER_H

#include <stdint.h>
#include <sys/types.h>

/* Runs `argv` with a socket as WIRE_FD, with no standard input or output, and with `errors` as its
 * standard error. Returns our end of the socket, or -1 with errno set. */
int spawn_with_wire(const char *const *argv, int errors, pid_t *child);

int64_t wall_ns(void);

#endif
