/* Every SPI unit leads to the panel's SCK and SDA, whichever pins it is given. */
#ifndef _SPI_H_INCLUDED
#define _SPI_H_INCLUDED

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1

#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3

#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST

/* These divide 16 MHz on every board. */
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

#ifdef ESP32
#define FSPI 1
#define HSPI 2
#define VSPI 3
#endif

class SPISettings
{
  public:
    constexpr SPISettings(uint32_t hz = 4000000, uint8_t order = MSBFIRST, uint8_t mode = SPI_MODE0)
        : _clock(hz), _bitOrder(order), _dataMode(mode)
    {
    }

    uint32_t _clock;
    uint8_t _bitOrder, _dataMode;
};

class SPIClass
{
  public:
    constexpr SPIClass(int /* unit */ = 0) {}

    bool begin(int sck = -1, int miso = -1, int mosi = -1, int ss = -1);
    void end() { begun = false; }
    void beginTransaction(SPISettings wanted) { settings = wanted; }
    void endTransaction() {}
    void setBitOrder(uint8_t order) { settings._bitOrder = order; }
    void setDataMode(uint8_t mode) { settings._dataMode = mode; }
    void setFrequency(uint32_t hz) { settings._clock = hz; }
    void setClockDivider(uint32_t by) { settings._clock = 16000000 / max(by, 1U); }
    void setHwCs(bool on);
    void usingInterrupt(int) {}
    void notUsingInterrupt(int) {}
    bool pins(int, int, int, int) { return true; }
    bool setRX(int) { return true; }
    bool setTX(int) { return true; }
    bool setSCK(int) { return true; }
    bool setCS(int pin) { return (select_pin = pin) >= 0; }
    void setMISO(int) {}
    void setMOSI(int) {}
    void setSCLK(int) {}

    uint8_t transfer(uint8_t value) { return transfer_number(value, 1); }
    uint16_t transfer16(uint16_t value) { return transfer_number(value, 2); }
    uint32_t transfer32(uint32_t value) { return transfer_number(value, 4); }
    void transfer(void *bytes, size_t count) { transfer(bytes, bytes, count); }
    void transfer(const void *tx, void *rx, size_t count);
    void transferBytes(const uint8_t *tx, uint8_t *rx, uint32_t count) { transfer(tx, rx, count); }
    void write(uint8_t value) { transfer(value); }
    void write16(uint16_t value) { transfer16(value); }
    void write32(uint32_t value) { transfer32(value); }
    void writeBytes(const uint8_t *tx, uint32_t count) { transfer(tx, nullptr, count); }
    void writePattern(const uint8_t *tx, uint8_t count, uint32_t repeats);
    void writePixels(const void *pixels, uint32_t size);

  private:
    uint32_t transfer_number(uint32_t value, int size);

    SPISettings settings;
    int select_pin = PIN_SPI_SS;
    bool begun = false, drives_select = false;
};

extern SPIClass SPI, SPI1;

#ifdef ARDUINO_ARCH_RP2040
enum PicoSpiUnit { spi0, spi1 };

class SPIClassRP2040 : public SPIClass
{
  public:
    SPIClassRP2040(PicoSpiUnit, int /* rx */, int cs, int /* sck */, int /* tx */) { setCS(cs); }
};
#endif

#endif
