#include <Arduino.h>

enum { NUMBER_SIZE = 66 }; /* 64 binary digits, a sign and the end */

String::String(long n, unsigned char base)
{
    char text[NUMBER_SIZE];
    concat(ltoa(n, text, base));
}

String::String(unsigned long n, unsigned char base)
{
    char text[NUMBER_SIZE];
    concat(ultoa(n, text, base));
}

String::String(double n, unsigned char decimals)
{
    char text[320 + UCHAR_MAX];
    concat(dtostrf(n, min(decimals + 2, SCHAR_MAX), decimals, text));
}

String::~String()
{
    free(buffer);
}

String &String::operator=(const String &other)
{
    if (this != &other) {
        clear();
        concat(other);
    }
    return *this;
}

bool String::reserve(unsigned count)
{
    if (buffer != nullptr && count <= room) {
        return true;
    }
    size_t wanted = min((size_t)count + count / 2, (size_t)UINT_MAX);
    auto *grown = (char *)realloc(buffer, wanted + 1);
    if (grown == nullptr) {
        return false;
    }
    buffer = grown;
    buffer[used] = '\0';
    room = wanted;
    return true;
}

bool String::concat(const char *text, unsigned count)
{
    if (text == nullptr || count == 0) {
        return text != nullptr;
    }
    /* The text may be a part of this String, which is about to move. */
    uintptr_t offset = (uintptr_t)text - (uintptr_t)buffer;
    bool own = offset < used;
    if (used + count < used || !reserve(used + count)) {
        return false;
    }
    memcpy(buffer + used, own ? buffer + offset : text, count);
    used += count;
    buffer[used] = '\0';
    return true;
}

bool String::concat(const char *text)
{
    return text != nullptr && concat(text, strlen(text));
}

int String::compareTo(const String &other) const
{
    return strcmp(c_str(), other.c_str());
}

bool String::equalsIgnoreCase(const String &other) const
{
    return strcasecmp(c_str(), other.c_str()) == 0;
}

bool String::startsWith(const String &part, unsigned at) const
{
    return at <= used && part.used <= used - at &&
           memcmp(c_str() + at, part.c_str(), part.used) == 0;
}

char &String::operator[](unsigned at)
{
    static char outside;
    outside = '\0';
    return at < used ? buffer[at] : outside;
}

void String::toCharArray(char *to, unsigned capacity, unsigned from) const
{
    if (to != nullptr && capacity > 0) {
        from = min(from, used);
        unsigned count = min(capacity - 1, used - from);
        memcpy(to, c_str() + from, count);
        to[count] = '\0';
    }
}

int String::indexOf(const String &part, unsigned from) const
{
    for (unsigned at = from; at < used; at++) {
        if (startsWith(part, at)) {
            return at;
        }
    }
    return -1;
}

int String::lastIndexOf(const String &part, unsigned from) const
{
    for (long at = min((long)from, (long)used - 1); at >= 0; at--) {
        if (startsWith(part, at)) {
            return at;
        }
    }
    return -1;
}

String String::substring(unsigned from, unsigned to) const
{
    unsigned first = min(min(from, to), used), last = min(max(from, to), used);
    return {c_str() + first, last - first};
}

void String::replace(const String &part, const String &with)
{
    if (part.isEmpty()) {
        return;
    }
    String result;
    for (unsigned at = 0; at < used;) {
        bool found = startsWith(part, at);
        result.concat(found ? with.c_str() : buffer + at, found ? with.used : 1);
        at += found ? part.used : 1;
    }
    *this = result;
}

void String::remove(unsigned from, unsigned count)
{
    if (from < used) {
        count = min(count, used - from);
        used -= count;
        memmove(buffer + from, buffer + from + count, used - from + 1);
    }
}

void String::toLowerCase()
{
    strlwr(begin());
}

void String::toUpperCase()
{
    strupr(begin());
}

void String::trim()
{
    while (used > 0 && isSpace((unsigned char)buffer[used - 1])) {
        remove(used - 1);
    }
    remove(0, strspn(c_str(), " \t\n\v\f\r"));
}

long String::toInt() const
{
    return atol(c_str());
}

double String::toDouble() const
{
    return atof(c_str());
}
