/* The library against the time that the real panel and the real bus take. */
#include "measure.h"
#include "rows.h"
#include "traffic.h"

static uint8_t inks[LARGE_PIXELS];
static int64_t panel_ns; /* of the latest run */

static epdemu *open_panel(const char *name)
{
    char error[256];
    epdemu *panel = epdemu_open(name, error, sizeof error);
    if (!panel) {
        fail("%s", error);
    }
    return panel;
}

static void call_command(void *panel, uint8_t code, const uint8_t *data, size_t count)
{
    epdemu_command(panel, code, data, count);
}

static void call_wait(void *panel, int64_t allowed_ns)
{
    (void)allowed_ns;
    epdemu_wait(panel, 120 * EPDEMU_SECOND);
}

static void run_job(const void *work)
{
    epdemu *panel = open_panel(job_panel(work));
    play(work, (host){call_command, call_wait, panel});
    epdemu_get_ideal(panel, inks);
    panel_ns = epdemu_now(panel);
    epdemu_close(panel);
}

static void compare_with_panel(job work, size_t pixels, goal line)
{
    cost ours = measure((task){.function = run_job, .argument = &work});
    size_t wrong = 0;
    for (size_t i = 0; i < pixels; i++) {
        wrong += inks[i] != intended_ink(&work, i);
    }
    /* Thousands of fast updates leave some pixels grey, as they do on glass. */
    if (wrong > (work.updates > 1 ? pixels / 10 : 0)) {
        fail("%zu pixels are not those that were sent", wrong);
    }
    print_times(line, ours.seconds, (double)panel_ns * 1e-9);
}

void row_library(void)
{
    compare_with_panel((job){COLOUR_PAGE, 1, 0}, LARGE_PIXELS,
                       (goal){"Library: a three-colour 800 x 480 page, open to close",
                              "the real panel", TIMES_FASTER, 5000, 20000});
}

void row_updates(void)
{
    compare_with_panel((job){FAST_UPDATES, 2000, 0}, SMALL_PIXELS,
                       (goal){"Library: 2,000 fast updates of random pixels, 128 x 296",
                              "the real panel", TIMES_FASTER, 200, 1000});
}

enum { HALF_BIT_NS = 50, FRAMES_SENT = 50, FRAME_BYTES = SMALL_PIXELS / 8, NEW_PLANE = 0x13 };

/* Sends a byte, with CS low and D/C already set. */
typedef void byte_sender(epdemu *panel, uint8_t byte);

static void send_with_masks(epdemu *panel, uint8_t byte)
{
    const unsigned others = EPDEMU_PIN_RST | EPDEMU_PIN_FCS | EPDEMU_PIN_DC;
    int64_t time_ns = epdemu_now(panel);
    for (int bit = 7; bit >= 0; bit--) {
        unsigned levels = others | (byte >> bit & 1) * EPDEMU_PIN_SDA;
        epdemu_set_pins(panel, time_ns += HALF_BIT_NS, levels);
        epdemu_set_pins(panel, time_ns += HALF_BIT_NS, levels | EPDEMU_PIN_SCK);
    }
}

static void send_pin_by_pin(epdemu *panel, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--) {
        epdemu_advance(panel, HALF_BIT_NS);
        epdemu_set_pin(panel, EPDEMU_PIN_SCK, false);
        epdemu_set_pin(panel, EPDEMU_PIN_SDA, byte >> bit & 1);
        epdemu_advance(panel, HALF_BIT_NS);
        epdemu_set_pin(panel, EPDEMU_PIN_SCK, true);
    }
}

static uint8_t frame_byte(uint32_t index)
{
    return (uint8_t)((index + 1) * UINT32_C(2654435761) >> 24);
}

static void send_frames(const void *argument)
{
    byte_sender *const *send = argument;
    epdemu *panel = open_panel(SMALL_PANEL);
    epdemu_command(panel, 0x61, (const uint8_t[]){0x80, 0x01, 0x28}, 3);
    for (int frame = 0; frame < FRAMES_SENT; frame++) {
        epdemu_command(panel, NEW_PLANE, NULL, 0);
        epdemu_set_pin(panel, EPDEMU_PIN_DC, true);
        epdemu_set_pin(panel, EPDEMU_PIN_CS, false);
        for (uint32_t i = 0; i < FRAME_BYTES; i++) {
            (*send)(panel, frame_byte(i));
        }
        epdemu_advance(panel, HALF_BIT_NS);
        epdemu_set_pin(panel, EPDEMU_PIN_SCK, false);
        epdemu_advance(panel, EPDEMU_SELECT_NS);
        epdemu_set_pin(panel, EPDEMU_PIN_CS, true);
        epdemu_advance(panel, EPDEMU_SELECT_NS);
    }
    for (int x = 0; x < 128; x++) {
        int sent = frame_byte((uint32_t)x / 8) >> (7 - x % 8) & 1;
        if (epdemu_get_pixel(panel, x, 0)->sram[1] != sent) {
            fail("the edges did not reach the SRAM");
        }
    }
    epdemu_close(panel);
}

static void compare_with_bus(byte_sender *send, const char *what)
{
    const double bus_seconds = FRAMES_SENT * FRAME_BYTES * 16e-9 * HALF_BIT_NS;
    cost ours = measure((task){.function = send_frames, .argument = &send});
    print_times((goal){what, "a real 10 MHz bus", TIMES_FASTER, 2, 5}, ours.seconds, bus_seconds);
}

void row_edges(void)
{
    compare_with_bus(send_with_masks, "Library: single edges, `epdemu_set_pins`");
    compare_with_bus(send_pin_by_pin, "The same, `epdemu_set_pin` and `epdemu_advance`");
}
