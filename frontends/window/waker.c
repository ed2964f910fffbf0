#include "waker.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct waker {
    SDL_Thread *thread;
    SDL_sem *go, *done;
    struct pollfd watched[1 + SOURCE_SOCKETS]; /* the first calls the wait off */
    int count;                                 /* 0 ends the thread */
};

static int watch(void *user)
{
    waker *self = user;
    while (SDL_SemWait(self->go) == 0 && self->count > 0) {
        if (poll(self->watched, (nfds_t)self->count, -1) < 0 || !self->watched[0].revents) {
            SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
        }
        SDL_SemPost(self->done);
    }
    return 0;
}

waker *waker_open(void)
{
    waker *self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->watched[0] = (struct pollfd){eventfd(0, EFD_CLOEXEC), POLLIN, 0};
    self->go = SDL_CreateSemaphore(0);
    self->done = SDL_CreateSemaphore(0);
    if (self->watched[0].fd < 0 || !self->go || !self->done ||
        !(self->thread = SDL_CreateThread(watch, "waker", self))) {
        waker_close(self);
        return NULL;
    }
    return self;
}

void waker_close(waker *self)
{
    if (self->thread) {
        self->count = 0;
        SDL_SemPost(self->go);
        SDL_WaitThread(self->thread, NULL);
    }
    SDL_DestroySemaphore(self->go);
    SDL_DestroySemaphore(self->done);
    close(self->watched[0].fd);
    free(self);
}

bool waker_wait(waker *self, const int *sockets, int count, int timeout_ms, SDL_Event *event)
{
    if (count == 0) {
        return SDL_WaitEventTimeout(event, timeout_ms);
    }
    for (int i = 0; i < count; i++) {
        self->watched[1 + i] = (struct pollfd){sockets[i], POLLIN, 0};
    }
    self->count = 1 + count;
    SDL_SemPost(self->go);
    bool given = SDL_WaitEventTimeout(event, timeout_ms);
    eventfd_t calls;
    eventfd_write(self->watched[0].fd, 1);
    SDL_SemWait(self->done);
    eventfd_read(self->watched[0].fd, &calls);
    return given;
}
