/* Starts the firmware, serves it, and sees it out. */
#include "host.h"

#include "console.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

/* How far the firmware may run ahead of the panel. */
#define LEAD_NS EPDEMU_SECOND
#define PACED_LEAD_NS (10 * EPDEMU_MILLISECOND)
/* After Ctrl-C the firmware may put the panel to sleep, in this much real and panel time. */
#define GRACE_REAL_NS (2 * EPDEMU_SECOND)
#define GRACE_PANEL_NS (60 * EPDEMU_SECOND)
/* Real time in which firmware that is told to end can flush its output. */
#define FLUSH_NS (200 * EPDEMU_MILLISECOND)

static const int caught[] = {SIGCHLD, SIGINT, SIGTERM, SIGPIPE};
enum { CAUGHT = sizeof caught / sizeof *caught };

static struct {
    link_shared *shared;
    struct sigaction previous[CAUGHT];
    volatile sig_atomic_t child_changed;
    volatile sig_atomic_t stop; /* the signal that stopped the run */
    volatile sig_atomic_t from_terminal;
} signals;

static void on_signal(int number, siginfo_t *info, void *context)
{
    int saved = errno;
    if (number == SIGCHLD) {
        signals.child_changed = true;
    } else if (number != SIGPIPE) {
        signals.stop = number;
        signals.from_terminal = info->si_code == SI_KERNEL;
        const struct sigaction *session_action = &signals.previous[number == SIGINT ? 1 : 2];
        if (session_action->sa_flags & SA_SIGINFO) {
            session_action->sa_sigaction(number, info, context);
        } else if (session_action->sa_handler != SIG_DFL && session_action->sa_handler != SIG_IGN) {
            session_action->sa_handler(number);
        }
    }
    ring_host(signals.shared);
    errno = saved;
}

static void catch_signals(link_shared *shared)
{
    signals.shared = shared;
    signals.stop = 0;
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_RESTART};
    for (int i = 0; i < CAUGHT; i++) {
        sigaction(caught[i], &action, &signals.previous[i]);
    }
}

static void release_signals(void)
{
    for (int i = 0; i < CAUGHT; i++) {
        sigaction(caught[i], &signals.previous[i], NULL);
    }
}

static void on_stall(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    (void)event;
    ((link_host *)user)->stalled = true;
}

static void describe_panel(link_shared *shared, epdemu *panel, const link_setup *setup)
{
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setpshared(&kind, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&shared->lock, &kind);
    pthread_mutexattr_destroy(&kind);

    shared->host = getpid();
    memset(shared->pin_numbers, -1, sizeof shared->pin_numbers);
    for (int i = 0; i < LINK_WIRES; i++) {
        if (setup->wires[i].role) {
            shared->pin_numbers[__builtin_ctz(setup->wires[i].role)] = setup->wires[i].number;
        }
    }
    for (int code = 0; code < 256; code++) {
        const epdemu_register *command = epdemu_get_register(panel, (uint8_t)code);
        shared->answers[code] = command && command->replies != 0;
    }
    shared->call_ns = setup->call_ns > 0 ? setup->call_ns : 1;
    shared->now_ns = epdemu_now(panel);
    shared->epoch_ns = real_ns(CLOCK_REALTIME) - shared->now_ns;
    shared->levels = epdemu_get_pins(panel) & ~(unsigned)EPDEMU_PIN_BUSY;
    shared->three_wire = shared->levels & EPDEMU_PIN_BS;
    shared->busy = true;
    shared->busy_stale = true;
    shared->may_answer = true;
}

/* In the child. Only a failure returns. */
static void become_firmware(link_shared *shared, const link_setup *setup, int memory_fd)
{
    char path[64];
    /* By path, because launchers such as Python's close the descriptors that they inherit. */
    snprintf(path, sizeof path, "/proc/%d/fd/%d", shared->host, memory_fd);
    setenv(LINK_VARIABLE, path, true);
    for (char *const *entry = setup->environment; entry && *entry; entry++) {
        putenv(*entry);
    }
    shared->firmware = getpid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    execvp(setup->argv[0], setup->argv);
}

/* Returns 0, or the errno. */
static int start_firmware(link_shared *shared, const link_setup *setup, int memory_fd, pid_t *child)
{
    int failure[2];
    int error = 0;
    if (pipe2(failure, O_CLOEXEC) != 0) {
        return errno;
    }
    fflush(NULL);
    *child = fork();
    if (*child == 0) {
        become_firmware(shared, setup, memory_fd);
        error = errno;
        _exit(write(failure[1], &error, sizeof error) > 0 ? 127 : 126);
    }
    if (*child < 0) {
        error = errno;
    }
    close(failure[1]);
    if (*child > 0 && read(failure[0], &error, sizeof error) > 0) {
        waitpid(*child, NULL, 0);
    }
    close(failure[0]);
    return error;
}

static bool must_end(const link_host *host)
{
    return host->stalled ||
           epdemu_now(host->panel) >= earlier(session_deadline(host->run), EPDEMU_TIME_LIMIT);
}

/* Plays the queue, and answers those who asked the panel to catch up. */
static void serve_once(link_host *host)
{
    link_shared *shared = host->shared;
    uint32_t asked = shared->asked;
    int64_t now = shared->now_ns;
    bool was_asked = asked != shared->answered;
    bus_play(host);
    /* Otherwise the panel stays at the last step, so that when we happen to look changes nothing.
     */
    if (was_asked) {
        edges_advance(host, now);
        clock_reach(shared, epdemu_now(host->panel));
    }
    if (must_end(host)) {
        return;
    }
    int64_t lead = now + (host->paced ? PACED_LEAD_NS : LEAD_NS);
    if (was_asked) {
        shared->busy = epdemu_get_pins(host->panel) & EPDEMU_PIN_BUSY;
        shared->sda = epdemu_read_sda(host->panel);
        shared->busy_until_ns = epdemu_next_event(host->panel);
    }
    int64_t due = earlier(clock_wake(host, now), edges_next(host));
    shared->attention_ns = earlier(earlier(lead, due), session_deadline(host->run));
    if (was_asked) {
        shared->answered = asked;
        futex_wake(&shared->answered);
    }
}

static bool has_ended(pid_t child, int *status)
{
    if (!signals.child_changed) {
        return false;
    }
    signals.child_changed = false;
    return waitpid(child, status, WNOHANG) == child;
}

/* True if the firmware ended, with its wait status in `status`. */
static bool serve(link_host *host, pid_t child, int *status)
{
    link_shared *shared = host->shared;
    int64_t real_limit = EPDEMU_NEVER;
    int64_t panel_limit = EPDEMU_NEVER;
    for (;;) {
        uint32_t bell = shared->bell;
        uint32_t asked = shared->answered;
        if (has_ended(child, status)) {
            shared->asked++;
            serve_once(host);
            return true;
        }
        serve_once(host);
        if (must_end(host) || epdemu_now(host->panel) >= panel_limit) {
            return false;
        }
        if (real_limit != EPDEMU_NEVER && real_ns(CLOCK_MONOTONIC) >= real_limit) {
            return false;
        }
        if (real_limit == EPDEMU_NEVER && session_stopped(host->run)) {
            if (!signals.stop) {
                return false;
            }
            if (!signals.from_terminal) { /* a terminal signals the whole group */
                kill(child, signals.stop);
            }
            real_limit = real_ns(CLOCK_MONOTONIC) + GRACE_REAL_NS;
            panel_limit = epdemu_now(host->panel) + GRACE_PANEL_NS;
        }
        /* A thread that has just been answered or woken is running: there is no need to look. */
        bool running = shared->answered != asked || host->woken > 0;
        host->woken = 0;
        int64_t pause = running ? EPDEMU_MILLISECOND : clock_move(host);
        if (pause > 0 && futex_wait(&shared->bell, bell, pause) == ETIMEDOUT) {
            session_idle(host->run, false);
        }
    }
}

/* Tells every thread that the run is over, and kills what does not leave by itself. */
static void see_out(link_host *host, pid_t child, bool ended)
{
    link_shared *shared = host->shared;
    shared->over = true;
    shared->attention_ns = 0;
    shared->answered++;
    futex_wake(&shared->answered);
    clock_wake(host, EPDEMU_NEVER);
    int64_t limit = real_ns(CLOCK_MONOTONIC) + FLUSH_NS;
    while (!ended && real_ns(CLOCK_MONOTONIC) < limit) {
        uint32_t bell = shared->bell;
        ended = waitpid(child, NULL, WNOHANG) == child;
        if (!ended) {
            futex_wait(&shared->bell, bell, FLUSH_NS);
        }
    }
    host->threads.settled = false;
    census_take(&host->threads, ended ? -1 : child);
    for (int i = 0; i < host->threads.count; i++) {
        kill(host->threads.threads[i].process, SIGKILL);
    }
    if (!ended) {
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);
    }
}

static int judge(const char *name, int status)
{
    if (WIFSIGNALED(status)) {
        complain("%s was ended by signal %d (%s)", name, WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    } else if (WEXITSTATUS(status) != 0) {
        complain("%s exited with status %d", name, WEXITSTATUS(status));
    }
    return status == 0 ? STATUS_OK : STATUS_FAILED;
}

static int run_firmware(link_host *host, const link_setup *setup, int memory_fd)
{
    const char *name = setup->name ? setup->name : setup->argv[0];
    pid_t child = -1;
    describe_panel(host->shared, host->panel, setup);
    host->supply = epdemu_get(host->panel, EPDEMU_SUPPLY);
    if (host->shared->pin_numbers[__builtin_ctz(LINK_PIN_POWER)] >= 0) {
        epdemu_set(host->panel, EPDEMU_SUPPLY, 0);
    }
    int error = start_firmware(host->shared, setup, memory_fd, &child);
    if (error) {
        complain("cannot run %s: %s", name, strerror(error));
        return STATUS_BAD_INPUT;
    }
    int status = 0;
    epdemu_listen(host->panel, EPDEMU_EVENT_STALL, on_stall, host);
    bool ended = serve(host, child, &status);
    epdemu_listen(host->panel, 0, on_stall, host);
    see_out(host, child, ended);
    edges_close(host);
    return ended && !signals.stop ? judge(name, status) : STATUS_OK;
}

void link_wire(link_setup *setup, const pin_numbers *pins)
{
    /* In the order of the roles' bits. */
    const int numbers[LINK_WIRES] = {pins->rst, pins->cs,  pins->dc,   pins->sck, pins->sda,
                                     pins->bs,  pins->fcs, pins->busy, pins->pwr};
    for (int bit = 0; bit < LINK_WIRES; bit++) {
        setup->wires[bit].role = 1U << bit;
        setup->wires[bit].number = numbers[bit];
    }
}

int link_run(session *run, const link_setup *setup)
{
    int status = STATUS_BAD_INPUT;
    link_host *host = calloc(1, sizeof *host);
    int fd = memfd_create("epdemu-link", MFD_CLOEXEC);
    void *memory = MAP_FAILED;
    if (fd >= 0 && ftruncate(fd, sizeof(link_shared)) == 0) {
        memory = mmap(NULL, sizeof(link_shared), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    }
    if (host && memory != MAP_FAILED) {
        host->run = run;
        host->panel = session_panel(run);
        host->shared = memory;
        host->paced = setup->paced;
        host->seen_ns = host->outside_ns = -1;
        census_begin(&host->threads);
        catch_signals(memory);
        status = run_firmware(host, setup, fd);
        census_end(&host->threads);
        release_signals();
    } else {
        complain("cannot share memory with the firmware: %s", strerror(errno));
    }
    if (memory != MAP_FAILED) {
        munmap(memory, sizeof(link_shared));
    }
    if (fd >= 0) {
        close(fd);
    }
    free(host);
    return status;
}
