/* Register fields and replies in words and units. */
#ifndef EPDEMU_DESCRIBE_H
#define EPDEMU_DESCRIBE_H

#include "settings.h"

/* Words for the fields that lie within the first `count` parameters; "" if there are none. */
void describe_parameters(const chip_model *model, const command *row, const uint8_t *parameters,
                         size_t count, char *text, size_t size);

/* Words for a reply that was read from its first byte. */
void describe_reply(const chip_model *model, const command *row, const uint8_t *bytes, size_t count,
                    char *text, size_t size);

/* Clears the bits of a register that the chip does not keep. */
void mask_parameters(const command *row, uint8_t parameters[REGISTER_BYTES]);

#endif
