/* The firmware's threads, in all its processes, as /proc shows them. */
#ifndef EPDEMU_LINK_CENSUS_H
#define EPDEMU_LINK_CENSUS_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_THREADS = 1024, MAX_STRANGERS = 16 };

typedef struct {
    int process, thread;
} census_thread;

typedef struct {
    census_thread threads[MAX_THREADS];
    int count;
    int strangers[MAX_STRANGERS]; /* children of ours that are not firmware */
    int stranger_count;
} census;

/* Call before the firmware starts. From here on its orphans become our children, and so are seen.
 */
void census_begin(census *list);

/* Lists the threads of `firmware` and of all its descendants. */
void census_take(census *list, int firmware);

/* Whether the thread is asleep or gone. Adds the times that it has been switched out to `switches`,
 * which shows whether it ran between two looks. */
bool census_is_blocked(census_thread thread, uint64_t *switches);

typedef enum {
    BLOCKED_ON_LOCK,    /* a futex: a lock, a condition or a join */
    BLOCKED_ON_OUTSIDE, /* a terminal, our standard streams or a network */
    BLOCKED_ON_OTHER,
} census_cause;

census_cause census_cause_of(census_thread thread);

/* The CPU time of the listed processes. */
int64_t census_cpu_ns(const census *list);

#endif
