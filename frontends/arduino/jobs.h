/* Runs compilers, as many at once as there are processors, and never through a shell. */
#ifndef EPDEMU_ARDUINO_JOBS_H
#define EPDEMU_ARDUINO_JOBS_H

#include "problem.h"
#include "texts.h"

typedef struct {
    text_list argv;     /* empty for a job that is not to run */
    const char *log;    /* the file that takes its messages */
    const char *output; /* those messages, once it has run */
    bool succeeded;
    int process;
} job;

/* False if a program could not be started at all. */
bool jobs_run(job *jobs, size_t count, problem *why);

/* Changes when the program that PATH leads to is replaced. 0 if there is none. */
uint64_t jobs_program_stamp(const char *name);

#endif
