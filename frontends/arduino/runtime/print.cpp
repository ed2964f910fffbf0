/* Print and Stream. */
#include <Arduino.h>

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t done = 0;
    while (done < count && write(bytes[done]) > 0) {
        done++;
    }
    return done;
}

size_t Print::write(const char *text)
{
    return text != nullptr ? write(text, strlen(text)) : 0;
}

static size_t print_digits(Print &out, String digits)
{
    digits.toUpperCase();
    return out.print(digits);
}

/* Base 0 sends the byte itself. */
size_t Print::print(long n, int base)
{
    return base == 0 ? write((uint8_t)n) : print_digits(*this, String(n, base));
}

size_t Print::print(unsigned long n, int base)
{
    return base == 0 ? write((uint8_t)n) : print_digits(*this, String(n, base));
}

/* Boards round halves up, where printf rounds them to even. */
size_t Print::print(double n, int decimals)
{
    if (isnan(n) || isinf(n) || fabs(n) > UINT32_MAX) {
        return print(isnan(n) ? "nan" : isinf(n) ? "inf" : "ovf");
    }
    String text(n < 0 ? "-" : "");
    double rest = fabs(n) + 0.5 / pow(10, max(decimals, 0));
    text += (unsigned long)rest;
    for (int i = 0; i < decimals; i++) {
        rest = (rest - floor(rest)) * 10;
        text += i == 0 ? "." : "";
        text += (int)rest;
    }
    return print(text);
}

size_t Print::vprintf(const char *format, va_list arguments)
{
    char *text;
    int length = vasprintf(&text, format, arguments);
    if (length < 0) {
        return 0;
    }
    size_t written = write(text, length);
    free(text);
    return written;
}

size_t Print::printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t written = vprintf(format, arguments);
    va_end(arguments);
    return written;
}

int Stream::timedPeek()
{
    unsigned long began = millis();
    int c = peek();
    while (c < 0 && millis() - began < _timeout) {
        c = peek();
    }
    return c;
}

bool Stream::findUntil(const char *target, const char *terminator)
{
    String seen;
    while (!seen.endsWith(target)) {
        int c = *terminator != '\0' && seen.endsWith(terminator) ? -1 : timedRead();
        if (c < 0) {
            return false;
        }
        seen += (char)c;
    }
    return true;
}

size_t Stream::read_until(int end, char *to, size_t count)
{
    size_t done = 0;
    for (int c; done < count && (c = timedRead()) >= 0 && c != end;) {
        to[done++] = (char)c;
    }
    return done;
}

String Stream::read_text(int end)
{
    String text;
    for (int c = timedRead(); c >= 0 && c != end; c = timedRead()) {
        text += (char)c;
    }
    return text;
}

/* Skips what cannot start a number, and leaves what follows it unread. */
String Stream::read_number(bool with_point)
{
    String number;
    for (int c = timedPeek(); c >= 0; c = timedPeek()) {
        if (isDigit(c) || (c == '-' && number.isEmpty()) ||
            (c == '.' && with_point && number.indexOf('.') < 0)) {
            number += (char)c;
        } else if (!number.isEmpty()) {
            break;
        }
        read();
    }
    return number;
}
