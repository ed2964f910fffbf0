#include "feed.h"

#include "files.h"
#include "peer.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RECEIVE_SIZE = 256 << 10, STATUS_BAD_INPUT = 2 };

feed *feed_open(int socket)
{
    feed *run = calloc(1, sizeof *run);
    if (run) {
        run->socket = socket;
        run->errors = -1;
        run->orders_sent.grant_ns = -1;
    }
    return run;
}

feed *feed_start(const char *const *argv)
{
    feed *run = feed_open(-1);
    if (!run) {
        return NULL;
    }
    setenv(WIRE_ATTACHED, "1", 1);
    if ((run->errors = file_temporary()) < 0 ||
        (run->socket = spawn_with_wire(argv, run->errors, &run->child)) < 0) {
        int error = errno;
        run->child = 0;
        feed_close(run);
        errno = error;
        return NULL;
    }
    return run;
}

static int reap(feed *run)
{
    int status = 0;
    while (run->child && waitpid(run->child, &status, 0) < 0 && errno == EINTR) {
    }
    run->child = 0;
    return status;
}

void feed_close(feed *run)
{
    if (!run) {
        return;
    }
    if (run->socket >= 0) {
        close(run->socket);
    }
    if (run->errors >= 0) {
        close(run->errors);
    }
    if (run->child) {
        kill(run->child, SIGKILL); /* it writes no files */
        reap(run);
    }
    follower_close(run->shown);
    history_close(&run->past);
    free(run->hello);
    free(run->inbox);
    free(run);
}

static void take_hello(feed *run, const uint8_t *bytes, size_t size)
{
    run->hello = size > sizeof run->speed ? calloc(1, size + 1) : NULL;
    if (!run->hello) {
        return;
    }
    memcpy(run->hello, bytes, size);
    memcpy(&run->speed, bytes, sizeof run->speed);
    size_t at = sizeof run->speed;
    for (int i = 0; i < FEED_STRINGS - 1 && at < size; i++) {
        run->strings[i] = run->hello + at;
        at += strlen(run->hello + at) + 1;
    }
}

static void take_state(feed *run, const uint8_t *bytes, size_t size)
{
    const char *name = run->strings[HELLO_PANEL], *json = run->strings[HELLO_PANEL_JSON];
    problem *why = &run->trouble;
    epdemu *panel = *json ? epdemu_open_json(json, strlen(json), name, why->text, sizeof why->text)
                          : epdemu_open(name, why->text, sizeof why->text);
    if (!panel) {
        return;
    }
    if (!epdemu_restore(panel, bytes, size)) {
        problem_set(why, "the window cannot follow this run: %s", epdemu_error(panel));
        epdemu_close(panel);
    } else if (!history_open(&run->past, epdemu_now(panel))) {
        problem_set(why, "the window cannot make a temporary file: %s. Set TMPDIR to a folder.",
                    strerror(errno));
        epdemu_close(panel);
    } else if (!(run->shown = follower_open(panel, &run->past))) {
        problem_set(why, "out of memory");
    }
}

static void take_message(feed *run, wire_header header, const uint8_t *bytes)
{
    if (run->trouble.text[0]) {
        return;
    }
    if (run->shown) {
        history_add(&run->past, header.kind, bytes, header.size);
        int error = history_error(&run->past);
        if (error) {
            problem_set(&run->trouble,
                        "The run was stopped: its history cannot be kept (%s). Set TMPDIR to a "
                        "folder with more room.",
                        strerror(error));
            run->past.ended = true;
            run->orders.stop = true;
        }
    } else if (header.kind == WIRE_HELLO && !run->hello) {
        take_hello(run, bytes, header.size);
    } else if (header.kind == WIRE_STATE && run->strings[HELLO_FILE]) {
        take_state(run, bytes, header.size);
    }
}

/* Passes on what a child of ours had to say, and keeps the start of it if it failed. */
static void hear_child_out(feed *run)
{
    int status = reap(run);
    char text[sizeof run->trouble.text];
    ssize_t count;
    for (off_t at = 0; (count = pread(run->errors, text, sizeof text, at)) > 0; at += count) {
        fwrite(text, 1, (size_t)count, stderr);
    }
    if (!WIFEXITED(status) || WEXITSTATUS(status) >= STATUS_BAD_INPUT) {
        count = pread(run->errors, text, sizeof text - 1, 0);
        text[count > 0 ? count : 0] = '\0';
        problem_set(&run->trouble, "%s", count > 0 ? text : "The replay ended abruptly.");
    }
}

static void hang_up(feed *run)
{
    close(run->socket);
    run->socket = -1;
    run->past.ended = true;
    if (run->child) {
        hear_child_out(run);
    }
}

bool feed_receive(feed *run)
{
    if (run->socket < 0) {
        return false;
    }
    if (run->capacity < run->received + RECEIVE_SIZE) {
        size_t capacity = 2 * run->received + RECEIVE_SIZE;
        uint8_t *larger = realloc(run->inbox, capacity);
        if (!larger) {
            hang_up(run);
            return true;
        }
        run->inbox = larger;
        run->capacity = capacity;
    }
    ssize_t got = recv(run->socket, run->inbox + run->received, RECEIVE_SIZE, MSG_DONTWAIT);
    if (got < 0 && (errno == EAGAIN || errno == EINTR)) {
        return false;
    }
    if (got <= 0) {
        hang_up(run);
        return true;
    }
    run->received += (size_t)got;
    size_t taken = 0;
    wire_header header;
    while (run->received - taken >= sizeof header) {
        memcpy(&header, run->inbox + taken, sizeof header);
        if (run->received - taken - sizeof header < header.size) {
            break;
        }
        take_message(run, header, run->inbox + taken + sizeof header);
        taken += sizeof header + header.size;
    }
    run->received -= taken;
    memmove(run->inbox, run->inbox + taken, run->received);
    return true;
}

void feed_send_orders(feed *run)
{
    const wire_orders *now = &run->orders, *sent = &run->orders_sent;
    bool same = now->grant_ns == sent->grant_ns && now->speed == sent->speed &&
                now->celsius_serial == sent->celsius_serial && now->stop == sent->stop;
    /* A Unix socket takes so few bytes whole or not at all. */
    if (!same && run->socket >= 0 && (!run->past.ended || now->stop) &&
        send(run->socket, now, sizeof *now, MSG_DONTWAIT | MSG_NOSIGNAL) > 0) {
        run->orders_sent = *now;
    }
}
