/* `epdemu test`: finds scripts, runs each on a panel of its own, and writes the results. */
#ifndef EPDEMU_TEST_SUITE_H
#define EPDEMU_TEST_SUITE_H

#include "options.h"
#include "problem.h"

typedef struct {
    char *path;
    int status;     /* STATUS_BAD_INPUT if the script could not be run */
    char *messages; /* whole lines: why it failed, or which images were updated; may be NULL */
    double seconds; /* of the wall clock, for JUnit alone */
    bool done;
} test_case;

typedef struct {
    test_case *cases;
    size_t count, capacity;
} test_suite;

/* Adds a script, or every .epd file in and below a folder, in the byte order of their names. */
bool suite_add(test_suite *suite, const char *path, problem *why);

/* Keeps every `shards`th case, from number `shard`, counted from 1. */
void suite_keep_shard(test_suite *suite, int shard, int shards);

size_t suite_count(const test_suite *suite, int status);
void suite_free(test_suite *suite);

/* Fills in the result. Several cases may run at once. */
void case_run(test_case *test, const options *opts);

/* On standard output, as text or as TAP. */
void results_begin(const test_suite *suite, const options *opts);
void results_case(const test_suite *suite, size_t index, const options *opts);
void results_end(const test_suite *suite, const options *opts);

void results_write_junit(const test_suite *suite, FILE *out);

#endif
