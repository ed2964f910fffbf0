/* The files of the board that a program sees: a Raspberry Pi 4. `epdemu run` lays them out in a
 * scratch folder, and the preloaded library sends the program's paths there.
 */
#ifndef EPDEMU_LINUX_BOARD_H
#define EPDEMU_LINUX_BOARD_H

#include <stdbool.h>

#define BOARD_VARIABLE "EPDEMU_BOARD"          /* holds the folder */
#define BUFSIZ_VARIABLE "EPDEMU_SPIDEV_BUFSIZ" /* the user's, as the kernel's spidev.bufsiz */
#define BOARD_BUFSIZ "/sys/module/spidev/parameters/bufsiz"

/* Inside the folder: links to our own parts, whose real paths may hold a space or a colon. */
#define BOARD_PRELOAD "/preload.so"
#define BOARD_PYTHON "/python"

enum {
    SPIDEV_MAJOR = 153,
    GPIO_MAJOR = 254,
    GPIO_LINES = 58,
    CE0_LINE = 8, /* the chip selects of spidev0.0 and spidev0.1 */
    CE1_LINE = 7,
    MOSI_LINE = 10,
    SCLK_LINE = 11,
};

/* Returns the new folder, or NULL having printed why. */
char *board_create(const char *preload, const char *rpi_gpio);

/* Whether bytes were written to an SPI device by a way that the library cannot see. */
bool board_missed_writes(const char *folder);

/* Also frees `folder`. */
void board_remove(char *folder);

#endif
