#include "session.h"

#include "attach.h"
#include "console.h"
#include "output.h"
#include "panel.h"
#include "picture.h"
#include "report.h"
#include "state.h"
#include "summary.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

/* The state comes last, and is kept only if the rest was written: a run can then be made again. */
enum { PNG, IDEAL_PNG, REPORT, STATE, OUTPUTS };
enum { MAX_ATTACHMENTS = 8, PATIENCE_SECONDS = 2 };

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
enum { STOP_SIGNALS = sizeof stop_signals / sizeof *stop_signals };

struct session {
    const options *opts;
    epdemu *panel;
    char *panel_file; /* NULL for a built-in panel */
    output *outputs[OUTPUTS];
    report *report;
    summary summary;
    attachment attachments[MAX_ATTACHMENTS];
    int attachment_count;
    bool stopped, finished, expects_findings;
    struct sigaction earlier_actions[STOP_SIGNALS];
};

/* ---- Signals --------------------------------------------------------------------------------- */

static volatile sig_atomic_t interrupted, interrupted_at;

/* A wrapper such as timeout(1) sends its signal twice, so only a later one ends the process. */
static void on_signal(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!interrupted) {
        interrupted_at = (sig_atomic_t)now.tv_sec;
        interrupted = 1;
    } else if (now.tv_sec - interrupted_at > PATIENCE_SECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void catch_signals(session *run)
{
    struct sigaction action = {.sa_handler = on_signal};
    for (int i = 0; i < STOP_SIGNALS; i++) {
        sigaction(stop_signals[i], NULL, &run->earlier_actions[i]);
        /* nohup(1) has asked for a hang-up to be ignored. */
        if (stop_signals[i] != SIGHUP || run->earlier_actions[i].sa_handler != SIG_IGN) {
            sigaction(stop_signals[i], &action, NULL);
        }
    }
}

bool session_interrupted(void)
{
    return interrupted;
}

/* ---- Opening --------------------------------------------------------------------------------- */

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    if (!a || !b) {
        return false;
    }
    if (stat(a, &first) != 0 || stat(b, &second) != 0) {
        return strcmp(a, b) == 0 && strcmp(a, "-") != 0;
    }
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool check_paths(const options *opts, const char *panel_file, problem *why)
{
    enum { WRITTEN = 7 };
    const char *input = opts->operand_count > 0 ? opts->operands[0] : NULL;
    const char *paths[] = {opts->png,    opts->ideal_png, opts->gif,  opts->report,
                           opts->record, opts->state,     opts->svg,  input,
                           panel_file,   opts->otp,       opts->flash};
    for (size_t i = 0; i < WRITTEN; i++) {
        for (size_t j = i + 1; j < sizeof paths / sizeof *paths; j++) {
            if (same_file(paths[i], paths[j])) {
                return problem_set(why, "%s: this is named as %s", paths[i],
                                   j < WRITTEN ? "two outputs" : "an input and as an output");
            }
        }
    }
    return true;
}

static void on_stall(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel, (void)event;
    session_stop(user);
}

static bool prepare(session *run, problem *why)
{
    const options *opts = run->opts;
    if (!check_paths(opts, run->panel_file, why) ||
        (opts->state && !state_load(run->panel, opts->state, why)) ||
        !panel_load_dumps(run->panel, opts, why)) {
        return false;
    }
    const char *paths[OUTPUTS] = {opts->png, opts->ideal_png, opts->report, opts->state};
    for (int i = 0; i < OUTPUTS; i++) {
        if (paths[i] && !(run->outputs[i] = output_open(paths[i], why))) {
            return false;
        }
    }
    if (opts->report && !(run->report = report_new(run->panel, why))) {
        return problem_place(why, opts->report, 0);
    }
    summary_watch(&run->summary, run->panel);
    epdemu_listen(run->panel, EPDEMU_EVENT_STALL, on_stall, run);
    return true;
}

static void release(session *run, bool finished)
{
    for (int i = 0; i < run->attachment_count; i++) {
        if (run->attachments[i].close) {
            run->attachments[i].close(run->attachments[i].user, finished);
        }
    }
    for (int i = 0; i < OUTPUTS; i++) {
        output_discard(run->outputs[i]);
    }
    for (int i = 0; i < STOP_SIGNALS; i++) {
        sigaction(stop_signals[i], &run->earlier_actions[i], NULL);
    }
    report_free(run->report);
    epdemu_close(run->panel);
    free(run->panel_file);
    free(run);
}

session *session_adopt(const options *opts, epdemu *panel, const char *name)
{
    session *run = calloc(1, sizeof *run);
    if (!run) {
        complain("out of memory");
        epdemu_close(panel);
        return NULL;
    }
    run->opts = opts;
    run->panel = panel;
    run->panel_file = panel_is_file(name) ? strdup(name) : NULL;
    catch_signals(run);
    problem why = {""};
    if (!prepare(run, &why) || !attach_all(run) || !panel_configure(panel, opts, &why)) {
        complain_at(why.text);
        release(run, false);
        return NULL;
    }
    return run;
}

session *session_open(const options *opts, const char *panel)
{
    problem why;
    const char *name = opts->panel ? opts->panel : panel;
    epdemu *opened = panel_open(name, &why);
    if (opened) {
        return session_adopt(opts, opened, name);
    }
    if (name && panel_is_file(name)) {
        complain_at(why.text);
    } else {
        complain("%s", why.text);
    }
    return NULL;
}

/* ---- Running --------------------------------------------------------------------------------- */

void session_attach(session *run, const attachment *part)
{
    if (run->attachment_count == MAX_ATTACHMENTS) {
        abort();
    }
    run->attachments[run->attachment_count++] = *part;
}

const options *session_options(const session *run)
{
    return run->opts;
}

const char *session_panel_file(const session *run)
{
    return run->panel_file;
}

epdemu *session_panel(const session *run)
{
    return run->panel;
}

void session_stop(session *run)
{
    run->stopped = true;
}

bool session_stopped(const session *run)
{
    return run->stopped || interrupted || epdemu_now(run->panel) >= run->opts->until_ns;
}

int64_t session_deadline(const session *run)
{
    return run->opts->until_ns;
}

void session_idle(session *run, bool clock_runs)
{
    for (int i = 0; i < run->attachment_count; i++) {
        if (run->attachments[i].idle) {
            run->attachments[i].idle(run->attachments[i].user, clock_runs);
        }
    }
}

void session_captured_busy(session *run, int64_t start_ns, int64_t captured_end_ns)
{
    if (run->report) {
        report_captured_busy(run->report, start_ns, captured_end_ns);
    }
}

void session_captured_read(session *run, const uint8_t *bytes, size_t count)
{
    if (run->report) {
        report_captured_read(run->report, bytes, count);
    }
}

void session_expect_findings(session *run)
{
    run->expects_findings = true;
}

/* ---- Closing --------------------------------------------------------------------------------- */

void session_finish(session *run)
{
    if (!run->finished) {
        run->finished = true;
        epdemu_finish(run->panel);
    }
}

static bool write_output(session *run, int which)
{
    static bool (*const writers[OUTPUTS])(FILE *, epdemu *) = {
        [PNG] = picture_write, [IDEAL_PNG] = picture_write_ideal, [STATE] = state_write};
    output *file = run->outputs[which];
    if (!file) {
        return true;
    }
    problem why = {"out of memory"};
    if (which == REPORT ? !report_write(run->report, output_stream(file), run->opts, &why)
                        : !writers[which](output_stream(file), run->panel)) {
        complain("%s", why.text);
        return false;
    }
    if (which == STATE) {
        output_make_durable(file);
    }
    run->outputs[which] = NULL;
    if (!output_commit(file, &why)) {
        complain_at(why.text);
        return false;
    }
    return true;
}

static bool write_outputs(session *run)
{
    bool ok = true;
    for (int i = 0; i < run->attachment_count; i++) {
        const attachment *part = &run->attachments[i];
        ok = (!part->finish || part->finish(part->user)) && ok;
    }
    for (int i = 0; i < STATE; i++) {
        ok = write_output(run, i) && ok;
    }
    return ok && write_output(run, STATE);
}

int session_close(session *run, int status)
{
    if (status == STATUS_BAD_INPUT) {
        release(run, false);
        return status;
    }
    const options *opts = run->opts;
    session_finish(run);
    if (!run->expects_findings && findings_fail(run->panel, opts)) {
        status = STATUS_FAILED;
    }
    fflush(stdout);
    if (!opts->quiet) {
        summary_print(&run->summary, run->panel, opts, stderr);
    } else if (!run->expects_findings) {
        findings_print(run->panel, opts, true, stderr);
    }
    if (!write_outputs(run)) {
        status = STATUS_BAD_INPUT;
    }
    release(run, true);
    return status;
}
