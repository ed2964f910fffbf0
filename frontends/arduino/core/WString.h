#ifndef EPDEMU_WSTRING_H
#define EPDEMU_WSTRING_H

#include <stddef.h>
#include <stdint.h>

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define F(text) FPSTR(text)

class String
{
    /* Lets a String stand in a condition without also turning into a number. */
    typedef unsigned (String::*Truth)() const;

  public:
    String(const char *text = "") { concat(text); }
    String(const char *text, unsigned count) { concat(text, count); }
    String(const uint8_t *bytes, unsigned count) { concat((const char *)bytes, count); }
    String(const __FlashStringHelper *text) { concat((const char *)text); }
    String(const String &other) { concat(other); }
    explicit String(char c) { concat(&c, 1); }
    explicit String(unsigned char n, unsigned char base = 10) : String((unsigned long)n, base) {}
    explicit String(int n, unsigned char base = 10) : String((long)n, base) {}
    explicit String(unsigned n, unsigned char base = 10) : String((unsigned long)n, base) {}
    explicit String(long n, unsigned char base = 10);
    explicit String(unsigned long n, unsigned char base = 10);
    explicit String(long long n, unsigned char base = 10) : String((long)n, base) {}
    explicit String(unsigned long long n, unsigned char base = 10) : String((unsigned long)n, base)
    {
    }
    explicit String(double n, unsigned char decimals = 2);
    ~String();

    String &operator=(const String &other);
    String &operator=(const char *text) { return *this = String(text); }
    String &operator=(const __FlashStringHelper *text) { return *this = String(text); }
    String &operator=(char c) { return *this = String(c); }
    String &operator=(int n) { return *this = String(n); }
    String &operator=(unsigned n) { return *this = String(n); }
    String &operator=(long n) { return *this = String(n); }
    String &operator=(unsigned long n) { return *this = String(n); }
    String &operator=(double n) { return *this = String(n); }

    bool reserve(unsigned count);
    unsigned length() const { return used; }
    bool isEmpty() const { return used == 0; }
    void clear() { remove(0); }
    const char *c_str() const { return buffer != nullptr ? buffer : ""; }
    operator Truth() const { return &String::length; }

    char *begin() { return const_cast<char *>(c_str()); }
    char *end() { return begin() + used; }
    const char *begin() const { return c_str(); }
    const char *end() const { return c_str() + used; }

    bool concat(const char *text, unsigned count);
    bool concat(const char *text);
    bool concat(const String &other) { return concat(other.c_str(), other.used); }
    template <class T, class = decltype(String(T()))> bool concat(T value)
    {
        return concat(String(value));
    }
    template <class T> auto operator+=(const T &value) -> decltype(concat(value), *this)
    {
        concat(value);
        return *this;
    }

    int compareTo(const String &other) const;
    bool equals(const String &other) const { return compareTo(other) == 0; }
    bool equalsIgnoreCase(const String &other) const;
    bool startsWith(const String &part, unsigned at = 0) const;
    bool endsWith(const String &part) const { return startsWith(part, used - part.used); }
    bool operator==(const char *text) const { return equals(text); }
    bool operator!=(const char *text) const { return !equals(text); }
    friend bool operator==(const String &a, const String &b) { return a.equals(b); }
    friend bool operator!=(const String &a, const String &b) { return !a.equals(b); }
    friend bool operator<(const String &a, const String &b) { return a.compareTo(b) < 0; }
    friend bool operator>(const String &a, const String &b) { return a.compareTo(b) > 0; }
    friend bool operator<=(const String &a, const String &b) { return a.compareTo(b) <= 0; }
    friend bool operator>=(const String &a, const String &b) { return a.compareTo(b) >= 0; }

    char charAt(unsigned at) const { return at < used ? buffer[at] : '\0'; }
    void setCharAt(unsigned at, char c) { (*this)[at] = c; }
    char operator[](unsigned at) const { return charAt(at); }
    char &operator[](unsigned at);
    void toCharArray(char *to, unsigned capacity, unsigned from = 0) const;
    void getBytes(unsigned char *to, unsigned capacity, unsigned from = 0) const
    {
        toCharArray((char *)to, capacity, from);
    }

    int indexOf(const String &part, unsigned from = 0) const;
    int indexOf(char c, unsigned from = 0) const { return indexOf(String(c), from); }
    int lastIndexOf(const String &part, unsigned from = ~0U) const;
    int lastIndexOf(char c, unsigned from = ~0U) const { return lastIndexOf(String(c), from); }
    String substring(unsigned from, unsigned to = ~0U) const;

    void replace(const String &part, const String &with);
    void replace(char c, char with) { replace(String(c), String(with)); }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const;
    double toDouble() const;
    float toFloat() const { return (float)toDouble(); }

  private:
    char *buffer = nullptr;
    unsigned used = 0, room = 0;
};

inline String operator+(String left, const String &right)
{
    return left += right;
}

/* A number may stand on either side, but only of a real String: text + 1 stays a pointer. */
template <class T> struct NotString {
    typedef String Sum;
};
template <> struct NotString<String> {
};

template <class T, class = decltype(String(T()))>
typename NotString<T>::Sum operator+(const String &left, T right)
{
    return left + String(right);
}

template <class T, class = decltype(String(T()))>
typename NotString<T>::Sum operator+(T left, const String &right)
{
    return String(left) + right;
}

typedef String StringSumHelper;

#endif
