/* Expected answers are those of Linux's drivers/spi/spidev.c and spi-bcm2835.c. */
#include "firmware.h"

#include <linux/spi/spidev.h>
#include <sys/syscall.h>
#include <sys/wait.h>

static void settings(void)
{
    uint8_t byte;
    uint32_t word;
    int fd = open("/dev/spidev0.0", O_RDWR);
    REQUIRE(ioctl(fd, SPI_IOC_RD_BITS_PER_WORD, &byte) == 0 && byte == 8);
    REQUIRE(ioctl(fd, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_3}) == 0);
    REFUSED(ioctl(fd, SPI_IOC_WR_MODE, &(uint8_t){SPI_LSB_FIRST}), EINVAL);
    REFUSED(ioctl(fd, SPI_IOC_WR_LSB_FIRST, &(uint8_t){1}), EINVAL);
    REFUSED(ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){0}), EINVAL);
    REFUSED(ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){40}), EINVAL);
    REFUSED(ioctl(fd, SPI_IOC_RD_MODE, NULL), EFAULT);
    REFUSED(ioctl(fd, _IOR(SPI_IOC_MAGIC, 9, uint8_t), &byte), ENOTTY);
    REFUSED(ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &(struct gpiochip_info){0}), ENOTTY);
    REQUIRE(ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){1000}) == 0);
    REQUIRE(ioctl(dup(fd), SPI_IOC_RD_MAX_SPEED_HZ, &word) == 0 && word == 1000);
    close(fd + 1);
    close(fd);
    REFUSED(ioctl(fd, SPI_IOC_RD_MODE, &byte), EBADF);

    fd = open("/dev/spidev0.0", O_RDWR);
    REQUIRE(ioctl(fd, SPI_IOC_RD_MODE32, &word) == 0 && word == SPI_MODE_3);
    REQUIRE(ioctl(fd, SPI_IOC_RD_MAX_SPEED_HZ, &word) == 0 && word == 125000000);
    REFUSED(open("/dev/spidev1.0", O_RDWR | O_CREAT, 0600), ENOENT);
}

static void sizes(void)
{
    static uint8_t bytes[4097];
    uintptr_t at = (uintptr_t)bytes;
    int fd = open("/dev/spidev0.1", O_RDWR); /* nothing is wired to this one's select */
    REQUIRE(write(fd, bytes, 4096) == 4096 && read(fd, bytes, 4096) == 4096);
    REFUSED(write(fd, bytes, 4097), EMSGSIZE);
    REFUSED(read(fd, bytes, 4097), EMSGSIZE);

    /* The limit is on the whole message, in each direction. */
    struct spi_ioc_transfer parts[] = {{.tx_buf = at, .len = 4096}, {.rx_buf = at, .len = 4096}};
    REQUIRE(ioctl(fd, SPI_IOC_MESSAGE(2), parts) == 8192);
    parts[1] = (struct spi_ioc_transfer){.tx_buf = at, .len = 1};
    REFUSED(ioctl(fd, SPI_IOC_MESSAGE(2), parts), EMSGSIZE);
    REQUIRE(ioctl(fd, _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0), NULL) == 0);
    REFUSED(ioctl(fd, _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 33), parts), EINVAL);

    parts[0] = (struct spi_ioc_transfer){
        .tx_buf = at, .len = 1000, .speed_hz = 8000, .delay_usecs = 50000};
    double start = seconds();
    REQUIRE(ioctl(fd, SPI_IOC_MESSAGE(1), parts) == 1000);
    REQUIRE(took(start, 1.05));

    /* Its number may go to a plain file without our seeing a close(). */
    REQUIRE(syscall(SYS_close, fd) == 0 && open("plain", O_RDWR | O_CREAT, 0600) == fd);
    REQUIRE(write(fd, bytes, 4097) == 4097);
}

/* The status register's bit 0 is BUSY_N, and bit 2 says that the power is on. */
static void reads(void)
{
    uint8_t status = 0;
    open_board();
    command(0x71, NULL, 0);
    REQUIRE(read(spi, &status, 1) == 1 && (status & 5) == 1);
    command(0x04, NULL, 0);
    usleep(500000);
    command(0x71, NULL, 0);
    status = 0;
    struct spi_ioc_transfer both = {
        .tx_buf = (uintptr_t)&status, .rx_buf = (uintptr_t)&status, .len = 1};
    REQUIRE(ioctl(spi, SPI_IOC_MESSAGE(1), &both) == 1 && (status & 5) == 5);
}

static void draw(void)
{
    load_picture();
    command(0x12, NULL, 0);
}

static void draw_in_mode(uint8_t mode)
{
    open_board();
    REQUIRE(ioctl(spi, SPI_IOC_WR_MODE, &mode) == 0);
    draw();
}

static void mode_0(void)
{
    draw_in_mode(SPI_MODE_0);
}

static void mode_1(void)
{
    draw_in_mode(SPI_MODE_1);
}

static void mode_3(void)
{
    draw_in_mode(SPI_MODE_3);
}

static void no_select(void)
{
    draw_in_mode(SPI_NO_CS);
}

static void send_9_bits(const uint8_t *bytes, size_t size)
{
    uint16_t is_data = get_line(dc) ? 0x100 : 0;
    for (size_t i = 0; i < size; i++) {
        uint16_t word = is_data | bytes[i];
        struct spi_ioc_transfer part = {.tx_buf = (uintptr_t)&word, .len = 2, .bits_per_word = 9};
        REQUIRE(ioctl(spi, SPI_IOC_MESSAGE(1), &part) == 2);
    }
}

static void nine_bits(void)
{
    open_board();
    send_bytes = send_9_bits;
    draw();
}

static int select_line, clock_line, data_line;

static void send_by_hand(const uint8_t *bytes, size_t size)
{
    set_line(select_line, false);
    for (size_t bit = 0; bit < size * 8; bit++) {
        set_line(data_line, bytes[bit / 8] << bit % 8 & 0x80);
        set_line(clock_line, true);
        set_line(clock_line, false);
    }
    set_line(select_line, true);
}

static void bit_banged(void)
{
    open_board();
    select_line = request_line(CS, LINE(OUTPUT));
    clock_line = request_line(SCK, LINE(OUTPUT));
    data_line = request_line(SDA, LINE(OUTPUT));
    set_line(clock_line, false);
    send_bytes = send_by_hand;
    draw();
}

static void from_a_child(void)
{
    int status;
    open_board();
    if (fork() == 0) {
        load_picture();
        _exit(0);
    }
    REQUIRE(wait(&status) > 0 && status == 0);
    command(0x12, NULL, 0);
}

const firmware_case spi_cases[] = {
    {"spi-settings", settings},
    {"spi-sizes", sizes},
    {"spi-reads", reads},
    {"mode-0", mode_0},
    {"mode-1", mode_1},
    {"mode-3", mode_3},
    {"no-select", no_select},
    {"nine-bits", nine_bits},
    {"bit-banged", bit_banged},
    {"from-a-child", from_a_child},
    {0},
};
