/* The board's GPIO lines as wires: what each does to the panel, and what it reads. */
#include "devices.h"

#include <stdio.h>

#define POLL_GAP_NS (5 * EPDEMU_SECOND) /* reads further apart than this are not one wait */

enum {
    LAST_PULLED_UP = 8
}; /* after a reset the BCM2711 pulls lines 0 to 8 up, and the rest down */

static bool is_active_low(const gpio_line *line)
{
    return line->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
}

static bool is_driven(const gpio_line *line)
{
    uint64_t floats_at = line->level ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : GPIO_V2_LINE_FLAG_OPEN_SOURCE;
    return line->is_output && !(line->flags & floats_at);
}

/* Drivers select the panel by the SPI unit's pin, by a GPIO line, or by both on the one pin. */
static bool update_select(void)
{
    board_state *state = board();
    int offset = link_pin_number(EPDEMU_PIN_CS);
    bool selected = offset < 0 || (state->unit_selects && state->unit_selects == offset) ||
                    (is_driven(&state->lines[offset]) && !state->lines[offset].level);
    if (selected == state->selected) {
        return false;
    }
    state->selected = selected;
    link_set_pin(EPDEMU_PIN_CS, !selected);
    return true;
}

void line_unit_select(int offset)
{
    board()->unit_selects = offset;
    update_select();
}

static void update_wire(int offset)
{
    const gpio_line *line = &board()->lines[offset];
    unsigned role = link_pin_role(offset);
    if (role == EPDEMU_PIN_CS) {
        if (!update_select()) {
            link_set_pin(0, false);
        }
        return;
    }
    /* Assumed: a module pulls these up when nothing drives them. */
    bool rests_high = role & (EPDEMU_PIN_RST | EPDEMU_PIN_FCS | EPDEMU_PIN_SDA);
    link_set_pin(role, is_driven(line) ? line->level : rests_high);
}

void line_configure(int offset, uint64_t flags, bool value)
{
    gpio_line *line = &board()->lines[offset];
    bool was_output = line->is_output;
    line->flags = flags;
    if (flags & GPIO_V2_LINE_FLAG_OUTPUT) {
        line->is_output = true;
        line->level = value != is_active_low(line);
    } else if (flags & GPIO_V2_LINE_FLAG_INPUT) {
        line->is_output = false;
    }
    if (line->is_output || was_output) {
        update_wire(offset);
    }
}

void line_set(int offset, bool value)
{
    gpio_line *line = &board()->lines[offset];
    line->level = value != is_active_low(line);
    update_wire(offset);
}

static bool resting_level(int offset, const gpio_line *line)
{
    if (line->flags & (GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN | GPIO_V2_LINE_FLAG_BIAS_DISABLED)) {
        return false;
    }
    return (line->flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP) || offset <= LAST_PULLED_UP;
}

bool line_busy_is_known(void)
{
    int offset = link_pin_number(EPDEMU_PIN_BUSY);
    return offset < 0 || board()->lines[offset].requested;
}

/* A program that has BUSY polls other lines for buttons. One that has not is looking for it. */
static void note_vain_poll(int offset)
{
    board_state *state = board();
    int64_t now = link_peek();
    if (now - state->vain_polls.last_ns > POLL_GAP_NS || line_busy_is_known()) {
        state->vain_polls.first_ns = now;
    }
    state->vain_polls.last_ns = now;
    if (now - state->vain_polls.first_ns > LINK_PATIENCE_NS) {
        char message[320];
        snprintf(message, sizeof message,
                 "The firmware would wait for ever on line %d, which leads nowhere, and it never "
                 "asked for line %d, where BUSY is. If it expects BUSY on line %d, give --pins "
                 "busy=%d; if that is a button, --pins busy=none.",
                 offset, link_pin_number(EPDEMU_PIN_BUSY), offset, offset);
        link_give_up(message);
    }
}

bool line_get(int offset)
{
    const gpio_line *line = &board()->lines[offset];
    unsigned role = is_driven(line) ? 0 : link_pin_role(offset);
    bool level = link_read_pin(role);
    if (!role && !is_driven(line)) {
        note_vain_poll(offset);
    }
    if (!role) {
        level = is_driven(line) ? line->level : resting_level(offset, line);
    }
    return level != is_active_low(line);
}

unsigned line_busy_edges(const line_request *held)
{
    int offset = link_pin_number(EPDEMU_PIN_BUSY);
    if (offset < 0) {
        return 0;
    }
    const gpio_line *line = &board()->lines[offset];
    if (!line->requested || line->request != held->lines[0]) {
        return 0;
    }
    unsigned rising = is_active_low(line) ? LINK_FALLING : LINK_RISING;
    unsigned falling = is_active_low(line) ? LINK_RISING : LINK_FALLING;
    return (line->flags & GPIO_V2_LINE_FLAG_EDGE_RISING ? rising : 0) |
           (line->flags & GPIO_V2_LINE_FLAG_EDGE_FALLING ? falling : 0);
}
