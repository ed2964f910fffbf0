/* Firmware that starts a refresh and then ends badly, or never. */
#include "firmware.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>

static void draw(void)
{
    open_board();
    load_picture();
    command(0x12, NULL, 0);
    puts("drawing");
}

static void crash(void)
{
    draw();
    prctl(PR_SET_DUMPABLE, 0);
    raise(SIGSEGV);
}

static void failure(void)
{
    draw();
    exit(3);
}

static void tick_for_ever(void)
{
    draw();
    for (;;) {
        sleep(1);
        puts("tick");
    }
}

static void poll_for_ever(void)
{
    draw();
    sleep(30);
    command(0x02, NULL, 0);
    sleep(1);
    command(0x07, "\xa5", 1); /* BUSY stays low in deep sleep */
    int busy = request_line(BUSY, LINE(INPUT));
    usleep(1000);
    while (!get_line(busy)) {
    }
}

static void miss_the_edge(void)
{
    struct gpio_v2_line_event event;
    draw();
    sleep(30);
    command(0x02, NULL, 0);
    sleep(1);
    REQUIRE(read(request_line(BUSY, LINE(INPUT) | LINE(EDGE_RISING)), &event, sizeof event) < 0);
}

static void poll_the_wrong_line(void)
{
    draw();
    sleep(30);
    command(0x02, NULL, 0);
    int busy = request_line(BUSY - 1, LINE(INPUT));
    while (!get_line(busy)) {
        usleep(10000);
    }
}

static void power_off(int number)
{
    (void)number;
    sleep(30);
    command(0x02, NULL, 0);
    _exit(0);
}

/* Signals `epdemu` alone, as kill(1) would. */
static void interrupt(void (*handler)(int))
{
    draw();
    sigaction(SIGINT, &(struct sigaction){.sa_handler = handler}, NULL);
    kill(getppid(), SIGINT);
    for (;;) {
        pause();
    }
}

static void interrupt_and_tidy(void)
{
    interrupt(power_off);
}

static void interrupt_and_ignore(void)
{
    interrupt(SIG_IGN);
}

const firmware_case ending_cases[] = {
    {"crash", crash},
    {"failure", failure},
    {"tick-for-ever", tick_for_ever},
    {"poll-for-ever", poll_for_ever},
    {"poll-the-wrong-line", poll_the_wrong_line},
    {"miss-the-edge", miss_the_edge},
    {"interrupt-and-tidy", interrupt_and_tidy},
    {"interrupt-and-ignore", interrupt_and_ignore},
    {0},
};
