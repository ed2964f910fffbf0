/* The UC8159's waveform flash: a 25-series SPI NOR of 1 Mbit. The part is unknown, so its
 * identity and times are assumed, after a common one. */
#ifndef EPDEMU_FLASH_H
#define EPDEMU_FLASH_H

#include "chip_model.h"

enum { FLASH_PAGE = 256 };

typedef enum { FLASH_HEARD, FLASH_WAS_ASLEEP, FLASH_WAS_BUSY, FLASH_WAS_LOCKED } flash_outcome;

typedef struct {
    bool asleep, write_enabled;
    int64_t busy_until_ns;
    /* The transaction under way. */
    uint8_t opcode;
    flash_outcome outcome;
    uint32_t count; /* bytes so far; stops at the first data byte but one */
    uint32_t address;
    uint8_t page[FLASH_PAGE];
} nor_flash;

/* The byte that the flash shifts out next, or -1 if its output is off. */
int flash_output(const nor_flash *flash, const uint8_t *memory, int64_t now);

void flash_input(nor_flash *flash, uint8_t byte, int64_t now);

/* Select rises. Programs and erases take place now, and only after a whole number of bytes. */
flash_outcome flash_deselect(nor_flash *flash, uint8_t *memory, bool whole_bytes, int64_t now);

/* "read", "sector erase"... or NULL for an opcode that it does not have. */
const char *flash_opcode_name(uint8_t opcode);

#endif
