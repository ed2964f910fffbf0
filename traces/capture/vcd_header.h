/* The declarations of a VCD: its unit of time, and which of its variables become channels. */
#ifndef EPDEMU_CAPTURE_VCD_HEADER_H
#define EPDEMU_CAPTURE_VCD_HEADER_H

#include "vcd_tokens.h"

typedef struct {
    uint64_t code; /* from vcd_code */
    int channel;   /* of its least significant bit */
    int width;
} vcd_variable;

typedef struct {
    uint64_t multiplier, divisor; /* from the file's times to ns */
    vcd_variable variables[CAPTURE_MAX_CHANNELS];
    int count;
} vcd_header;

/* Reads up to and including $enddefinitions, and adds the channels to the capture. */
bool vcd_read_header(vcd_tokens *tokens, vcd_header *header);

/* An identifier as a number. One of a single character is that character. */
static inline uint64_t vcd_code(const char *text, size_t length)
{
    uint64_t code = 0;
    for (size_t i = 0; i < length; i++) {
        code = code * 257 + (unsigned char)text[i];
    }
    return code;
}

#endif
