/* epdemu-avr: what `epdemu avr` runs, with the same arguments. */
#include "console.h"
#include "files.h"
#include "firmware.h"
#include "machine.h"
#include "nearest.h"

#include <avr_eeprom.h>

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_HZ = 16000000, LOWEST_HZ = 1000, HIGHEST_HZ = 100000000 };
enum { SUPPLY_MILLIVOLTS = 3300 };

/* simavr reports an access outside its memories, and then makes it. */
enum { DATA_SPACE = 1 << 16, CODE_SPACE = (1 << 24) + 16 };

/* A pin that was given by name, to tell it from an Arduino number. */
enum { NAMED = 1 << 16 };

extern avr_kind_t *avr_kind[];

static firmware image;
static machine board;

static avr_kind_t *find_kind(const char *name)
{
    nearest search = {.typed = name};
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < sizeof(*kind)->names / sizeof(char *) && (*kind)->names[i]; i++) {
            if (strcasecmp((*kind)->names[i], name) == 0) {
                return *kind;
            }
            nearest_offer(&search, (*kind)->names[i]);
        }
    }
    complain("simavr has no \"%s\"%s%s. `simavr --list-cores` lists what --mcu takes", name,
             search.best ? "; the nearest is " : "", search.best ? search.best : "");
    return NULL;
}

/* simavr remarks on some AVRs on standard output, which is the firmware's. */
static void start_quietly(avr_t *avr)
{
    int output = dup(STDOUT_FILENO);
    int nowhere = open("/dev/null", O_WRONLY);
    if (output >= 0 && nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
    }
    avr_init(avr);
    fflush(stdout);
    if (output >= 0 && nowhere >= 0) {
        dup2(output, STDOUT_FILENO);
        close(output);
        close(nowhere);
    }
}

static bool load_memories(avr_t *avr, const char *path)
{
    static uint8_t data[DATA_SPACE];
    static uint8_t code[CODE_SPACE];
    if (image.flash_size > avr->flashend + 1U || image.eeprom_size > avr->e2end + 1U) {
        bool flash = image.flash_size > avr->flashend + 1U;
        complain("%s: it needs %zu bytes of %s, and the %s has %u. Name its AVR with --mcu", path,
                 flash ? image.flash_size : image.eeprom_size, flash ? "flash" : "EEPROM",
                 avr->mmcu, (flash ? avr->flashend : avr->e2end) + 1U);
        return false;
    }
    memcpy(data, avr->data, avr->ramend + 1U);
    memcpy(code, image.flash, avr->flashend < FLASH_LIMIT ? avr->flashend + 1U : FLASH_LIMIT);
    free(avr->data);
    free(avr->flash);
    avr->data = data;
    avr->flash = code;
    if (image.eeprom_size > 0) {
        avr_eeprom_desc_t contents = {image.eeprom, 0, (uint32_t)image.eeprom_size};
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &contents);
    }
    return true;
}

static bool make_avr(const options *opts, const char *path)
{
    double hz = opts->freq_hz > 0 ? opts->freq_hz : DEFAULT_HZ;
    if (hz < LOWEST_HZ || hz > HIGHEST_HZ) {
        complain("--freq must be from 1kHz to 100MHz");
        return false;
    }
    const char *name = opts->mcu ? opts->mcu : *image.mcu ? image.mcu : "atmega328p";
    avr_kind_t *kind = find_kind(name);
    if (!kind) {
        return false;
    }
    if (strcmp(kind->names[0], "atmega16m1") == 0) {
        complain("simavr cannot start the atmega16m1");
        return false;
    }
    if (opts->mcu && *image.mcu && strcasecmp(opts->mcu, image.mcu) != 0) {
        complain("%s was built for the %s, not the %s", path, image.mcu, opts->mcu);
    }
    avr_t *avr = board.avr = kind->make();
    start_quietly(avr);
    avr->mmcu = name;
    avr->frequency = (uint32_t)(hz + 0.5);
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MILLIVOLTS;
    board.family = chip_family_of(kind->names[0]);
    for (avr_io_t *unit = NULL; (unit = machine_unit(&board, "port", unit)) != NULL;) {
        int index = ((avr_ioport_t *)unit)->name - 'A';
        if (index >= 0 && index < PORTS) {
            board.ports[index].unit = (avr_ioport_t *)unit;
        }
    }
    return load_memories(avr, path);
}

static int pin_by_name(const char *name)
{
    int pin = chip_pin_named(board.family, name);
    return pin == NO_PIN ? -1 : NAMED + pin;
}

/* Turns an Arduino number or a name into a pin, and marks it as wired. */
static bool wire(int *pin, const char *role)
{
    int given = *pin;
    if (given < 0) {
        *pin = NO_PIN;
        return true;
    }
    *pin = given >= NAMED ? given - NAMED : chip_pin_at(board.family->arduino_pins, given);
    if (*pin == NO_PIN || *pin >= PORTS * 8) {
        complain("the %s has no Arduino pin %d. Name the pins by port, as in --pins %s=PB2",
                 board.avr->mmcu, given, role);
        return false;
    }
    port *side = &board.ports[*pin / 8];
    if (!side->unit || (side->wired >> *pin % 8 & 1)) {
        complain("--pins: %s=%s: %s", role, chip_pin_name(*pin).text,
                 side->unit ? "another role has that pin" : "this AVR has no such port");
        return false;
    }
    side->wired |= 1U << *pin % 8;
    return true;
}

/* SCK and SDA are on the SPI unit's pins, unless those have been given other roles. */
static bool wire_bus(int *pin, int unit_pin, const char *role)
{
    if (*pin < NO_PIN) {
        bool free = unit_pin != NO_PIN && !(board.ports[unit_pin / 8].wired >> unit_pin % 8 & 1);
        *pin = free ? NAMED + unit_pin : NO_PIN;
    }
    return wire(pin, role);
}

static bool wire_pins(const options *opts)
{
    enum { NOT_GIVEN = -2 };
    pin_numbers *pins = &board.pins;
    *pins = (pin_numbers){.cs = 10, .dc = 9, .rst = 8, .busy = 7, .bs = -1, .fcs = -1, .pwr = -1};
    pins->sck = pins->sda = NOT_GIVEN;
    board.spi.sck = chip_pin_at(board.family->spi_pins, 0);
    board.spi.mosi = chip_pin_at(board.family->spi_pins, 1);
    board.spi.miso = chip_pin_at(board.family->spi_pins, 2);
    return options_pins(opts, pins, pin_by_name) && wire(&pins->cs, "cs") &&
           wire(&pins->dc, "dc") && wire(&pins->rst, "rst") && wire(&pins->busy, "busy") &&
           wire(&pins->bs, "bs") && wire(&pins->fcs, "fcs") && wire(&pins->pwr, "pwr") &&
           wire_bus(&pins->sck, board.spi.sck, "sck") &&
           wire_bus(&pins->sda, board.spi.mosi, "sda");
}

static int run(const options *opts)
{
    const char *path = opts->operands[0];
    problem why;
    size_t size;
    uint8_t *content = file_read(path, FIRMWARE_FILE_LIMIT, &size, &why);
    bool read = content && firmware_parse(&image, path, content, size, &why);
    free(content);
    if (!read) {
        complain_at(why.text);
        return STATUS_BAD_INPUT;
    }
    if (!make_avr(opts, path) || !wire_pins(opts) || !(board.run = session_open(opts, NULL))) {
        return STATUS_BAD_INPUT;
    }
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    board.panel = session_panel(board.run);
    board.start_ns = epdemu_now(board.panel);
    board.live = opts->window || opts->until_ns != EPDEMU_NEVER;
    return session_close(board.run, machine_run(&board));
}

int main(int argc, char **argv)
{
    options opts;
    int status = STATUS_BAD_INPUT;
    if (argc < 2 || strcmp(argv[1], "avr") != 0) {
        complain("this program is a part of `epdemu avr`");
        return status;
    }
    if (options_parse(&opts, OPTIONS_SESSION | OPTIONS_PINS | OPTIONS_AVR, argc, argv) &&
        opts.operand_count == 1) {
        status = run(&opts);
    }
    options_free(&opts);
    return status;
}
