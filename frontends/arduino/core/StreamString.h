#ifndef EPDEMU_STREAM_STRING_H
#define EPDEMU_STREAM_STRING_H

#include "Arduino.h"

class StreamString : public Stream, public String
{
  public:
    size_t write(uint8_t byte) override { return concat((char)byte); }
    using Print::write;
    int available() override { return length(); }
    int peek() override { return isEmpty() ? -1 : (uint8_t)charAt(0); }
    int read() override
    {
        int byte = peek();
        remove(0, 1);
        return byte;
    }
};

#endif
