/* The firmware under test: a driver for a 2.9 inch UC8151 panel that knows nothing of epdemu. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdbool.h>
#include <stdint.h>

enum { DISPLAY_WIDTH = 128, DISPLAY_HEIGHT = 296 };
enum { DISPLAY_BYTES = DISPLAY_WIDTH / 8 * DISPLAY_HEIGHT };

/* Wakes the panel, shows `image` (a set bit is white) and puts it to sleep. False if it is stuck.
 */
bool display_show(const uint8_t image[DISPLAY_BYTES]);

#endif
