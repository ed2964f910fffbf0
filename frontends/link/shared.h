/* The memory that both ends of the link map. Only this folder sees it. */
#ifndef EPDEMU_LINK_SHARED_H
#define EPDEMU_LINK_SHARED_H

#include "link_system.h"

#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define LINK_VARIABLE "EPDEMU_LINK" /* holds the path that maps this memory */

enum {
    QUEUE_LENGTH = 1 << 14,
    PIECE_WORDS = 4096, /* a longer transfer is played in pieces */
    MAX_WAITERS = 256,
    PIN_ROLES = 9,
};

typedef enum {
    STEP_PIN,   /* `value` is the epdemu_pin and `flags` its level */
    STEP_POLL,  /* the firmware looked at BUSY */
    STEP_WORD,  /* `value`, `hz` and `flags` */
    STEP_RAISE, /* `rule` and `message` in the shared memory; `flags` if it ends the run */
    STEP_WATCH, /* `watch` in the shared memory */
} step_kind;

enum {
    WORD_CPHA = 1 << 0,
    WORD_CPOL = 1 << 1,
    WORD_LISTEN = 1 << 2, /* the host lets go of SDA */
    WORD_LAST = 1 << 3,   /* of its piece */
    WORD_BITS_SHIFT = 4,  /* the top four bits hold the word's length less one */
};

typedef struct {
    int64_t time_ns;
    uint32_t hz;
    uint16_t value;
    uint8_t kind;
    uint8_t flags;
} link_step;

typedef enum {
    WAITER_FREE,
    WAITER_AWAKE,
    WAITER_LOOKING, /* whether its wait is over; a notice now makes it look again */
    WAITER_PARKED,
} waiter_state;

typedef struct {
    _Atomic uint32_t state; /* a waiter_state, and the futex of a waiter with no `wake_fd` */
    int process, thread;
    int wake_fd; /* of a pipe in that process, or -1 */
    unsigned reasons;
    int64_t start_ns, deadline_ns;
    const void *object;
} link_waiter;

typedef struct {
    /* Fixed before the firmware starts. */
    int host, firmware; /* process ids */
    int pin_numbers[PIN_ROLES];
    int64_t call_ns;
    int64_t epoch_ns;
    bool three_wire;
    bool answers[256]; /* the commands after which the chip may drive SDA */

    /* Written by the firmware, under `lock` unless atomic. */
    pthread_mutex_t lock;
    _Atomic int64_t now_ns; /* the host also moves it, when every thread waits */
    _Atomic uint32_t head;
    _Atomic uint32_t asked; /* counts requests to catch up */
    _Atomic uint32_t bell;  /* the host's futex */
    unsigned levels;
    bool busy_stale; /* traffic since `busy` was published may have changed it */
    bool may_answer;
    char rule[64], message[512];
    struct {
        int process, fd;
        unsigned edges;
    } watch;

    /* Written by the host. */
    _Atomic uint32_t tail;
    _Atomic uint32_t answered;     /* the last value of `asked` that is met; a futex */
    _Atomic int64_t attention_ns;  /* the clock may not pass this without the host catching up */
    _Atomic int64_t busy_until_ns; /* left alone, BUSY stays as it is until then */
    _Atomic int64_t
        lease_ns; /* until then, the one thread that is awake may move the clock itself */
    _Atomic bool busy, sda, over;
    uint16_t reply[PIECE_WORDS];

    _Atomic int waiters_used; /* no later entry has ever been taken */
    link_waiter waiters[MAX_WAITERS];
    _Alignas(8) unsigned char board[LINK_BOARD_SIZE];
    link_step queue[QUEUE_LENGTH];
} link_shared;

/* Returns 0, or the errno: EAGAIN, ETIMEDOUT or EINTR. Leaves errno itself alone. */
static inline int futex_wait(_Atomic uint32_t *word, uint32_t expected, int64_t ns)
{
    struct timespec limit = {.tv_sec = ns / EPDEMU_SECOND, .tv_nsec = ns % EPDEMU_SECOND};
    int saved = errno;
    int result = syscall(SYS_futex, word, FUTEX_WAIT, expected, &limit, NULL, 0) == 0 ? 0 : errno;
    errno = saved;
    return result;
}

static inline void futex_wake(_Atomic uint32_t *word)
{
    syscall(SYS_futex, word, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

static inline void ring_host(link_shared *shared)
{
    shared->bell++;
    futex_wake(&shared->bell);
}

/* Moves the clock forward to `time_ns`, unless it is already past. */
static inline void clock_reach(link_shared *shared, int64_t time_ns)
{
    int64_t now = shared->now_ns;
    while (now < time_ns && !atomic_compare_exchange_weak(&shared->now_ns, &now, time_ns)) {
    }
}

/* False if the waiter was not in the state `from`. */
static inline bool change_state(link_waiter *waiter, uint32_t from, uint32_t to)
{
    return atomic_compare_exchange_strong(&waiter->state, &from, to);
}

static inline bool unpark(link_waiter *waiter)
{
    return change_state(waiter, WAITER_PARKED, WAITER_AWAKE);
}

static inline int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

#endif
