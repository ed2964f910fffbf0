/* One description of a state serves both saving and loading: each call writes a value, or reads it
 * and checks its range. Numbers are zigzag varints, reals are IEEE 754 and byte runs are packed,
 * so the bytes are the same on every machine.
 */
#ifndef EPDEMU_CODEC_H
#define EPDEMU_CODEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *in; /* NULL when saving */
    uint8_t *out;
    size_t size, at; /* saving counts on past `size` without writing */
    unsigned format;
    bool bad;
} codec;

/* Each returns the value: the one given when saving, the one read when loading. */
int64_t code_number(codec *io, int64_t value, int64_t least, int64_t most);
double code_real(codec *io, double value, double least, double most);
uint64_t code_fixed(codec *io, uint64_t value, int bytes);

void code_bytes(codec *io, uint8_t *bytes, size_t count, uint8_t most);
void code_text(codec *io, char *text, size_t size);

/* The CRC-32 of ZIP and PNG. */
uint32_t checksum(const uint8_t *bytes, size_t count);

#define CODE(io, value, least, most) ((value) = code_number(io, value, least, most))
#define CODE_FLAG(io, value) CODE(io, value, 0, 1)
#define CODE_REAL(io, value, least, most) ((value) = code_real(io, value, least, most))

#endif
