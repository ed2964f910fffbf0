/* The firmware's threads, in all its processes, as /proc shows them. */
#ifndef EPDEMU_LINK_CENSUS_H
#define EPDEMU_LINK_CENSUS_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_THREADS = 1024, MAX_STRANGERS = 16 };

typedef struct {
    int process, thread;
    int status_fd; /* kept open, as it is read at every sleep; or -1 */
} census_thread;

typedef struct {
    census_thread threads[MAX_THREADS];
    int count;
    int strangers[MAX_STRANGERS]; /* children of ours that are not firmware */
    int stranger_count;
    int newest_fd;
    long newest;  /* the system's latest thread id when the list was taken; -1 if unknown */
    bool settled; /* no thread was being made then, so the list holds until there is a newer id */
} census;

/* Call before the firmware starts. From here on its orphans become our children, and so are seen.
 */
void census_begin(census *list);
void census_end(census *list);

/* Lists the threads of `firmware` and of all its descendants, unless the list still holds. */
void census_take(census *list, int firmware);

/* Whether the thread is asleep or gone. Gives the times that it has blocked, which show whether it
 * ran between two looks. */
bool census_is_blocked(census *list, int index, uint64_t *switches);

typedef enum {
    BLOCKED_ON_LOCK,    /* a futex: a lock, a condition or a join */
    BLOCKED_ON_OUTSIDE, /* a terminal, our standard streams or a network */
    BLOCKED_ON_OTHER,
} census_cause;

census_cause census_cause_of(int process, int thread);

/* The CPU time of the listed processes. */
int64_t census_cpu_ns(const census *list);

#endif
