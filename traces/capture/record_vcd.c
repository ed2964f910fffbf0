#include "record.h"

#include "pins.h"

#include <stdlib.h>

/* A script's pin statements take no time, but a waveform needs some between them. */
enum { SPREAD_NS = 125, TAIL_NS = 1000, RARE_PINS = EPDEMU_PIN_FCS | PIN_VDD };

typedef struct {
    epdemu *panel;
    FILE *out;
    bool seekable;
    unsigned first, written, levels;
    unsigned moved;   /* the pins that have ever changed */
    unsigned stepped; /* those that have at `time_ns` */
    int64_t time_ns, shift_ns;
    int64_t assumed_ns; /* from when on the traffic is not the host's; 0 if it all is */
    bool started;
} vcd_recorder;

/* Always of the same length, so that it can be written over once the signals in use are known. */
static void write_header(const vcd_recorder *recorder, unsigned shown)
{
    FILE *out = recorder->out;
    fprintf(out, "$version epdemu %s $end\n$timescale 1 ns $end\n$scope module panel $end\n",
            epdemu_version());
    int padding = 0;
    for (int i = 0; i < ROLES; i++) {
        char line[40];
        int length =
            snprintf(line, sizeof line, "$var wire 1 %c %s $end\n", '!' + i, role_names[i]);
        fputs(shown & pin_of_role[i] ? line : "", out);
        padding += shown & pin_of_role[i] ? 0 : length + 3;
    }
    fprintf(out, "$upscope%*s $end\n$enddefinitions $end\n#0\n", padding, "");
    for (int i = 0; i < ROLES; i++) {
        if (shown & pin_of_role[i]) {
            fprintf(out, "%d%c\n", (recorder->first & pin_of_role[i]) != 0, '!' + i);
        }
    }
}

static void write_step(vcd_recorder *recorder)
{
    unsigned changed = recorder->levels ^ recorder->written;
    recorder->written = recorder->levels;
    recorder->stepped = 0;
    if (!recorder->started) {
        recorder->started = true;
        recorder->first = recorder->levels;
        write_header(recorder, ~0U);
        return;
    }
    char text[24 + 3 * ROLES], *start = text + 22, *end = start;
    uint64_t time = (uint64_t)(recorder->time_ns + recorder->shift_ns);
    do {
        *--start = (char)('0' + time % 10);
    } while ((time /= 10) > 0);
    *--start = '#';
    *end++ = '\n';
    for (int i = 0; i < ROLES; i++) {
        if (changed & pin_of_role[i]) {
            *end++ = recorder->levels & pin_of_role[i] ? '1' : '0';
            *end++ = (char)('!' + i);
            *end++ = '\n';
        }
    }
    if (changed) {
        fwrite_unlocked(start, 1, (size_t)(end - start), recorder->out);
    }
}

/* Whether a change would be lost, or read in the wrong order, at the time of the one before. */
static bool needs_own_time(const vcd_recorder *recorder, unsigned changed, unsigned levels)
{
    unsigned pulses = ~(unsigned)(EPDEMU_PIN_SDA | EPDEMU_PIN_DC | EPDEMU_PIN_BUSY);
    unsigned inputs = ~(unsigned)EPDEMU_PIN_BUSY;
    bool after_clock = recorder->stepped & recorder->levels & EPDEMU_PIN_SCK;
    bool is_clock = changed & levels & EPDEMU_PIN_SCK;
    return changed & recorder->stepped & pulses || (after_clock && changed & inputs) ||
           (is_clock && (recorder->stepped & inputs || !recorder->started));
}

static void set_levels(vcd_recorder *recorder, int64_t time_ns, unsigned levels)
{
    unsigned changed = levels ^ recorder->levels;
    if (time_ns > recorder->time_ns) {
        write_step(recorder);
        recorder->time_ns = time_ns;
    } else if (needs_own_time(recorder, changed, levels)) {
        write_step(recorder);
        recorder->shift_ns += SPREAD_NS;
    }
    recorder->levels = levels;
    recorder->stepped |= changed;
    recorder->moved |= changed;
}

static unsigned supply_level(double volts)
{
    return volts >= 2 ? PIN_VDD : 0;
}

/* A power cut that was set for a time comes with no event. */
static int64_t see_cut(epdemu *panel, void *user)
{
    vcd_recorder *recorder = user;
    set_levels(recorder, epdemu_now(panel), recorder->levels & ~(unsigned)PIN_VDD);
    return EPDEMU_NEVER;
}

static void hear(epdemu *panel, const epdemu_event *event, void *user)
{
    vcd_recorder *recorder = user;
    unsigned pins = recorder->levels & ~(unsigned)PIN_VDD, supply = recorder->levels & PIN_VDD;
    if (event->kind == EPDEMU_EVENT_FINDING) {
        if (starts_assumed_traffic(event)) {
            recorder->assumed_ns = event->time_ns + recorder->shift_ns;
        }
        return;
    }
    if (event->kind == EPDEMU_EVENT_EDGE) {
        pins = event->levels & ~(unsigned)EPDEMU_PIN_BS;
    } else if (event->code == EPDEMU_SUPPLY) {
        supply = supply_level(event->value);
    } else if (event->code == EPDEMU_POWER_CUT_AT) {
        epdemu_set_alarm(panel, event->value < 0 ? EPDEMU_NEVER : (int64_t)event->value, see_cut,
                         user);
    }
    set_levels(recorder, event->time_ns, pins | supply);
}

static void *start(epdemu *panel, const char *panel_name, FILE *out)
{
    (void)panel_name;
    vcd_recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder ||
        !epdemu_listen(panel, EPDEMU_EVENT_EDGE | EPDEMU_EVENT_SETTING | EPDEMU_EVENT_FINDING, hear,
                       recorder)) {
        free(recorder);
        return NULL;
    }
    recorder->panel = panel;
    recorder->out = out;
    recorder->seekable = out != stdout && ftell(out) == 0;
    recorder->levels = (epdemu_get_pins(panel) & ~(unsigned)EPDEMU_PIN_BS) |
                       supply_level(epdemu_get(panel, EPDEMU_SUPPLY));
    return recorder;
}

static void stop(void *user)
{
    vcd_recorder *recorder = user;
    write_step(recorder);
    int64_t end_ns = epdemu_now(recorder->panel) + recorder->shift_ns + TAIL_NS;
    fprintf(recorder->out, "#%lld\n", (long long)end_ns);
    /* Last, because libsigrok 0.5.2 stops reading at a comment among the changes. */
    if (recorder->assumed_ns > 0) {
        fprintf(recorder->out, "$comment At %lld ns: " ASSUMED_TRAFFIC " $end\n",
                (long long)recorder->assumed_ns);
    }
    if (recorder->seekable && fseek(recorder->out, 0, SEEK_SET) == 0) {
        write_header(recorder, ~(unsigned)RARE_PINS | recorder->moved);
    }
    epdemu_set_alarm(recorder->panel, EPDEMU_NEVER, see_cut, recorder);
    epdemu_listen(recorder->panel, 0, hear, recorder);
    free(recorder);
}

const record_format vcd_recording = {start, stop};
