/* SDL cannot wait for its events and for a socket at once, so a thread turns one into the other. */
#ifndef EPDEMU_WINDOW_WAKER_H
#define EPDEMU_WINDOW_WAKER_H

#include "source.h"

typedef struct waker waker;

/* NULL on failure. */
waker *waker_open(void);
void waker_close(waker *self);

/* Returns when SDL has an event, when one of `count` sockets can be read, or after the timeout. */
void waker_wait(waker *self, const int *sockets, int count, int timeout_ms);

#endif
