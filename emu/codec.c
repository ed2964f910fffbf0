#include "codec.h"

#include <string.h>

static void put(codec *io, const uint8_t *bytes, size_t count)
{
    if (io->at <= io->size && count <= io->size - io->at && count > 0) {
        memcpy(io->out + io->at, bytes, count);
    }
    io->at += count;
}

static uint8_t code_byte(codec *io, uint8_t byte)
{
    if (!io->in) {
        put(io, &byte, 1);
        return byte;
    }
    io->bad |= io->at >= io->size;
    return io->bad ? 0 : io->in[io->at++];
}

uint64_t code_fixed(codec *io, uint64_t value, int bytes)
{
    uint64_t coded = 0;
    for (int i = 0; i < bytes; i++) {
        coded |= (uint64_t)code_byte(io, (uint8_t)(value >> 8 * i)) << 8 * i;
    }
    return coded;
}

int64_t code_number(codec *io, int64_t value, int64_t least, int64_t most)
{
    uint64_t rest = (uint64_t)value << 1 ^ (value < 0 ? UINT64_MAX : 0), coded = 0;
    for (int shift = 0; shift < 64; shift += 7, rest >>= 7) {
        uint8_t byte = code_byte(io, (rest & 0x7f) | (rest > 0x7f ? 0x80 : 0));
        coded |= (uint64_t)(byte & 0x7f) << shift;
        if (!(byte & 0x80)) {
            break;
        }
    }
    int64_t half = (int64_t)(coded >> 1);
    value = coded & 1 ? -half - 1 : half;
    io->bad |= io->in && (value < least || value > most);
    return io->bad ? least : value;
}

double code_real(codec *io, double value, double least, double most)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = code_fixed(io, bits, sizeof bits);
    memcpy(&value, &bits, sizeof bits);
    io->bad |= io->in && !(value >= least && value <= most);
    return io->bad ? least : value;
}

static size_t run_length(const uint8_t *bytes, size_t count)
{
    size_t length = 1;
    while (length + 8 <= count && memcmp(bytes + length - 1, bytes + length, 8) == 0) {
        length += 8;
    }
    while (length < count && bytes[length] == bytes[0]) {
        length++;
    }
    return length;
}

/* A positive count is of one byte repeated, and a negative one of bytes as they are. */
static void pack(codec *io, const uint8_t *bytes, size_t count)
{
    enum { WORTH_A_RUN = 6 };
    size_t plain = 0;
    for (size_t at = 0; at < count || plain < count;) {
        size_t run = at < count ? run_length(bytes + at, count - at) : 0;
        if (plain < at && (run >= WORTH_A_RUN || at == count)) {
            code_number(io, -(int64_t)(at - plain), 0, 0);
            put(io, bytes + plain, at - plain);
            plain = at;
        }
        if (run >= WORTH_A_RUN) {
            code_number(io, (int64_t)run, 0, 0);
            code_byte(io, bytes[at]);
            plain = at + run;
        }
        at += run;
    }
}

void code_bytes(codec *io, uint8_t *bytes, size_t count, uint8_t most)
{
    if (!io->in) {
        pack(io, bytes, count);
        return;
    }
    for (size_t at = 0; at < count && !io->bad;) {
        int64_t length = code_number(io, 0, -(int64_t)(count - at), (int64_t)(count - at));
        size_t size = (size_t)(length < 0 ? -length : length);
        io->bad |= length == 0 || (length < 0 && size > io->size - io->at);
        if (length > 0) {
            memset(bytes + at, code_byte(io, 0), size);
        } else if (!io->bad) {
            memcpy(bytes + at, io->in + io->at, size);
            io->at += size;
        }
        at += size;
    }
    uint8_t largest = 0;
    for (size_t at = 0; at < count; at++) {
        largest = bytes[at] > largest ? bytes[at] : largest;
    }
    io->bad |= largest > most;
}

void code_text(codec *io, char *text, size_t size)
{
    size_t length =
        (size_t)code_number(io, io->in ? 0 : (int64_t)strlen(text), 0, (int64_t)size - 1);
    code_bytes(io, (uint8_t *)text, length, UINT8_MAX);
    text[length] = '\0';
}

uint32_t checksum(const uint8_t *bytes, size_t count)
{
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++) {
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
        }
    }
    for (size_t i = 0; i < count; i++) {
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xff];
    }
    return ~crc;
}
