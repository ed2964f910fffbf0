/* Runs one script, and keeps what it has to say for its turn in the output. */
#include "escape.h"
#include "panel.h"
#include "picture.h"
#include "play.h"
#include "suite.h"
#include "summary.h"

#include <time.h>

typedef struct {
    const options *opts;
    epdemu *panel;
    FILE *messages;
    bool image_unusable;
} trial;

static epdemu *open_panel(void *user, const char *name, problem *why)
{
    trial *run = user;
    run->panel = panel_open(run->opts->panel ? run->opts->panel : name, why);
    bool ready = run->panel && panel_load_dumps(run->panel, run->opts, why) &&
                 panel_configure(run->panel, run->opts, why);
    return ready ? run->panel : NULL;
}

static void say(void *user, const char *message)
{
    const trial *run = user;
    write_printable(run->messages, message);
    fputc('\n', run->messages);
}

static bool judge_image(void *user, epdemu *panel, const char *path, problem *why)
{
    trial *run = user;
    image_verdict verdict = image_expect(panel, path, run->opts->update, why);
    run->image_unusable |= verdict == IMAGE_UNUSABLE;
    if (verdict == IMAGE_UPDATED) {
        say(run, why->text);
    }
    return verdict == IMAGE_MATCHES || verdict == IMAGE_UPDATED;
}

static int judge(trial *run, const char *path)
{
    script_host host = play_host(run->opts);
    host.user = run;
    host.open = open_panel;
    host.failed = say;
    host.image = judge_image;
    script_tally tally;
    problem why;
    script *source = script_load(path, &why);
    bool played = source && script_play(source, &host, &tally, &why);
    script_free(source);
    if (!played) {
        say(run, why.text);
        return STATUS_BAD_INPUT;
    }
    epdemu_finish(run->panel);
    if (tally.failures == 0 && (tally.expects_finding || !findings_fail(run->panel, run->opts))) {
        return STATUS_OK;
    }
    /* Any finding may be the reason for a failed expectation. */
    findings_print(run->panel, run->opts, tally.failures == 0, run->messages);
    return run->image_unusable ? STATUS_BAD_INPUT : STATUS_FAILED;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void case_run(test_case *test, const options *opts)
{
    size_t size = 0;
    double start = seconds_now();
    trial run = {.opts = opts, .messages = open_memstream(&test->messages, &size)};
    test->status = run.messages ? judge(&run, test->path) : STATUS_BAD_INPUT;
    epdemu_close(run.panel);
    if (run.messages) {
        fclose(run.messages);
    }
    test->seconds = seconds_now() - start;
}
