#include "mutate.h"

#include <string.h>

enum { MOST_EDITS = 6, LONGEST_RUN = 64 };

/* A number under `limit`, from the top of a linear congruential generator. */
static size_t below(uint64_t *state, size_t limit)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(*state >> 33) % limit;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t edit(uint8_t *bytes, size_t size, size_t capacity, uint64_t *state)
{
    static const uint8_t awkward[] = {0, 0xff, 0x80, 0x7f, '\n', '\r', '"', ',', '-', '*', '9'};
    enum { INSERT, FLIP, REPLACE, REMOVE, DOUBLE, CUT, KINDS };

    size_t at = below(state, size ? size : 1);
    size_t run = 1 + below(state, LONGEST_RUN);
    switch (size ? below(state, KINDS) : INSERT) {
    case INSERT:
        run = smaller(run, capacity - size);
        memmove(bytes + at + run, bytes + at, size - at);
        for (size_t i = 0; i < run; i++) {
            bytes[at + i] = (uint8_t)below(state, 256);
        }
        return size + run;
    case FLIP:
        bytes[at] ^= (uint8_t)(1U << below(state, 8));
        return size;
    case REPLACE:
        bytes[at] = awkward[below(state, sizeof awkward)];
        return size;
    case REMOVE:
        run = smaller(run, size - at);
        memmove(bytes + at, bytes + at + run, size - at - run);
        return size - run;
    case DOUBLE:
        run = smaller(run, smaller(size - at, capacity - size));
        memmove(bytes + at + run, bytes + at, size - at);
        return size + run;
    default:
        return at + 1;
    }
}

size_t mutate(uint8_t *bytes, size_t size, size_t capacity, uint64_t seed)
{
    uint64_t state = seed * UINT64_C(0x9e3779b97f4a7c15);
    for (size_t edits = 1 + below(&state, MOST_EDITS); edits > 0; edits--) {
        size = edit(bytes, size, capacity, &state);
    }
    return size;
}
