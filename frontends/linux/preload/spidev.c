/* /dev/spidev0.0 and 0.1, as Linux's drivers/spi/spidev.c behaves on a Raspberry Pi's controller.
 */
#include "devices.h"

#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>

#define MESSAGE_NS (8 * EPDEMU_MICROSECOND) /* assumed: the kernel's work for one message */

enum {
    TOP_SPEED_HZ = 125000000, /* the Pi's device tree; also the speed until one is set */
    ALIGNMENT = 8,            /* of each transfer in the kernel's buffer: the least of any board */
    /* spi-bcm2835 has no SPI_LSB_FIRST, and some drivers work only because it is refused. */
    CONTROLLER_MODES = SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_NO_CS | SPI_3WIRE,
    /* The kernel drops these without an error. */
    WIDE_MODES = SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD,
};

void spidev_opened(int select, int fd)
{
    spi_settings *spi = &board()->spi[select];
    holder opener = holder_of(fd);
    link_lock();
    /* The mode and word length outlive the last close; the speed does not. */
    bool same_place = spi->opener.process == opener.process && spi->opener.fd == fd;
    if (same_place || !holder_is_open(&spi->opener)) {
        spi->speed_hz = TOP_SPEED_HZ;
        spi->opener = opener;
    }
    spi->bits = spi->bits ? spi->bits : 8;
    link_unlock();
}

/* The Pi 4 takes only 8 bits. Other boards take these, and a 3-wire panel needs 9. */
static bool is_word_length(unsigned bits)
{
    return bits >= 4 && bits <= 16;
}

static long refuse_size(size_t size)
{
    explain_once(TOPIC_MESSAGE_SIZE,
                 "spidev refused a message of %zu bytes with EMSGSIZE, as a real board does: the "
                 "limit is %u. Send it in pieces or, if your board raises spidev.bufsiz, "
                 "set " BUFSIZ_VARIABLE " to the same",
                 size, board()->bufsiz);
    return -EMSGSIZE;
}

/* The bytes in the message, or why the kernel would refuse it. */
static long check_message(const spi_settings *spi, const struct spi_ioc_transfer *parts,
                          size_t count)
{
    uint64_t total = 0;
    uint64_t sent = 0;
    uint64_t received = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t room = ((uint64_t)parts[i].len + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        total += parts[i].len;
        sent += parts[i].tx_buf ? room : 0;
        received += parts[i].rx_buf ? room : 0;
    }
    if (total > INT_MAX || sent > board()->bufsiz || received > board()->bufsiz) {
        return refuse_size(total);
    }
    for (size_t i = 0; i < count; i++) {
        const struct spi_ioc_transfer *part = &parts[i];
        unsigned bits = part->bits_per_word ? part->bits_per_word : spi->bits;
        if (!is_word_length(bits) || (bits > 8 && part->len % 2) ||
            (part->tx_buf && part->tx_nbits > 1) || (part->rx_buf && part->rx_nbits > 1) ||
            ((spi->mode & SPI_3WIRE) && part->tx_buf && part->rx_buf)) {
            return -EINVAL;
        }
    }
    return (long)total;
}

static void *user_pointer(uint64_t address)
{
    return (void *)(uintptr_t)address; // NOLINT(performance-no-int-to-ptr): the ABI's own form
}

static void clock_part(const spi_settings *spi, const struct spi_ioc_transfer *part)
{
    static const uint16_t zeros[256];
    uint32_t hz = part->speed_hz ? part->speed_hz : spi->speed_hz;
    link_spi bus = {
        .hz = hz < TOP_SPEED_HZ ? hz : TOP_SPEED_HZ,
        .mode = spi->mode & SPI_MODE_3,
        .bits = part->bits_per_word ? part->bits_per_word : spi->bits,
    };
    size_t width = bus.bits > 8 ? 2 : 1;
    char *rx = user_pointer(part->rx_buf);
    if (part->tx_buf || (spi->mode & SPI_3WIRE)) {
        link_transfer(&bus, user_pointer(part->tx_buf), rx, part->len / width);
        return;
    }
    for (size_t done = 0; done < part->len; done += sizeof zeros) {
        size_t size = part->len - done < sizeof zeros ? part->len - done : sizeof zeros;
        link_transfer(&bus, zeros, rx ? rx + done : NULL, size / width);
    }
}

static long send_message(int select, const struct spi_ioc_transfer *parts, size_t count)
{
    const spi_settings *spi = &board()->spi[select];
    long total = check_message(spi, parts, count);
    if (total < 0) {
        return total;
    }
    int line = select == 0 ? CE0_LINE : CE1_LINE;
    link_lock();
    link_work(MESSAGE_NS);
    if (spi->mode & SPI_CPOL) {
        link_set_pin(EPDEMU_PIN_SCK, true); /* the clock idles before the select falls */
    } else if (board()->clock_idles_high) {
        link_set_pin(EPDEMU_PIN_SCK, false);
    }
    board()->clock_idles_high = spi->mode & SPI_CPOL;
    for (size_t i = 0; i < count; i++) {
        line_unit_select(spi->mode & SPI_NO_CS ? 0 : line);
        clock_part(spi, &parts[i]);
        link_work(parts[i].delay_usecs * EPDEMU_MICROSECOND);
        /* On the last part, cs_change means the opposite: stay selected for the next message. */
        if ((parts[i].cs_change != 0) != (i + 1 == count)) {
            line_unit_select(0);
        }
    }
    link_unlock();
    return total;
}

long spidev_move(int select, const void *tx, void *rx, size_t size)
{
    if (size > board()->bufsiz) {
        return refuse_size(size);
    }
    struct spi_ioc_transfer part = {
        .tx_buf = (uintptr_t)tx, .rx_buf = (uintptr_t)rx, .len = (uint32_t)size};
    return tx || rx || size == 0 ? send_message(select, &part, 1) : -EFAULT;
}

static long set_mode(spi_settings *spi, uint32_t mode)
{
    if (mode & ~(uint32_t)(CONTROLLER_MODES | WIDE_MODES)) {
        return -EINVAL;
    }
    /* The Pi's selects are GPIO lines, whose polarity only the device tree sets. */
    spi->mode = mode & CONTROLLER_MODES & ~(uint32_t)SPI_CS_HIGH;
    return 0;
}

static long read_setting(const spi_settings *spi, unsigned long request, void *argument)
{
    uint32_t value;
    switch (request) {
    case SPI_IOC_RD_MODE:
    case SPI_IOC_RD_MODE32:
        value = spi->mode;
        break;
    case SPI_IOC_RD_LSB_FIRST:
        value = 0;
        break;
    case SPI_IOC_RD_BITS_PER_WORD:
        value = spi->bits;
        break;
    case SPI_IOC_RD_MAX_SPEED_HZ:
        value = spi->speed_hz;
        break;
    default:
        return -ENOTTY;
    }
    uint8_t byte = (uint8_t)value;
    memcpy(argument, _IOC_SIZE(request) == 1 ? (void *)&byte : &value, _IOC_SIZE(request));
    return 0;
}

static long write_setting(spi_settings *spi, unsigned long request, const void *argument)
{
    uint32_t value = *(const uint8_t *)argument;
    if (_IOC_SIZE(request) == sizeof value) {
        memcpy(&value, argument, sizeof value);
    }
    switch (request) {
    case SPI_IOC_WR_MODE:
    case SPI_IOC_WR_MODE32:
        return set_mode(spi, value);
    case SPI_IOC_WR_LSB_FIRST:
        return value ? -EINVAL : 0;
    case SPI_IOC_WR_BITS_PER_WORD:
        if (value && !is_word_length(value)) {
            return -EINVAL;
        }
        spi->bits = value ? value : 8;
        return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        if (value == 0) {
            return -EINVAL;
        }
        spi->speed_hz = value;
        return 0;
    default:
        return -ENOTTY;
    }
}

long spidev_ioctl(int select, unsigned long request, void *argument)
{
    size_t size = _IOC_SIZE(request);
    bool writing = _IOC_DIR(request) == _IOC_WRITE;
    bool message = writing && _IOC_NR(request) == _IOC_NR(SPI_IOC_MESSAGE(1));
    if (message && size % sizeof(struct spi_ioc_transfer)) {
        return -EINVAL;
    }
    if (message && size == 0) {
        return 0;
    }
    if (!argument) {
        return -EFAULT;
    }
    if (message) {
        return send_message(select, argument, size / sizeof(struct spi_ioc_transfer));
    }
    spi_settings *spi = &board()->spi[select];
    return writing ? write_setting(spi, request, argument) : read_setting(spi, request, argument);
}
