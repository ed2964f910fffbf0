/* Tells the user when the sketch's pins are not those of --pins. */
#include "runtime.h"

namespace epdemu_core
{

pin_use usage;
KEPT spi_memory frame_memory;

namespace
{

KEPT bool explained;

pin_name number_of(int pin)
{
    pin_name name;
    snprintf(name.text, sizeof name.text, "%d", (uint8_t)pin);
    return name;
}

} // namespace

void watch_wiring()
{
    usage.cs = link_pin_number(EPDEMU_PIN_CS);
    usage.dc = link_pin_number(EPDEMU_PIN_DC);
    usage.rst = link_pin_number(EPDEMU_PIN_RST);
    usage.busy = link_pin_number(EPDEMU_PIN_BUSY);
    usage.sck = link_pin_number(EPDEMU_PIN_SCK);
    usage.sda = link_pin_number(EPDEMU_PIN_SDA);
    usage.miso = MISO;
    usage.name_of = number_of;
}

void explain_wiring()
{
    char text[PIN_USE_TEXT];
    usage.memory_select = frame_memory.fitted ? frame_memory.pin : -1;
    if (!explained && pin_use_advice(&usage, text)) {
        explained = true;
        tell("%s", text);
    }
}

/* The link may end the run in any long wait, so the advice cannot be kept for the end. */
void note_read(int pin)
{
    enum { POLLS_BEFORE_ADVICE = 100 };
    char text[PIN_USE_TEXT];
    bool unwired = link_pin_role(pin) == 0;
    pin_use_read(&usage, pin, unwired ? now() : 0);
    if (usage.wait.polls == POLLS_BEFORE_ADVICE) {
        explain_wiring();
    }
    if (unwired && pin_use_waits_in_vain(&usage, now(), text)) {
        settle();
        link_raise("wait-timeout", text);
        explain_wiring();
        fflush(nullptr);
        _Exit(0);
    }
}

} // namespace epdemu_core
