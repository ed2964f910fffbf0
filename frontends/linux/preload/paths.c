/* Sends the board's paths to its folder, and makes the files there look like device nodes. */
#include "devices.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

/* A `*` at the end matches any rest; otherwise, the file or all that is in the folder. Some of
 * these are not in the board's folder. They are here to hide this machine's own hardware from a
 * program that believes it is on a Raspberry Pi. */
static const char *const board_paths[] = {
    "/dev/spidev*",    "/dev/gpio*",         "/dev/mem",
    "/dev/i2c-*",      "/etc/issue",         "/proc/cpuinfo",
    "/sys/bus/gpio",   "/proc/device-tree",  "/sys/firmware/devicetree",
    "/sys/class/gpio", "/sys/module/spidev", "/sys/dev/char/254:0",
};

static bool matches(const char *path, const char *pattern)
{
    while (*pattern && *pattern == *path) {
        pattern++;
        path++;
    }
    return *pattern == '*' || (!*pattern && (!*path || *path == '/'));
}

const char *board_path(const char *path, char buffer[PATH_MAX])
{
    for (size_t i = 0; path && path[0] == '/' && i < sizeof board_paths / sizeof *board_paths;
         i++) {
        if (matches(path, board_paths[i]) && on_board()) {
            snprintf(buffer, PATH_MAX, "%s%s", board_folder(), path);
            return buffer;
        }
    }
    return path;
}

static void explain_absence(const char *path)
{
    if (matches(path, "/dev/gpiomem*") || matches(path, "/dev/mem")) {
        explain_once(TOPIC_MEMORY,
                     "the program asked for %s, to reach the pins through the chip's registers as "
                     "bcm2835, wiringPi and pigpio do. Only spidev and gpiochip lead to the panel: "
                     "build it for lgpio or libgpiod",
                     path);
    } else if (matches(path, "/sys/class/gpio")) {
        explain_once(TOPIC_SYSFS,
                     "the program asked for %s. The board has no sysfs GPIO: use /dev/gpiochip0",
                     path);
    } else if (matches(path, "/dev/spidev*")) {
        explain_once(TOPIC_OTHER_BUS,
                     "the program asked for %s, but the panel is on /dev/spidev0.%d", path,
                     link_pin_number(EPDEMU_PIN_CS) == CE1_LINE);
    }
}

/* After an open that was sent to the board's folder. */
static void note_opened(const char *path, int fd)
{
    if (fd < 0) {
        explain_absence(path);
        return;
    }
    device opened = device_find(fd);
    if (opened.kind == SPI_DEVICE) {
        spidev_opened(opened.index, fd);
    }
}

/* ---- Opening ---- */

static int open_path(int folder, const char *path, int flags, mode_t mode)
{
    char buffer[PATH_MAX];
    if (board_path(path, buffer) == path) {
        return REAL(openat)(folder, path, flags, mode);
    }
    int fd = REAL(openat)(folder, buffer, flags & ~(O_CREAT | O_TRUNC), mode);
    note_opened(path, fd);
    return fd;
}

static mode_t mode_argument(int flags, va_list rest)
{
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
}

EXPORT int open(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    mode_t mode = mode_argument(flags, rest);
    va_end(rest);
    return open_path(AT_FDCWD, path, flags, mode);
}
ALSO(open64, open);
ALSO(__open_2, open);
ALSO(__open64_2, open);

EXPORT int openat(int folder, const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    mode_t mode = mode_argument(flags, rest);
    va_end(rest);
    return open_path(folder, path, flags, mode);
}
ALSO(openat64, openat);
ALSO(__openat_2, openat);
ALSO(__openat64_2, openat);

EXPORT FILE *fopen(const char *path, const char *mode)
{
    char buffer[PATH_MAX];
    if (board_path(path, buffer) == path) {
        return REAL(fopen)(path, mode);
    }
    FILE *file = REAL(access)(buffer, F_OK) == 0 ? REAL(fopen)(buffer, mode) : NULL;
    note_opened(path, file ? fileno(file) : -1);
    return file;
}
ALSO(fopen64, fopen);

/* ---- Looking ---- */

/* The node's device number, or 0 if the file is not one of them. */
static dev_t node_number(dev_t filesystem, ino_t inode)
{
    device node = on_board() ? device_of_file(filesystem, inode) : (device){NO_DEVICE, 0, 0};
    if (node.kind == NO_DEVICE) {
        return 0;
    }
    return node.kind == SPI_DEVICE ? makedev(SPIDEV_MAJOR, node.index) : makedev(GPIO_MAJOR, 0);
}

EXPORT int fstatat(int folder, const char *path, struct stat *status, int flags)
{
    char buffer[PATH_MAX];
    if (plain_stat(folder, board_path(path, buffer), status, flags) != 0) {
        return -1;
    }
    dev_t number = node_number(status->st_dev, status->st_ino);
    if (number) {
        status->st_mode = S_IFCHR | 0660;
        status->st_rdev = number;
    }
    return 0;
}
ALSO(fstatat64, fstatat);

EXPORT int stat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, path, status, 0);
}
ALSO(stat64, stat);

EXPORT int lstat(const char *path, struct stat *status)
{
    return fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}
ALSO(lstat64, lstat);

EXPORT int fstat(int fd, struct stat *status)
{
    return fd < 0 ? (int)libc_result(-EBADF) : fstatat(fd, "", status, AT_EMPTY_PATH);
}
ALSO(fstat64, fstat);

/* What code built before glibc 2.33 calls, as most Python wheels were. */
int __xstat(int version, const char *path, struct stat *status);
int __lxstat(int version, const char *path, struct stat *status);
int __fxstat(int version, int fd, struct stat *status);

EXPORT int __xstat(int version, const char *path, struct stat *status)
{
    (void)version;
    return stat(path, status);
}
ALSO(__xstat64, __xstat);

EXPORT int __lxstat(int version, const char *path, struct stat *status)
{
    (void)version;
    return lstat(path, status);
}
ALSO(__lxstat64, __lxstat);

EXPORT int __fxstat(int version, int fd, struct stat *status)
{
    (void)version;
    return fstat(fd, status);
}
ALSO(__fxstat64, __fxstat);

EXPORT int statx(int folder, const char *path, int flags, unsigned mask, struct statx *status)
{
    char buffer[PATH_MAX];
    if (REAL(statx)(folder, board_path(path, buffer), flags, mask, status) != 0) {
        return -1;
    }
    dev_t number =
        node_number(makedev(status->stx_dev_major, status->stx_dev_minor), status->stx_ino);
    if (number) {
        status->stx_mode = S_IFCHR | 0660;
        status->stx_rdev_major = major(number);
        status->stx_rdev_minor = minor(number);
    }
    return 0;
}

EXPORT int access(const char *path, int mode)
{
    char buffer[PATH_MAX];
    return REAL(access)(board_path(path, buffer), mode);
}

EXPORT int faccessat(int folder, const char *path, int mode, int flags)
{
    char buffer[PATH_MAX];
    return REAL(faccessat)(folder, board_path(path, buffer), mode, flags);
}

EXPORT int euidaccess(const char *path, int mode)
{
    return faccessat(AT_FDCWD, path, mode, AT_EACCESS);
}
ALSO(eaccess, euidaccess);

EXPORT ssize_t readlink(const char *path, char *target, size_t size)
{
    char buffer[PATH_MAX];
    return REAL(readlink)(board_path(path, buffer), target, size);
}

/* `ls -l` asks for these two. */
EXPORT ssize_t getxattr(const char *path, const char *name, void *value, size_t size)
{
    char buffer[PATH_MAX];
    return REAL(getxattr)(board_path(path, buffer), name, value, size);
}

EXPORT ssize_t lgetxattr(const char *path, const char *name, void *value, size_t size)
{
    char buffer[PATH_MAX];
    return REAL(lgetxattr)(board_path(path, buffer), name, value, size);
}

EXPORT char *realpath(const char *path, char *resolved)
{
    char buffer[PATH_MAX];
    const char *place = board_path(path, buffer);
    char *result = REAL(realpath)(place, resolved);
    size_t length = strlen(board_folder());
    if (result && place != path && strncmp(result, board_folder(), length) == 0) {
        memmove(result, result + length, strlen(result + length) + 1);
    }
    return result;
}

char *__realpath_chk(const char *path, char *resolved, size_t capacity);
EXPORT char *__realpath_chk(const char *path, char *resolved, size_t capacity)
{
    return capacity < PATH_MAX ? REAL(__realpath_chk)(path, resolved, capacity)
                               : realpath(path, resolved);
}
