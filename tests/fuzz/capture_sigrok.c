/* The members of a sigrok session. */
#include "capture_target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"metadata", "logic-1-1", "logic-1-2", "logic-1", NULL};
    return play_members(names, data, size);
}
