/* Serial is standard input and output. The other ports lead nowhere. */
#ifndef HardwareSerial_h
#define HardwareSerial_h

#include "Stream.h"

enum { SERIAL_7E1, SERIAL_8N1, SERIAL_8N2, SERIAL_8E1, SERIAL_8O1 };

class HardwareSerial : public Stream
{
  public:
    constexpr explicit HardwareSerial(int port) : connected(port == 0) {}
    void begin(unsigned long baud = 115200, int framing = SERIAL_8N1, int rx = -1, int tx = -1);
    void end() { flush(); }
    void setDebugOutput(bool) {}
    operator bool() const { return true; }

    int available() override;
    int peek() override;
    int read() override;
    int availableForWrite() override;
    void flush() override;
    size_t write(uint8_t byte) override;
    size_t write(int n) { return write((uint8_t)n); }
    size_t write(unsigned n) { return write((uint8_t)n); }
    size_t write(long n) { return write((uint8_t)n); }
    size_t write(unsigned long n) { return write((uint8_t)n); }
    using Print::write;

  private:
    bool connected;
    int64_t byte_ns = 0; /* no time passes until begin() gives a baud rate */
    int64_t sent_at = 0; /* when the last queued byte will have left */
};

extern HardwareSerial Serial, Serial1, Serial2, Serial3;
#define SerialUSB Serial

#endif
