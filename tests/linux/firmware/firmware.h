/* A Linux program that uses the kernel's interfaces directly. It runs the case that its argument
 * names, and exits with 1 at the first answer that a real board would not give.
 */
#ifndef EPDEMU_TESTS_FIRMWARE_H
#define EPDEMU_TESTS_FIRMWARE_H

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define REQUIRE(condition) require(condition, #condition, __FILE__, __LINE__)
#define REFUSED(call, error) REQUIRE((call) == -1 && errno == (error))
void require(bool holds, const char *text, const char *file, int line);

typedef struct {
    const char *name;
    void (*run)(void);
} firmware_case;

/* Each ends with an empty entry. */
extern const firmware_case clock_cases[], ending_cases[], gpio_cases[], spi_cases[];

enum { CS = 8, RST = 17, BUSY = 24, DC = 25, SDA = 10, SCK = 11, SPARE = 5, FRAME_BYTES = 4736 };

#define LINE(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)

extern int spi, dc, rst;

/* The line's descriptor, or -1 with errno. An output starts high. */
int request_line(int offset, uint64_t flags);
void set_line(int fd, bool level);
bool get_line(int fd);

/* Opens `spi`, `dc` and `rst`, and resets the panel. */
void open_board(void);

void command(uint8_t code, const void *data, size_t size);

/* How `command` sends its bytes: write() unless a case changes it. */
extern void (*send_bytes)(const uint8_t *bytes, size_t size);

/* Powers the panel on and sends a picture whose top half is black. Command 12 then shows it. */
void load_picture(void);

/* CLOCK_MONOTONIC. */
double seconds(void);

/* Whether `expected` seconds have passed since `start`, and at most 1 ms more. */
bool took(double start, double expected);

#endif
