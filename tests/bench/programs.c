/* Whole runs of the program, each against another way to do the same work. */
#include "measure.h"
#include "rows.h"
#include "traffic.h"

#include <minizip/unzip.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define REPLAY(file, panel) \
    COMMAND(EPDEMU_PROGRAM, "replay", file, "--panel", panel, "--ideal-png", "got.png")
#define SIGROK(...) \
    COMMAND("sigrok-cli", __VA_ARGS__, "-P", "spi:clk=SCK:mosi=MOSI:cs=CS", "-B", "spi=mosi")

/* A quick wrong answer must not count: the capture has to draw what the script draws. */
static void check_against_script(const job *work)
{
    write_script(work, "check.epd", "expect image got.png\n");
    measure_once(COMMAND(EPDEMU_PROGRAM, "test", "check.epd"));
}

static void compare_decoding(const job *work, const char *what, task ours, task sigrok)
{
    cost costs[2];
    measure_pair(ours, sigrok, costs);
    struct stat decoded;
    if (stat("stdout", &decoded) != 0 || decoded.st_size < 2 * LARGE_PIXELS / 8) {
        fail("sigrok-cli did not decode the whole capture");
    }
    check_against_script(work);
    print_times((goal){what, "sigrok-cli's SPI decode", TIMES_FASTER, 50, 200}, costs[0].seconds,
                costs[1].seconds);
}

void row_decode(void)
{
    const job work = {COLOUR_NOISE, 1, 0};
    write_capture(&work, "update.sr");
    compare_decoding(&work, "`replay` of an 800 x 480 update, `.sr`",
                     REPLAY("update.sr", LARGE_PANEL), SIGROK("-i", "update.sr"));
    /* Left alone, sigrok-cli would take a sample for every nanosecond. */
    write_capture(&work, "update.vcd");
    compare_decoding(&work, "The same, VCD", REPLAY("update.vcd", LARGE_PANEL),
                     SIGROK("-I", "vcd:downsample=125", "-i", "update.vcd"));
}

static void unpack(const void *path)
{
    static char buffer[1 << 18];
    unzFile zip = unzOpen64(path);
    for (int found = unzGoToFirstFile(zip); found == UNZ_OK; found = unzGoToNextFile(zip)) {
        int count = unzOpenCurrentFile(zip) == UNZ_OK ? 1 : -1;
        while (count > 0) {
            count = unzReadCurrentFile(zip, buffer, sizeof buffer);
        }
        if (count < 0 || unzCloseCurrentFile(zip) != UNZ_OK) {
            fail("%s cannot be unpacked", (const char *)path);
        }
    }
    unzClose(zip);
}

void row_idle(void)
{
    static const char *const lines[][2] = {
        {"idle.sr", "`replay` of four updates in 100 s, `.sr`"},
        {"idle.dsl", "The same, `.dsl`"},
    };
    const job work = {FAST_UPDATES, 4, 25 * EPDEMU_SECOND};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        const char *path = lines[i][0];
        cost costs[2];
        write_capture(&work, path);
        measure_pair(REPLAY(path, SMALL_PANEL), (task){.function = unpack, .argument = path},
                     costs);
        check_against_script(&work);
        print_times((goal){lines[i][1], "only unpacking it", TIMES_AS_MUCH, 1.5, 1.1},
                    costs[0].seconds, costs[1].seconds);
    }
}

/* The least that stepping every pixel through every frame could cost. */
static void bare_loop(const void *unused)
{
    static float position[LARGE_PIXELS];
    static uint8_t drive[LARGE_PIXELS];
    (void)unused;
    for (size_t i = 0; i < LARGE_PIXELS; i++) {
        drive[i] = (uint8_t)(i * i % 7 % 3);
    }
    for (int frame = 0; frame < 1000; frame++) {
        const float step[3] = {0, 1e-6F * (float)frame, -1e-6F * (float)frame};
        for (size_t i = 0; i < LARGE_PIXELS; i++) {
            position[i] += step[drive[i]];
        }
        /* Keeps the compiler from merging frames, or dropping them as unused. */
        __asm__ volatile("" : : "r"(position), "r"(drive) : "memory");
    }
}

static void compare_with_loop(picture_kind kind, const char *what)
{
    cost costs[2];
    write_script(&(job){kind, 1, 0}, "refresh.epd", "");
    measure_pair(REPLAY("refresh.epd", LARGE_PANEL), (task){.function = bare_loop}, costs);
    print_times((goal){what, "a bare loop: 384,000 floats, 1,000 times", TIMES_FASTER, 10, 40},
                costs[0].seconds, costs[1].seconds);
}

void row_process(void)
{
    compare_with_loop(COLOUR_PAGE, "Whole process: a three-colour 800 x 480 page to `--ideal-png`");
    compare_with_loop(COLOUR_NOISE, "The same, random pixels");
}

void row_avr(void)
{
    static const char firmware[] = BENCH_DIR "/firmware/updates.c";
    cost costs[2];
    measure_once(COMMAND("avr-gcc", "-mmcu=atmega328p", "-Os", "-o", "updates.elf", firmware));
    measure_pair(COMMAND(EPDEMU_PROGRAM, "avr", "updates.elf", "--panel", SMALL_PANEL),
                 COMMAND("simavr", "-m", "atmega328p", "-f", "16000000", "updates.elf"), costs);
    print_times((goal){"`avr`: firmware that sends three frames", "simavr with no panel",
                       TIMES_AS_MUCH, 1.2, 1.05},
                costs[0].seconds, costs[1].seconds);
}

void row_window(void)
{
    if (access(WINDOW_BENCHMARK, X_OK) != 0) {
        fail("the window was not built");
    }
    cost whole = measure_once(COMMAND(WINDOW_BENCHMARK));
    char line[64] = "", *rest = NULL;
    FILE *file = fopen("stdout", "r");
    if (!file || !fgets(line, sizeof line, file) || fclose(file) != 0) {
        fail("the window's benchmark printed nothing");
    }
    double frames = strtod(line, &rest);
    double seconds = measure_cpu_time ? whole.seconds : strtod(rest, NULL);
    print_times((goal){"A frame of the window in an 800 x 480 refresh, software renderer",
                       "60 frames a second", TIMES_FASTER, 1, 0},
                seconds / frames, 1.0 / 60);
}
