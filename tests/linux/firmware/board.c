#include "firmware.h"

#include <linux/spi/spidev.h>
#include <string.h>
#include <time.h>

int spi, dc, rst;

int request_line(int offset, uint64_t flags)
{
    struct gpio_v2_line_request request = {
        .offsets = {offset},
        .consumer = "test",
        .config = {.flags = flags,
                   .num_attrs = 1,
                   .attrs = {{{.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 1}, 1}}},
        .num_lines = 1,
    };
    int chip = open("/dev/gpiochip0", O_RDWR);
    int result = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request);
    close(chip);
    return result == 0 ? request.fd : -1;
}

void set_line(int fd, bool level)
{
    struct gpio_v2_line_values values = {.bits = level, .mask = 1};
    REQUIRE(ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) == 0);
}

bool get_line(int fd)
{
    struct gpio_v2_line_values values = {.mask = 1};
    REQUIRE(ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) == 0);
    return values.bits;
}

void open_board(void)
{
    spi = open("/dev/spidev0.0", O_RDWR);
    REQUIRE(ioctl(spi, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){2000000}) == 0);
    dc = request_line(DC, LINE(OUTPUT));
    rst = request_line(RST, LINE(OUTPUT));
    set_line(rst, false);
    usleep(10000);
    set_line(rst, true);
    usleep(10000);
}

static void write_bytes(const uint8_t *bytes, size_t size)
{
    REQUIRE(write(spi, bytes, size) == (ssize_t)size);
}

void (*send_bytes)(const uint8_t *bytes, size_t size) = write_bytes;

void command(uint8_t code, const void *data, size_t size)
{
    enum { PIECE = 4096 };
    set_line(dc, false);
    send_bytes(&code, 1);
    set_line(dc, true);
    for (size_t done = 0; done < size; done += PIECE) {
        send_bytes((const uint8_t *)data + done, size - done < PIECE ? size - done : PIECE);
    }
}

void load_picture(void)
{
    uint8_t frame[FRAME_BYTES];
    command(0x00, "\x1f", 1);
    command(0x61, "\x80\x01\x28", 3);
    command(0x04, NULL, 0);
    usleep(500000);
    memset(frame, 0xff, sizeof frame);
    command(0x10, frame, sizeof frame);
    memset(frame, 0x00, sizeof frame / 2);
    command(0x13, frame, sizeof frame);
}

double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

bool took(double start, double expected)
{
    double passed = seconds() - start;
    return passed >= expected - 1e-6 && passed <= expected + 1e-3;
}
