/* Small programs for an ATmega328P at 16 MHz. -DSCENE=name chooses one. */
#define F_CPU 16000000UL

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdlib.h>
#include <util/delay.h>

#ifndef SCENE
#define SCENE by_hand
#endif

enum { RST = 1 << 0, DC = 1 << 1, CS = 1 << 2, SDA = 1 << 3, CLOCK = 1 << 5 }; /* port B */
enum { BUSY = 1 << 7, BUTTON = 1 << 4 };                                       /* port D */

static bool hasty;
static volatile uint8_t wakes;
static uint8_t EEMEM stored = 42;

EMPTY_INTERRUPT(TIMER0_OVF_vect)
EMPTY_INTERRUPT(PCINT2_vect)

ISR(WDT_vect)
{
    wakes++;
}

static void set_watchdog(uint8_t control)
{
    WDTCSR = 1 << WDCE | 1 << WDE;
    WDTCSR = control;
}

static void print(long number)
{
    char text[12];
    for (const char *c = ltoa(number, text, 10);; c++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *c ? *c : '\n';
        if (!*c) {
            return;
        }
    }
}

static uint8_t exchange(uint8_t byte)
{
    PORTB &= ~CS;
    if (SPCR) {
        SPDR = byte;
        if (hasty) {
            _delay_us(1);
            PORTB |= CS;
        }
        loop_until_bit_is_set(SPSR, SPIF);
        byte = SPDR;
    }
    for (int i = 0; i < 8 && !SPCR; i++) {
        PORTB = byte & 0x80 ? PORTB | SDA : PORTB & ~SDA;
        PINB = CLOCK;
        byte = byte << 1 | ((PINB & SDA) != 0);
        PINB = CLOCK;
    }
    PORTB |= CS;
    return byte;
}

static void command(uint8_t code, const char *data, int count)
{
    PORTB &= ~DC;
    exchange(code);
    PORTB |= DC;
    for (int i = 0; i < count; i++) {
        exchange(data[i]);
    }
}

static void wait(void)
{
    while (!(PIND & BUSY)) {
    }
}

static void start_refresh(void)
{
    command(0x00, "\x1f", 1);
    command(0x61, "\x80\x01\x28", 3);
    command(0x50, "\x97", 1);
    command(0x04, "", 0);
    wait();
    for (int plane = 0; plane < 2; plane++) {
        command(plane ? 0x13 : 0x10, "", 0);
        for (int i = 0; i < 16 * 296; i++) {
            exchange(plane ? 0xf0 : 0xff);
        }
    }
    command(0x12, "", 0);
}

static void draw(void)
{
    start_refresh();
    wait();
    command(0x02, "", 0);
    wait();
}

void by_hand(void)
{
    command(0x40, "", 0);
    wait();
    DDRB &= ~SDA;
    print(exchange(0));
    DDRB |= SDA;
    draw();
}

void by_unit(void)
{
    SPCR = 1 << SPE | 1 << MSTR;
    by_hand();
}

void mode_3(void)
{
    SPCR = 1 << SPE | 1 << MSTR | 1 << CPOL | 1 << CPHA;
    by_hand();
}

/* The cycles from a write to its flag, at each of the eight rates, and then the collision flag. */
void rates(void)
{
    TCCR1B = 1;
    for (uint8_t rate = 0; rate < 8; rate++) {
        SPCR = 1 << SPE | 1 << MSTR | (rate & 3);
        SPSR = rate >> 2;
        uint16_t before = TCNT1;
        SPDR = 0;
        loop_until_bit_is_set(SPSR, SPIF);
        print(TCNT1 - before);
    }
    SPDR = 0;
    SPDR = 0;
    print(SPSR >> WCOL & 1);
}

void early_select(void)
{
    SPCR = 1 << SPE | 1 << MSTR | 1 << SPR0;
    hasty = true;
    command(0x04, "", 0);
}

void long_delay(void)
{
    for (int i = 0; i < 600; i++) {
        _delay_ms(1000);
    }
    print(eeprom_read_byte(&stored));
}

/* A timer that runs, as on any Arduino, must not end a power-down. */
void power_down(void)
{
    TCCR0B = 3;
    TIMSK0 = 1 << TOIE0;
    set_watchdog(1 << WDIE | 1 << WDP3 | 1 << WDP0);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sei();
    for (int i = 0; i < 75; i++) {
        sleep_mode();
    }
    print(wakes);
    set_watchdog(0);
    sleep_mode();
}

void busy_wakes(void)
{
    PORTD = BUSY;
    start_refresh();
    PCMSK2 = BUSY;
    PCICR = 1 << PCIE2;
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sei();
    sleep_mode();
    print((PIND & BUSY) != 0);
}

void button(void)
{
    PORTD = BUTTON;
    draw();
    while (PIND & BUTTON) {
    }
}

void asleep(void)
{
    command(0x07, "\xa5", 1);
    _delay_ms(1);
    wait();
}

void watchdog(void)
{
    if (MCUSR & 1 << WDRF) {
        MCUSR = 0;
        set_watchdog(0);
        draw();
    } else {
        set_watchdog(1 << WDE | 1 << WDP3);
    }
}

void crash(void)
{
    draw();
    *(volatile uint8_t *)0x9000 = 1; // NOLINT(performance-no-int-to-ptr)
}

int main(void)
{
    UCSR0B = 1 << TXEN0;
    PORTB = CS;
    DDRB = RST | DC | CS | SDA | CLOCK;
    _delay_ms(2);
    PORTB |= RST;
    _delay_ms(5);
    SCENE();
}
