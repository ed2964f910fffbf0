#include "attach.h"

#include "gif.h"
#include "record_option.h"
#include "window.h"

static bool (*const attachers[])(session *run) = {
    record_attach,
    gif_attach,
    window_attach, /* last, as it waits for the user when it closes */
    NULL,
};

bool attach_all(session *run)
{
    for (size_t i = 0; attachers[i]; i++) {
        if (!attachers[i](run)) {
            return false;
        }
    }
    return true;
}
