#include "display.h"

#include "hal.h"

#include <string.h>

enum { TIMEOUT_MS = 30000 };

static void send(uint8_t command, const uint8_t *data, size_t count)
{
    hal_write_pin(HAL_CS, false);
    hal_write_pin(HAL_DC, false);
    hal_spi_write(&command, 1);
    hal_write_pin(HAL_DC, true);
    hal_spi_write(data, count);
    hal_write_pin(HAL_CS, true);
}

static bool send_and_wait(uint8_t command)
{
    send(command, NULL, 0);
    for (int ms = 0; ms < TIMEOUT_MS; ms++) {
        hal_delay_ms(1);
        if (hal_read_busy()) {
            return true;
        }
    }
    return false;
}

bool display_show(const uint8_t image[DISPLAY_BYTES])
{
    static uint8_t white[DISPLAY_BYTES];
    memset(white, 0xff, sizeof white);
    hal_write_pin(HAL_RST, false);
    hal_delay_ms(10);
    hal_write_pin(HAL_RST, true);
    hal_delay_ms(10);

    send(0x00, (const uint8_t[]){0x1f}, 1); /* black and white, factory waveform */
    send(0x61, (const uint8_t[]){DISPLAY_WIDTH, DISPLAY_HEIGHT >> 8, DISPLAY_HEIGHT & 0xff}, 3);
    send(0x50, (const uint8_t[]){0x97}, 1); /* white border */
    send(0x10, white, DISPLAY_BYTES);
    send(0x13, image, DISPLAY_BYTES);
    /* Power on, refresh, power off. */
    if (!send_and_wait(0x04) || !send_and_wait(0x12) || !send_and_wait(0x02)) {
        return false;
    }
    send(0x07, (const uint8_t[]){0xa5}, 1); /* deep sleep */
    return true;
}
