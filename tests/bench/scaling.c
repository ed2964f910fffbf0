/* How time and memory grow with the work. */
#include "measure.h"
#include "rows.h"
#include "traffic.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define REPLAY(file) COMMAND(EPDEMU_PROGRAM, "replay", file, "--ideal-png", "got.png")

static void compare_sizes(const char *what, const char *memory, const char *whole,
                          const char *tenth)
{
    cost costs[2];
    measure_pair(COMMAND(EPDEMU_PROGRAM, "replay", whole, "--panel", SMALL_PANEL),
                 COMMAND(EPDEMU_PROGRAM, "replay", tenth, "--panel", SMALL_PANEL), costs);
    print_times((goal){what, "a tenth as many", TIMES_AS_MUCH, 12, 0}, costs[0].seconds,
                costs[1].seconds);
    print_memory((goal){memory, "a tenth as many", TIMES_AS_MUCH, 1.1, 0}, costs[0].mib,
                 costs[1].mib);
}

void row_scaling(void)
{
    const int64_t pause_ns = 400 * EPDEMU_MILLISECOND;
    write_script(&(job){FAST_UPDATES, 5000, pause_ns}, "whole.epd", "");
    write_script(&(job){FAST_UPDATES, 500, pause_ns}, "tenth.epd", "");
    compare_sizes("A script of 5,000 fast updates", "Its memory", "whole.epd", "tenth.epd");

    const job whole = {FAST_UPDATES, 200, pause_ns}, tenth = {FAST_UPDATES, 20, pause_ns};
    write_capture(&whole, "whole.sr");
    write_capture(&tenth, "tenth.sr");
    compare_sizes("A `.sr` of 200 fast updates", "Its memory", "whole.sr", "tenth.sr");
    write_capture(&whole, "whole.vcd");
    write_capture(&tenth, "tenth.vcd");
    compare_sizes("A VCD of 200 fast updates", "Its memory", "whole.vcd", "tenth.vcd");
}

void row_memory(void)
{
    /* There are 3^16 histories to share between 384,000 pixels. */
    write_script(&(job){COLOUR_NOISE, 16, 1}, "noise.epd", "");
    cost worst = measure_once(COMMAND(EPDEMU_PROGRAM, "replay", "noise.epd", "--png", "got.png",
                                      "--report", "report.json"));
    print_memory((goal){"Memory of an 800 x 480 run in which every pixel's history differs",
                        "the limit", TIMES_AS_MUCH, 1, 0},
                 worst.mib, 32);
}

void row_year(void)
{
    const job work = {COLOUR_PAGE, 1, 1};
    cost costs[2];
    write_script(&work, "year.epd", "cmd 07 a5\ndelay 8760h\n");
    write_script(&work, "second.epd", "cmd 07 a5\ndelay 1s\n");
    measure_pair(REPLAY("year.epd"), REPLAY("second.epd"), costs);
    print_times((goal){"A refresh and a year asleep", "a refresh and a second asleep",
                       TIMES_AS_MUCH, 1.1, 0},
                costs[0].seconds, costs[1].seconds);
}

void row_suite(void)
{
    enum { SCRIPTS = 64 };
    if (mkdir("suite", 0700) != 0) {
        fail("the suite's folder cannot be made");
    }
    for (int i = 0; i < SCRIPTS; i++) {
        char path[32];
        (void)snprintf(path, sizeof path, "suite/%02d.epd", i);
        write_script(&(job){FAST_UPDATES, 50, 1}, path, "expect busy 10ms..30ms\n");
    }
    /* What more cores save shows only on the wall clock. */
    measure_cpu_time = false;
    cost costs[2];
    measure_pair(COMMAND(EPDEMU_PROGRAM, "test", "suite"),
                 COMMAND("taskset", "--cpu-list", "0", EPDEMU_PROGRAM, "test", "suite"), costs);
    double required = sysconf(_SC_NPROCESSORS_ONLN) > 1 ? 1.5 : 0.9;
    print_times((goal){"`test` of 64 scripts on all cores", "on one", TIMES_FASTER, required, 0},
                costs[0].seconds, costs[1].seconds);
}
