/* The serial port's commonest case, inline for the owner's loop over edges. */
#ifndef EPDEMU_PORT_H
#define EPDEMU_PORT_H

#include "chip.h"

/* Does what chip_set_pins would for a clock or data edge in the middle of a written word that
 * breaks no limit. For anything else it does nothing, and returns false. It does not branch on
 * SDA, which a processor cannot predict. */
static inline bool chip_plain_edge(chip *ic, unsigned pins)
{
    serial_port *port = &ic->port;
    const serial_limits *limits = ic->model->serial;
    unsigned changed = pins ^ port->pins;
    if (changed & ~(PIN_SCK | PIN_SDA) || (pins & (PIN_CS | PIN_FCS)) != PIN_FCS || port->reading) {
        return false;
    }
    int64_t since_rise = ic->now - port->sck_rose;
    int64_t sda_moved = -(int64_t)((changed & PIN_SDA) != 0);
    int64_t sda_changed = (ic->now & sda_moved) | (port->sda_changed & ~sda_moved);
    if (changed & pins & PIN_SCK) {
        int data_bits = port->word.bits - (pins & PIN_BS ? 1 : 0);
        if (data_bits < 1 || data_bits > 6 || since_rise < limits->scycw ||
            ic->now - port->sck_fell < limits->slw || ic->now - sda_changed < limits->sds) {
            return false;
        }
        port->word.in = (port->word.in << 1 | ((pins & PIN_SDA) != 0)) & 0x1ff;
        port->word.bits++;
        port->clocks++;
        port->sck_rose = ic->now;
    } else if (since_rise < limits->shw || since_rise < limits->sdh) {
        return false;
    } else if (changed & PIN_SCK) {
        port->sck_fell = ic->now;
    }
    port->sda_changed = sda_changed;
    port->pins = pins;
    return true;
}

#endif
