/* ELF and Intel HEX firmware. */
#include "firmware.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static firmware image;
    problem why;
    if (firmware_parse(&image, "firmware", data, size, &why) &&
        (image.flash_size == 0 || image.flash_size > FLASH_LIMIT)) {
        abort();
    }
    return 0;
}
