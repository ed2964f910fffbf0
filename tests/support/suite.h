/* What a Check program gives to the shared main(). */
#ifndef EPDEMU_TESTS_SUITE_H
#define EPDEMU_TESTS_SUITE_H

#include <check.h>
#include <stdbool.h>

/* Adds the program's tests. A program that adds none is reported as skipped. */
void add_tests(TCase *tests);

/* Whether other people's recordings, captures and dumps are in SHARED_DIR. Tests that need them
 * go in a program of their own, which adds nothing without them. */
bool have_shared(void);

#endif
