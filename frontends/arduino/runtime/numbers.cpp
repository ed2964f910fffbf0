/* Arithmetic, and the conversions that avr-libc has and glibc lacks. */
#include <Arduino.h>

/* Park and Miller's generator, as in avr-libc: an unseeded sketch draws what it does on an Uno. */
static uint32_t random_state = 1;

void randomSeed(unsigned long seed)
{
    if ((uint32_t)seed != 0) {
        random_state = seed;
    }
}

long random(long limit)
{
    if (limit == 0) {
        return 0;
    }
    random_state = random_state * UINT64_C(16807) % INT32_MAX;
    return random_state % limit;
}

long random(long from, long limit)
{
    return from < limit ? from + random(limit - from) : from;
}

long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    long span = from_high - from_low;
    return span == 0 ? to_low : to_low + (value - from_low) * (to_high - to_low) / span;
}

char *ultoa(unsigned long value, char *text, int base)
{
    base = base >= 2 && base <= 36 ? base : 10;
    size_t length = 1;
    for (unsigned long rest = value / base; rest > 0; rest /= base) {
        length++;
    }
    text[length] = '\0';
    for (; length > 0; value /= base) {
        text[--length] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
    }
    return text;
}

/* Only decimal has a sign. In other bases a negative number shows the board's 32 bits. */
char *ltoa(long value, char *text, int base)
{
    if (value < 0 && base == 10) {
        text[0] = '-';
        ultoa(-(unsigned long)value, text + 1, base);
        return text;
    }
    return ultoa(value < 0 && value >= INT32_MIN ? (uint32_t)value : value, text, base);
}

char *itoa(int value, char *text, int base)
{
    return ltoa(value, text, base);
}

char *utoa(unsigned value, char *text, int base)
{
    return ultoa(value, text, base);
}

char *dtostrf(double value, signed char width, unsigned char decimals, char *text)
{
    sprintf(text, "%*.*f", width, decimals, value);
    return text;
}

static char *convert_letters(char *text, int (*convert)(int))
{
    for (char *c = text; *c != '\0'; c++) {
        *c = convert((unsigned char)*c);
    }
    return text;
}

char *strupr(char *text)
{
    return convert_letters(text, toupper);
}

char *strlwr(char *text)
{
    return convert_letters(text, tolower);
}

#ifdef EPDEMU_OWN_STRLCPY
__attribute__((weak)) size_t strlcpy(char *to, const char *from, size_t capacity)
{
    return snprintf(to, capacity, "%s", from);
}

__attribute__((weak)) size_t strlcat(char *to, const char *from, size_t capacity)
{
    size_t used = strnlen(to, capacity);
    return used + strlcpy(to + used, from, capacity - used);
}
#endif
