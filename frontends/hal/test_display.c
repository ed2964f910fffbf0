/* A unit test of the driver, with a virtual panel behind its hardware layer. */
#include "display.h"
#include "hal.h"

#include <epdemu.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The glue ---- */

static epdemu *panel;

void hal_write_pin(hal_pin pin, bool level)
{
    static const epdemu_pin wires[] = {EPDEMU_PIN_RST, EPDEMU_PIN_CS, EPDEMU_PIN_DC};
    epdemu_set_pin(panel, wires[pin], level);
    epdemu_advance(panel, EPDEMU_MICROSECOND);
}

bool hal_read_busy(void)
{
    epdemu_advance(panel, EPDEMU_MICROSECOND); /* so that a loop with no delay ends */
    return epdemu_read_busy(panel);
}

void hal_spi_write(const uint8_t *bytes, size_t count)
{
    epdemu_transfer(panel, bytes, NULL, count);
}

void hal_delay_ms(uint32_t ms)
{
    epdemu_advance(panel, ms * EPDEMU_MILLISECOND);
}

/* ---- The tests ---- */

static void expect(bool holds, const char *what)
{
    printf("%s: %s\n", holds ? "ok" : "FAILED", what);
    if (!holds) {
        exit(EXIT_FAILURE);
    }
}

static int count_complaints(void)
{
    int count = 0;
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)) != NULL; i++) {
        printf("%s: %s\n", finding->rule->name, finding->message);
        count += finding->rule->severity != EPDEMU_NOTE;
    }
    return count;
}

int main(void)
{
    static uint8_t image[DISPLAY_BYTES];
    memset(image + DISPLAY_BYTES / 2, 0xff, DISPLAY_BYTES / 2);
    panel = epdemu_open("ed029tc1", NULL, 0);
    expect(panel != NULL && display_show(image), "the driver shows a picture");
    epdemu_finish(panel);
    expect(epdemu_get_pixel(panel, 0, 147)->ink == EPDEMU_INK_BLACK, "the top half is black");
    expect(epdemu_get_pixel(panel, 0, 148)->ink == EPDEMU_INK_WHITE, "the bottom half is white");
    expect(strcmp(epdemu_get_status(panel)->power, "asleep") == 0, "the panel is left asleep");
    expect(count_complaints() == 0, "there is no error or warning");

    epdemu_set(panel, EPDEMU_BUSY_STUCK, 0);
    expect(!display_show(image), "the driver gives up on a stuck BUSY line");
    epdemu_close(panel);
    return EXIT_SUCCESS;
}
