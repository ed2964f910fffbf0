#include "runtime.h"

#include <SPI.h>
#include <Wire.h>

using namespace epdemu_core;

/* Weak, as sketches for boards with one unit make their own second. */
__attribute__((weak)) SPIClass SPI, SPI1;
__attribute__((weak)) TwoWire Wire, Wire1;

bool SPIClass::begin(int, int, int, int ss)
{
    begun = true;
    if (ss >= 0) {
        select_pin = ss;
    }
#ifdef ARDUINO_ARCH_AVR
    /* The AVR library makes SS an output, and drivers count on it. */
    if (!drives_low(SS)) {
        digitalWrite(SS, HIGH);
    }
    pinMode(SS, OUTPUT);
#endif
    /* The unit takes the clock line over, so that a pin left high makes no edge later. */
    touch_panel();
    link_set_pin(EPDEMU_PIN_SCK, settings._dataMode >= SPI_MODE2);
    return true;
}

void SPIClass::setHwCs(bool on)
{
    drives_select = on;
    if (on) {
        digitalWrite(select_pin, HIGH);
        pinMode(select_pin, OUTPUT);
    }
}

static bool ask_memory(const uint8_t *tx, uint8_t *rx, size_t count)
{
    int answer = -1;
    for (size_t i = 0; i < count; i++) {
        answer = spi_memory_exchange(&frame_memory, tx[i]);
        rx[i] = answer;
    }
    return answer >= 0;
}

/* MISO has the memory chip's answer if there is one, else the panel's one data line. */
void SPIClass::transfer(const void *tx, void *rx, size_t count)
{
    enum { PIECE = 256 };
    if (!begun) {
        begun = true;
        tell("the sketch uses SPI without calling SPI.begin(), which hangs on most boards");
    }
    if (drives_select) {
        digitalWrite(select_pin, LOW);
    }
    const link_spi format = {max(settings._clock, 1U), (uint8_t)(settings._dataMode % 4), 8,
                             settings._bitOrder == LSBFIRST};
    for (size_t done = 0; done < count; done += PIECE) {
        size_t size = min(count - done, (size_t)PIECE);
        uint8_t sent[PIECE], from_panel[PIECE], from_memory[PIECE];
        if (tx != nullptr) {
            memcpy(sent, (const uint8_t *)tx + done, size);
        } else {
            memset(sent, 0xff, size);
        }
        bool memory_answers = ask_memory(sent, from_memory, size);
        pin_use_transfer(&usage, memory_answers ? 0 : size);
        touch_panel();
        link_transfer(&format, sent, rx != nullptr ? from_panel : nullptr, size);
        if (rx != nullptr) {
            memcpy((uint8_t *)rx + done, memory_answers ? from_memory : from_panel, size);
        }
    }
    if (drives_select) {
        digitalWrite(select_pin, HIGH);
    }
    serve_interrupt();
}

uint32_t SPIClass::transfer_number(uint32_t value, int size)
{
    uint8_t bytes[4];
    auto shift = [&](int i) { return 8 * (settings._bitOrder == LSBFIRST ? i : size - 1 - i); };
    for (int i = 0; i < size; i++) {
        bytes[i] = value >> shift(i);
    }
    transfer(bytes, size);
    value = 0;
    for (int i = 0; i < size; i++) {
        value |= (uint32_t)bytes[i] << shift(i);
    }
    return value;
}

void SPIClass::writePattern(const uint8_t *tx, uint8_t count, uint32_t repeats)
{
    for (uint32_t i = 0; i < repeats; i++) {
        writeBytes(tx, count);
    }
}

void SPIClass::writePixels(const void *pixels, uint32_t size)
{
    for (uint32_t i = 0; i < size / 2; i++) {
        write16(((const uint16_t *)pixels)[i]);
    }
}
