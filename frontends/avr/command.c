/* `epdemu avr` hands over to a program of its own, the only one that links simavr (GPL). */
#include "commands.h"
#include "console.h"
#include "locate.h"
#include "session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int avr_main(const options *opts)
{
    char *program = locate_libexec("epdemu-avr");
    if (!program) {
        complain("this epdemu was built without simavr. Install it (on Debian or Ubuntu: apt "
                 "install libsimavr-dev) and build again");
        return STATUS_BAD_INPUT;
    }
    execv(program, opts->argv);
    complain("cannot run %s: %s", program, strerror(errno));
    free(program);
    return STATUS_BAD_INPUT;
}

const command avr_command = {
    .name = "avr",
    .operands = "FIRMWARE",
    .min_operands = 1,
    .max_operands = 1,
    .option_groups = OPTIONS_SESSION | OPTIONS_PINS | OPTIONS_AVR,
    .main = avr_main,
    .summary = "Run an AVR binary, cycle by cycle, in simavr",
    .help =
        "FIRMWARE is an ELF or Intel HEX file. The panel is on the SPI unit's pins, whether the\n"
        "unit or the firmware moves them, and the UART is standard output. The other pins are\n"
        "cs=10,dc=9,rst=8,busy=7 unless --pins gives Arduino numbers or names such as PB2.\n"
        "\n"
        "The run ends when the firmware has nothing more to do, or at --until.",
    .examples = "  epdemu avr label.elf --panel ed029tc1 --png label.png\n"
                "  epdemu avr label.hex --panel gdew042t2 --mcu atmega2560 --freq 8MHz \\\n"
                "      --pins cs=PB0,dc=PL0,rst=PL1,busy=PL2\n",
};
