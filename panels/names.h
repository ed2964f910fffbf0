#ifndef EPDEMU_NAMES_H
#define EPDEMU_NAMES_H

#include <stdbool.h>

/* Whatever the locale: in a Turkish one, the C library does not pair I with i. */
static inline int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static inline bool same_name(const char *a, const char *b)
{
    for (; *a && lower_case(*a) == lower_case(*b); a++) {
        b++;
    }
    return *a == *b;
}

#endif
