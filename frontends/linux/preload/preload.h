/* The library that `epdemu run` preloads into a program. It replaces the C library's functions for
 * paths, devices and time, and passes on every call that does not concern the board.
 */
#ifndef EPDEMU_PRELOAD_H
#define EPDEMU_PRELOAD_H

#include "board.h"
#include "link_system.h"

#include <errno.h>
#include <limits.h>
#include <sys/time.h>
#include <sys/types.h>
#include <time.h>

#define EXPORT __attribute__((visibility("default")))

/* Exports the function `name` under a second name, as libc does for its 64-bit forms. */
#define ALSO(other, name)                                       \
    EXPORT extern __typeof__(name) also_##other __asm__(#other) \
        __attribute__((alias(#name), COPY_OF(name)))
#if __has_attribute(copy)
#define COPY_OF(name) copy(name)
#else
#define COPY_OF(name)
#endif

/* The function that ours replaces: REAL(read)(fd, buffer, size). */
#define REAL(name)                                        \
    __extension__({                                       \
        static void *next_;                               \
        (__typeof__(name) *)next_function(&next_, #name); \
    })
void *next_function(void **cache, const char *name);

/* False outside `epdemu run`, where every call is passed on. */
bool on_board(void);

/* The scratch folder that holds the board's files. */
const char *board_folder(void);

/* Prints "epdemu: MESSAGE" on standard error, the first time in the run that `topic` comes up. */
typedef enum {
    TOPIC_MESSAGE_SIZE,
    TOPIC_MEMORY,
    TOPIC_SYSFS,
    TOPIC_OTHER_BUS,
    TOPIC_NO_EDGES
} topic;
__attribute__((format(printf, 2, 3))) void explain_once(topic about, const char *format, ...);

/* Turns the kernel's way of failing, a negative errno, into libc's. */
static inline long libc_result(long result)
{
    if (result < 0) {
        errno = (int)-result;
        return -1;
    }
    return result;
}

/* ---- Paths (paths.c) ---- */

/* `path`, or its place in the board's folder, written to `buffer`. */
const char *board_path(const char *path, char buffer[PATH_MAX]);

/* ---- Time (clocks.c) ---- */

bool is_valid_time(const struct timespec *time);

/* Saturates at EPDEMU_TIME_LIMIT. */
int64_t to_ns(const struct timespec *time);
struct timespec to_timespec(int64_t ns);
struct timespec from_timeval(struct timeval time);
struct timeval to_timeval(int64_t ns);

/* Whether `clock` shows panel time. Those that count CPU time do not. */
bool is_panel_clock(clockid_t clock);

/* What `clock` reads at panel time 0. */
int64_t clock_origin(clockid_t clock);

/* The panel time at which `clock` reads `time`, or EPDEMU_NEVER. */
int64_t deadline_of(clockid_t clock, const struct timespec *time);

#endif
