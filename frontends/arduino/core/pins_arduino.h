/* The pin names of the board that --board chose. `epdemu sketch` defines F_CPU, PIN_SPI_SS,
 * PIN_SPI_MOSI, PIN_SPI_MISO, PIN_SPI_SCK, PIN_A0 and LED_BUILTIN. */
#ifndef Pins_Arduino_h
#define Pins_Arduino_h

#include <stdint.h>

#define NUM_DIGITAL_PINS 255
#define BUILTIN_LED LED_BUILTIN
#define PIN_A1 (PIN_A0 + 1)
#define PIN_A2 (PIN_A0 + 2)
#define PIN_A3 (PIN_A0 + 3)
#define PIN_A4 (PIN_A0 + 4)
#define PIN_A5 (PIN_A0 + 5)
#define PIN_A6 (PIN_A0 + 6)
#define PIN_A7 (PIN_A0 + 7)

static const uint8_t SS = PIN_SPI_SS, MOSI = PIN_SPI_MOSI, MISO = PIN_SPI_MISO, SCK = PIN_SPI_SCK;
static const uint8_t A0 = PIN_A0, A1 = PIN_A1, A2 = PIN_A2, A3 = PIN_A3, A4 = PIN_A4, A5 = PIN_A5,
                     A6 = PIN_A6, A7 = PIN_A7;

#if defined(ESP32)
static const uint8_t SDA = 21, SCL = 22;
#elif defined(ESP8266)
static const uint8_t SDA = 4, SCL = 5;
static const uint8_t D0 = 16, D1 = 5, D2 = 4, D3 = 0, D4 = 2, D5 = 14, D6 = 12, D7 = 13, D8 = 15;
#elif defined(ARDUINO_ARCH_RP2040)
static const uint8_t SDA = 4, SCL = 5;
#elif defined(ARDUINO_AVR_MEGA2560)
static const uint8_t SDA = 20, SCL = 21;
#else
static const uint8_t SDA = 18, SCL = 19;
#endif

#if !defined(ESP32) && !defined(ESP8266) && !defined(ARDUINO_ARCH_AVR)
enum { D0, D1, D2, D3, D4, D5, D6, D7, D8, D9, D10, D11, D12, D13 };
#endif

#endif
