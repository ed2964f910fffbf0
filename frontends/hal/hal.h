/* The firmware's own hardware layer: on a board, a few lines around the vendor's SDK. */
#ifndef HAL_H
#define HAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { HAL_RST, HAL_CS, HAL_DC } hal_pin;

void hal_write_pin(hal_pin pin, bool level);
bool hal_read_busy(void);
void hal_spi_write(const uint8_t *bytes, size_t count);
void hal_delay_ms(uint32_t ms);

#endif
