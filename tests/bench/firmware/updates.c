/* ATmega328P firmware for the benchmark: three full updates of a 128 x 296 panel. It waits by the
 * clock, reading BUSY all the while, so it runs the same instructions with no panel attached. */
#include <stdint.h>

#define REGISTER(address) (*(volatile uint8_t *)(address)) /* NOLINT(performance-no-int-to-ptr) */
#define DDRB REGISTER(0x24)
#define PORTB REGISTER(0x25)
#define PIND REGISTER(0x29)
#define SPCR REGISTER(0x4c)
#define SPSR REGISTER(0x4d)
#define SPDR REGISTER(0x4e)
#define SMCR REGISTER(0x53)

enum { RST = 1 << 0, DC = 1 << 1, CS = 1 << 2, MOSI = 1 << 3, SCK = 1 << 5 };
enum { SPI_MASTER = 0x50, SPI_DONE = 0x80, FRAME_BYTES = 128 / 8 * 296 };

static void send(uint8_t dc, uint8_t byte)
{
    PORTB = RST | dc;
    SPDR = byte;
    while (!(SPSR & SPI_DONE)) {
    }
    PORTB = RST | dc | CS;
}

/* At 16 MHz, at least this long. */
static void pause(uint16_t milliseconds)
{
    for (; milliseconds > 0; milliseconds--) {
        for (uint16_t i = 0; i < 3200; i++) {
            (void)PIND;
        }
    }
}

static void send_lut(uint8_t code, uint8_t levels)
{
    send(0, code);
    for (uint8_t i = 0; i < 42; i++) {
        send(DC, i == 0 ? levels : i == 1 ? 33 : i == 5);
    }
}

int main(void)
{
    PORTB = RST | CS;
    DDRB = RST | DC | CS | MOSI | SCK;
    SPCR = SPI_MASTER;
    pause(10);
    send(0, 0x00), send(DC, 0xbf);
    send(0, 0x30), send(DC, 0x3a);
    send(0, 0x61), send(DC, 0x80), send(DC, 0x01), send(DC, 0x28);
    for (uint8_t lut = 0; lut < 5; lut++) {
        send_lut(0x20 + lut, lut == 0 ? 0x00 : lut < 3 ? 0x80 : 0x40);
    }
    send(0, 0x04);
    pause(100);

    uint16_t noise = 1;
    for (uint8_t update = 0; update < 3; update++) {
        for (uint8_t code = 0x10; code <= 0x13; code += 3) {
            send(0, code);
            for (uint16_t i = 0; i < FRAME_BYTES; i++) {
                noise = noise * 25173U + 13849U;
                send(DC, noise >> 8);
            }
        }
        send(0, 0x12);
        pause(400);
    }
    send(0, 0x02);
    pause(100);

    /* Sleep with interrupts off is how firmware tells simavr that it has ended. */
    SMCR = 1;
    __asm__ volatile("cli\n\tsleep");
    return 0;
}
