/* Digital and analog pins, and the interrupt on BUSY. */
#include "runtime.h"

namespace epdemu_core
{
namespace
{

struct Pin {
    uint8_t mode;
    bool latch;
} pins[256];

/* The modules pull these up, and a host lets go of SDA by leaving it high. */
const unsigned HIGH_WHEN_LET_GO = EPDEMU_PIN_CS | EPDEMU_PIN_RST | EPDEMU_PIN_FCS | EPDEMU_PIN_SDA;

struct {
    void (*handler)();
    int mode;
    bool masked, running, pending;
    bool level;
    unsigned long served;
} busy_interrupt;

bool is_output(const Pin &pin)
{
    return pin.mode == OUTPUT || (pin.mode == OUTPUT_OPEN_DRAIN && !pin.latch);
}

/* As on an AVR, writing HIGH to an input turns its pull-up on. */
bool idle_level(const Pin &pin)
{
    return is_output(pin) ? pin.latch : pin.mode != INPUT_PULLDOWN && pin.latch;
}

void drive(uint8_t number)
{
    const Pin &pin = pins[number];
    unsigned role = link_pin_role(number);
    if (role == 0 || role == EPDEMU_PIN_BUSY) {
        spi_memory_select(&frame_memory, number, !drives_low(number));
        glance();
        return;
    }
    touch_panel();
    link_set_pin(role, idle_level(pin) || (!is_output(pin) && (role & HIGH_WHEN_LET_GO) != 0));
    serve_interrupt();
}

void run_handler()
{
    if (busy_interrupt.pending && !busy_interrupt.masked && !busy_interrupt.running) {
        busy_interrupt.pending = false;
        busy_interrupt.running = true;
        busy_interrupt.served++;
        busy_interrupt.handler();
        busy_interrupt.running = false;
    }
}

} // namespace

bool drives_low(int pin)
{
    return is_output(pins[pin]) && !pins[pin].latch;
}

bool interrupt_possible()
{
    return busy_interrupt.handler != nullptr && busy_may_change();
}

void serve_interrupt()
{
    if (busy_interrupt.handler == nullptr) {
        return;
    }
    bool level = peek_busy();
    if (level != busy_interrupt.level) {
        busy_interrupt.level = level;
        int mode = busy_interrupt.mode;
        if (mode == CHANGE || level == (mode == RISING || mode == HIGH)) {
            busy_interrupt.pending = true;
        }
    }
    run_handler();
}

bool await_interrupt()
{
    unsigned long served_before = busy_interrupt.served;
    while (interrupt_possible() && busy_interrupt.served == served_before) {
        pass(busy_step());
    }
    return busy_interrupt.served != served_before;
}

} // namespace epdemu_core

using namespace epdemu_core;

void pinMode(uint8_t pin, uint8_t mode)
{
    pins[pin].mode = mode;
    if (mode != OUTPUT && mode != OUTPUT_OPEN_DRAIN) {
        pins[pin].latch = mode == INPUT_PULLUP;
        pin_use_write(&usage, pin, pins[pin].latch);
    } else {
        pin_use_output(&usage, pin);
    }
    drive(pin);
}

LEAVES_ZERO void digitalWrite(uint8_t pin, uint8_t level)
{
    pins[pin].latch = level != LOW;
    pin_use_write(&usage, pin, level != LOW);
    drive(pin);
}

int digitalRead(uint8_t pin)
{
    unsigned role = link_pin_role(pin);
    if (role == 0 && pin == MISO) {
        role = EPDEMU_PIN_SDA;
    }
    if (!is_output(pins[pin])) {
        note_read(pin);
    }
    if (role == 0 || is_output(pins[pin])) {
        glance();
        return idle_level(pins[pin]);
    }
    touch_panel();
    bool level = link_read_pin(role);
    serve_interrupt();
    return level;
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value)
{
    for (int i = 0; i < 8; i++) {
        digitalWrite(data_pin, bitRead(value, order == LSBFIRST ? i : 7 - i));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order)
{
    uint8_t value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) << (order == LSBFIRST ? i : 7 - i);
        digitalWrite(clock_pin, LOW);
    }
    return value;
}

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us)
{
    unsigned long called = micros(), began = called;
    /* A pulse under way, the gap after it, then the pulse to be timed. */
    for (int stage = 0; stage < 3; stage++) {
        began = micros();
        while ((digitalRead(pin) == level) == (stage != 1)) {
            if (micros() - called >= timeout_us) {
                return 0;
            }
        }
    }
    return micros() - began;
}

volatile uint32_t *epdemu_port_register()
{
    static volatile uint32_t nothing;
    return &nothing;
}

void attachInterrupt(uint8_t pin, void (*handler)(), int mode)
{
    if (link_pin_role(pin) == EPDEMU_PIN_BUSY) {
        note_read(pin);
        busy_interrupt.level = peek_busy();
        busy_interrupt.handler = handler;
        busy_interrupt.mode = mode;
        busy_interrupt.pending = false;
    }
}

void detachInterrupt(uint8_t pin)
{
    attachInterrupt(pin, nullptr, CHANGE);
}

void interrupts()
{
    busy_interrupt.masked = false;
    run_handler();
}

void noInterrupts()
{
    busy_interrupt.masked = true;
}

int analogRead(uint8_t)
{
    enum { CONVERSION_US = 112 }; /* of an Uno */
    delayMicroseconds(CONVERSION_US);
    return 0;
}

void analogWrite(uint8_t pin, int value)
{
    pinMode(pin, OUTPUT);
    digitalWrite(pin, value >= 128);
}

void analogReference(uint8_t) {}
void analogReadResolution(int) {}
void analogWriteResolution(int) {}
void tone(uint8_t, unsigned int, unsigned long) {}
void noTone(uint8_t) {}
