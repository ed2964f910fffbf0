/* Sends calls on a device's descriptor to its driver. */
#include "devices.h"

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

enum { GPIO_IOC_MAGIC = _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL) };

/* A stale note would send a file's bytes to the panel, so it is checked. */
static device device_checked(int fd)
{
    device known = device_noted(fd);
    return known.kind == NO_DEVICE ? known : device_find(fd);
}

/* Whether the call was one for a device of ours, with its answer in `result`. */
static bool device_ioctl(int fd, unsigned long request, void *argument, long *result)
{
    bool spi = _IOC_TYPE(request) == SPI_IOC_MAGIC;
    if ((!spi && _IOC_TYPE(request) != GPIO_IOC_MAGIC) || !on_board()) {
        return false;
    }
    device target = device_noted(fd);
    if (target.kind == NO_DEVICE || (target.kind == GPIO_REQUEST &&
                                     board()->requests[target.index].owner.inode != target.inode)) {
        target = device_find(fd);
    }
    if (target.kind == SPI_DEVICE) {
        *result = spi ? spidev_ioctl(target.index, request, argument) : -ENOTTY;
    } else if (target.kind == GPIO_CHIP) {
        *result = gpio_chip_ioctl(request, argument);
    } else if (target.kind == GPIO_REQUEST) {
        *result = gpio_request_ioctl(&board()->requests[target.index], fd, request, argument);
    }
    return target.kind != NO_DEVICE;
}

EXPORT int ioctl(int fd, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    long result = 0;
    /* The kernel takes 32 bits, and callers that hold the number in an int sign-extend it. */
    if (device_ioctl(fd, (uint32_t)request, argument, &result)) {
        return (int)libc_result(result);
    }
    return REAL(ioctl)(fd, request, argument);
}

EXPORT ssize_t read(int fd, void *buffer, size_t size)
{
    device source = device_checked(fd);
    switch (source.kind) {
    case SPI_DEVICE:
        return libc_result(spidev_move(source.index, NULL, buffer, size));
    case GPIO_REQUEST:
        return libc_result(gpio_request_read(&board()->requests[source.index], fd, buffer, size));
    default:
        return REAL(read)(fd, buffer, size);
    }
}

ssize_t __read_chk(int fd, void *buffer, size_t size, size_t capacity);
EXPORT ssize_t __read_chk(int fd, void *buffer, size_t size, size_t capacity)
{
    return size > capacity ? REAL(__read_chk)(fd, buffer, size, capacity) : read(fd, buffer, size);
}

EXPORT ssize_t write(int fd, const void *buffer, size_t size)
{
    device target = device_checked(fd);
    if (target.kind == NO_DEVICE) {
        return REAL(write)(fd, buffer, size);
    }
    return libc_result(target.kind == SPI_DEVICE ? spidev_move(target.index, buffer, NULL, size)
                                                 : -EINVAL);
}

/* For a driver with no vector calls the kernel makes one call a piece. */
static ssize_t move_pieces(int fd, const struct iovec *pieces, int count, bool writing)
{
    ssize_t total = 0;
    for (int i = 0; i < count; i++) {
        ssize_t moved = writing ? write(fd, pieces[i].iov_base, pieces[i].iov_len)
                                : read(fd, pieces[i].iov_base, pieces[i].iov_len);
        if (moved < 0) {
            return total > 0 ? total : -1;
        }
        total += moved;
        if ((size_t)moved < pieces[i].iov_len) {
            break;
        }
    }
    return total;
}

EXPORT ssize_t readv(int fd, const struct iovec *pieces, int count)
{
    return device_checked(fd).kind == NO_DEVICE ? REAL(readv)(fd, pieces, count)
                                                : move_pieces(fd, pieces, count, false);
}

EXPORT ssize_t writev(int fd, const struct iovec *pieces, int count)
{
    return device_checked(fd).kind == NO_DEVICE ? REAL(writev)(fd, pieces, count)
                                                : move_pieces(fd, pieces, count, true);
}

/* Looks again at `fd` if it, or the descriptor that it copies, was a device. */
static int renote(int original, int fd)
{
    if (device_noted(original).kind != NO_DEVICE || device_noted(fd).kind != NO_DEVICE) {
        device_find(fd);
    }
    return fd;
}

EXPORT int close(int fd)
{
    int result = REAL(close)(fd);
    renote(-1, fd);
    return result;
}

EXPORT int dup(int fd)
{
    return renote(fd, REAL(dup)(fd));
}

EXPORT int dup2(int fd, int copy)
{
    return renote(fd, REAL(dup2)(fd, copy));
}

EXPORT int dup3(int fd, int copy, int flags)
{
    return renote(fd, REAL(dup3)(fd, copy, flags));
}

EXPORT int fcntl(int fd, int operation, ...)
{
    va_list rest;
    va_start(rest, operation);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    int result = REAL(fcntl)(fd, operation, argument);
    return operation == F_DUPFD || operation == F_DUPFD_CLOEXEC ? renote(fd, result) : result;
}
ALSO(fcntl64, fcntl);
