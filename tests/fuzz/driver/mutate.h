/* Seeded damage to an input: the same on every machine. */
#ifndef EPDEMU_FUZZ_MUTATE_H
#define EPDEMU_FUZZ_MUTATE_H

#include <stddef.h>
#include <stdint.h>

/* Makes a few random edits to `size` bytes, which may be none, and returns the new size: at most
 * `capacity`. */
size_t mutate(uint8_t *bytes, size_t size, size_t capacity, uint64_t seed);

#endif
