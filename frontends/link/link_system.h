/* More of the firmware's end of the link, for a host that stands in for an operating system:
 * waits that something other than the clock can end, edges of BUSY, and state shared by processes.
 *
 * The clock jumps to the earliest deadline only when no thread of the firmware can run.
 */
#ifndef EPDEMU_LINK_SYSTEM_H
#define EPDEMU_LINK_SYSTEM_H

#include "link.h"

#define LINK_PATIENCE_NS (120 * EPDEMU_SECOND) /* as long as the panel lets a host poll in vain */

enum { LINK_BOARD_SIZE = 16384 };

/* Zeroed memory that all the firmware's processes share, and its lock, which nests. */
void *link_board(void);
void link_lock(void);
void link_unlock(void);

/* Panel time, at no cost. */
int64_t link_peek(void);

/* Moves the clock on by `ns` of this thread's own work, as a pin call does. */
void link_work(int64_t ns);

/* The date, in ns since 1970, at panel time 0. */
int64_t link_epoch(void);

/* The panel time `ns` from now; EPDEMU_NEVER if the clock cannot reach it. */
int64_t link_after(int64_t ns);

/* Returns once the panel has caught up with the firmware, and every edge so far is delivered. */
void link_catch_up(void);

enum { LINK_RISING = 1, LINK_FALLING = 2 };

typedef struct {
    int64_t time_ns;
    int64_t edge; /* LINK_RISING or LINK_FALLING */
} link_edge;

/* From now on, and until it has no reader, the pipe `fd` gets a link_edge for each of these `edges`
 * of BUSY. A later call for the same pipe replaces this one. */
void link_watch_busy(int fd, unsigned edges);

enum {
    LINK_FOR_TIME = 1,    /* a plain sleep */
    LINK_FOR_BUSY = 2,    /* an edge of BUSY would end it */
    LINK_FOR_OUTSIDE = 4, /* a person or a network would: panel time follows the wall clock */
};

typedef enum { LINK_READY, LINK_TIMED_OUT, LINK_INTERRUPTED } link_outcome;

typedef struct {
    int64_t deadline_ns;
    unsigned reasons;
    /* Whether the wait is over, without blocking. May be NULL. */
    bool (*ready)(void *user);
    /* For a wait on descriptors: blocks until one of them or `wake_fd` is ready, or for a second of
     * real time. False if a signal came. With NULL, link_notify(object) prompts `ready`. */
    bool (*block)(void *user, int wake_fd);
    const void *object;
    void *user;
} link_condition;

/* A cancellation point. */
link_outcome link_wait(const link_condition *condition);

/* Has this process's threads that wait on `object` look again. Safe in a signal handler. */
void link_notify(const void *object);

#endif
