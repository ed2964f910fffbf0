/* SDL cannot wait for its events and for a socket at once, so a thread turns one into the other. */
#ifndef EPDEMU_WINDOW_WAKER_H
#define EPDEMU_WINDOW_WAKER_H

#include "source.h"

#include <SDL.h>

typedef struct waker waker;

/* NULL on failure. */
waker *waker_open(void);
void waker_close(waker *self);

/* Waits until SDL has an event, one of `count` sockets can be read, or the time is up. True if it
 * gives an event. */
bool waker_wait(waker *self, const int *sockets, int count, int timeout_ms, SDL_Event *event);

#endif
