#ifndef Print_h
#define Print_h

#include "Printable.h"
#include "WString.h"

#include <stdarg.h>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print
{
  public:
    virtual size_t write(uint8_t byte) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    size_t write(const char *text, size_t count) { return write((const uint8_t *)text, count); }
    size_t write(const char *text);
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}
    int getWriteError() const { return write_error; }
    void clearWriteError() { write_error = 0; }

    size_t print(const char *text) { return write(text); }
    size_t print(const __FlashStringHelper *text) { return write((const char *)text); }
    size_t print(const String &text) { return write(text.c_str(), text.length()); }
    size_t print(const Printable &thing) { return thing.printTo(*this); }
    size_t print(char c) { return write((uint8_t)c); }
    size_t print(unsigned char n, int base = DEC) { return print((unsigned long)n, base); }
    size_t print(int n, int base = DEC) { return print((long)n, base); }
    size_t print(unsigned n, int base = DEC) { return print((unsigned long)n, base); }
    size_t print(long n, int base = DEC);
    size_t print(unsigned long n, int base = DEC);
    size_t print(long long n, int base = DEC) { return print((long)n, base); }
    size_t print(unsigned long long n, int base = DEC) { return print((unsigned long)n, base); }
    size_t print(double n, int decimals = 2);

    size_t println() { return write("\r\n"); }
    size_t println(const char *text) { return end_line(print(text)); }
    size_t println(const __FlashStringHelper *text) { return end_line(print(text)); }
    size_t println(const String &text) { return end_line(print(text)); }
    size_t println(const Printable &thing) { return end_line(print(thing)); }
    size_t println(char c) { return end_line(print(c)); }
    size_t println(unsigned char n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(int n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(unsigned n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(long n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(unsigned long n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(long long n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(unsigned long long n, int base = DEC) { return end_line(print(n, base)); }
    size_t println(double n, int decimals = 2) { return end_line(print(n, decimals)); }

    size_t printf(const char *format, ...);
    size_t vprintf(const char *format, va_list arguments);

  protected:
    void setWriteError(int error = 1) { write_error = error; }

  private:
    size_t end_line(size_t count) { return count + println(); }
    int write_error = 0;
};

#endif
