#include "window.h"

#include "console.h"
#include "hello.h"
#include "journal.h"
#include "locate.h"
#include "peer.h"
#include "units.h"
#include "wire.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIGNAL_CHECK_MS = 100, MOST_FINDINGS = 64 };
#define NEWS_INTERVAL (8 * EPDEMU_MILLISECOND) /* of wall time: twice for each frame shown */
#define SHORTEST_STRIDE EPDEMU_MILLISECOND
#define BURST_GAP (100 * EPDEMU_MICROSECOND)

/* Traffic with no pause of BURST_GAP in it. */
typedef struct {
    int64_t end_ns, earlier_end_ns; /* of this burst so far, and of the one before */
    uint64_t clocks;
} burst;

typedef struct {
    session *run;
    epdemu *panel;
    int socket;
    pid_t program; /* 0 if it was the window that started this run */
    bool ready, gone;

    wire_orders orders, arriving;
    size_t arrived;
    int32_t celsius_serial;

    int64_t stride_ns; /* panel time between alarms, fitted to NEWS_INTERVAL */
    int64_t news_wall_ns;
    uint64_t finding_counts[MOST_FINDINGS];
    burst traffic;
    unsigned levels;

    journal_page page;
    uint8_t outbox[1 << 16];
    size_t queued;
} window;

/* ---- The socket ------------------------------------------------------------------------------ */

static void take_orders(window *link)
{
    while (!link->gone) {
        ssize_t got = recv(link->socket, (char *)&link->arriving + link->arrived,
                           sizeof link->arriving - link->arrived, MSG_DONTWAIT);
        if (got <= 0) {
            link->gone = got == 0 || (errno != EAGAIN && errno != EINTR);
            return;
        }
        link->arrived += (size_t)got;
        if (link->arrived == sizeof link->arriving) {
            link->orders = link->arriving;
            link->arrived = 0;
            link->ready = true;
        }
    }
}

static void wait_for(window *link, short events)
{
    if (session_interrupted()) {
        link->gone = true;
        return;
    }
    struct pollfd watch = {.fd = link->socket, .events = (short)(events | POLLIN)};
    poll(&watch, 1, SIGNAL_CHECK_MS);
    take_orders(link);
}

static void flush(window *link)
{
    for (size_t sent = 0; sent < link->queued && !link->gone;) {
        ssize_t count = send(link->socket, link->outbox + sent, link->queued - sent,
                             MSG_DONTWAIT | MSG_NOSIGNAL);
        if (count >= 0) {
            sent += (size_t)count;
        } else if (errno == EAGAIN || errno == EINTR) {
            wait_for(link, POLLOUT);
        } else {
            link->gone = true;
        }
    }
    link->queued = 0;
}

static void queue(window *link, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        size_t room = sizeof link->outbox - link->queued;
        size_t count = size - done < room ? size - done : room;
        memcpy(link->outbox + link->queued, (const uint8_t *)bytes + done, count);
        link->queued += count;
        done += count;
        if (count == room) {
            flush(link);
        }
    }
}

static void post(window *link, wire_kind kind, const void *bytes, size_t size)
{
    wire_header header = {kind, (uint32_t)size};
    queue(link, &header, sizeof header);
    queue(link, bytes, size);
}

/* ---- News of the run ------------------------------------------------------------------------- */

static void post_page(window *link)
{
    if (link->page.size > 0) {
        post(link, WIRE_JOURNAL, link->page.bytes, link->page.size);
        link->page.size = 0;
        link->page.time_ns = 0;
    }
}

static void post_findings(window *link)
{
    const epdemu_finding *found;
    for (size_t i = 0; i < MOST_FINDINGS && (found = epdemu_get_finding(link->panel, i)); i++) {
        if (found->count == link->finding_counts[i]) {
            continue;
        }
        link->finding_counts[i] = found->count;
        wire_finding out = {found->time_ns, found->count, found->x, found->y, found->width,
                            found->height,  "",           "",       ""};
        snprintf(out.rule, sizeof out.rule, "%s", found->rule->name);
        const char *slash = strrchr(found->place, '/');
        snprintf(out.place, sizeof out.place, "%s", slash ? slash + 1 : found->place);
        snprintf(out.message, sizeof out.message, "%s", found->message);
        post(link, WIRE_FINDING, &out, sizeof out);
    }
}

static void send_news(window *link)
{
    int64_t now = epdemu_now(link->panel);
    post_page(link);
    post_findings(link);
    post(link, WIRE_HORIZON, &now, sizeof now);
    flush(link);
    take_orders(link);
}

static void note_traffic(window *link, const epdemu_event *event)
{
    uint64_t clocks =
        event->kind == EPDEMU_EVENT_TRANSFER ? event->count * (event->code < 0 ? 8 : 9) : 0;
    int64_t end_ns = event->time_ns;
    if (event->kind == EPDEMU_EVENT_PINS) {
        clocks = (event->levels & ~link->levels & EPDEMU_PIN_SCK) != 0;
        link->levels = event->levels;
    } else {
        end_ns += (int64_t)((double)clocks * 1e9 / epdemu_get(link->panel, EPDEMU_CLOCK));
    }
    burst *traffic = &link->traffic;
    if (clocks > 0) {
        if (event->time_ns - traffic->end_ns > BURST_GAP) {
            *traffic = (burst){.earlier_end_ns = traffic->end_ns};
        }
        traffic->end_ns = end_ns;
        traffic->clocks += clocks;
    }
}

/* Pixel data and short commands are told of when the next command comes, which may be much later.
 */
static int64_t end_of(window *link, const epdemu_event *event)
{
    const burst *traffic = &link->traffic;
    int64_t now = epdemu_now(link->panel);
    if (now - traffic->end_ns > BURST_GAP) {
        return traffic->end_ns;
    }
    if (event->kind == EPDEMU_EVENT_READ || traffic->clocks > 9 ||
        traffic->earlier_end_ns <= event->time_ns) {
        return now;
    }
    const epdemu_register *known = epdemu_get_register(link->panel, (uint8_t)event->code);
    return known && (size_t)known->parameters == event->count ? now : traffic->earlier_end_ns;
}

static void post_command(window *link, const epdemu_event *event)
{
    wire_command out = {
        .start_ns = event->time_ns,
        .end_ns = end_of(link, event),
        .count = event->count,
        .repeats = 1,
        .code = (int16_t)event->code,
        .read = event->kind == EPDEMU_EVENT_READ,
        .dropped = event->dropped,
    };
    for (size_t i = 0; event->bytes && i < event->count && i < sizeof out.bytes; i++) {
        out.bytes[i] = event->bytes[i];
    }
    snprintf(out.name, sizeof out.name, "%s", event->name ? event->name : "");
    snprintf(out.text, sizeof out.text, "%s", event->text ? event->text : "");
    post(link, WIRE_COMMAND, &out, sizeof out);
}

static int64_t pace(epdemu *panel, void *user);

static void on_journal_event(epdemu *panel, const epdemu_event *event, void *user)
{
    window *link = user;
    note_traffic(link, event);
    epdemu_event piece = *event;
    size_t left = event->kind == EPDEMU_EVENT_TRANSFER ? event->count : 0;
    do {
        piece.count = left < JOURNAL_LONGEST_TRANSFER ? left : JOURNAL_LONGEST_TRANSFER;
        if (!journal_write(&link->page, &piece)) {
            post_page(link);
            journal_write(&link->page, &piece);
            epdemu_set_alarm(panel, epdemu_now(panel) + 1, pace, link);
        }
        left -= piece.count;
        piece.bytes = piece.bytes ? piece.bytes + piece.count : NULL;
    } while (left > 0);
}

static void on_chip_event(epdemu *panel, const epdemu_event *event, void *user)
{
    window *link = user;
    if (event->kind == EPDEMU_EVENT_COMMAND || event->kind == EPDEMU_EVENT_READ) {
        post_command(link, event);
        return;
    }
    wire_busy out = {event->busy->start_ns, event->busy->end_ns, ""};
    snprintf(out.cause, sizeof out.cause, "%s", event->busy->cause);
    post(link, WIRE_BUSY, &out, sizeof out);
    /* A stride that grew over a long sleep would leave the window without news now. */
    if (link->stride_ns > EPDEMU_SECOND) {
        link->stride_ns = EPDEMU_SECOND;
        epdemu_set_alarm(panel, epdemu_now(panel) + 1, pace, link);
    }
}

/* ---- Pace ------------------------------------------------------------------------------------ */

/* Ends the run if the window has been closed or has turned to another. */
static bool stopped(window *link)
{
    if (!link->gone && !link->orders.stop) {
        return false;
    }
    if (!session_stopped(link->run)) {
        complain("stopped from the window at %s", format_time(epdemu_now(link->panel)).text);
        session_stop(link->run);
    }
    return true;
}

static void obey_temperature(window *link)
{
    if (link->celsius_serial != link->orders.celsius_serial) {
        link->celsius_serial = link->orders.celsius_serial;
        epdemu_set(link->panel, EPDEMU_TEMPERATURE, link->orders.celsius);
    }
}

static int64_t pace(epdemu *panel, void *user)
{
    window *link = user;
    int64_t now = epdemu_now(panel);
    int64_t worked = wall_ns() - link->news_wall_ns;
    if (worked < NEWS_INTERVAL / 2 && link->stride_ns < EPDEMU_TIME_LIMIT / 4) {
        link->stride_ns *= 2;
    } else if (worked > NEWS_INTERVAL * 2 && link->stride_ns > SHORTEST_STRIDE) {
        link->stride_ns /= 2;
    }
    send_news(link);
    while (!stopped(link) && link->orders.grant_ns <= now) {
        wait_for(link, POLLIN);
    }
    if (stopped(link)) {
        return EPDEMU_NEVER;
    }
    obey_temperature(link);
    link->news_wall_ns = wall_ns();
    if (link->stride_ns > link->orders.grant_ns - now) {
        link->stride_ns = link->orders.grant_ns - now;
    }
    return now + link->stride_ns;
}

static void idle(void *user, bool clock_runs)
{
    window *link = user;
    int64_t wall = wall_ns();
    double waited = (double)(wall - link->news_wall_ns);
    if (stopped(link) || waited < NEWS_INTERVAL) {
        return;
    }
    take_orders(link);
    obey_temperature(link);
    /* Short of the grant, so that a paused window does not keep the host from its input. */
    double room = (double)(link->orders.grant_ns - epdemu_now(link->panel) - 1);
    room = fmin(room, (double)(session_deadline(link->run) - epdemu_now(link->panel)));
    double due = waited * (link->orders.speed > 0 ? link->orders.speed : 1);
    if (clock_runs && room > 0) {
        epdemu_advance(link->panel, (int64_t)fmin(due, room));
    }
    send_news(link);
    link->news_wall_ns = wall;
}

/* ---- Opening and closing --------------------------------------------------------------------- */

static bool connect_to_window(window *link)
{
    if (getenv(WIRE_ATTACHED) && fcntl(WIRE_FD, F_SETFD, FD_CLOEXEC) == 0) {
        link->socket = WIRE_FD;
        return true;
    }
    char *program = locate_libexec("epdemu-window");
    if (!program) {
        complain("this epdemu was built without its window, which needs SDL2, SDL2_ttf and "
                 "Fontconfig. Use --png FILE or --gif FILE.");
        return false;
    }
    link->socket = spawn_with_wire((const char *[]){program, NULL}, STDERR_FILENO, &link->program);
    if (link->socket < 0) {
        complain("cannot start %s: %s. Use --png FILE or --gif FILE.", program, strerror(errno));
    }
    free(program);
    return link->socket >= 0;
}

/* A window that cannot open says why itself. */
static bool greet(window *link)
{
    problem why = {"out of memory"};
    size_t hello_size, state_size = epdemu_save(link->panel, NULL, 0);
    char *hello = hello_compose(link->run, &hello_size, &why);
    uint8_t *state = hello ? malloc(state_size) : NULL;
    if (state) {
        epdemu_save(link->panel, state, state_size);
        post(link, WIRE_HELLO, hello, hello_size);
        post(link, WIRE_STATE, state, state_size);
        flush(link);
        while (!link->ready && !link->gone) {
            wait_for(link, POLLIN);
        }
    } else {
        complain("%s", why.text);
    }
    free(state);
    free(hello);
    return link->ready;
}

static bool finish(void *user)
{
    window *link = user;
    memset(link->finding_counts, 0, sizeof link->finding_counts);
    send_news(link);
    post(link, WIRE_END, NULL, 0);
    flush(link);
    return true;
}

static void part(void *user, bool finished)
{
    window *link = user;
    while (finished && link->program && !link->gone) {
        wait_for(link, POLLIN);
    }
    /* The window takes the end of its first socket as the order to quit. Firmware may hold a copy
     * of this end, so closing it is not enough. */
    shutdown(link->socket, SHUT_RDWR);
    close(link->socket);
    while (link->program && waitpid(link->program, NULL, 0) < 0 && errno == EINTR) {
    }
    free(link);
}

bool window_attach(session *run)
{
    if (!session_options(run)->window) {
        return true;
    }
    window *link = calloc(1, sizeof *link);
    if (!link) {
        complain("out of memory");
        return false;
    }
    link->run = run;
    link->panel = session_panel(run);
    link->stride_ns = SHORTEST_STRIDE;
    if (!connect_to_window(link)) {
        free(link);
        return false;
    }
    session_attach(run, &(attachment){.user = link, .idle = idle, .finish = finish, .close = part});
    if (!greet(link)) {
        return false;
    }
    link->news_wall_ns = wall_ns();
    epdemu_listen(link->panel, JOURNAL_EVENTS, on_journal_event, link);
    epdemu_listen(link->panel,
                  EPDEMU_EVENT_COMMAND | EPDEMU_EVENT_READ | EPDEMU_EVENT_BUSY_START |
                      EPDEMU_EVENT_BUSY_END,
                  on_chip_event, link);
    epdemu_set_alarm(link->panel, epdemu_now(link->panel) + 1, pace, link);
    return true;
}
