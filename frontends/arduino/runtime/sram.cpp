/* The 23K256-style SPI memory in which Adafruit's boards keep the frame buffer. It is fitted on the
 * first spare select pin under which the sketch sets such a chip's mode. Accesses are sequential,
 * the only mode that drivers use. */
#include "runtime.h"

namespace epdemu_core
{
namespace
{

enum { WRITE_STATUS = 0x01, WRITE = 0x02, READ = 0x03, READ_STATUS = 0x05 };
enum { MODE_BITS = 0xc0, SEQUENTIAL = 0x40, HEADER_BYTES = 3 };

KEPT int fitted_pin = -1;
KEPT uint8_t memory[1 << 16], status;

int selected_pin = -1;
size_t position; /* in the transaction */
uint8_t instruction;
uint16_t address;

/* Returns the byte that the chip sends back, or -1 if it is silent. */
int exchange(uint8_t byte)
{
    if (position++ == 0) {
        instruction = byte;
        return -1;
    }
    if (instruction == WRITE_STATUS && position == 2) {
        status = byte;
        if (fitted_pin < 0 && (byte & MODE_BITS) == SEQUENTIAL) {
            fitted_pin = selected_pin;
            tell("the sketch expects an SPI memory chip on pin %d, so one is fitted", fitted_pin);
        }
    }
    if (fitted_pin < 0) {
        return -1;
    }
    if (instruction == READ_STATUS) {
        return status;
    }
    if (position <= HEADER_BYTES) {
        address = address << 8 | byte;
    } else if (instruction == WRITE) {
        memory[address++] = byte;
    } else if (instruction == READ) {
        return memory[address++];
    }
    return -1;
}

} // namespace

void sram_select(int pin, bool level)
{
    if (level && pin == selected_pin) {
        selected_pin = -1;
    } else if (!level && pin != selected_pin && link_pin_role(pin) == 0 &&
               (fitted_pin < 0 || pin == fitted_pin)) {
        selected_pin = pin;
        position = 0;
    }
}

bool sram_transfer(const uint8_t *tx, uint8_t *answer, size_t count)
{
    for (size_t i = 0; i < count && selected_pin >= 0; i++) {
        int byte = exchange(tx[i]);
        answer[i] = byte < 0 ? 0xff : byte;
    }
    return selected_pin >= 0 && selected_pin == fitted_pin;
}

bool sram_owns(int pin)
{
    return pin == fitted_pin;
}

} // namespace epdemu_core
