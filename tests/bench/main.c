/* The benchmark. Every figure is a ratio of two things measured in the same run, and the output is
 * the Markdown table of docs/speed.md. */
#include "measure.h"
#include "rows.h"

#include <epdemu.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const struct {
    const char *name, *summary;
    void (*run)(void);
} rows[] = {
    {"decode", "a capture to a picture, against sigrok-cli", row_decode},
    {"idle", "a long idle capture, against unpacking it", row_idle},
    {"process", "one large refresh as a whole process, against a bare loop", row_process},
    {"library", "the same through the library, against the real panel", row_library},
    {"updates", "fast updates of random pixels, against the real panel", row_updates},
    {"edges", "single edges, against a real bus", row_edges},
    {"avr", "AVR firmware, against simavr alone", row_avr},
    {"window", "the window's frame rate", row_window},
    {"scaling", "time and memory for ten times the work", row_scaling},
    {"memory", "the largest panel at its worst", row_memory},
    {"year", "a year asleep", row_year},
    {"suite", "a suite of scripts on all cores, against one", row_suite},
};
enum { ROWS = sizeof rows / sizeof *rows };

static void print_usage(FILE *to)
{
    (void)fputs("usage: ./dev bench [--cpu] [ROW...]\n\n"
                "  --cpu      count CPU time and not the wall clock, on a busy machine\n\n",
                to);
    for (size_t i = 0; i < ROWS; i++) {
        (void)fprintf(to, "  %-10s %s\n", rows[i].name, rows[i].summary);
    }
    (void)fputs("\nExit status: 1 if a required ratio is missed, 2 if a row cannot run.\n", to);
}

static void print_machine(void)
{
    char line[256], model[256] = "An unknown processor";
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file)) {
        if (sscanf(line, "model name : %255[^\n]", model) == 1) {
            break;
        }
    }
    if (file) {
        (void)fclose(file);
    }
    printf("%s, %ld cores; epdemu %s built by %s; %s.\n\n", model, sysconf(_SC_NPROCESSORS_ONLN),
           epdemu_version(), BUILT_BY, measure_cpu_time ? "CPU time" : "wall-clock time");
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int run_row(void (*row)(void))
{
    char folder[] = SCRATCH_DIR "/row-XXXXXX";
    if (!mkdtemp(folder)) {
        fail("%s cannot be made", folder);
    }
    (void)fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        if (chdir(folder) != 0) {
            fail("%s cannot be entered", folder);
        }
        row();
        exit(all_required_met ? 0 : 1);
    }
    int status = 0;
    bool ended = child > 0 && waitpid(child, &status, 0) > 0 && WIFEXITED(status);
    (void)nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return ended ? WEXITSTATUS(status) : 2;
}

int main(int argc, char **argv)
{
    bool chosen[ROWS] = {false}, all = true;
    for (int i = 1; i < argc; i++) {
        size_t row = 0;
        while (row < ROWS && strcmp(argv[i], rows[row].name) != 0) {
            row++;
        }
        if (row < ROWS) {
            chosen[row] = true;
            all = false;
        } else if (strcmp(argv[i], "--cpu") == 0) {
            measure_cpu_time = true;
        } else {
            bool asked = strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "--list") == 0;
            print_usage(asked ? stdout : stderr);
            return asked ? 0 : 2;
        }
    }

    print_machine();
    print_heading();
    int worst = 0;
    for (size_t row = 0; row < ROWS; row++) {
        int status = all || chosen[row] ? run_row(rows[row].run) : 0;
        worst = status > worst ? status : worst;
    }
    return worst;
}
