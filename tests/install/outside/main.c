#include <epdemu.h>

int main(void)
{
    epdemu *panel = epdemu_open("ed029tc1", NULL, 0);
    if (!panel) {
        return 1;
    }
    epdemu_command(panel, 0x04, NULL, 0);
    bool went_busy = !epdemu_read_busy(panel);
    bool came_back = epdemu_wait(panel, EPDEMU_SECOND);
    int width = epdemu_get_info(panel)->width;
    epdemu_close(panel);
    return went_busy && came_back && width == 128 ? 0 : 1;
}
