#include "attach.h"

static bool (*const attachers[])(session *run) = {
    /* --record */

    /* --gif and --window */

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
