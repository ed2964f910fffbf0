/* The members of a DSView session. */
#include "capture_target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"header", "L-0/0", "L-1/0", "L-2/0",
                                        "L-3/0",  "L-0/1", NULL};
    return play_members(names, data, size);
}
