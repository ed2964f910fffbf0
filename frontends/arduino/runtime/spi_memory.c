#include "spi_memory.h"

enum { WRITE_STATUS = 0x01, WRITE = 0x02, READ = 0x03, READ_STATUS = 0x05 };
enum { MODE_BITS = 0xc0, SEQUENTIAL = 0x40, HEADER_BYTES = 3, SILENT = 0xff };

void spi_memory_select(spi_memory *chip, int pin, bool level)
{
    bool own = pin == chip->pin;
    if (level) {
        chip->selected = chip->selected && !own;
    } else if (own ? !chip->selected : !chip->fitted) {
        chip->pin = pin;
        chip->selected = true;
        chip->position = 0;
    }
}

static uint8_t answer(spi_memory *chip, uint8_t byte)
{
    int position = chip->position;
    chip->position += position < HEADER_BYTES;
    if (position == 0) {
        chip->instruction = byte;
    } else if (chip->instruction == WRITE_STATUS && position == 1) {
        chip->status = byte;
        chip->fitted = chip->fitted || (byte & MODE_BITS) == SEQUENTIAL;
    } else if (chip->instruction == READ_STATUS) {
        return chip->status;
    } else if (position < HEADER_BYTES) {
        chip->address = (uint16_t)(chip->address << 8 | byte);
    } else if (chip->instruction == WRITE) {
        chip->bytes[chip->address++] = byte;
    } else if (chip->instruction == READ) {
        return chip->bytes[chip->address++];
    }
    return SILENT;
}

int spi_memory_exchange(spi_memory *chip, uint8_t byte)
{
    if (!chip->selected) {
        return -1;
    }
    uint8_t reply = answer(chip, byte);
    return chip->fitted ? reply : -1;
}
