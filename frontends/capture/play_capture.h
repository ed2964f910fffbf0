/* Plays a logic-analyzer capture into a session of its own. */
#ifndef EPDEMU_PLAY_CAPTURE_H
#define EPDEMU_PLAY_CAPTURE_H

#include "play.h"

/* Whether this is for play_capture, which also explains files of no known format. */
bool holds_capture(int fd, const char *path);

/* `fd` is seekable and stays the caller's. `hooks` may be NULL. Returns the exit status. */
int play_capture(const options *opts, int fd, const char *path, const play_hooks *hooks);

#endif
