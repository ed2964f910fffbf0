#include "attach.h"

#include "record_option.h"

static bool (*const attachers[])(session *run) = {
    record_attach,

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
