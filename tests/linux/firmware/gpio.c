/* Expected answers are those of Linux's drivers/gpio/gpiolib-cdev.c. */
#include "firmware.h"

#include <glob.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>

/* What libgpiod 2 checks before it takes a file for a chip. */
static void nodes(void)
{
    struct stat status;
    char path[64];
    glob_t found;
    REQUIRE(glob("/dev/gpiochip*", 0, NULL, &found) == 0 && found.gl_pathc == 1);
    REQUIRE(lstat(found.gl_pathv[0], &status) == 0 && S_ISCHR(status.st_mode));
    snprintf(path, sizeof path, "/sys/dev/char/%u:%u/subsystem", major(status.st_rdev),
             minor(status.st_rdev));
    char *subsystem = realpath(path, NULL);
    REQUIRE(subsystem && strcmp(subsystem, "/sys/bus/gpio") == 0);
    free(subsystem);
    REQUIRE(fstat(open("/dev/spidev0.0", O_RDWR), &status) == 0 && major(status.st_rdev) == 153);
    REFUSED(open("/dev/gpiomem", O_RDWR), ENOENT);
}

static void requests(void)
{
    REFUSED(request_line(58, LINE(INPUT)), EINVAL);
    REFUSED(request_line(SPARE, LINE(INPUT) | LINE(OUTPUT)), EINVAL);
    REFUSED(request_line(SPARE, LINE(OUTPUT) | LINE(EDGE_RISING)), EINVAL);
    REFUSED(request_line(SPARE, LINE(INPUT) | LINE(OPEN_DRAIN)), EINVAL);
    REFUSED(request_line(SPARE, LINE(BIAS_PULL_UP)), EINVAL);
    REFUSED(request_line(SPARE, LINE(INPUT) | LINE(BIAS_PULL_UP) | LINE(BIAS_DISABLED)), EINVAL);
    REFUSED(request_line(SPARE, UINT64_C(1) << 40), EINVAL);

    int fd = request_line(SPARE, LINE(INPUT) | LINE(BIAS_PULL_DOWN) | LINE(ACTIVE_LOW));
    REQUIRE(get_line(fd));
    REFUSED(request_line(SPARE, LINE(INPUT)), EBUSY);
    struct gpio_v2_line_values values = {.mask = 1};
    REFUSED(ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values), EPERM);
    values.mask = 2;
    REFUSED(ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values), EINVAL);
    REFUSED(ioctl(fd, GPIOHANDLE_GET_LINE_VALUES_IOCTL, &(struct gpiohandle_data){0}), EINVAL);

    int chip = open("/dev/gpiochip0", O_RDWR);
    struct gpio_v2_line_info info = {.offset = SPARE};
    REQUIRE(ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0);
    REQUIRE(info.flags == (LINE(USED) | LINE(INPUT) | LINE(BIAS_PULL_DOWN) | LINE(ACTIVE_LOW)));
    REQUIRE(strcmp(info.consumer, "test") == 0);

    struct gpio_v2_line_config config = {.flags = LINE(OUTPUT)};
    REQUIRE(ioctl(fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) == 0 && !get_line(fd));
    set_line(fd, true);
    REQUIRE(get_line(fd));

    /* A line is freed by a close, and by its holder's death. */
    close(fd);
    int status;
    if (fork() == 0) {
        _exit(request_line(SPARE, LINE(INPUT)) < 0);
    }
    REQUIRE(wait(&status) > 0 && status == 0 && request_line(SPARE, LINE(INPUT)) >= 0);
}

static void first_abi(void)
{
    open_board();
    int chip = open("/dev/gpiochip0", O_RDWR);
    struct gpiohandle_request handle = {.lineoffsets = {SPARE, SPARE + 1},
                                        .flags = GPIOHANDLE_REQUEST_OUTPUT,
                                        .default_values = {0, 7},
                                        .lines = 2};
    struct gpiohandle_data data;
    REQUIRE(ioctl(chip, GPIO_GET_LINEHANDLE_IOCTL, &handle) == 0);
    REQUIRE(ioctl(handle.fd, GPIOHANDLE_GET_LINE_VALUES_IOCTL, &data) == 0);
    REQUIRE(data.values[0] == 0 && data.values[1] == 1);
    struct gpioline_info info = {.line_offset = SPARE + 1};
    REQUIRE(ioctl(chip, GPIO_GET_LINEINFO_IOCTL, &info) == 0);
    REQUIRE(info.flags == (GPIOLINE_FLAG_KERNEL | GPIOLINE_FLAG_IS_OUT));

    /* Active low, so that the start of BUSY is a rising edge. */
    struct gpioevent_request watch = {.lineoffset = BUSY,
                                      .handleflags = GPIOHANDLE_REQUEST_ACTIVE_LOW,
                                      .eventflags = GPIOEVENT_REQUEST_RISING_EDGE};
    struct gpioevent_data events[4];
    REQUIRE(ioctl(chip, GPIO_GET_LINEEVENT_IOCTL, &watch) == 0);
    REFUSED(ioctl(watch.fd, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &data), EINVAL);
    double start = seconds();
    command(0x04, NULL, 0);
    sleep(1);
    REFUSED(read(watch.fd, events, sizeof *events - 1), EINVAL);
    REQUIRE(read(watch.fd, events, sizeof events) == sizeof *events);
    REQUIRE(events[0].id == GPIOEVENT_EVENT_RISING_EDGE);
    REQUIRE(events[0].timestamp / 1e9 > start && events[0].timestamp / 1e9 < start + 0.001);
    fcntl(watch.fd, F_SETFL, O_NONBLOCK);
    REFUSED(read(watch.fd, events, sizeof events), EAGAIN);
}

static void await_by(int way, int fd)
{
    fd_set set;
    FD_ZERO(&set);
    FD_SET(fd, &set);
    struct epoll_event event = {.events = EPOLLIN};
    int group = epoll_create1(0);
    epoll_ctl(group, EPOLL_CTL_ADD, fd, &event);
    if (way == 1) {
        REQUIRE(poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, 60000) == 1);
    } else if (way == 2) {
        REQUIRE(select(fd + 1, &set, NULL, NULL, NULL) == 1 && FD_ISSET(fd, &set));
    } else if (way == 3) {
        REQUIRE(epoll_wait(group, &event, 1, 60000) == 1);
    }
    close(group);
}

/* Prints the length of four refreshes, as read, poll, select and epoll see it. */
static void edges(void)
{
    open_board();
    load_picture();
    int busy = request_line(BUSY, LINE(INPUT) | LINE(EDGE_RISING) | LINE(EDGE_FALLING));
    for (uint32_t way = 0; way < 4; way++) {
        struct gpio_v2_line_event fall;
        struct gpio_v2_line_event rise;
        command(0x12, NULL, 0);
        REQUIRE(read(busy, &fall, sizeof fall) == sizeof fall);
        REQUIRE(fall.id == GPIO_V2_LINE_EVENT_FALLING_EDGE && !get_line(busy));
        REQUIRE(poll(&(struct pollfd){.fd = busy, .events = POLLIN}, 1, 10) == 0);
        await_by((int)way, busy);
        REQUIRE(read(busy, &rise, sizeof rise) == sizeof rise);
        REQUIRE(rise.id == GPIO_V2_LINE_EVENT_RISING_EDGE && get_line(busy));
        REQUIRE(rise.offset == BUSY && rise.seqno == 2 * way + 2);
        REQUIRE(took(rise.timestamp_ns / 1e9, 0));
        printf("%.6f\n", (double)(rise.timestamp_ns - fall.timestamp_ns) / 1e9);
    }
}

/* Prints the length of two refreshes, polled with no delay: alone, and asking for the status. */
static void polls(void)
{
    open_board();
    load_picture();
    int busy = request_line(BUSY, LINE(INPUT));
    for (int asking = 0; asking < 2; asking++) {
        command(0x12, NULL, 0);
        double start = seconds();
        while (!get_line(busy)) {
            if (asking) {
                command(0x71, NULL, 0);
            }
        }
        printf("%.6f\n", seconds() - start);
    }
}

const firmware_case gpio_cases[] = {
    {"gpio-nodes", nodes},
    {"gpio-requests", requests},
    {"gpio-first-abi", first_abi},
    {"edges", edges},
    {"polls", polls},
    {0},
};
