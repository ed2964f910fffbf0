#include "measure.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { FEWEST_RUNS = 3, MOST_RUNS = 200, EXIT_NOT_RUN = 127 };
static const double enough_seconds = 2;

bool measure_cpu_time;
bool all_required_met = true;

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("benchmark: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

static double clock_seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

static void redirect(int descriptor, const char *path)
{
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (file < 0 || dup2(file, descriptor) < 0) {
        _exit(EXIT_NOT_RUN);
    }
}

static void fail_with_errors(const char *program)
{
    char errors[2048] = "";
    FILE *file = fopen("stderr", "r");
    if (file) {
        errors[fread(errors, 1, sizeof errors - 1, file)] = '\0';
        (void)fclose(file);
    }
    fail("%s failed:\n%s", program, errors);
}

/* A child's peak memory starts at what this process holds when it forks, so that is trimmed first.
 * With posix_spawn it would start at this process's own peak. */
static cost run_program(const char *const *argv)
{
    malloc_trim(0);
    (void)unlink("stdout");
    (void)unlink("stderr");
    double start = clock_seconds(CLOCK_MONOTONIC);
    pid_t child = fork();
    if (child == 0) {
        redirect(STDOUT_FILENO, "stdout");
        redirect(STDERR_FILENO, "stderr");
        execvp(argv[0], (char *const *)argv);
        perror(argv[0]);
        _exit(EXIT_NOT_RUN);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
        fail("%s: %s", argv[0], strerror(errno));
    }
    double wall = clock_seconds(CLOCK_MONOTONIC) - start;
    if (status != 0) {
        fail_with_errors(argv[0]);
    }
    double cpu = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    return (cost){measure_cpu_time ? cpu : wall, (double)usage.ru_maxrss / 1024};
}

cost measure_once(task work)
{
    if (work.argv) {
        return run_program(work.argv);
    }
    clockid_t clock = measure_cpu_time ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC;
    double start = clock_seconds(clock);
    work.function(work.argument);
    return (cost){clock_seconds(clock) - start, 0};
}

/* Each round gives every task about the same time, so a quick one gets more runs. */
static void measure_all(const task *tasks, cost *costs, int count)
{
    for (int i = 0; i < count; i++) {
        costs[i] = (cost){INFINITY, 0};
    }
    for (int round = 0; round < FEWEST_RUNS; round++) {
        for (int i = 0; i < count; i++) {
            double spent = 0;
            for (int run = 0; run < MOST_RUNS && spent < enough_seconds / FEWEST_RUNS; run++) {
                cost one = measure_once(tasks[i]);
                spent += one.seconds;
                costs[i] = (cost){fmin(costs[i].seconds, one.seconds), fmax(costs[i].mib, one.mib)};
            }
        }
    }
}

cost measure(task work)
{
    cost result;
    measure_all(&work, &result, 1);
    return result;
}

void measure_pair(task first, task second, cost costs[2])
{
    measure_all((task[]){first, second}, costs, 2);
}

/* Three figures, and never an exponent. */
static void print_number(double value)
{
    printf("%.*f", value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2, value);
}

static void print_seconds(double seconds)
{
    print_number(seconds < 1 ? seconds * 1e3 : seconds);
    printf(seconds < 1 ? " ms" : " s");
}

static void print_mib(double mib)
{
    printf("%.1f MiB", mib);
}

void print_heading(void)
{
    puts("| Work | Takes | Against | Takes | Ratio | Required | Aim | Verdict |\n"
         "|---|--:|---|--:|--:|--:|--:|---|");
}

static void print_line(goal line, double ours, double theirs, void (*print_amount)(double))
{
    bool faster = line.kind == TIMES_FASTER;
    double ratio = faster ? theirs / ours : ours / theirs;
    bool met = faster ? ratio >= line.required : ratio <= line.required;
    bool aim_met = faster ? ratio >= line.aim : ratio <= line.aim;
    const char *bound = faster ? ">=" : "<=";
    all_required_met &= met;

    printf("| %s | ", line.work);
    print_amount(ours);
    printf(" | %s | ", line.against);
    print_amount(theirs);
    printf(" | ");
    print_number(ratio);
    printf("x%s | %s %g | ", faster ? " faster" : "", bound, line.required);
    if (line.aim > 0) {
        printf("%s %g ", bound, line.aim);
    }
    const char *verdict = line.aim == 0 ? "met" : aim_met ? "aim met" : "met, aim missed";
    printf("| %s |\n", met ? verdict : "**missed**");
    (void)fflush(stdout);
}

void print_times(goal line, double seconds, double against_seconds)
{
    print_line(line, seconds, against_seconds, print_seconds);
}

void print_memory(goal line, double mib, double against_mib)
{
    print_line(line, mib, against_mib, print_mib);
}
