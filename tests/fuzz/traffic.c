/* Random traffic into each chip. Whatever state it reaches must also save and restore. */
#include "traffic_target.h"

static void hear(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)user;
    if (event->kind == EPDEMU_EVENT_COMMAND) {
        epdemu_get_register(panel, (uint8_t)event->code);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0) {
        return 0;
    }
    epdemu *panel = open_small(data[0]);
    epdemu_listen(panel, EPDEMU_EVENT_COMMAND | EPDEMU_EVENT_READ | EPDEMU_EVENT_FINDING, hear,
                  NULL);
    play_traffic(panel, data + 1, size - 1);
    if (data[0] & 0x10) {
        epdemu_new_run(panel);
    }
    if (data[0] & 0x08) {
        size_t needed = epdemu_save(panel, NULL, 0);
        uint8_t *state = malloc(needed);
        if (!state || epdemu_save(panel, state, needed) != needed ||
            !epdemu_restore(panel, state, needed)) {
            abort();
        }
        free(state);
    }
    cut_long_waveform(panel);
    epdemu_finish(panel);
    epdemu_close(panel);
    return 0;
}
