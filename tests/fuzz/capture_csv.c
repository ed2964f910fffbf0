/* CSV of raw levels. */
#include "capture_target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return play_bytes(data, size);
}
