/* The board's devices, and the state of them that all the program's processes share. */
#ifndef EPDEMU_PRELOAD_DEVICES_H
#define EPDEMU_PRELOAD_DEVICES_H

#include "preload.h"

#include <linux/gpio.h>
#include <sys/stat.h>

/* Flags of a line that are newer than some systems' headers. */
#define CLOCK_IS_REALTIME (UINT64_C(1) << 11)
#define CLOCK_IS_HARDWARE (UINT64_C(1) << 12)

typedef enum {
    NO_DEVICE,
    SPI_DEVICE, /* `index` is its chip select */
    GPIO_CHIP,
    GPIO_REQUEST, /* `index` is its first line */
} device_kind;

typedef struct {
    device_kind kind;
    int index;
    ino_t inode;
} device;

/* A descriptor in some process. It is closed when /proc no longer shows this inode there, so no way
 * of closing it or of dying can be missed. */
typedef struct {
    int process, fd;
    ino_t inode;
} holder;

typedef enum { REQUEST_V1_HANDLE, REQUEST_V1_EVENT, REQUEST_V2 } request_abi;

typedef struct {
    holder owner;
    request_abi abi;
    int count;
    uint8_t lines[GPIO_LINES];
    uint32_t events; /* read so far */
    char consumer[GPIO_MAX_NAME_SIZE];
} line_request;

typedef struct {
    uint64_t flags; /* as in ABI v2 */
    uint32_t debounce_us;
    bool is_output, level;
    bool requested;
    uint8_t request; /* the first line of the request that took it last */
} gpio_line;

typedef struct {
    holder opener; /* the latest */
    uint32_t mode, speed_hz;
    uint8_t bits;
} spi_settings;

enum { SPI_DEVICES = 2, NODES = SPI_DEVICES + 1 };

/* Under link_lock. */
typedef struct {
    _Atomic bool ready;
    _Atomic unsigned explained; /* a bit for each topic */
    dev_t filesystem;           /* of the files that stand for the device nodes */
    ino_t nodes[NODES];
    uint32_t bufsiz;
    spi_settings spi[SPI_DEVICES];
    int unit_selects; /* the line that the SPI unit holds low, or 0 */
    bool selected;    /* the panel's CS is low */
    bool clock_idles_high;
    bool busy_watched;
    struct {
        int64_t first_ns, last_ns;
    } vain_polls; /* the current run of reads of lines that lead nowhere */
    gpio_line lines[GPIO_LINES];
    line_request requests[GPIO_LINES]; /* by first line */
} board_state;

_Static_assert(sizeof(board_state) <= LINK_BOARD_SIZE, "the board must fit its shared memory");

static inline board_state *board(void)
{
    return link_board();
}

/* ---- descriptors.c ---- */

extern const char *const node_names[NODES]; /* in /dev */

/* Once in a run, before any other use of the board. */
void devices_start(void);

/* The device node that a file stands for, if any. */
device device_of_file(dev_t filesystem, ino_t inode);

/* What `fd` was when last seen. It may since have been closed. */
device device_noted(int fd);

/* What `fd` is now. Costs a system call. */
device device_find(int fd);

holder holder_of(int fd);
bool holder_is_open(const holder *owner);

/* fstat and fstatat, as the kernel answers them. */
int plain_stat(int folder, const char *path, struct stat *status, int flags);

/* ---- spidev.c, gpio.c, gpio_events.c: these answer as the kernel does, with a negative errno ----
 */

void spidev_opened(int select, int fd);
long spidev_ioctl(int select, unsigned long request, void *argument);
long spidev_move(int select, const void *tx, void *rx, size_t size);

long gpio_chip_ioctl(unsigned long request, void *argument);
long gpio_request_ioctl(line_request *held, int fd, unsigned long request, void *argument);
long gpio_request_read(line_request *held, int fd, void *buffer, size_t size);

/* ---- gpio_lines.c: the wires. The caller holds the lock ---- */

/* Takes `flags` for the line; with neither direction in them, it keeps the one that it has. */
void line_configure(int offset, uint64_t flags, bool value);

/* Values are logical: inverted on an active-low line. */
void line_set(int offset, bool value);
bool line_get(int offset);

/* The SPI unit drives the select on `offset` low, or with 0 lets it go. */
void line_unit_select(int offset);

/* Whether the program has ever asked for the line that BUSY is wired to. */
bool line_busy_is_known(void);

/* The LINK_RISING and LINK_FALLING edges of BUSY that a request has asked for. */
unsigned line_busy_edges(const line_request *held);

#endif
