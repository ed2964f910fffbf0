#include "play.h"

#include "console.h"
#include "files.h"
#include "panel.h"
#include "picture.h"
#include "play_capture.h"
#include "script.h"
#include "units.h"

#include <unistd.h>

typedef struct {
    const options *opts;
    const play_hooks *hooks;
    session *run;
    bool explained; /* why it could not be played has been printed */
    bool image_unusable;
} replay;

static epdemu *open_session(void *user, const char *name, problem *why)
{
    replay *state = user;
    if (name && !state->opts->panel) {
        /* A wrong name here is the script's, and is told with its line. */
        epdemu *panel = panel_open(name, why);
        if (!panel) {
            return NULL;
        }
        state->run = session_adopt(state->opts, panel, name);
    } else if (state->opts->panel) {
        state->run = session_open(state->opts, NULL);
    } else {
        return panel_open(NULL, why);
    }
    if (!state->run) {
        state->explained = true;
        problem_set(why, "the panel did not open");
        return NULL;
    }
    if (state->hooks && state->hooks->begin) {
        state->hooks->begin(state->run, state->hooks->user);
    }
    return session_panel(state->run);
}

static bool is_stopped(void *user)
{
    const replay *state = user;
    return session_stopped(state->run);
}

static void tell_failure(void *user, const char *message)
{
    (void)user;
    complain_at(message);
}

static bool judge_image(void *user, epdemu *panel, const char *path, problem *why)
{
    replay *state = user;
    image_verdict verdict = image_expect(panel, path, false, why);
    state->image_unusable |= verdict == IMAGE_UNUSABLE;
    return verdict == IMAGE_MATCHES;
}

script_host play_host(const options *opts)
{
    return (script_host){.deadline_ns = opts->until_ns,
                         .fixed_settings = opts->settings_given,
                         .fixed_strap = opts->wires != 0,
                         .allowed = opts->allowed};
}

static int play_script(const options *opts, script *source, const play_hooks *hooks)
{
    replay state = {.opts = opts, .hooks = hooks};
    script_host host = play_host(opts);
    host.user = &state;
    host.open = open_session;
    host.stopped = is_stopped;
    host.failed = tell_failure;
    host.image = judge_image;
    script_tally tally;
    problem why;
    if (!script_play(source, &host, &tally, &why)) {
        if (!state.explained) {
            complain_at(why.text);
        }
        return state.run ? session_close(state.run, STATUS_BAD_INPUT) : STATUS_BAD_INPUT;
    }
    int status = tally.failures > 0 ? STATUS_FAILED : STATUS_OK;
    if (session_interrupted()) {
        complain("interrupted at %s, before the script's end",
                 format_time(epdemu_now(session_panel(state.run))).text);
        status = STATUS_FAILED;
    }
    if (tally.expects_finding) {
        session_expect_findings(state.run);
    }
    session_finish(state.run);
    int hook_status = hooks && hooks->end ? hooks->end(state.run, hooks->user) : STATUS_OK;
    status = session_close(state.run, hook_status > status ? hook_status : status);
    if (tally.failures > 0) {
        complain("%ld of %ld expectations failed", tally.failures, tally.expectations);
    }
    return state.image_unusable ? STATUS_BAD_INPUT : status;
}

int play_file(const options *opts, const char *path, const play_hooks *hooks)
{
    problem why;
    int fd = file_open_seekable(path, &why);
    if (fd >= 0 && holds_capture(fd, path)) {
        int status = play_capture(opts, fd, path, hooks);
        close(fd);
        return status;
    }
    script *source = fd < 0 ? NULL : script_from_descriptor(path, fd, &why);
    if (fd >= 0) {
        close(fd);
    }
    if (!source) {
        complain_at(why.text);
        return STATUS_BAD_INPUT;
    }
    int status = play_script(opts, source, hooks);
    script_free(source);
    return status;
}
