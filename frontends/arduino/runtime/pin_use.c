#include "pin_use.h"

#include <stdio.h>

enum { NONE = -1, BYTES_BEFORE_A_RESET = 16, BYTES_OF_A_STATUS_READ = 4 };
enum { POLLS_OF_A_WAIT = 100, EDGES_OF_A_CLOCK = 200 };
#define LONGEST_BUSY_NS INT64_C(120000000000)

static void close_spell(const pin_use *use, pin_history *pin)
{
    pin->bytes[pin->level] += use->bytes - pin->bytes_before;
    pin->spells[pin->level] += use->bytes > pin->bytes_before;
    pin->bytes_before = use->bytes;
}

void pin_use_output(pin_use *use, int pin)
{
    if (!use->pins[pin].was_output) {
        use->pins[pin].was_output = true;
        use->pins[pin].bytes_before = use->bytes;
    }
}

void pin_use_write(pin_use *use, int pin, bool level)
{
    pin_history *history = &use->pins[pin];
    history->writes++;
    if (level == history->level) {
        return;
    }
    close_spell(use, history);
    history->level = level;
    history->falls += !level;
    history->pulsed_early |= level && history->writes > 1 && use->bytes <= BYTES_BEFORE_A_RESET;
    /* A byte that is clocked by hand counts in its middle. */
    use->bytes += !level && !use->has_unit && pin == use->sck && history->falls % 8 == 4;
}

void pin_use_transfer(pin_use *use, size_t bytes)
{
    use->has_unit = true;
    use->bytes += bytes;
}

void pin_use_read(pin_use *use, int pin, int64_t time_ns)
{
    use->pins[pin].reads++;
    if (use->wait.polls == 0 || pin != use->wait.pin ||
        use->bytes - use->wait.bytes > BYTES_OF_A_STATUS_READ) {
        use->wait.pin = pin;
        use->wait.polls = 0;
        use->wait.since_ns = time_ns;
    }
    use->wait.polls++;
    use->wait.bytes = use->bytes;
}

bool pin_use_waits_in_vain(const pin_use *use, int64_t time_ns, char text[PIN_USE_TEXT])
{
    int pin = use->wait.pin;
    /* A pin with its pull-up on is taken for a button. */
    if (use->wait.polls < POLLS_OF_A_WAIT || time_ns - use->wait.since_ns < LONGEST_BUSY_NS ||
        use->busy == NONE || use->pins[use->busy].reads > 0 || use->pins[pin].level ||
        use->bytes - use->wait.bytes > BYTES_OF_A_STATUS_READ) {
        return false;
    }
    snprintf(text, PIN_USE_TEXT,
             "The firmware has polled pin %s for 120 s, and would for ever: BUSY is on pin %s. If "
             "that is the line meant, add busy=%s to --pins.",
             use->name_of(pin).text, use->name_of(use->busy).text, use->name_of(pin).text);
    return true;
}

static uint64_t select_score(const pin_history *pin)
{
    return pin->was_output && pin->bytes[1] * 10 <= pin->bytes[0] ? pin->spells[0] : 0;
}

static uint64_t command_score(const pin_history *pin)
{
    uint64_t turns = pin->spells[pin->spells[1] < pin->spells[0]];
    return pin->was_output ? turns : 0;
}

static uint64_t reset_score(const pin_history *pin)
{
    return pin->was_output && pin->pulsed_early && pin->spells[0] == 0;
}

static uint64_t busy_score(const pin_history *pin)
{
    return pin->was_output ? 0 : pin->reads;
}

static uint64_t clock_score(const pin_history *pin)
{
    return pin->falls >= EDGES_OF_A_CLOCK ? pin->falls : 0;
}

static uint64_t data_score(const pin_history *pin)
{
    return pin->writes;
}

/* The `wired` pin if it is used like that at all, else the one that is most. */
static int likeliest(const pin_use *use, int wired, uint64_t (*score)(const pin_history *), int but)
{
    if (wired != NONE && wired != but && score(&use->pins[wired]) > 0) {
        return wired;
    }
    int best = NONE;
    for (int pin = 0; pin < PIN_USE_PINS; pin++) {
        if (pin != but && pin != use->memory_select &&
            score(&use->pins[pin]) > (best == NONE ? 0 : score(&use->pins[best]))) {
            best = pin;
        }
    }
    return best;
}

/* With no SPI unit at work, the busiest pin is the clock. */
static bool advise_clock(const pin_use *use, char *text)
{
    int clock = likeliest(use, NONE, clock_score, NONE);
    int data = likeliest(use, NONE, data_score, clock);
    if (clock == NONE || data == NONE || use->has_unit) {
        return false;
    }
    bool data_known = use->pins[data].writes > use->pins[clock].falls / 2;
    if (clock == use->sck && (data == use->sda || !data_known)) {
        return false;
    }
    snprintf(text, PIN_USE_TEXT,
             "the firmware seems to clock its bytes out on other pins than the panel is wired to. "
             "Add to --pins: sck=%s,sda=%s",
             use->name_of(clock).text, data_known ? use->name_of(data).text : "PIN");
    return true;
}

static bool advise_output(const pin_use *use, int pin, const char *role, char *text)
{
    if (pin == NONE || use->pins[pin].was_output || use->pins[pin].falls == 0 ||
        use->pins[pin].reads > 0) {
        return false;
    }
    snprintf(text, PIN_USE_TEXT, "the firmware writes pin %s (%s) but never makes it an output",
             use->name_of(pin).text, role);
    return true;
}

static bool advise_pins(const pin_use *use, char *text)
{
    int select = likeliest(use, use->cs, select_score, NONE);
    const struct {
        const char *role;
        int wired, used;
    } roles[] = {
        {"cs", use->cs, select},
        {"dc", use->dc, likeliest(use, use->dc, command_score, select)},
        {"rst", use->rst, likeliest(use, use->rst, reset_score, NONE)},
        {"busy", use->busy, likeliest(use, use->busy, busy_score, use->miso)},
    };
    int length = snprintf(text, PIN_USE_TEXT,
                          "the firmware seems to use other pins than the panel is wired to. Try "
                          "--pins");
    bool differs = false;
    char separator = ' ';
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++) {
        if (roles[i].used != NONE) {
            length += snprintf(text + length, (size_t)(PIN_USE_TEXT - length), "%c%s=%s", separator,
                               roles[i].role, use->name_of(roles[i].used).text);
            separator = ',';
            differs |= roles[i].wired != NONE && roles[i].used != roles[i].wired;
        }
    }
    return differs;
}

static bool advise_reset(const pin_use *use, char *text)
{
    const pin_history *reset = use->rst == NONE ? NULL : &use->pins[use->rst];
    if (!reset || !reset->was_output || reset->level || reset->falls > 0) {
        return false;
    }
    snprintf(text, PIN_USE_TEXT,
             "the firmware makes pin %s (RST) an output and never raises it. If it is for a module "
             "with no RST wire, add rst=none to --pins",
             use->name_of(use->rst).text);
    return true;
}

bool pin_use_advice(pin_use *use, char text[PIN_USE_TEXT])
{
    for (int pin = 0; pin < PIN_USE_PINS; pin++) {
        close_spell(use, &use->pins[pin]);
    }
    return advise_clock(use, text) ||
           (use->bytes > 0 &&
            (advise_output(use, use->cs, "CS", text) || advise_output(use, use->dc, "D/C", text) ||
             advise_output(use, use->rst, "RST", text) || advise_pins(use, text) ||
             advise_reset(use, text)));
}
