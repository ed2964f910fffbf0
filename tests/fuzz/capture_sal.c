/* The members of a Saleae session. */
#include "capture_target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"meta.json", "digital-0.bin", "digital-1.bin",
                                        "digital-2.bin", NULL};
    return play_members(names, data, size);
}
