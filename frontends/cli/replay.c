#include "commands.h"
#include "play.h"

static int replay_main(const options *opts)
{
    return play_file(opts, opts->operands[0], &(play_hooks){.assumes_refresh = !opts->as_captured});
}

const command replay_command = {
    .name = "replay",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .option_groups = OPTIONS_SESSION | OPTIONS_MAP | OPTIONS_REPLAY,
    .main = replay_main,
    .summary = "Play a script or a logic-analyzer capture into a panel",
    .help = "Plays FILE into a panel and says what happened. The format comes from the content:\n"
            "a script, or a capture from sigrok, Saleae, DSView, Kingst or a simulator. A folder\n"
            "is a Saleae binary export, and - is standard input.\n"
            "\n"
            "A script has a statement a line. Bytes are hex, and # starts a comment:\n"
            "\n"
            "  panel ed029tc1      clock 4MHz        bus 3wire        temp 5\n"
            "  cmd 61 80 01 28     data ff*4736      read 2           flash 9f read 3\n"
            "  pin rst 0           delay 10ms        wait             wait 20s\n"
            "  repeat 100          end               supply 2.4V      vcom -2.3V\n"
            "  expect read 19 00   expect clean      expect busy 340ms..360ms\n"
            "  expect finding RULE expect image FILE expect pixel 3 7 black\n"
            "  fault no-sensor     fault busy-stuck high, and so on as the fault options\n",
    .examples = "  epdemu replay init.epd --window\n"
                "  epdemu replay init.epd --temp 3 --png cold.png --report cold.json\n"
                "  epdemu replay capture.sr --panel waveshare-2in9d --png seen.png\n",
};
