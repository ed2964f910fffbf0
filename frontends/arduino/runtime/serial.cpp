/* Serial on standard input and output, at the pace of its baud rate. */
#include "runtime.h"

#include <poll.h>
#include <unistd.h>

using namespace epdemu_core;

__attribute__((weak)) HardwareSerial Serial(0), Serial1(1), Serial2(2), Serial3(3);

namespace
{

enum { BITS_PER_BYTE = 10, BUFFER_BYTES = 64, LOOK_EVERY_MS = 10, FIRST_WAIT_MS = 200 };

uint8_t input[BUFFER_BYTES];
int input_count, input_next;
bool input_ended;

/* A pipe's writer gets a moment to start. A terminal is waited on for as long as the sketch's own
 * time moves, so that there is time to type. */
void fill_input()
{
    static int64_t next_look_ns;
    KEPT static bool looked_before;
    static const bool typed = isatty(STDIN_FILENO) != 0;
    if (input_next < input_count || input_ended || now() < next_look_ns) {
        return;
    }
    int wait_ms = typed ? LOOK_EVERY_MS : looked_before ? 0 : FIRST_WAIT_MS;
    looked_before = true;
    struct pollfd source = {STDIN_FILENO, POLLIN, 0};
    if (typed) {
        fflush(stdout);
    }
    if (poll(&source, 1, wait_ms) <= 0) {
        next_look_ns = now() + LOOK_EVERY_MS * EPDEMU_MILLISECOND;
        return;
    }
    input_next = 0;
    input_count = max(read(STDIN_FILENO, input, sizeof input), 0);
    input_ended = input_count == 0;
}

} // namespace

void HardwareSerial::begin(unsigned long baud, int, int, int)
{
    byte_ns = baud > 0 ? BITS_PER_BYTE * EPDEMU_SECOND / baud : 0;
}

int HardwareSerial::available()
{
    glance();
    if (!connected) {
        return 0;
    }
    fill_input();
    return input_count - input_next;
}

int HardwareSerial::peek()
{
    return available() > 0 ? input[input_next] : -1;
}

int HardwareSerial::read()
{
    return available() > 0 ? input[input_next++] : -1;
}

int HardwareSerial::availableForWrite()
{
    glance();
    int64_t queued = byte_ns > 0 ? max(sent_at - now(), 0) / byte_ns : 0;
    return max(BUFFER_BYTES - 1 - queued, 0);
}

void HardwareSerial::flush()
{
    pass(sent_at - now());
    fflush(stdout);
}

size_t HardwareSerial::write(uint8_t byte)
{
    sent_at = max(sent_at, now()) + byte_ns;
    pass(sent_at - BUFFER_BYTES * byte_ns - now());
    if (connected) {
        settle(); /* the run may end before this byte */
        putchar(byte);
    }
    return 1;
}
