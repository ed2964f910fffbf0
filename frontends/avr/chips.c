#include "chips.h"

#include "units.h"

#include <ctype.h>
#include <string.h>

#define WHOLE(port) port "0" port "1" port "2" port "3" port "4" port "5" port "6" port "7"
#define UNO_PINS WHOLE("D") "B0B1B2B3B4B5C0C1C2C3C4C5"
#define MEGA_PINS                                         \
    "E0E1E4E5G5E3H3H4H5H6B4B5B6B7J1J0H1H0D3D2D1D0" WHOLE( \
        "A") "C7C6C5C4C3C2C1C0D7G2G1G0L7L6L5L4L3L2L1L0B3B2B1B0" WHOLE("F") WHOLE("K")
#define LEONARDO_PINS "D2D3D1D0D4C6D7E6B4B5B6B7D6C7B3B1B2B0F7F6F5F4F1F0"
#define FORTY_PINS WHOLE("B") WHOLE("D") WHOLE("C") WHOLE("A") /* MightyCore's standard order */

/* The first match counts, so longer names come first. */
static const chip_family families[] = {
    {"atmega328 atmega168 atmega88 atmega48 ", "B5B3B4", UNO_PINS, 14, true},
    {"atmega2560 atmega1280 ", "B1B2B3", MEGA_PINS, 54, true},
    {"atmega32u4 ", "B1B2B3", LEONARDO_PINS, 18, true},
    {"atmega1284 atmega644 atmega324 atmega164 ", "B7B5B6", FORTY_PINS, 24, true},
    {"atmega1281 atmega128rf at90usb ", "B1B2B3", "", 0, true},
    {"atmega128 ", "B1B2B3", "", 0, false},
    {"atmega16 atmega32 ", "B7B5B6", FORTY_PINS, 24, false},
    {"atmega8 ", "B5B3B4", UNO_PINS, 14, false},
    {"attiny85 attiny45 attiny25 attiny13 ", "", "B0B1B2B3B4B5", 6, false},
};

const chip_family *chip_family_of(const char *mcu)
{
    static const chip_family unknown = {"", "", "", 0, false};
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        for (const char *name = families[i].names; *name; name += strcspn(name, " ") + 1) {
            if (strncmp(mcu, name, strcspn(name, " ")) == 0) {
                return &families[i];
            }
        }
    }
    return &unknown;
}

int chip_pin_at(const char *list, int index)
{
    if (index < 0 || (size_t)index >= strlen(list) / 2) {
        return NO_PIN;
    }
    return (list[2 * index] - 'A') * 8 + list[2 * index + 1] - '0';
}

int chip_pin_named(const chip_family *family, const char *name)
{
    bool by_port = toupper((unsigned char)name[0]) == 'P';
    name += by_port;
    int letter = toupper((unsigned char)name[0]);
    int64_t number;
    if (letter < 'A' || letter >= 'A' + PORTS || !parse_integer(name + 1, 0, 99, &number)) {
        return NO_PIN;
    }
    if (!by_port && (letter == 'A' || letter == 'D')) {
        return chip_pin_at(family->arduino_pins,
                           (int)number + (letter == 'A' ? family->first_analog : 0));
    }
    return number < 8 ? (letter - 'A') * 8 + (int)number : NO_PIN;
}

pin_name chip_pin_name(int pin)
{
    return (pin_name){{'P', (char)('A' + pin / 8), (char)('0' + pin % 8)}};
}
