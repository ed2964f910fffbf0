#include "units.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define MAX_TIME (INT64_C(1) << 62)
#define UNICODE_MINUS "\xe2\x88\x92"

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
    bool negative;
} decimal;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *scan_exponent(const char *text, int *exponent)
{
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const char *c = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*c)) {
        return text;
    }
    int value = 0;
    for (; is_digit(*c); c++) {
        value = value < 10000 ? value * 10 + (*c - '0') : value;
    }
    *exponent += text[1] == '-' ? -value : value;
    return c;
}

static const char *scan_decimal(const char *text, decimal *number)
{
    const uint64_t full = UINT64_C(1000000000000000000); /* digits past 19 are dropped */
    bool typeset_minus = *text == UNICODE_MINUS[0] && strncmp(text, UNICODE_MINUS, 3) == 0;
    *number = (decimal){.negative = *text == '-' || typeset_minus};
    text += typeset_minus ? 3 : *text == '-' || *text == '+';
    bool any = false;
    for (; is_digit(*text); text++, any = true) {
        if (number->digits < full) {
            number->digits = number->digits * 10 + (*text - '0');
        } else {
            number->exponent++;
        }
    }
    if ((*text == '.' && any) || ((*text == '.' || *text == ',') && is_digit(text[1]))) {
        for (text++; is_digit(*text); text++, any = true) {
            if (number->digits < full) {
                number->digits = number->digits * 10 + (*text - '0');
                number->exponent--;
            }
        }
    }
    return any ? scan_exponent(text, &number->exponent) : NULL;
}

static bool to_integer(decimal number, int exponent, int64_t *value)
{
    uint64_t digits = number.digits;
    exponent += number.exponent;
    for (; exponent > 0 && digits != 0; exponent--) {
        if (digits > INT64_MAX / 10) {
            return false;
        }
        digits *= 10;
    }
    for (; exponent < 0 && digits != 0; exponent++) {
        digits = (digits + (exponent == -1 ? 5 : 0)) / 10;
    }
    if (digits > INT64_MAX) {
        return false;
    }
    *value = number.negative ? -(int64_t)digits : (int64_t)digits;
    return true;
}

static bool to_double(decimal number, int exponent, double *value)
{
    exponent += number.exponent;
    double scale = 1;
    for (int i = 0; i < (exponent < 0 ? -exponent : exponent) && isfinite(scale); i++) {
        scale *= 10;
    }
    double size = exponent < 0 ? (double)number.digits / scale : (double)number.digits * scale;
    if (!isfinite(size)) {
        return false;
    }
    *value = number.negative && size != 0 ? -size : size;
    return true;
}

/* Reads the number, and returns the unit that follows it; NULL if there is no number. */
static const char *scan_unit(const char *text, decimal *number)
{
    text = scan_decimal(text, number);
    return text ? text + strspn(text, " \t") : NULL;
}

const char *scan_scaled(const char *text, int exponent, int64_t *value)
{
    decimal number;
    const char *end = scan_decimal(text, &number);
    return end && to_integer(number, exponent, value) ? end : NULL;
}

bool parse_integer(const char *text, int64_t min, int64_t max, int64_t *value)
{
    const char *digits = text + (*text == '-' || *text == '+');
    int64_t result = 0;
    if (digits[strspn(digits, "0123456789")] != '\0' || !scan_scaled(text, 0, &result) ||
        result < min || result > max) {
        return false;
    }
    *value = result;
    return true;
}

bool parse_number(const char *text, double *value)
{
    return parse_quantity(text, "", value);
}

bool parse_quantity(const char *text, const char *unit, double *value)
{
    decimal number;
    const char *rest = scan_unit(text, &number);
    if (rest && strncmp(rest, "°", 2) == 0 && strcasecmp(unit, "C") == 0) {
        rest += 2;
    }
    return rest && (!*rest || strcasecmp(rest, unit) == 0) && to_double(number, 0, value);
}

bool parse_frequency(const char *text, double *hz)
{
    static const char prefixes[] = "kmg";
    decimal number;
    const char *rest = scan_unit(text, &number);
    if (!rest || number.negative || number.digits == 0) {
        return false;
    }
    const char *prefix = strchr(prefixes, *rest | 0x20);
    rest += prefix != NULL;
    return (!*rest || strcasecmp(rest, "hz") == 0) &&
           to_double(number, prefix ? 3 * (int)(prefix - prefixes + 1) : 0, hz);
}

bool parse_time(const char *text, int64_t *ns)
{
    static const struct {
        const char *name;
        int exponent, factor;
    } units[] = {{"ms", 6, 1},        {"us", 3, 1},        {"ns", 0, 1},
                 {"s", 9, 1},         {"min", 9, 60},      {"h", 9, 3600},
                 {"\xc2\xb5s", 3, 1}, {"\xce\xbcs", 3, 1}, {"sec", 9, 1}};
    decimal number;
    const char *rest = scan_unit(text, &number);
    if (!rest || (number.negative && number.digits != 0)) {
        return false;
    }
    if (!*rest && number.digits == 0) {
        *ns = 0;
        return true;
    }
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        int64_t value = 0;
        if (strcasecmp(rest, units[i].name) == 0 && to_integer(number, units[i].exponent, &value) &&
            value <= MAX_TIME / units[i].factor) {
            *ns = value * units[i].factor;
            return true;
        }
    }
    return false;
}

short_text format_time(int64_t ns)
{
    static const struct {
        const char *name;
        double size, below;
    } units[] = {{"us", 1e3, 999.95}, {"ms", 1e6, 999.95}, {"s", 1e9, 600},
                 {"min", 6e10, 120},  {"h", 3.6e12, 72},   {"days", 8.64e13, INFINITY}};
    short_text out;
    double size = fabs((double)ns);
    if (size < 1000) {
        snprintf(out.text, sizeof out.text, "%d %s", (int)ns, ns == 0 ? "s" : "ns");
        return out;
    }
    size_t i = 0;
    while (size / units[i].size >= units[i].below) {
        i++;
    }
    /* Four figures, printed as whole numbers so that the locale has no say. */
    size /= units[i].size;
    int decimals = size < 9.9995 ? 3 : size < 99.995 ? 2 : 1;
    int scale = decimals == 3 ? 1000 : decimals == 2 ? 100 : 10;
    int figures = (int)lround(size * scale);
    snprintf(out.text, sizeof out.text, "%s%d.%0*d %s", ns < 0 ? "-" : "", figures / scale,
             decimals, figures % scale, units[i].name);
    return out;
}

short_text format_exact_time(int64_t ns)
{
    static const char *const names[] = {"ns", "us", "ms", "s"};
    size_t unit = 0;
    for (; unit < 3 && ns % 1000 == 0; unit++) {
        ns /= 1000;
    }
    short_text out;
    snprintf(out.text, sizeof out.text, "%" PRId64 "%s", ns, names[unit]);
    return out;
}

short_text format_count(uint64_t count)
{
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    short_text out = {{0}};
    for (int i = 0, at = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            out.text[at++] = ',';
        }
        out.text[at++] = digits[i];
    }
    return out;
}
