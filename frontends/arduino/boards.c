#include "boards.h"

#include "console.h"
#include "units.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *name;
    const char *macros;
    int mhz;
    int ss, mosi, miso, sck, a0, led;
} board;

/* __AVR__ and __arm__ are left out: libraries take them as leave to use assembly and registers. */
static const board boards[] = {
    {"uno", "-DAVR -DARDUINO_ARCH_AVR -DARDUINO_AVR_UNO", 16, 10, 11, 12, 13, 14, 13},
    {"mega", "-DAVR -DARDUINO_ARCH_AVR -DARDUINO_AVR_MEGA2560", 16, 53, 51, 50, 52, 54, 13},
    {"esp32", "-DESP32 -DARDUINO_ARCH_ESP32 -DARDUINO_ESP32_DEV", 240, 5, 23, 19, 18, 36, 2},
    {"esp8266", "-DESP8266 -DARDUINO_ARCH_ESP8266", 80, 15, 13, 12, 14, 17, 2},
    {"pico", "-DARDUINO_ARCH_RP2040 -DARDUINO_RASPBERRY_PI_PICO", 125, 17, 19, 16, 18, 26, 25},
    {"none", "", 16, 10, 11, 12, 13, 14, 13},
};
enum { BOARDS = sizeof boards / sizeof *boards, LAST_PIN = 254 };

static const board *chosen;

static int pin_by_name(const char *name)
{
    static const int esp8266_pins[] = {16, 5, 4, 0, 2, 14, 12, 13, 15};
    int64_t number;
    int kind = toupper((unsigned char)name[0]);
    if (strcasecmp(name, "SS") == 0) {
        return chosen->ss;
    }
    if (!kind || !parse_integer(name + 1, 0, LAST_PIN, &number)) {
        return -1;
    }
    if (kind == 'D' && strcmp(chosen->name, "esp8266") == 0) {
        return number <= 8 ? esp8266_pins[number] : -1;
    }
    return kind == 'D' ? (int)number : kind == 'A' && number < 8 ? chosen->a0 + (int)number : -1;
}

static bool choose(const char *name)
{
    const char *known = boards[0].name;
    for (int i = 0; i < BOARDS; i++) {
        chosen = &boards[i];
        if (!name || strcasecmp(name, chosen->name) == 0) {
            return true;
        }
        known = i > 0 ? text_format("%s, %s", known, chosen->name) : known;
    }
    complain("--board: \"%s\" is not one of %s", name, known);
    return false;
}

/* A default gives way to a role that the user has put on the same pin. */
static bool wire_pins(const options *opts, pin_numbers *pins)
{
    *pins = (pin_numbers){.cs = 10, .dc = 9, .rst = 8, .busy = 7, .bs = -1, .fcs = -1, .pwr = -1};
    enum { NOT_GIVEN = -2 };
    pins->sck = pins->sda = NOT_GIVEN;
    if (!options_pins(opts, pins, pin_by_name)) {
        return false;
    }
    const int taken[] = {pins->cs,  pins->dc,  pins->rst, pins->busy, pins->bs,
                         pins->fcs, pins->pwr, pins->sck, pins->sda};
    int sck = chosen->sck;
    int sda = chosen->mosi;
    for (size_t i = 0; i < sizeof taken / sizeof *taken; i++) {
        if (taken[i] > LAST_PIN) {
            complain("--pins: a sketch's pins go up to %d, not %d", LAST_PIN, taken[i]);
            return false;
        }
        sck = taken[i] == sck ? -1 : sck;
        sda = taken[i] == sda ? -1 : sda;
    }
    pins->sck = pins->sck == NOT_GIVEN ? sck : pins->sck;
    pins->sda = pins->sda == NOT_GIVEN ? sda : pins->sda;
    return true;
}

bool board_configure(const options *opts, text_list *flags, text_list *defines, pin_numbers *pins)
{
    if (!choose(opts->board) || !wire_pins(opts, pins)) {
        return false;
    }
    list_add_words(flags, text_format("-DARDUINO=10819 -DEPDEMU_SKETCH %s -DF_CPU=%d000000L "
                                      "-DPIN_SPI_SS=%d -DPIN_SPI_MOSI=%d -DPIN_SPI_MISO=%d "
                                      "-DPIN_SPI_SCK=%d -DPIN_A0=%d -DLED_BUILTIN=%d",
                                      chosen->macros, chosen->mhz, chosen->ss, chosen->mosi,
                                      chosen->miso, chosen->sck, chosen->a0, chosen->led));
    for (int i = 0; i < opts->defines.count; i++) {
        const char *macro = opts->defines.items[i];
        if (!isalpha((unsigned char)macro[0]) && macro[0] != '_') {
            complain("--define: \"%s\" is not NAME or NAME=VALUE", macro);
            return false;
        }
        list_add(defines, text_format("-D%s", macro));
    }
    return true;
}
