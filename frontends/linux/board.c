#include "board.h"

#include "console.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MODEL "Raspberry Pi 4 Model B Rev 1.1"
#define SERIAL "10000000e9de3000"
#define TREE "/sys/firmware/devicetree/base"

enum { DEFAULT_BUFSIZ = 4096, LARGEST_BUFSIZ = 1 << 24 };

typedef struct {
    const char *path;
    const char *bytes;
    size_t size;
} board_file;

/* A device tree's strings end with a NUL. */
#define TEXT(text) text, sizeof(text) - 1
#define PROPERTY(text) text, sizeof(text)

static const board_file files[] = {
    {"/dev/spidev0.0", TEXT("")},
    {"/dev/spidev0.1", TEXT("")},
    {"/dev/gpiochip0", TEXT("")},
    {"/etc/issue", TEXT("Raspbian GNU/Linux 12 \\n \\l\n\n")},
    {"/sys/bus/gpio/devices/gpiochip0/dev", TEXT("254:0\n")},
    {TREE "/model", PROPERTY(MODEL)},
    {TREE "/compatible", PROPERTY("raspberrypi,4-model-b\0brcm,bcm2711")},
    {TREE "/serial-number", PROPERTY(SERIAL)},
    {TREE "/system/linux,revision", TEXT("\x00\xc0\x31\x11")},
    {BOARD_PYTHON "/RPi/__init__.py", TEXT("")},
};

static const struct {
    const char *path, *target;
} links[] = {
    {"/proc/device-tree", ".." TREE},
    {"/sys/bus/gpio/devices/gpiochip0/subsystem", "../../../gpio"},
    {"/sys/dev/char/254:0", "../../bus/gpio/devices/gpiochip0"},
};

/* Joins the two, and makes the folders on the way. */
static const char *place(const char *folder, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s%s", folder, name);
    for (char *slash = path + strlen(folder); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

static bool write_file(const char *folder, const board_file *file)
{
    char path[PATH_MAX];
    FILE *out = fopen(place(folder, file->path, path), "ae");
    if (!out) {
        return false;
    }
    bool written = fwrite(file->bytes, 1, file->size, out) == file->size;
    return fclose(out) == 0 && written;
}

static bool write_link(const char *folder, const char *name, const char *target)
{
    char path[PATH_MAX];
    return symlink(target, place(folder, name, path)) == 0;
}

/* This machine's own processors stay listed, for libraries that choose their code by them. */
static bool write_cpuinfo(const char *folder)
{
    static const board_file board = {
        "/proc/cpuinfo", TEXT("Hardware\t: BCM2835\nRevision\t: c03111\nSerial\t\t: " SERIAL
                              "\nModel\t\t: " MODEL "\n")};
    char path[PATH_MAX];
    char line[4096];
    FILE *out = fopen(place(folder, board.path, path), "we");
    if (!out) {
        return false;
    }
    FILE *real = fopen(board.path, "re");
    if (real) {
        while (fgets(line, sizeof line, real)) {
            if (line[0] < 'A' || line[0] > 'Z' || strncmp(line, "Features", 8) == 0 ||
                strncmp(line, "CPU", 3) == 0) {
                fputs(line, out); /* but not the lines that name a real board */
            }
        }
        fclose(real);
    }
    return fclose(out) == 0 && write_file(folder, &board);
}

static bool fill(const char *folder, const char *preload, const char *rpi_gpio, long bufsiz)
{
    char text[32];
    board_file limit = {BOARD_BUFSIZ, text, (size_t)snprintf(text, sizeof text, "%ld\n", bufsiz)};
    bool made = write_cpuinfo(folder) && write_file(folder, &limit);
    for (size_t i = 0; made && i < sizeof files / sizeof *files; i++) {
        made = write_file(folder, &files[i]);
    }
    for (size_t i = 0; made && i < sizeof links / sizeof *links; i++) {
        made = write_link(folder, links[i].path, links[i].target);
    }
    return made && write_link(folder, BOARD_PRELOAD, preload) &&
           write_link(folder, BOARD_PYTHON "/RPi/GPIO.py", rpi_gpio);
}

/* 0, having printed why, for a wrong setting. */
static long chosen_bufsiz(void)
{
    const char *text = getenv(BUFSIZ_VARIABLE);
    if (!text || !*text) {
        return DEFAULT_BUFSIZ;
    }
    char *end;
    long size = strtol(text, &end, 10);
    if (*end || size < 1 || size > LARGEST_BUFSIZ) {
        complain(BUFSIZ_VARIABLE " must be a number of bytes from 1 to %d, not \"%s\"",
                 LARGEST_BUFSIZ, text);
        return 0;
    }
    return size;
}

char *board_create(const char *preload, const char *rpi_gpio)
{
    long bufsiz = chosen_bufsiz();
    if (bufsiz == 0) {
        return NULL;
    }
    /* LD_PRELOAD has no way to quote a space or a colon. */
    const char *wanted = getenv("TMPDIR");
    char *parent = wanted ? realpath(wanted, NULL) : NULL;
    if (!parent || strpbrk(parent, " :")) {
        free(parent);
        parent = realpath("/tmp", NULL);
    }
    char *folder = NULL;
    if (!parent || asprintf(&folder, "%s/epdemu-board-XXXXXX", parent) < 0) {
        folder = NULL;
    }
    if (!folder || !mkdtemp(folder)) {
        complain("cannot make a folder in %s: %s", parent ? parent : "/tmp", strerror(errno));
        free(folder);
        folder = NULL;
    } else if (!fill(folder, preload, rpi_gpio, bufsiz)) {
        complain("cannot write in %s: %s", folder, strerror(errno));
        board_remove(folder);
        folder = NULL;
    }
    free(parent);
    return folder;
}

bool board_missed_writes(const char *folder)
{
    char path[PATH_MAX];
    struct stat status;
    return stat(place(folder, "/dev/spidev0.0", path), &status) == 0 && status.st_size > 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

void board_remove(char *folder)
{
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(folder);
}
