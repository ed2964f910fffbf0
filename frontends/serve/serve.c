/* `epdemu serve`: the script language as a wire protocol, on standard input or a Unix socket. */
#include "commands.h"
#include "console.h"
#include "lines.h"
#include "listener.h"
#include "panel.h"
#include "picture.h"
#include "play.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    TICK_MS = 20,
    NEXT_CLIENT_TICKS = 2000 / TICK_MS, /* how long the run outlives a client */
    FOR_EVER = -1,
};

typedef struct {
    const options *opts;
    const char *name; /* of the input, for messages */
    session *run;
    script_player *player;
    int input;
    FILE *replies;
    bool heard;    /* the client has sent something */
    bool unusable; /* the session could not open, and has said why */
} server;

/* Until a session takes the signals over. */
static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
    (void)number;
    interrupted = true;
}

static bool is_stopped(void *user)
{
    const server *state = user;
    return interrupted || state->unusable || (state->run && session_stopped(state->run));
}

static epdemu *give_panel(void *user, const char *name, problem *why)
{
    server *state = user;
    if (!state->run) {
        epdemu *panel = panel_open(name, why);
        if (!panel) {
            return NULL;
        }
        state->run = session_adopt(state->opts, panel, name);
        state->unusable = !state->run;
    }
    if (!state->run) {
        problem_set(why, "the panel did not open");
        return NULL;
    }
    return session_panel(state->run);
}

static void reply(void *user, const char *line)
{
    const server *state = user;
    fprintf(state->replies, "%s\n", line);
}

static void reply_with_error(server *state, long number, char *cause)
{
    for (char *end = cause; (end = strpbrk(end, "\r\n"));) {
        *end = ' ';
    }
    fprintf(state->replies, "error: line %ld: %s\n", number, cause);
}

static void tell_failure(void *user, const char *message)
{
    (void)user;
    complain_at(message);
}

static bool judge_image(void *user, epdemu *panel, const char *path, problem *why)
{
    (void)user;
    return image_expect(panel, path, false, why) == IMAGE_MATCHES;
}

/* False if the run stops, or the `ticks` pass, first. */
static bool await_input(server *state, int fd, int ticks, bool clock_runs)
{
    struct pollfd input = {.fd = fd, .events = POLLIN};
    while (!is_stopped(state) && ticks != 0) {
        if (poll(&input, 1, TICK_MS) > 0) {
            return true;
        }
        if (state->run) {
            session_idle(state->run, clock_runs);
        }
        ticks -= ticks > 0;
    }
    return false;
}

static ptrdiff_t receive(void *user, void *buffer, size_t capacity)
{
    server *state = user;
    fflush(state->replies);
    /* A program owns the clock. For a person who types at a window, it runs by itself. */
    while (
        await_input(state, state->input, FOR_EVER, state->opts->window && isatty(state->input))) {
        ssize_t size = read(state->input, buffer, capacity);
        state->heard |= size > 0;
        if (size >= 0 || (errno != EINTR && errno != EAGAIN)) {
            return size > 0 ? size : 0; /* a client that dies has ended its input too */
        }
    }
    return 0;
}

/* lines_error begins with the place, which a reply gives in its own form. */
static const char *without_place(const server *state, const char *message)
{
    const char *cause = strstr(message + strlen(state->name), ": ");
    return cause ? cause + 2 : message;
}

static void converse(server *state, int input, FILE *replies)
{
    state->input = input;
    state->replies = replies;
    lines *reader = lines_from_source(state->name, receive, state);
    while (reader && !is_stopped(state)) {
        problem why;
        char *line = lines_next(reader, NULL);
        if (is_stopped(state) || (!line && !lines_error(reader))) {
            break;
        }
        if (line ? !script_player_line(state->player, line, lines_number(reader), &why)
                 : !problem_set(&why, "%s", without_place(state, lines_error(reader)))) {
            reply_with_error(state, lines_number(reader), why.text);
        }
    }
    lines_close(reader);
    fflush(replies);
}

static void serve_clients(server *state, int listener)
{
    /* One that only tries the door does not begin the run's end; nor does any, with a window. */
    while (await_input(state, listener,
                       state->heard && !state->opts->window ? NEXT_CLIENT_TICKS : FOR_EVER, true)) {
        int client = listener_accept(listener);
        FILE *replies = client < 0 ? NULL : fdopen(client, "w");
        if (replies) {
            converse(state, client, replies);
            fclose(replies);
        } else if (client >= 0) {
            close(client);
        }
    }
}

static int conclude(server *state)
{
    problem why;
    int status = STATUS_OK;
    if (state->unusable) {
        status = STATUS_BAD_INPUT;
    } else if (!state->run) {
        complain("no panel was named: give --panel NAME, or send `panel NAME` first");
        status = STATUS_BAD_INPUT;
    } else if (!script_player_end(state->player, &why)) {
        complain("%s: %s", state->name, why.text);
        status = STATUS_FAILED;
    }
    script_tally tally = script_player_tally(state->player);
    script_player_free(state->player);
    if (!state->run) {
        return status;
    }
    if (tally.expects_finding) {
        session_expect_findings(state->run);
    }
    return session_close(state->run, tally.failures > 0 ? STATUS_FAILED : status);
}

static bool serve_input(server *state)
{
    const char *path = state->opts->socket;
    if (!path) {
        converse(state, STDIN_FILENO, stdout);
        return true;
    }
    problem why;
    int listener = listener_open(path, &why);
    if (listener < 0) {
        complain_at(why.text);
        return false;
    }
    if (!state->opts->quiet) {
        complain("listening on %s", path);
    }
    serve_clients(state, listener);
    listener_close(listener, path);
    return true;
}

static int serve_main(const options *opts)
{
    struct sigaction stop = {.sa_handler = on_signal};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    signal(SIGPIPE, SIG_IGN); /* a client that leaves without its reply still gets its picture */

    /* With no folder in the name, paths in statements start from the current one. */
    server state = {.opts = opts, .name = opts->socket ? "socket" : "stdin"};
    if (opts->panel && !(state.run = session_open(opts, NULL))) {
        return STATUS_BAD_INPUT;
    }
    script_host host = play_host(opts);
    host.user = &state;
    host.open = give_panel;
    host.stopped = is_stopped;
    host.reply = reply;
    host.failed = tell_failure;
    host.image = judge_image;
    state.player = script_player_new(state.name, &host);
    if (state.player && serve_input(&state)) {
        return conclude(&state);
    }
    script_player_free(state.player);
    return state.run ? session_close(state.run, STATUS_BAD_INPUT) : STATUS_BAD_INPUT;
}

const command serve_command = {
    .name = "serve",
    .operands = "",
    .option_groups = OPTIONS_SESSION | OPTIONS_SERVE,
    .main = serve_main,
    .summary = "Let any program or simulator drive the panel with script statements",
    .help = "Takes script statements, one a line, on standard input or from the clients of a Unix\n"
            "socket. `read`, `flash ... read` and `get` each answer with one line, and a bad line\n"
            "with \"error: line N: cause\". Nothing else is answered.\n"
            "\n"
            "The run ends with the input; on a socket, when a client has left and no other comes\n"
            "within 2 s.\n",
    .examples = "  printf 'cmd 04\\nwait\\nget time\\n' | epdemu serve --panel ed029tc1\n"
                "  epdemu serve --panel ed029tc1 --socket panel.sock --window\n",
};
