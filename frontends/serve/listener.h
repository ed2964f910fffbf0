/* A Unix socket that only its owner can use. */
#ifndef EPDEMU_SERVE_LISTENER_H
#define EPDEMU_SERVE_LISTENER_H

#include "problem.h"

/* `path` appears only once clients can connect. It replaces a socket that nothing serves any more,
 * and no other file. Returns the descriptor, or -1 with "path: cause". */
int listener_open(const char *path, problem *why);

/* The next client's descriptor, or -1 if it has gone again or is another user's. */
int listener_accept(int listener);

/* Also removes `path`. */
void listener_close(int listener, const char *path);

#endif
