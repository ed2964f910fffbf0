/* The 23K256-style SPI memory in which Adafruit's boards keep the frame buffer. It is fitted on the
 * first spare select pin under which firmware sets such a chip's mode. Accesses are sequential, the
 * only mode that drivers use. `epdemu sketch` and `epdemu avr` share it. */
#ifndef EPDEMU_SPI_MEMORY_H
#define EPDEMU_SPI_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Starts as zeros. */
typedef struct {
    bool fitted, selected;
    int pin;      /* its select; until it is fitted, the spare pin that fell last */
    int position; /* in the transaction */
    uint8_t instruction, status;
    uint16_t address;
    uint8_t bytes[1 << 16];
} spi_memory;

/* Call for each pin that does not lead to the panel. */
void spi_memory_select(spi_memory *chip, int pin, bool level);

/* Returns the chip's answer to a byte on the bus, or -1 if it is not there or not selected. */
int spi_memory_exchange(spi_memory *chip, uint8_t byte);

#ifdef __cplusplus
}
#endif

#endif
