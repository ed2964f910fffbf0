/* OTP and flash dumps, binary and hex text. */
#include "dump.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    problem why = {""};
    size_t count = 0;
    uint8_t *bytes = dump_parse("fuzz", data, size, &count, &why);
    if (bytes ? count == 0 || count > DUMP_MAX_SIZE : !*why.text) {
        abort();
    }
    free(bytes);
    return 0;
}
