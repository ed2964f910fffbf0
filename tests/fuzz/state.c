/* Saved states. The input is a list of edits to a real state, which is then given a good checksum
 * so that the parser behind it is reached; a state that is accepted must be safe to run. */
#include "traffic_target.h"

#include <zlib.h>

/* Power on, a short LUT, some pixels and the start of a refresh. */
static const uint8_t prologue[] = {8, 0x01, 1, 7, 8, 0x04, 0,    1, 1, 28,   8, 0x21, 6, 0x41,
                                   9, 3,    0, 0, 2, 4,    0x10, 3, 8, 0x12, 0, 1,    3, 24};
static const uint8_t epilogue[] = {3, 2, 0, 1, 9, 24, 7, 0, 0, 8, 0x13, 2, 1, 2, 8, 0x12, 0};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t state[1 << 19];
    if (size == 0) {
        return 0;
    }
    epdemu *panel = open_small(data[0]);
    epdemu_restore(panel, data, size);
    play_traffic(panel, prologue, sizeof prologue);
    size_t length = epdemu_save(panel, state, sizeof state) - 4;
    /* The middle of a state is SRAM, where any byte is good: edits go near either end. */
    for (size_t at = 1; at + 3 <= size; at += 3) {
        size_t distance = ((data[at] & 0x0f) << 8 | data[at + 1]) % length;
        state[data[at] & 0x80 ? length - 1 - distance : distance] = data[at + 2];
    }
    uLong crc = crc32(0, state, length);
    for (int i = 0; i < 4; i++) {
        state[length + i] = (uint8_t)(crc >> 8 * i);
    }
    if (epdemu_restore(panel, state, length + 4)) {
        play_traffic(panel, epilogue, sizeof epilogue);
        epdemu_finish(panel);
        epdemu_new_run(panel);
    }
    epdemu_close(panel);
    return 0;
}
