/* Numbers and quantities as text, the same in every locale. A decimal comma reads as a point.
 * Units may be in any letter case, and may follow a space. */
#ifndef EPDEMU_UNITS_H
#define EPDEMU_UNITS_H

#include <stdbool.h>
#include <stdint.h>

/* Each takes the whole of `text`, and is false if that is anything else or out of range. */
bool parse_integer(const char *text, int64_t min, int64_t max, int64_t *value); /* decimal */
bool parse_number(const char *text, double *value);                             /* "-1.5e3" */
bool parse_quantity(const char *text, const char *unit, double *value); /* "2.4V" or "2.4" */
bool parse_frequency(const char *text, double *hz);                     /* "4MHz", "4M", "4000" */

/* "1.5ms": ns, us, ms, s, min or h, from 0 to 2^62 ns. Only 0 needs no unit. */
bool parse_time(const char *text, int64_t *ns);

/* Reads a decimal number from the start of `text`, times 10^`exponent`, rounded to a whole number
 * with no floating-point error: ("0.25", 9) gives 250000000. Returns where the number ends, or
 * NULL if there is none or it does not fit. */
const char *scan_scaled(const char *text, int exponent, int64_t *value);

/* 0 to 15, or -1. */
static inline int hex_digit(int c)
{
    /* A table, since in pixel data a branch on digit or letter is a coin toss. */
    static const unsigned char plus_one[256] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16, ['A'] = 11, ['B'] = 12,
        ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16};
    return plus_one[(unsigned char)c] - 1;
}

/* Returned by value, so that a call can stand among printf's arguments: format_time(t).text */
typedef struct {
    char text[40];
} short_text;

short_text format_time(int64_t ns);       /* to read: "349.4 ms", "12.40 s" */
short_text format_exact_time(int64_t ns); /* to parse again: "1500us" */
short_text format_count(uint64_t count);  /* "96,031" */

#endif
