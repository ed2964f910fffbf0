/* Draws a chequerboard on a 2.9 inch UC8151 panel (ed029tc1) from a 16 MHz ATmega328P. */
#define F_CPU 16000000UL

#include <avr/io.h>
#include <util/delay.h>

enum { RST = 1 << PB0, DC = 1 << PB1, CS = 1 << PB2, MOSI_PIN = 1 << PB3, SCK_PIN = 1 << PB5 };
enum { BUSY = 1 << PD7 };
enum { ROW_BYTES = 128 / 8, ROWS = 296 };

static void data(uint8_t byte)
{
    PORTB &= ~CS;
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    PORTB |= CS;
}

static void command(uint8_t code)
{
    PORTB &= ~DC;
    data(code);
    PORTB |= DC;
}

static void wait_while_busy(void)
{
    _delay_us(10);
    while (!(PIND & BUSY)) {
    }
}

static void print(const char *text)
{
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

int main(void)
{
    UBRR0 = F_CPU / 16 / 9600 - 1;
    UCSR0B = 1 << TXEN0;
    PORTB = CS;
    DDRB = RST | DC | CS | MOSI_PIN | SCK_PIN;
    SPCR = 1 << SPE | 1 << MSTR; /* 4 MHz */
    _delay_ms(10);
    PORTB |= RST;
    _delay_ms(10);

    command(0x00); /* panel setting: black and white, factory waveform */
    data(0x1f);
    command(0x61); /* resolution */
    data(ROW_BYTES * 8);
    data(ROWS >> 8);
    data(ROWS & 0xff);
    command(0x50); /* white border; a set bit is white */
    data(0x97);
    command(0x04); /* power on */
    wait_while_busy();
    command(0x10); /* the old picture */
    for (int i = 0; i < ROW_BYTES * ROWS; i++) {
        data(0xff);
    }
    command(0x13); /* the new one */
    for (int i = 0; i < ROW_BYTES * ROWS; i++) {
        data((i / 2 + i / ROW_BYTES / 16) % 2 ? 0xff : 0x00);
    }
    command(0x12); /* refresh */
    wait_while_busy();
    command(0x02); /* power off */
    wait_while_busy();
    print("Drawn.\n");
}
