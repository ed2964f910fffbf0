/* Reads an AVR's memories from an ELF, Intel HEX or raw binary file. simavr's own readers trust
 * their input, and miss sections other than .text and .data. */
#ifndef EPDEMU_AVR_FIRMWARE_H
#define EPDEMU_AVR_FIRMWARE_H

#include "problem.h"

#include <stddef.h>
#include <stdint.h>

enum { FIRMWARE_FILE_LIMIT = 64 << 20, FLASH_LIMIT = 256 << 10, EEPROM_LIMIT = 8 << 10 };

typedef struct {
    uint8_t flash[FLASH_LIMIT], eeprom[EEPROM_LIMIT]; /* erased where the file is silent */
    size_t flash_size, eeprom_size;
    char mcu[32]; /* what it was built for, or "" */
} firmware;

/* False with "name: cause". */
bool firmware_parse(firmware *image, const char *name, const uint8_t *content, size_t size,
                    problem *why);

#endif
