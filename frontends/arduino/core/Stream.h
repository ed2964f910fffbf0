#ifndef Stream_h
#define Stream_h

#include "Print.h"

class Stream : public Print
{
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long ms) { _timeout = ms; }
    unsigned long getTimeout() const { return _timeout; }
    bool find(const char *target) { return findUntil(target, ""); }
    bool find(char target) { return find(String(target).c_str()); }
    bool findUntil(const char *target, const char *terminator);
    long parseInt() { return read_number(false).toInt(); }
    float parseFloat() { return read_number(true).toFloat(); }
    size_t readBytes(void *to, size_t count) { return read_until(-1, (char *)to, count); }
    size_t readBytesUntil(char end, void *to, size_t count)
    {
        return read_until((uint8_t)end, (char *)to, count);
    }
    String readString() { return read_text(-1); }
    String readStringUntil(char end) { return read_text((uint8_t)end); }

  protected:
    int timedPeek();
    int timedRead() { return timedPeek() < 0 ? -1 : read(); }
    unsigned long _timeout = 1000;

  private:
    size_t read_until(int end, char *to, size_t count);
    String read_text(int end);
    String read_number(bool with_point);
};

#endif
