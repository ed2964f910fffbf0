/* The firmware's end of the queue: attaching, locking, and waiting for the host to catch up. */
#include "client.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

link_shared *link_memory;

/* A signal handler may call in while its thread holds the lock or is half-way through a push. */
static _Thread_local volatile int lock_depth;
static _Thread_local volatile bool pushing;

bool link_attach(void)
{
    const char *path = getenv(LINK_VARIABLE);
    if (link_memory || !path) {
        return link_memory != NULL;
    }
    int fd = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (fd < 0) {
        return false;
    }
    void *memory = MAP_FAILED;
    if (lseek(fd, 0, SEEK_END) == sizeof(link_shared)) {
        memory = mmap(NULL, sizeof(link_shared), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    }
    close(fd);
    if (memory != MAP_FAILED) {
        link_memory = memory;
    }
    return link_memory != NULL;
}

void link_check_over(bool suspicious)
{
    if (link_memory->over || (suspicious && kill(link_memory->host, 0) != 0)) {
        fflush(stdout);
        _exit(128 + SIGTERM); /* not 0, or a shell would go on to its next command */
    }
}

void *link_board(void)
{
    return link_memory->board;
}

void link_lock(void)
{
    if (lock_depth++ == 0 && pthread_mutex_lock(&link_memory->lock) == EOWNERDEAD) {
        pthread_mutex_consistent(&link_memory->lock);
    }
}

void link_unlock(void)
{
    if (lock_depth == 1) {
        pthread_mutex_unlock(&link_memory->lock);
    }
    lock_depth--;
}

void link_catch_up(void)
{
    link_shared *shared = link_memory;
    uint32_t ticket = ++shared->asked;
    ring_host(shared);
    for (;;) {
        uint32_t answered = shared->answered;
        link_check_over(false);
        if ((int32_t)(answered - ticket) >= 0) {
            return;
        }
        link_check_over(futex_wait(&shared->answered, answered, EPDEMU_SECOND) == ETIMEDOUT);
    }
}

void link_push(link_step step)
{
    link_shared *shared = link_memory;
    bool interrupted_a_push = pushing;
    pushing = true;
    uint32_t head = shared->head;
    do {
        if (head - shared->tail >= QUEUE_LENGTH) {
            link_catch_up();
        }
        shared->queue[head % QUEUE_LENGTH] = step;
    } while (!atomic_compare_exchange_strong(&shared->head, &head, head + 1));
    pushing = interrupted_a_push;

    if (interrupted_a_push) {
        link_catch_up(); /* the push that we interrupted may yet write over this entry */
    } else if (head % (QUEUE_LENGTH / 4) == 0) {
        ring_host(shared);
    }
}

void link_work(int64_t ns)
{
    link_shared *shared = link_memory;
    if (atomic_fetch_add(&shared->now_ns, ns) + ns >= shared->attention_ns) {
        link_catch_up();
    }
}

int64_t link_peek(void)
{
    return link_memory->now_ns;
}

int64_t link_epoch(void)
{
    return link_memory->epoch_ns;
}

int64_t link_after(int64_t ns)
{
    int64_t now = link_peek();
    return ns < EPDEMU_TIME_LIMIT - now ? now + ns : EPDEMU_NEVER;
}

static void raise_finding(const char *rule, const char *message, bool ends_run)
{
    link_shared *shared = link_memory;
    link_lock();
    snprintf(shared->rule, sizeof shared->rule, "%s", rule);
    snprintf(shared->message, sizeof shared->message, "%s", message);
    link_push((link_step){.time_ns = link_peek(), .kind = STEP_RAISE, .flags = ends_run});
    link_catch_up();
    link_unlock();
}

void link_raise(const char *rule, const char *message)
{
    raise_finding(rule, message, false);
}

void link_give_up(const char *message)
{
    raise_finding("wait-timeout", message, true);
}

void link_watch_busy(int fd, unsigned edges)
{
    link_shared *shared = link_memory;
    link_lock();
    shared->watch.process = getpid();
    shared->watch.fd = fd;
    shared->watch.edges = edges;
    link_push((link_step){.time_ns = link_peek(), .kind = STEP_WATCH});
    link_catch_up();
    link_unlock();
}
