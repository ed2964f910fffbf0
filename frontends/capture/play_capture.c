#include "play_capture.h"

#include "commentary.h"
#include "console.h"
#include "files.h"
#include "fit.h"
#include "playback.h"
#include "units.h"

#include <string.h>
#include <unistd.h>

enum { READS_NOTED = 4, BYTES_NOTED = 8 };

typedef struct {
    commentary voice;
    session *run;
    const play_hooks *hooks;
    char last_read[200];
    int reads_noted;
} playback;

/* A table's title may read as a statement, and a script may have no good line in it. */
bool holds_capture(int fd, const char *path)
{
    char head[8192];
    ssize_t size = pread(fd, head, sizeof head, 0);
    bool like_script = size >= 0 && script_detect(head, (size_t)size);
    bool named_script = size >= 0 && path_has_suffix(path, ".epd");
    if (like_script == named_script) {
        return !like_script;
    }
    problem why;
    capture *source = capture_open(fd, path, NULL, &why);
    bool readable = source != NULL;
    capture_close(source);
    script *valid = readable ? script_from_descriptor(path, fd, &why) : NULL;
    bool is_script = valid != NULL;
    script_free(valid);
    return readable && !is_script;
}

static bool keep_going(void *user, double share)
{
    playback *state = user;
    commentary_progress(&state->voice, share);
    if (state->run) {
        session_idle(state->run, false);
    }
    return !state->run || !session_stopped(state->run);
}

static void take_busy(void *user, const epdemu_busy *period, int64_t captured_end_ns)
{
    const playback *state = user;
    session_captured_busy(state->run, period->start_ns, captured_end_ns);
    if (state->hooks->captured_busy) {
        state->hooks->captured_busy(period, captured_end_ns, state->hooks->user);
    }
}

static void append_hex(char *text, size_t size, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && i <= BYTES_NOTED; i++) {
        size_t used = strlen(text);
        snprintf(text + used, size - used, i < BYTES_NOTED ? " %02x" : " ...", bytes[i]);
    }
}

static void take_read(void *user, const epdemu_event *read, const uint8_t *captured)
{
    playback *state = user;
    session_captured_read(state->run, captured, read->count);
    if (state->hooks->captured_read) {
        state->hooks->captured_read(read, captured, state->hooks->user);
        return;
    }
    char text[sizeof state->last_read];
    snprintf(text, sizeof text, "%s read back: captured", read->name);
    append_hex(text, sizeof text, captured, read->count);
    snprintf(text + strlen(text), sizeof text - strlen(text), ", model");
    append_hex(text, sizeof text, read->bytes, read->count);
    if (strcmp(text, state->last_read) != 0 && state->reads_noted++ < READS_NOTED) {
        commentary_note(&state->voice, text);
        memcpy(state->last_read, text, sizeof text);
    }
}

/* The panel to go on with, or NULL if the user is to choose. */
static const char *suggest_panel(const trace *bus, const trace_host *host, bool any_will_do)
{
    panel_fit fit;
    trace_fit(bus, &fit);
    if (fit.names[0]) {
        trace_note(host, "the traffic fits: %s", fit.names);
    } else {
        trace_note(host, "the traffic fits no built-in panel. %s", fit.objection);
    }
    if (any_will_do) {
        trace_note(host, "commands are read as %s would; --panel NAME chooses another",
                   fit.likeliest);
        return fit.likeliest;
    }
    if (fit.names[0]) {
        complain("a capture does not name its panel: add --panel %s, or another that fits",
                 fit.likeliest);
    } else {
        complain("a capture does not name its panel: add --panel NAME; `epdemu panels` lists them");
    }
    return NULL;
}

static int play(playback *state, const options *opts, const trace *bus, const trace_host *host)
{
    const play_hooks *hooks = state->hooks;
    epdemu *panel = session_panel(state->run);
    if (hooks->begin) {
        hooks->begin(state->run, hooks->user);
    }
    /* A window shows its own progress, and so does a listing. */
    commentary_stage(&state->voice,
                     opts->window || (hooks->begin && isatty(STDOUT_FILENO)) ? NULL : "playing");
    play_settings settings = {
        .deadline_ns = session_deadline(state->run),
        .fixed_strap = opts->wires != 0,
        .known_past = opts->state && access(opts->state, F_OK) == 0,
        .assumes_refresh = hooks->assumes_refresh,
    };
    problem why;
    bool played = trace_play(bus, panel, &settings, host, &why);
    commentary_stage(&state->voice, NULL);
    if (!played) {
        complain_at(why.text);
        return STATUS_BAD_INPUT;
    }
    int status = STATUS_OK;
    if (session_interrupted()) {
        complain("interrupted at %s, before the capture's end",
                 format_time(epdemu_now(panel)).text);
        status = STATUS_FAILED;
    }
    session_finish(state->run);
    int hook_status = hooks->end ? hooks->end(state->run, hooks->user) : STATUS_OK;
    return hook_status > status ? hook_status : status;
}

int play_capture(const options *opts, int fd, const char *path, const play_hooks *hooks)
{
    static const play_hooks no_hooks;
    playback state = {.voice.path = path, .hooks = hooks ? hooks : &no_hooks};
    const trace_host host = {&state, commentary_note, keep_going, take_busy, take_read};
    /* Opened first, so that a wrong option fails before a long read, and the window is up. */
    if (opts->panel && !(state.run = session_open(opts, NULL))) {
        return STATUS_BAD_INPUT;
    }
    commentary_stage(&state.voice, "reading");
    problem why;
    trace *bus = trace_open(fd, path, opts->map, opts->wires, &host, &why);
    commentary_stage(&state.voice, NULL);
    if (!bus) {
        complain_at(why.text);
    } else if (!state.run) {
        const char *panel = suggest_panel(bus, &host, state.hooks->any_panel);
        state.run = panel ? session_open(opts, panel) : NULL;
    }
    int status = bus && state.run ? play(&state, opts, bus, &host) : STATUS_BAD_INPUT;
    trace_close(bus);
    return state.run ? session_close(state.run, status) : status;
}
