/* An I2C bus with nothing on it: no address is acknowledged. */
#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

#define BUFFER_LENGTH 32
#define I2C_BUFFER_LENGTH 128
#define WIRE_HAS_END 1

class TwoWire : public Stream
{
  public:
    constexpr TwoWire(int /* unit */ = 0) {}

    bool begin(int = 0, int = 0, uint32_t = 0) { return true; }
    void end() {}
    void setClock(uint32_t) {}
    void setWireTimeout(uint32_t = 0, bool = false) {}
    bool setPins(int, int) { return true; }
    bool setSDA(int) { return true; }
    bool setSCL(int) { return true; }
    void onReceive(void (*)(int)) {}
    void onRequest(void (*)()) {}

    void beginTransmission(int) {}
    uint8_t endTransmission(bool = true) { return call_address(); }
    uint8_t requestFrom(int, int, int = 1)
    {
        call_address();
        return 0;
    }

    size_t write(uint8_t) override { return 1; }
    size_t write(int) { return 1; }
    size_t write(unsigned) { return 1; }
    size_t write(long) { return 1; }
    size_t write(unsigned long) { return 1; }
    using Print::write;
    int available() override { return 0; }
    int read() override { return -1; }
    int peek() override { return -1; }

  private:
    static uint8_t call_address()
    {
        enum { ADDRESS_US = 100, NOT_ACKNOWLEDGED = 2 };
        delayMicroseconds(ADDRESS_US);
        return NOT_ACKNOWLEDGED;
    }
};

extern TwoWire Wire, Wire1;

#endif
