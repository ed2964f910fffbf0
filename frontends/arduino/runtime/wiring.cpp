/* Works out the sketch's pins from how it uses them, to say which --pins it needs. */
#include "runtime.h"

namespace epdemu_core
{
namespace
{

enum { PINS = 256, NONE = -1, BYTES_BEFORE_A_RESET = 16, POLLS_OF_A_WAIT = 100 };
enum { EDGES_OF_A_CLOCK = 500 };

struct Use {
    bool was_output, level;
    uint64_t writes, reads, falls;
    uint64_t bytes[2];     /* sent while at each level, up to the latest change */
    uint64_t spells[2];    /* at each level that had any bytes */
    uint64_t bytes_before; /* the total at the latest change */
    bool pulsed_early;     /* went low and high again before the traffic began */
} uses[PINS];

uint64_t total_bytes;
KEPT bool explained, busy_was_read;

struct {
    int pin = NONE;
    uint64_t polls;
    int64_t since_ns;
} waiting = {NONE, 0, 0};

void close_spell(Use &use)
{
    use.bytes[use.level] += total_bytes - use.bytes_before;
    use.spells[use.level] += total_bytes > use.bytes_before;
    use.bytes_before = total_bytes;
}

uint64_t select_score(const Use &use)
{
    return use.bytes[1] * 10 <= use.bytes[0] ? use.spells[0] : 0;
}

uint64_t command_score(const Use &use)
{
    return select_score(use) > 0 ? 0 : min(use.spells[0], use.spells[1]);
}

uint64_t reset_score(const Use &use)
{
    return use.pulsed_early && use.spells[0] == 0;
}

uint64_t busy_score(const Use &use)
{
    return use.was_output ? 0 : use.reads;
}

/* The wired pin if it is used like that at all, else the one that is most. */
int likeliest(unsigned role, uint64_t (*score)(const Use &), int but = NONE)
{
    int wired = link_pin_number(role), best = NONE;
    if (wired >= 0 && wired < PINS && wired != but && score(uses[wired]) > 0) {
        return wired;
    }
    for (int pin = 0; pin < PINS; pin++) {
        bool driven = uses[pin].was_output || role == EPDEMU_PIN_BUSY;
        if (driven && pin != but && !sram_owns(pin) &&
            score(uses[pin]) > (best == NONE ? 0 : score(uses[best]))) {
            best = pin;
        }
    }
    return best;
}

struct Advice {
    String pins;
    bool differs = false;

    void add(const char *name, unsigned role, int pin)
    {
        if (pin != NONE) {
            pins += String(pins.isEmpty() ? "" : ",") + name + "=" + pin;
            differs = differs || pin != link_pin_number(role);
        }
    }
};

/* With no SPI unit and no edge on the wired clock, the busiest pin is the clock. */
bool explain_clock()
{
    int clock = NONE, data = NONE;
    for (int pin = 0; pin < PINS; pin++) {
        if (uses[pin].falls > (clock == NONE ? (uint64_t)EDGES_OF_A_CLOCK : uses[clock].falls)) {
            clock = pin;
        }
    }
    for (int pin = 0; pin < PINS && clock != NONE; pin++) {
        if (pin != clock &&
            uses[pin].writes > (data == NONE ? uses[clock].falls / 2 : uses[data].writes)) {
            data = pin;
        }
    }
    if (data == NONE ||
        (clock == link_pin_number(EPDEMU_PIN_SCK) && data == link_pin_number(EPDEMU_PIN_SDA))) {
        return false;
    }
    tell("the sketch seems to clock its bytes out by hand on other pins than the panel's. Add to "
         "--pins: sck=%d,sda=%d",
         clock, data);
    return true;
}

bool explain_missing_output(const char *name, unsigned role)
{
    int pin = link_pin_number(role);
    if (pin < 0 || pin >= PINS || uses[pin].was_output || uses[pin].falls == 0 ||
        total_bytes == 0) {
        return false;
    }
    tell("the sketch writes pin %d (%s) but never makes it an output: call pinMode(%d, OUTPUT)",
         pin, name, pin);
    return true;
}

void watch_wait(int pin)
{
    if (pin != waiting.pin) {
        waiting = {pin, 0, now()};
    }
    if (++waiting.polls == POLLS_OF_A_WAIT) {
        explain_wiring();
    }
    int busy = link_pin_number(EPDEMU_PIN_BUSY);
    if (!busy_was_read && link_pin_role(pin) == 0 && waiting.polls > POLLS_OF_A_WAIT &&
        now() - waiting.since_ns > LONGEST_BUSY_NS) {
        String message =
            String("The sketch has polled pin ") + pin +
            " for 120 s, and nothing is wired to it. " +
            (busy < 0 ? String("BUSY is not wired") : String("BUSY is on pin ") + busy) +
            ": if that is the line meant, add busy=" + pin + " to --pins.";
        settle();
        link_raise("wait-timeout", message.c_str());
        finish(nullptr);
    }
}

} // namespace

void note_mode(int pin, bool is_output)
{
    if (is_output && !uses[pin].was_output) {
        uses[pin].was_output = true;
        uses[pin].bytes_before = total_bytes;
    }
}

void note_write(int pin, bool level)
{
    Use &use = uses[pin];
    use.writes++;
    if (level == use.level) {
        return;
    }
    close_spell(use);
    use.level = level;
    use.falls += !level;
    if (level && use.writes > 1 && total_bytes <= BYTES_BEFORE_A_RESET) {
        use.pulsed_early = true;
    }
    if (!level && link_pin_role(pin) == EPDEMU_PIN_SCK && use.falls % 8 == 4) {
        total_bytes++;
    }
}

void note_read(int pin)
{
    uses[pin].reads++;
    busy_was_read = busy_was_read || link_pin_role(pin) == EPDEMU_PIN_BUSY;
    watch_wait(pin);
}

void note_transfer(size_t count)
{
    enum { BYTES_OF_A_STATUS_READ = 4 };
    static uint64_t polls_before, bytes_since_poll;
    bytes_since_poll = waiting.polls == polls_before ? bytes_since_poll + count : count;
    polls_before = waiting.polls;
    if (bytes_since_poll > BYTES_OF_A_STATUS_READ) {
        waiting.pin = NONE;
    }
    total_bytes += count;
}

void note_loop()
{
    waiting.pin = NONE;
}

void explain_wiring()
{
    if (explained) {
        return;
    }
    for (Use &use : uses) {
        close_spell(use);
    }
    explained = explain_clock() || explain_missing_output("CS", EPDEMU_PIN_CS) ||
                explain_missing_output("D/C", EPDEMU_PIN_DC) ||
                explain_missing_output("RST", EPDEMU_PIN_RST);
    if (explained || total_bytes == 0) {
        return;
    }
    Advice advice;
    int select = likeliest(EPDEMU_PIN_CS, select_score);
    advice.add("cs", EPDEMU_PIN_CS, select);
    advice.add("dc", EPDEMU_PIN_DC, likeliest(EPDEMU_PIN_DC, command_score, select));
    advice.add("rst", EPDEMU_PIN_RST, likeliest(EPDEMU_PIN_RST, reset_score));
    advice.add("busy", EPDEMU_PIN_BUSY, likeliest(EPDEMU_PIN_BUSY, busy_score, MISO));
    if (advice.differs) {
        explained = true;
        tell("the sketch seems to use other pins than the panel is wired to. Try --pins %s",
             advice.pins.c_str());
    }
}

} // namespace epdemu_core
