/* Timing of programs and functions, and the table that the figures go in. */
#ifndef EPDEMU_BENCH_MEASURE_H
#define EPDEMU_BENCH_MEASURE_H

#include <stdbool.h>

#define COMMAND(...) ((task){.argv = (const char *const[]){__VA_ARGS__, NULL}})

/* A program to run, or else a function to call. A program's output goes to the file "stdout". */
typedef struct {
    const char *const *argv;
    void (*function)(const void *argument);
    const void *argument;
} task;

typedef struct {
    double seconds; /* of the quickest run */
    double mib;     /* a program's peak resident memory */
} cost;

/* Counts CPU time and not the wall clock, for a machine that is busy with other work. */
extern bool measure_cpu_time;

/* Ends the row, saying why. */
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A program that ends with a status other than 0 fails the row. */
cost measure_once(task work);
cost measure(task work);

/* Runs the two by turns, so that both meet the same machine. */
void measure_pair(task first, task second, cost costs[2]);

typedef enum { TIMES_FASTER, TIMES_AS_MUCH } ratio_kind;

/* A line of the table. `aim` is 0 where there is only the one bound. */
typedef struct {
    const char *work, *against;
    ratio_kind kind;
    double required, aim;
} goal;

/* Whether every line so far met what is required. */
extern bool all_required_met;

void print_heading(void);
void print_times(goal line, double seconds, double against_seconds);
void print_memory(goal line, double mib, double against_mib);

#endif
