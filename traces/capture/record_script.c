/* Edges are gathered into `cmd`, `data` and `read` lines that a person can read and edit, with
 * delays that keep each where it was in time. Only a word that those cannot express, one cut short
 * or with D/C changing inside it, is written pin by pin. */
#include "record.h"

#include "pins.h"
#include "script.h"
#include "units.h"

#include <math.h>
#include <stdlib.h>

enum { LINE_BYTES = 4096, SELECTS = EPDEMU_PIN_CS | EPDEMU_PIN_FCS, NO_READ = -1 };

#define PAUSE_NS EPDEMU_MILLISECOND           /* a longer one ends a line */
#define LONGEST_WAIT_NS (100 * EPDEMU_SECOND) /* `wait` alone gives up at 120 s */

typedef enum { LINE_COMMAND, LINE_DATA, LINE_READ, LINE_FLASH } line_kind;

typedef struct {
    epdemu *panel;
    FILE *out;
    int64_t script_ns; /* the time in the run that the lines so far have reached */
    double clock_hz;
    unsigned pins;

    int bit;
    unsigned bits[9]; /* the pins at each clock of the word under way */
    int64_t first_ns, last_ns;
    int64_t until_read; /* parameters left before the chip answers, or NO_READ */

    line_kind kind;
    size_t count;
    int64_t line_ns, line_end_ns;
    double line_clock_hz;
    uint8_t bytes[LINE_BYTES];
} script_recorder;

static int word_bits(const script_recorder *recorder)
{
    return recorder->pins & EPDEMU_PIN_BS && recorder->pins & EPDEMU_PIN_FCS ? 9 : 8;
}

static void write_delay(script_recorder *recorder, int64_t ns)
{
    if (ns > 0) {
        fprintf(recorder->out, "delay %s\n", format_exact_time(ns).text);
        recorder->script_ns += ns;
    }
}

static void write_line(script_recorder *recorder)
{
    static const char *const statements[] = {"cmd", "data", "read", "spi"};
    if (recorder->count == 0) {
        return;
    }
    double hz = recorder->line_clock_hz;
    if (hz > 0 && fabs(hz / recorder->clock_hz - 1) > 0.02) {
        recorder->clock_hz = hz;
        script_write_setting(recorder->out, EPDEMU_CLOCK, hz);
    }
    double bit_ns = 1e9 / recorder->clock_hz;
    int64_t select_ns = recorder->kind == LINE_FLASH ? 0 : EPDEMU_SELECT_NS;
    int64_t start_ns = recorder->line_ns - (int64_t)(bit_ns / 2) - select_ns;
    /* A few nanoseconds are only the rounding of the clock. */
    write_delay(recorder, start_ns - recorder->script_ns > 2 ? start_ns - recorder->script_ns : 0);
    fputs(statements[recorder->kind], recorder->out);
    if (recorder->kind == LINE_READ) {
        fprintf(recorder->out, " %zu #", recorder->count);
    }
    script_write_bytes(recorder->out, recorder->bytes, recorder->count);
    fputc('\n', recorder->out);
    recorder->script_ns +=
        llround(bit_ns * (double)recorder->count * word_bits(recorder)) + 3 * select_ns;
    recorder->count = 0;
}

/* Ends the line under way and lets the script reach `time_ns`. */
static void reach(script_recorder *recorder, int64_t time_ns)
{
    write_line(recorder);
    write_delay(recorder, time_ns - recorder->script_ns);
}

static void write_odd_word(script_recorder *recorder)
{
    if (recorder->bit == 0) {
        return;
    }
    int64_t half_ns = (int64_t)(0.5e9 / recorder->clock_hz);
    bool selected = !(recorder->pins & EPDEMU_PIN_CS);
    reach(recorder, recorder->first_ns - half_ns);
    for (int i = 0; i < recorder->bit; i++) {
        fprintf(recorder->out, "pin%s sck 0 dc %d sda %d\n", i == 0 && selected ? " cs 0" : "",
                (recorder->bits[i] & EPDEMU_PIN_DC) != 0,
                (recorder->bits[i] & EPDEMU_PIN_SDA) != 0);
        write_delay(recorder, half_ns);
        fputs("pin sck 1\n", recorder->out);
        write_delay(recorder, half_ns);
    }
    fputs("pin sck 0 cs 1\n", recorder->out);
    write_delay(recorder, EPDEMU_SELECT_NS);
    recorder->bit = 0;
}

/* To three figures. In a capture, as slow as its samples allow, so as not to invent a fault. */
static double word_clock(const script_recorder *recorder)
{
    double span_ns = (double)(recorder->last_ns - recorder->first_ns);
    if (span_ns <= 0) {
        return 0;
    }
    double doubt_ns = fmin(epdemu_get(recorder->panel, EPDEMU_SAMPLE_PERIOD), span_ns / 8);
    double hz = 1e9 * (recorder->bit - 1) / (span_ns + fmax(doubt_ns, 0));
    double unit = pow(10, floor(log10(hz)) - 2);
    return fmin(fmax(round(hz / unit) * unit, 1), 5e8);
}

static line_kind classify(script_recorder *recorder, unsigned word)
{
    if (!(recorder->pins & EPDEMU_PIN_FCS)) {
        return LINE_FLASH;
    }
    if (word < WORD_DATA) {
        const epdemu_register *row = epdemu_get_register(recorder->panel, (uint8_t)word);
        recorder->until_read = row && row->replies != 0 ? row->parameters : NO_READ;
        return LINE_COMMAND;
    }
    if (recorder->until_read == 0) {
        return LINE_READ;
    }
    recorder->until_read -= recorder->until_read > 0;
    return LINE_DATA;
}

static void take_word(script_recorder *recorder)
{
    unsigned word = 0, varied = 0;
    for (int i = 0; i < recorder->bit; i++) {
        word = word << 1 | ((recorder->bits[i] & EPDEMU_PIN_SDA) != 0);
        varied |= recorder->bits[i] ^ recorder->bits[0];
    }
    if (recorder->bit == 8) {
        word |= recorder->pins & EPDEMU_PIN_DC ? WORD_DATA : 0;
    }
    if ((recorder->bit == 8 && varied & EPDEMU_PIN_DC) || !(recorder->pins & SELECTS)) {
        write_odd_word(recorder);
        return;
    }
    line_kind kind = classify(recorder, word);
    bool continues =
        kind != LINE_COMMAND &&
        (kind == recorder->kind || (kind == LINE_DATA && recorder->kind == LINE_COMMAND));
    if (!continues || recorder->count == LINE_BYTES ||
        recorder->first_ns - recorder->line_end_ns > PAUSE_NS) {
        write_line(recorder);
    }
    if (recorder->count == 0) {
        recorder->kind = kind;
        recorder->line_ns = recorder->first_ns;
        recorder->line_clock_hz = word_clock(recorder);
    }
    recorder->bytes[recorder->count++] = (uint8_t)word;
    recorder->line_end_ns = recorder->last_ns;
    recorder->bit = 0;
}

/* The lines may have taken longer than the host did. From the fall of BUSY time counts afresh, and
 * its rise is waited for, so that nothing which the chip took is dropped in the replay. */
static void see_busy(script_recorder *recorder, int64_t time_ns, bool high)
{
    write_line(recorder);
    if (high && time_ns > recorder->script_ns) {
        write_delay(recorder, time_ns - recorder->script_ns - LONGEST_WAIT_NS);
        fputs("wait\n", recorder->out);
        recorder->script_ns = time_ns;
    } else if (!high) {
        int64_t line_end_ns =
            time_ns + (int64_t)(0.5e9 / recorder->clock_hz) + 2 * EPDEMU_SELECT_NS;
        bool by_command = time_ns == recorder->line_end_ns;
        recorder->script_ns = by_command ? line_end_ns : recorder->script_ns;
    }
}

static void see_control_pins(script_recorder *recorder, int64_t time_ns, unsigned pins)
{
    unsigned changed = pins ^ recorder->pins;
    write_odd_word(recorder);
    reach(recorder, time_ns);
    if (changed & EPDEMU_PIN_BS) {
        fprintf(recorder->out, "bus %dwire\n", pins & EPDEMU_PIN_BS ? 3 : 4);
    }
    if (changed & EPDEMU_PIN_RST) {
        fprintf(recorder->out, "pin rst %d\n", (pins & EPDEMU_PIN_RST) != 0);
    }
    if (changed & EPDEMU_PIN_FCS) {
        fprintf(recorder->out, "pin fcs %d\n", (pins & EPDEMU_PIN_FCS) != 0);
    }
}

static void see_edge(script_recorder *recorder, int64_t time_ns, unsigned pins)
{
    unsigned changed = pins ^ recorder->pins;
    if (changed & (EPDEMU_PIN_RST | EPDEMU_PIN_BS | EPDEMU_PIN_FCS)) {
        see_control_pins(recorder, time_ns, pins);
    } else if (changed & pins & EPDEMU_PIN_CS) {
        write_odd_word(recorder);
    }
    recorder->pins = pins;
    if (changed & pins & EPDEMU_PIN_SCK && (pins & SELECTS) != SELECTS) {
        recorder->first_ns = recorder->bit == 0 ? time_ns : recorder->first_ns;
        recorder->last_ns = time_ns;
        recorder->bits[recorder->bit++] = pins;
        if (recorder->bit == word_bits(recorder)) {
            take_word(recorder);
        }
    }
    if (changed & EPDEMU_PIN_BUSY) {
        see_busy(recorder, time_ns, pins & EPDEMU_PIN_BUSY);
    }
}

static void hear(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    script_recorder *recorder = user;
    if (event->kind == EPDEMU_EVENT_EDGE) {
        see_edge(recorder, event->time_ns, event->levels);
    } else if (event->kind == EPDEMU_EVENT_HURRY) {
        reach(recorder, event->time_ns);
        fputs("hurry\n", recorder->out);
    } else if (starts_assumed_traffic(event)) {
        reach(recorder, event->time_ns);
        fputs("# " ASSUMED_TRAFFIC "\n", recorder->out);
    } else if (event->kind == EPDEMU_EVENT_SETTING && event->code != EPDEMU_CLOCK &&
               event->code != EPDEMU_HOST_WIRES && event->code != EPDEMU_SAMPLE_PERIOD) {
        reach(recorder, event->time_ns);
        script_write_setting(recorder->out, (epdemu_setting)event->code, event->value);
    }
}

static void *start(epdemu *panel, const char *panel_name, FILE *out)
{
    script_recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder || !epdemu_listen(panel,
                                    EPDEMU_EVENT_EDGE | EPDEMU_EVENT_SETTING | EPDEMU_EVENT_HURRY |
                                        EPDEMU_EVENT_FINDING,
                                    hear, recorder)) {
        free(recorder);
        return NULL;
    }
    recorder->panel = panel;
    recorder->out = out;
    recorder->clock_hz = epdemu_get(panel, EPDEMU_CLOCK);
    recorder->pins = epdemu_get_pins(panel);
    recorder->until_read = NO_READ;
    fprintf(out, "# Recorded by epdemu %s\npanel %s\n", epdemu_version(), panel_name);
    return recorder;
}

static void stop(void *user)
{
    script_recorder *recorder = user;
    reach(recorder, epdemu_now(recorder->panel));
    epdemu_listen(recorder->panel, 0, hear, recorder);
    free(recorder);
}

const record_format script_recording = {start, stop};
