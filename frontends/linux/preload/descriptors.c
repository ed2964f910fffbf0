/* Tells which descriptors are the board's devices. A device node is a plain file in the board's
 * folder and a line request is a pipe, so each is known by its inode.
 */
#include "devices.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { NOTED_DESCRIPTORS = 4096 };

const char *const node_names[NODES] = {"spidev0.0", "spidev0.1", "gpiochip0"};

static device noted[NOTED_DESCRIPTORS];

int plain_stat(int folder, const char *path, struct stat *status, int flags)
{
    return (int)syscall(SYS_newfstatat, folder, path, status, flags);
}

static uint32_t read_bufsiz(void)
{
    char path[PATH_MAX];
    char text[32] = "";
    snprintf(path, sizeof path, "%s" BOARD_BUFSIZ, board_folder());
    long fd = syscall(SYS_openat, AT_FDCWD, path, O_RDONLY | O_CLOEXEC);
    syscall(SYS_read, fd, text, sizeof text - 1);
    syscall(SYS_close, fd);
    return (uint32_t)strtoul(text, NULL, 10);
}

void devices_start(void)
{
    board_state *state = board();
    if (state->ready) {
        return;
    }
    link_lock();
    for (int i = 0; i < NODES; i++) {
        char path[PATH_MAX];
        struct stat status;
        snprintf(path, sizeof path, "%s/dev/%s", board_folder(), node_names[i]);
        if (plain_stat(AT_FDCWD, path, &status, 0) == 0) {
            state->filesystem = status.st_dev;
            state->nodes[i] = status.st_ino;
        }
    }
    state->bufsiz = read_bufsiz();
    state->ready = true;
    link_unlock();
}

device device_of_file(dev_t filesystem, ino_t inode)
{
    for (int i = 0; i < NODES && filesystem == board()->filesystem; i++) {
        if (board()->nodes[i] == inode) {
            return (device){i < SPI_DEVICES ? SPI_DEVICE : GPIO_CHIP, i, inode};
        }
    }
    return (device){NO_DEVICE, 0, 0};
}

device device_noted(int fd)
{
    if (fd >= NOTED_DESCRIPTORS) {
        return on_board() ? device_find(fd) : (device){NO_DEVICE, 0, 0};
    }
    return fd >= 0 ? noted[fd] : (device){NO_DEVICE, 0, 0};
}

device device_find(int fd)
{
    struct stat status;
    device found = {NO_DEVICE, 0, 0};
    int saved = errno;
    if (fd >= 0 && plain_stat(fd, "", &status, AT_EMPTY_PATH) == 0) {
        found = device_of_file(status.st_dev, status.st_ino);
        for (int i = 0; i < GPIO_LINES && S_ISFIFO(status.st_mode); i++) {
            if (board()->requests[i].owner.inode == status.st_ino) {
                found = (device){GPIO_REQUEST, i, status.st_ino};
            }
        }
    }
    if (fd >= 0 && fd < NOTED_DESCRIPTORS && (found.kind != NO_DEVICE || noted[fd].inode)) {
        noted[fd] = found;
    }
    errno = saved;
    return found;
}

holder holder_of(int fd)
{
    struct stat status;
    bool open = plain_stat(fd, "", &status, AT_EMPTY_PATH) == 0;
    return (holder){getpid(), fd, open ? status.st_ino : 0};
}

bool holder_is_open(const holder *owner)
{
    char path[64];
    struct stat status;
    int saved = errno;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", owner->process, owner->fd);
    bool open = plain_stat(AT_FDCWD, path, &status, 0) == 0 && status.st_ino == owner->inode;
    errno = saved;
    return open;
}
