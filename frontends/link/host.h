/* What the files of the panel's end share. */
#ifndef EPDEMU_LINK_HOST_PARTS_H
#define EPDEMU_LINK_HOST_PARTS_H

#include "census.h"
#include "link_host.h"
#include "shared.h"

#include <sys/types.h>

enum { MAX_WATCHES = 16 };

typedef struct {
    int fd; /* our end of the firmware's pipe */
    ino_t inode;
    unsigned edges;
} busy_watch;

typedef struct {
    session *run;
    epdemu *panel;
    link_shared *shared;
    bool paced;
    bool stalled; /* the firmware would wait for ever */

    /* host_bus.c */
    uint16_t words[PIECE_WORDS];
    size_t word_count;
    double supply;      /* V, while the board's switch is on */
    int64_t traffic_ns; /* when the firmware last drove a pin */

    /* host_edges.c */
    busy_watch watches[MAX_WATCHES];
    int watch_count;
    bool busy_level;

    /* host_clock.c */
    census threads;
    uint64_t others;     /* sums up the threads that are not parked, and how often they have run */
    bool others_outside; /* one of them was then waiting for the outside */
    bool jumped;         /* the clock has just jumped, and nobody has yet been woken */
    int woken;           /* threads, since the last look */
    int64_t seen_ns;     /* the firmware's clock at the last look */
    int64_t cpu_ns;      /* its CPU time when that clock last moved; -1 if not yet taken */
    bool computing;      /* it has long used the CPU without moving the clock */
    int64_t outside_ns; /* real time at the last look, if it was waiting for the outside; else -1 */
    int64_t still_ns;   /* real time when the firmware last showed any life */
    int64_t pause_ns;   /* real time between looks at threads that are running */
} link_host;

/* Plays what the firmware has queued into the panel. */
void bus_play(link_host *host);

/* Lets the panel reach `time_ns`, or the end of the run, and delivers BUSY's edges on the way. */
void edges_advance(link_host *host, int64_t time_ns);

/* Delivers the edge if BUSY has just changed. */
void edges_look(link_host *host);

/* Takes up the firmware's request in `shared->watch`. */
void edges_watch(link_host *host);

/* When the next edge that the firmware watches for may come, or EPDEMU_NEVER. */
int64_t edges_next(const link_host *host);

void edges_close(link_host *host);

/* Wakes the threads whose deadline is not after `time_ns`. Returns the earliest other deadline. */
int64_t clock_wake(link_host *host, int64_t time_ns);

/* Moves the firmware's clock if its threads allow that. Returns how much real time may pass before
 * the next call. */
int64_t clock_move(link_host *host);

/* Opens the pipe that a process holds as `fd`, for writing without blocking. -1 if it is no pipe.
 */
int open_pipe_of(int process, int fd);

/* Real time, for the host's own patience. */
int64_t real_ns(clockid_t clock);

#endif
