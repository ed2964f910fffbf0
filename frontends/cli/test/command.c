/* Spreads a suite over the cores, and prints its results in the order of the scripts. */
#include "commands.h"
#include "console.h"
#include "files.h"
#include "heap.h"
#include "output.h"
#include "session.h"
#include "suite.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

typedef struct {
    test_suite *suite;
    const options *opts;
    pthread_mutex_t lock; /* over the rest, the cases' `done`, and standard output */
    size_t started, printed;
} queue;

static void *work(void *user)
{
    queue *jobs = user;
    test_suite *suite = jobs->suite;
    pthread_mutex_lock(&jobs->lock);
    while (jobs->started < suite->count) {
        test_case *test = &suite->cases[jobs->started++];
        pthread_mutex_unlock(&jobs->lock);
        case_run(test, jobs->opts);
        pthread_mutex_lock(&jobs->lock);
        test->done = true;
        while (jobs->printed < suite->count && suite->cases[jobs->printed].done) {
            results_case(suite, jobs->printed++, jobs->opts);
        }
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}

static size_t count_workers(const test_suite *suite, const options *opts)
{
    cpu_set_t cores;
    size_t wanted = opts->jobs;
    /* Scripts may share an image, and which of them updates it must not be left to chance. */
    if (opts->update) {
        return 1;
    }
    if (wanted == 0) {
        wanted = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    }
    return wanted < suite->count ? wanted : suite->count;
}

static void run_all(test_suite *suite, const options *opts)
{
    queue jobs = {.suite = suite, .opts = opts, .lock = PTHREAD_MUTEX_INITIALIZER};
    size_t wanted = count_workers(suite, opts), running = 0;
    pthread_t *threads = calloc(wanted + 1, sizeof *threads);
    heap_keep_large_blocks();
    results_begin(suite, opts);
    /* This thread works too, and does it all if no other can start. */
    while (threads && running + 1 < wanted &&
           pthread_create(&threads[running], NULL, work, &jobs) == 0) {
        running++;
    }
    work(&jobs);
    while (running > 0) {
        pthread_join(threads[--running], NULL);
    }
    free(threads);
    results_end(suite, opts);
}

static int test_main(const options *opts)
{
    test_suite suite = {0};
    problem why;
    bool ok = true;
    for (int i = 0; ok && i < opts->operand_count; i++) {
        ok = suite_add(&suite, opts->operands[i], &why);
    }
    if (ok && opts->junit && path_has_suffix(opts->junit, ".epd")) {
        ok =
            problem_set(&why, "%s: --junit names the XML file to write, not a script", opts->junit);
    }
    output *junit = ok && opts->junit ? output_open(opts->junit, &why) : NULL;
    ok = ok && (junit || !opts->junit);
    if (ok) {
        suite_keep_shard(&suite, opts->shard, opts->shards);
        run_all(&suite, opts);
    }
    if (junit) {
        results_write_junit(&suite, output_stream(junit));
        ok = output_commit(junit, &why);
    }
    if (!ok) {
        complain_at(why.text);
    }
    int status = !ok || suite_count(&suite, STATUS_BAD_INPUT) > 0 ? STATUS_BAD_INPUT
                 : suite_count(&suite, STATUS_FAILED) > 0         ? STATUS_FAILED
                                                                  : STATUS_OK;
    suite_free(&suite);
    return status;
}

const command test_command = {
    .name = "test",
    .operands = "PATH...",
    .min_operands = 1,
    .max_operands = ANY_OPERANDS,
    .option_groups = OPTIONS_TEST | OPTIONS_PANEL | OPTIONS_FINDINGS,
    .main = test_main,
    .summary = "Run scripts, or folders of them, and check their expect lines",
    .help = "Runs each script, and each .epd file in and below each folder, on a new panel. A\n"
            "script fails if an expect line does not hold, or if it raises a finding at the\n"
            "--fail-on level and expects none. A picture that differs from its NAME.png leaves\n"
            "NAME.diff.png beside it. The output is the same however many cores do the work.\n",
    .examples = "  epdemu test tests\n"
                "  epdemu test tests --junit results.xml --shard 2/4\n"
                "  epdemu test tests/clock.epd --update\n",
};
