#include "decode.h"

#include "commands.h"

static int decode_main(const options *opts)
{
    return (opts->words ? list_words : list_commands)(opts, opts->operands[0]);
}

const command decode_command = {
    .name = "decode",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .option_groups =
        OPTIONS_PANEL | OPTIONS_FINDINGS | OPTIONS_OUTPUT | OPTIONS_MAP | OPTIONS_DECODE,
    .main = decode_main,
    .summary = "List the commands in a capture or a script",
    .help = "Lists each command in FILE with its time, code, name and bytes, and what they mean.\n"
            "Resets, reads, BUSY periods and findings stand in their places, with what the real\n"
            "chip did where a capture shows it. Without --panel, a capture is read as the panel\n"
            "that its traffic fits best.\n",
    .examples = "  epdemu decode capture.sr --panel ed029tc1\n"
                "  epdemu decode --words --map sck=D0,sda=D1,cs=D2,dc=D3 capture.vcd\n",
};
