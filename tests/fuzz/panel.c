/* Panel files, and then a panel made from any that is accepted. */
#include <epdemu.h>

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char error[512] = "";
    epdemu *panel = epdemu_open_json((const char *)data, size, "file", error, sizeof error);
    if (!panel) {
        if (strncmp(error, "file:", 5) != 0 || strtol(error + 5, NULL, 10) < 1) {
            abort();
        }
        return 0;
    }
    epdemu_command(panel, 0x04, NULL, 0);
    epdemu_wait(panel, 20 * EPDEMU_SECOND);
    epdemu_command(panel, 0x12, NULL, 0);
    epdemu_finish(panel);
    epdemu_get_pixel(panel, epdemu_get_info(panel)->width - 1, epdemu_get_info(panel)->height - 1);
    epdemu_close(panel);
    return 0;
}
