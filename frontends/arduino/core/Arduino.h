/* The Arduino API on this computer, with the panel on its pins. Usable from C and C++. */
#ifndef Arduino_h
#define Arduino_h

/* glibc declares names that avr-libc leaves free, and that sketches use for their variables. */
#define y0 libm_y0
#define y1 libm_y1
#define yn libm_yn
#define j0 libm_j0
#define j1 libm_j1
#define jn libm_jn
#define gamma libm_gamma
#define index libc_index
#include <math.h>
#include <string.h>
#undef y0
#undef y1
#undef yn
#undef j0
#undef j1
#undef jn
#undef gamma
#undef index

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "binary.h"
#include "pgmspace.h"
#include "pins_arduino.h"

#define LOW 0
#define HIGH 1
#define CHANGE 2
#define FALLING 3
#define RISING 4

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4

#define EXTERNAL 0
#define DEFAULT 1
#define INTERNAL 3

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(x) ((x) * (x))
#define _min(a, b) ((a) < (b) ? (a) : (b))
#define _max(a, b) ((a) > (b) ? (a) : (b))

#define bit(n) (1UL << (n))
#define _BV(n) (1 << (n))
#define bitRead(value, n) (((value) >> (n)) & 1)
#define bitSet(value, n) ((value) |= 1UL << (n))
#define bitClear(value, n) ((value) &= ~(1UL << (n)))
#define bitToggle(value, n) ((value) ^= 1UL << (n))
#define bitWrite(value, n, level) ((level) ? bitSet(value, n) : bitClear(value, n))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(us) (clockCyclesPerMicrosecond() * (us))

#define NOT_A_PIN 0
#define NOT_A_PORT 0
#define NOT_AN_INTERRUPT (-1)
#define digitalPinToInterrupt(pin) (pin)

/* Drivers look their port registers up even when they go on to use SPI. Nothing is behind them. */
#define digitalPinToPort(pin) 0
#define digitalPinToBitMask(pin) (1UL << ((pin) % 32U))
#define portOutputRegister(port) epdemu_port_register()
#define portInputRegister(port) epdemu_port_register()
#define portModeRegister(port) epdemu_port_register()

typedef bool boolean;
typedef uint8_t byte;
typedef uint16_t word;
typedef uint8_t pin_size_t;
typedef int PinMode;
typedef int PinStatus;
typedef enum { LSBFIRST, MSBFIRST } BitOrder;

#ifdef __cplusplus
extern "C" {
#endif

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);
volatile uint32_t *epdemu_port_register(void);

int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void analogReference(uint8_t source);
void analogReadResolution(int bits);
void analogWriteResolution(int bits);

void attachInterrupt(uint8_t pin, void (*handler)(void), int mode);
void detachInterrupt(uint8_t pin);
void interrupts(void);
void noInterrupts(void);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned int us);
void yield(void);

char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);
char *strupr(char *text);
char *strlwr(char *text);

#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 38
size_t strlcpy(char *to, const char *from, size_t capacity);
size_t strlcat(char *to, const char *from, size_t capacity);
#define EPDEMU_OWN_STRLCPY
#endif

#ifdef __cplusplus
}

void setup();
void loop();

long random(long limit);
long random(long from, long limit);
void randomSeed(unsigned long seed);
long map(long value, long from_low, long from_high, long to_low, long to_high);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us = 1000000);
void tone(uint8_t pin, unsigned int hz, unsigned long ms = 0);
void noTone(uint8_t pin);

/* Templates take mixed types as the AVR macros do, and leave the standard library usable. */
template <class A, class B> constexpr auto min(A a, B b) -> decltype(a + b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(A a, B b) -> decltype(a + b)
{
    return a < b ? b : a;
}

constexpr unsigned abs(unsigned value)
{
    return value;
}

constexpr unsigned long abs(unsigned long value)
{
    return value;
}

constexpr uint16_t makeWord(uint16_t value)
{
    return value;
}

constexpr uint16_t makeWord(uint8_t high, uint8_t low)
{
    return high << 8 | low;
}
#define word(...) makeWord(__VA_ARGS__)

#include "HardwareSerial.h"
#include "WCharacter.h"
#include "WString.h"
#else
#define min(a, b) _min(a, b)
#define max(a, b) _max(a, b)
#endif

#define sei() interrupts()
#define cli() noInterrupts()

#if defined(ESP32) || defined(ESP8266)
#include "Esp.h"
#endif

#endif
