/* `epdemu run`: a Linux program on a board whose SPI and GPIO devices lead to the panel. */
#include "board.h"
#include "commands.h"
#include "console.h"
#include "executable.h"
#include "link_host.h"
#include "locate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PIN_CALL_NS EPDEMU_MICROSECOND /* assumed: the order of an ioctl on a Raspberry Pi 4 */

enum { VARIABLES = 6 };

/* Gives the SPI unit's own pins their roles too, for programs that bit-bang on them. */
static bool choose_pins(const options *opts, pin_numbers *pins)
{
    *pins = (pin_numbers){.cs = CE0_LINE,
                          .dc = 25,
                          .rst = 17,
                          .busy = 24,
                          .sck = -1,
                          .sda = -1,
                          .bs = -1,
                          .fcs = -1,
                          .pwr = -1};
    if (!options_pins(opts, pins, NULL)) {
        return false;
    }
    const int used[] = {pins->cs,  pins->dc, pins->rst, pins->busy, pins->sck,
                        pins->sda, pins->bs, pins->fcs, pins->pwr};
    bool unit_is_free = pins->sck < 0 && pins->sda < 0;
    for (size_t i = 0; i < sizeof used / sizeof *used; i++) {
        if (used[i] >= GPIO_LINES) {
            complain("--pins: the board has no line %d; its lines are 0 to %d, by BCM number",
                     used[i], GPIO_LINES - 1);
            return false;
        }
        unit_is_free &= used[i] != MOSI_LINE && used[i] != SCLK_LINE;
    }
    if (unit_is_free) {
        pins->sck = SCLK_LINE;
        pins->sda = MOSI_LINE;
    }
    return true;
}

typedef enum { REPLACE, PREPEND, UNLESS_SET } merge;

/* "NAME=value", with `value` in two parts. NULL if out of memory. */
static char *variable(const char *name, const char *head, const char *tail, merge how)
{
    const char *old = how == REPLACE ? NULL : getenv(name);
    char *entry;
    int length;
    if (!old || !*old) {
        length = asprintf(&entry, "%s=%s%s", name, head, tail);
    } else if (how == PREPEND) {
        length = asprintf(&entry, "%s=%s%s:%s", name, head, tail, old);
    } else {
        length = asprintf(&entry, "%s=%s", name, old);
    }
    return length < 0 ? NULL : entry;
}

static int run_on_board(const options *opts, const pin_numbers *pins, const char *board,
                        session *run)
{
    char *environment[VARIABLES + 1] = {
        variable(BOARD_VARIABLE, board, "", REPLACE),
        variable("LD_PRELOAD", board, BOARD_PRELOAD, PREPEND),
        variable("PYTHONPATH", board, BOARD_PYTHON, PREPEND),
        variable("GPIOZERO_PIN_FACTORY", "rpigpio", "", UNLESS_SET),
        /* A run may be stopped at any call, and Python's buffer would be lost with it. */
        variable("PYTHONUNBUFFERED", "1", "", UNLESS_SET),
        /* A program built with AddressSanitizer otherwise refuses to start behind our library. */
        variable("ASAN_OPTIONS", "verify_asan_link_order=0", "", PREPEND),
    };
    link_setup setup = {
        .argv = opts->operands,
        .environment = environment,
        .call_ns = PIN_CALL_NS,
        .paced = opts->window && isfinite(opts->speed),
    };
    link_wire(&setup, pins);
    int status = link_run(run, &setup);
    for (int i = 0; i < VARIABLES; i++) {
        free(environment[i]);
    }
    if (board_missed_writes(board)) {
        epdemu_raise(session_panel(run), epdemu_find_rule("unmodelled"),
                     "Bytes written to /dev/spidev0.0 through stdio or by a static program did not "
                     "reach the panel. Send them with write() or SPI_IOC_MESSAGE.");
    }
    return status;
}

static char *create_board(void)
{
    char *preload = locate_libexec("libepdemu-preload.so");
    char *rpi_gpio = locate_data("python/RPi/GPIO.py");
    char *board = NULL;
    if (preload && rpi_gpio) {
        board = board_create(preload, rpi_gpio);
    } else {
        complain("this installation lacks %s, which `run` needs",
                 preload ? "share/epdemu/python/RPi/GPIO.py"
                         : "libexec/epdemu/libepdemu-preload.so (built on 64-bit Linux only)");
    }
    free(preload);
    free(rpi_gpio);
    return board;
}

static int run_main(const options *opts)
{
    problem why;
    pin_numbers pins;
    if (!choose_pins(opts, &pins)) {
        return STATUS_BAD_INPUT;
    }
    if (!executable_check(opts->operands[0], &why)) {
        complain("%s", why.text);
        return STATUS_BAD_INPUT;
    }
    char *board = create_board();
    if (!board) {
        return STATUS_BAD_INPUT;
    }
    session *run = session_open(opts, NULL);
    int status = run ? run_on_board(opts, &pins, board, run) : STATUS_BAD_INPUT;
    board_remove(board);
    return run ? session_close(run, status) : status;
}

const command run_command = {
    .name = "run",
    .operands = "-- PROGRAM [ARG...]",
    .min_operands = 1,
    .max_operands = ANY_OPERANDS,
    .option_groups = OPTIONS_SESSION | OPTIONS_PINS | OPTIONS_PROGRAM,
    .main = run_main,
    .summary = "Run a Raspberry Pi or other Linux program against the panel",
    .help = "Runs PROGRAM, and its children, as on a Raspberry Pi whose /dev/spidev0.0 and\n"
            "/dev/gpiochip0 lead to the panel. It needs no root. Its clocks show panel time, and\n"
            "its sleeps return at once.\n"
            "\n"
            "Pins are BCM numbers. The defaults are those of Waveshare's HAT:\n"
            "dc=25,rst=17,busy=24,cs=8.\n",
    .examples =
        "  epdemu run --panel waveshare-2in9d --png out.png -- python3 epd_2in9d_test.py\n"
        "  epdemu run --panel htew075c21 --window -- ./epd\n"
        "  epdemu run --panel ed029tc1 --pins dc=22,rst=27,busy=17 --until 5min -- ./clock\n",
};
