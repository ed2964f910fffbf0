/* Every wait here is long enough that the test would time out if it were real. */
#include "firmware.h"

#include <linux/futex.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/wait.h>
#include <threads.h>

enum { LONG = 600 }; /* seconds */

static const struct timespec long_time = {.tv_sec = LONG};

#define TAKES_LONG(condition)        \
    do {                             \
        double before = seconds();   \
        REQUIRE(condition);          \
        REQUIRE(took(before, LONG)); \
    } while (0)

static const struct timespec *long_from_now(clockid_t clock)
{
    static _Thread_local struct timespec time;
    clock_gettime(clock, &time);
    time.tv_sec += LONG;
    return &time;
}

static void sleeps(void)
{
    struct timeval first;
    struct timeval second;
    gettimeofday(&first, NULL);
    TAKES_LONG(sleep(LONG) == 0);
    gettimeofday(&second, NULL);
    REQUIRE(labs(second.tv_sec - first.tv_sec - LONG) <= 1 &&
            labs(time(NULL) - second.tv_sec) <= 1);
    TAKES_LONG(usleep(LONG * 1000000) == 0);
    TAKES_LONG(nanosleep(&long_time, NULL) == 0);
    TAKES_LONG(thrd_sleep(&long_time, NULL) == 0);
    TAKES_LONG(
        !clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, long_from_now(CLOCK_REALTIME), NULL));
    TAKES_LONG(poll(NULL, 0, LONG * 1000) == 0);
    TAKES_LONG(select(0, NULL, NULL, NULL, &(struct timeval){.tv_sec = LONG}) == 0);
    TAKES_LONG(epoll_wait(epoll_create1(0), &(struct epoll_event){0}, 1, LONG * 1000) == 0);
    REFUSED(nanosleep(&(struct timespec){.tv_nsec = 1000000000}, NULL), EINVAL);
    double start = seconds();
    while (seconds() < start + LONG) {
    }
}

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t semaphore;
static uint32_t futex_word;
static int ends[2];

static void timeouts(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    sem_init(&semaphore, 0, 0);
    pthread_mutex_lock(&mutex);
    TAKES_LONG(sem_timedwait(&semaphore, long_from_now(CLOCK_REALTIME)) < 0 && errno == ETIMEDOUT);
    TAKES_LONG(pthread_cond_timedwait(&condition, &mutex, long_from_now(CLOCK_REALTIME)) ==
               ETIMEDOUT);
    TAKES_LONG(pthread_mutex_timedlock(&mutex, long_from_now(CLOCK_REALTIME)) == ETIMEDOUT);
    TAKES_LONG(syscall(SYS_futex, &futex_word, FUTEX_WAIT, 0, &long_time) < 0 &&
               errno == ETIMEDOUT);
    TAKES_LONG(sigtimedwait(&set, NULL, &long_time) < 0 && errno == EAGAIN);

    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&condition, &monotonic);
    TAKES_LONG(pthread_cond_timedwait(&condition, &mutex, long_from_now(CLOCK_MONOTONIC)) ==
               ETIMEDOUT);
}

static void *wake_each_second(void *unused)
{
    sleep(1);
    sem_post(&semaphore);
    sleep(1);
    pthread_cond_signal(&condition);
    sleep(1);
    REQUIRE(write(ends[1], "", 1) == 1);
    sleep(1);
    syscall(SYS_futex, &futex_word, FUTEX_WAKE, 1);
    return unused;
}

/* A timed wait that another thread ends must not run on to its timeout. */
static void wakes(void)
{
    pthread_t thread;
    sem_init(&semaphore, 0, 0);
    REQUIRE(pipe(ends) == 0);
    pthread_mutex_lock(&mutex);
    double start = seconds();
    pthread_create(&thread, NULL, wake_each_second, NULL);
    REQUIRE(sem_timedwait(&semaphore, long_from_now(CLOCK_REALTIME)) == 0 && took(start, 1));
    REQUIRE(!pthread_cond_timedwait(&condition, &mutex, long_from_now(CLOCK_REALTIME)));
    REQUIRE(took(start, 2));
    REQUIRE(poll(&(struct pollfd){.fd = ends[0], .events = POLLIN}, 1, LONG * 1000) == 1);
    REQUIRE(took(start, 3));
    REQUIRE(syscall(SYS_futex, &futex_word, FUTEX_WAIT, 0, &long_time) == 0 && took(start, 4));
    pthread_join(thread, NULL);
}

static void *sleep_in_steps(void *unused)
{
    for (int i = 0; i < 100; i++) {
        sleep(LONG / 100);
    }
    return unused;
}

static void together(void)
{
    pthread_t threads[3];
    double start = seconds();
    if (fork() == 0) {
        execlp("sleep", "sleep", "600", NULL);
        _exit(1);
    }
    for (int i = 0; i < 3; i++) {
        pthread_create(&threads[i], NULL, sleep_in_steps, NULL);
    }
    sleep(LONG / 2);
    REQUIRE(took(start, LONG / 2.0));
    for (int i = 0; i < 3; i++) {
        pthread_join(threads[i], NULL);
    }
    int status;
    REQUIRE(wait(&status) > 0 && status == 0 && took(start, LONG));
}

static void *sleep_in_milliseconds(void *unused)
{
    for (int i = 0; i < 3000; i++) {
        usleep(1000);
    }
    return unused;
}

/* Runs of short sleeps take a quicker way through the link, and must keep time all the same. */
static void short_sleeps(void)
{
    pthread_t thread;
    double start = seconds();
    pthread_create(&thread, NULL, sleep_in_milliseconds, NULL);
    for (int i = 1; i <= 20; i++) {
        usleep(50000);
        REQUIRE(took(start, i * 0.05));
    }
    for (int i = 0; i < 1000; i++) {
        usleep(1000);
    }
    REQUIRE(took(start, 2));
    pthread_join(thread, NULL);
    REQUIRE(took(start, 3));
}

static volatile sig_atomic_t alarms;

static void count_alarm(int number)
{
    (void)number;
    alarms++;
}

static void timers(void)
{
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_alarm}, NULL);
    alarm(LONG);
    TAKES_LONG(sleep(3 * LONG + 1) >= 2 * LONG && alarms == 1);
    alarm(LONG);
    REQUIRE(alarm(0) == LONG);

    timer_t id;
    REQUIRE(timer_create(CLOCK_MONOTONIC, NULL, &id) == 0);
    TAKES_LONG(timer_settime(id, 0, &(struct itimerspec){.it_value = long_time}, NULL) == 0 &&
               pause() < 0 && alarms == 2);

    uint64_t ticks;
    int fd = timerfd_create(CLOCK_MONOTONIC, 0);
    struct itimerspec periodic = {long_time, long_time};
    TAKES_LONG(timerfd_settime(fd, 0, &periodic, NULL) == 0 && read(fd, &ticks, 8) == 8 &&
               ticks == 1);
}

const firmware_case clock_cases[] = {
    {"sleeps", sleeps},
    {"timeouts", timeouts},
    {"wakes", wakes},
    {"together", together},
    {"short-sleeps", short_sleeps},
    {"timers", timers},
    {0},
};
