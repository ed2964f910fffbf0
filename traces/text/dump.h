/* OTP and flash dumps, as binary or as hex text: bare bytes, a C array, a hex dump with addresses
 * (xxd, hexdump -C, od) or Intel HEX. */
#ifndef EPDEMU_DUMP_H
#define EPDEMU_DUMP_H

#include "problem.h"

#include <stddef.h>
#include <stdint.h>

enum { DUMP_MAX_SIZE = 16 << 20 }; /* bytes, of the file and of what it holds */

/* The memory's bytes, for the caller to free. NULL with "path:line: cause" on failure. */
uint8_t *dump_read(const char *path, size_t *size, problem *why);

/* The same for a file's content. */
uint8_t *dump_parse(const char *name, const uint8_t *content, size_t content_size, size_t *size,
                    problem *why);

#endif
