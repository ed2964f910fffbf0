/* 4 KiB that are blank at the start of a run, and outlast deep sleep and restarts. */
#ifndef EEPROM_h
#define EEPROM_h

#include "Arduino.h"

class EEPROMClass
{
  public:
    enum { SIZE = 4096 };

    uint8_t &operator[](int address);
    bool begin(size_t = 0) { return true; }
    bool commit() { return true; }
    void end() {}
    uint16_t length() { return SIZE; }
    uint8_t read(int address) { return (*this)[address]; }
    void write(int address, uint8_t value) { (*this)[address] = value; }
    void update(int address, uint8_t value) { write(address, value); }

    template <class T> T &get(int address, T &value)
    {
        for (size_t i = 0; i < sizeof(T); i++) {
            ((uint8_t *)&value)[i] = read(address + i);
        }
        return value;
    }

    template <class T> const T &put(int address, const T &value)
    {
        for (size_t i = 0; i < sizeof(T); i++) {
            write(address + i, ((const uint8_t *)&value)[i]);
        }
        return value;
    }
};

extern EEPROMClass EEPROM;

#endif
