/* Why something failed, in words for the user. */
#ifndef EPDEMU_PROBLEM_H
#define EPDEMU_PROBLEM_H

#include <stdbool.h>

typedef struct {
    char text[1536];
} problem;

/* These return false, so that a caller can `return problem_set(...)`. */
__attribute__((format(printf, 2, 3))) bool problem_set(problem *why, const char *format, ...);

/* Puts "file:line: " before the text; just "file: " if `line` is 0. */
bool problem_place(problem *why, const char *file, long line);

#endif
