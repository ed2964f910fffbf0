#include "playback.h"

#include "busy.h"
#include "colour_pass.h"
#include "traffic.h"
#include "units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    INPUTS = EPDEMU_PIN_RST | EPDEMU_PIN_CS | EPDEMU_PIN_DC | EPDEMU_PIN_SCK | EPDEMU_PIN_SDA |
             EPDEMU_PIN_FCS,
    SLOW_PINS = EPDEMU_PIN_RST | EPDEMU_PIN_BUSY | PIN_VDD,
    KEPT_WORDS = 1 << 13,
};

#define WAKE_PAUSE_NS (100 * EPDEMU_MICROSECOND) /* leaves room for a reset that was not probed */
#define NO_TIMING_NS 1e6                         /* a sample period that proves nothing */

typedef struct {
    epdemu *panel;
    const trace *bus;
    const trace_host *host;
    busy_tracker busy;
    word_decoder decoder;
    pin_edge before;
    unsigned strap;
    unsigned muted;    /* EPDEMU_PIN_CS while the traffic is kept from the panel */
    bool joining;      /* in a transfer whose command came before the capture */
    bool timing_known; /* the first word is over */
    bool woken;
    int64_t dying_ns; /* when CS falls for good as the supply goes, or EPDEMU_NEVER */
    double supply;
    int code; /* of the latest command */

    uint64_t words;
    uint8_t bytes[KEPT_WORDS]; /* the latest words, among them what the real chip sent back */
    int64_t ends_ns[KEPT_WORDS];
} player;

static void hear_read(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    player *state = user;
    uint64_t first = state->words;
    while (first > 0 && state->words - first < KEPT_WORDS &&
           state->ends_ns[(first - 1) % KEPT_WORDS] >= event->time_ns) {
        first--;
    }
    if (event->code >= 0 && event->count <= state->words - first) {
        uint8_t bytes[KEPT_WORDS];
        for (size_t i = 0; i < event->count; i++) {
            bytes[i] = state->bytes[(first + i) % KEPT_WORDS];
        }
        state->host->read(state->host->user, event, bytes);
    }
}

/* How a capture opens. */
typedef struct {
    bool late;       /* the chip was set up before the capture began */
    bool stray_data; /* data comes before the first command */
} opening;

static opening read_opening(const trace *bus, epdemu *panel)
{
    const trace_host silent = {0};
    traffic *stream = traffic_open(bus, panel, &silent);
    word_decoder decoder = word_decoder_start(bus->bits);
    opening found = {.late = true};
    const epdemu_status *idle = epdemu_get_status(panel);
    bool deaf_until_on = idle->is_busy && strcmp(idle->power, "standby") == 0;
    bool busy_probed = bus->channels[ROLE_BUSY] != NO_CHANNEL;
    bool commands = false, data_first = false, settled = false;
    pin_edge *edges;
    for (size_t count; !settled && (count = traffic_read(stream, &edges)) > 0;) {
        for (size_t i = 0; i < count && !settled; i++) {
            int word = word_step(&decoder, edges[i]);
            bool reset = ~edges[i].pins & (EPDEMU_PIN_RST | PIN_VDD);
            data_first |= word >= WORD_DATA && !commands;
            /* Such a chip gets PWR at other times too. It is on if BUSY is high; failing that, a
             * set-up would have had no other command first. */
            bool powered =
                deaf_until_on && (busy_probed ? edges[i].pins & EPDEMU_PIN_BUSY : commands);
            commands |= word != NO_WORD && word < WORD_DATA;
            bool prepares_power = word == CODE_POWER_SETTING || word == CODE_BOOSTER;
            if (reset || word == CODE_POWER_ON || word == CODE_AUTO ||
                (prepares_power && !powered)) {
                found.late = reset && (commands || data_first);
                settled = true;
            }
            settled |= word == CODE_REFRESH || word == CODE_POWER_OFF;
        }
    }
    traffic_close(stream);
    found.late &= commands;
    found.stray_data = data_first && commands;
    return found;
}

static double timing_doubt(const trace *bus)
{
    if (bus->info->table_bits || bus->info->untimed) {
        return NO_TIMING_NS;
    }
    /* Each time was also rounded to a nanosecond. */
    double period = bus->survey->period_ns;
    return fmin(period == floor(period) ? period : ceil(period) + 1, NO_TIMING_NS);
}

/* Without a channel for the supply, its fall shows as every line ending low. */
static int64_t find_dying(const trace *bus)
{
    int cs = bus->channels[ROLE_CS];
    uint64_t lines = 0;
    for (int i = 0; i < ROLES; i++) {
        lines |= channel_mask(bus->channels[i]);
    }
    bool dies = cs != NO_CHANNEL && bus->survey->changes[cs] > 4 && !bus->info->cut[0] &&
                !(bus->survey->last_levels & lines);
    return dies ? bus->survey->last_change_ns[cs] + bus->shift_ns : EPDEMU_NEVER;
}

static void prepare(player *state, const play_settings *settings)
{
    const trace *bus = state->bus;
    epdemu *panel = state->panel;
    if (!settings->fixed_strap && bus->bits == 9) {
        epdemu_set_pin(panel, EPDEMU_PIN_BS, true);
        trace_note(state->host, "the words have 9 bits, so the panel is taken as strapped for "
                                "3-wire; --bus 4wire says otherwise");
    }
    state->strap = epdemu_get_pins(panel) & EPDEMU_PIN_BS;
    if (trace_lacks_dc(bus) && !state->strap) {
        trace_note(state->host,
                   "there is no D/C, so which words are commands is a guess, from the CS framing "
                   "and the %s's command lengths. Capture D/C too to be sure",
                   epdemu_get_info(panel)->chip);
    }
    opening start = read_opening(bus, panel);
    if (start.late && !settings->known_past) {
        epdemu_set(panel, EPDEMU_JOINED_LATE, 1);
        trace_note(state->host, "the capture starts after the chip was set up: its booster is "
                                "taken as on, and settings that were sent earlier are missing");
    }
    state->joining = start.stray_data;
    if (start.stray_data) {
        trace_note(state->host, "the capture starts inside a transfer, whose data is passed over");
    }
    /* CS may have fallen at any time before the capture began. */
    state->timing_known = bus->survey->first_levels & channel_mask(bus->channels[ROLE_CS]);
    epdemu_set(panel, EPDEMU_SAMPLE_PERIOD, state->timing_known ? timing_doubt(bus) : NO_TIMING_NS);
    state->decoder = word_decoder_start(state->strap ? 9 : 8);
    state->before.pins = SLOW_PINS | EPDEMU_PIN_CS;
    state->supply = epdemu_get(panel, EPDEMU_SUPPLY);
    state->dying_ns = find_dying(bus);
    busy_start(&state->busy, panel, bus, state->host);
    if (state->host->read && !bus->info->table_bits) {
        epdemu_listen(panel, EPDEMU_EVENT_READ, hear_read, state);
    }
}

static void see_slow_pins(player *state, pin_edge edge, unsigned changed)
{
    if (changed & ~edge.pins & (EPDEMU_PIN_RST | PIN_VDD)) {
        busy_reset(&state->busy, edge.time_ns);
    }
    if (changed & PIN_VDD) {
        advance_to(state->panel, edge.time_ns);
        epdemu_set(state->panel, EPDEMU_SUPPLY, edge.pins & PIN_VDD ? state->supply : 0);
    }
    if (changed & EPDEMU_PIN_BUSY) {
        busy_line(&state->busy, edge.time_ns, edge.pins & EPDEMU_PIN_BUSY);
    }
}

/* Only a reset ends deep sleep. If RST was not probed, traffic after a pause is taken to follow
 * one, unless BUSY shows that the chip sleeps on. */
static void assume_reset(player *state, pin_edge edge)
{
    int64_t pause = edge.time_ns - state->before.time_ns;
    advance_to(state->panel, edge.time_ns - WAKE_PAUSE_NS);
    bool seen_waking = state->busy.pair == SETTLED;
    bool addressed =
        !(edge.pins & EPDEMU_PIN_CS) || (edge.pins ^ state->before.pins) & EPDEMU_PIN_DC;
    if (!busy_asleep(&state->busy) || state->busy.low ||
        !(seen_waking || (addressed && pause >= WAKE_PAUSE_NS))) {
        return;
    }
    epdemu_set_pin(state->panel, EPDEMU_PIN_RST, false);
    advance_to(state->panel, edge.time_ns - WAKE_PAUSE_NS / 2);
    epdemu_set_pin(state->panel, EPDEMU_PIN_RST, true);
    state->busy.pair = SETTLED;
    epdemu_hurry(state->panel);
    if (!state->woken) {
        state->woken = true;
        trace_note(state->host,
                   "RST was not captured, so a reset is assumed to end the deep sleep before %s",
                   format_time(edge.time_ns).text);
    }
}

/* The rare work, for an edge that is not just another bit. */
static void attend(player *state, pin_edge edge)
{
    unsigned changed = edge.pins ^ state->before.pins;
    if (state->busy.rise_ns != EPDEMU_NEVER) {
        busy_confirm(&state->busy, edge);
    }
    if (changed & SLOW_PINS) {
        see_slow_pins(state, edge, changed);
    }
    bool dying = edge.time_ns >= state->dying_ns &&
                 (state->code == CODE_SLEEP || state->code == CODE_POWER_OFF);
    if (state->bus->channels[ROLE_RST] == NO_CHANNEL && state->busy.open && !dying) {
        assume_reset(state, edge);
    }
    if (state->busy.pair == PAIRED) {
        advance_to(state->panel, edge.time_ns);
    }
    bool unpowered = !(edge.pins & PIN_VDD);
    bool between_words = state->before.pins & EPDEMU_PIN_CS ||
                         (state->muted && state->decoder.bit == 0 && changed & SLOW_PINS);
    if (between_words || unpowered || changed & PIN_VDD) {
        state->muted = dying || unpowered || busy_overruns(&state->busy) ? EPDEMU_PIN_CS : 0;
    }
}

static void see_word(player *state, int word, int64_t time_ns)
{
    state->bytes[state->words % KEPT_WORDS] = (uint8_t)word;
    state->ends_ns[state->words++ % KEPT_WORDS] = time_ns;
    if (word < WORD_DATA && !state->muted) {
        state->code = word;
    }
    if (word < WORD_DATA) {
        busy_command(&state->busy, time_ns, word);
    }
    if (!state->timing_known) {
        state->timing_known = true;
        epdemu_set(state->panel, EPDEMU_SAMPLE_PERIOD, timing_doubt(state->bus));
    }
}

/* Holds the clock low through data whose command was not captured. */
static unsigned pass_over_data(player *state, pin_edge edge)
{
    bool first_bit = edge.pins & ~state->before.pins & EPDEMU_PIN_SCK && state->decoder.bit == 1;
    unsigned dc = state->strap ? EPDEMU_PIN_SDA : EPDEMU_PIN_DC;
    state->joining = !first_bit || edge.pins & dc;
    return state->joining ? edge.pins & ~(unsigned)EPDEMU_PIN_SCK : edge.pins;
}

/* False once the deadline is reached. */
static bool play_edges(player *state, const pin_edge *edges, size_t count, int64_t deadline_ns)
{
    for (size_t i = 0; i < count; i++) {
        pin_edge edge = edges[i];
        if (edge.time_ns > deadline_ns) {
            return false;
        }
        if ((edge.pins ^ state->before.pins) & (SLOW_PINS | EPDEMU_PIN_CS) || state->busy.open ||
            state->busy.rise_ns != EPDEMU_NEVER) {
            attend(state, edge);
        }
        int word = word_step(&state->decoder, edge);
        if (word != NO_WORD) {
            see_word(state, word, edge.time_ns);
        }
        unsigned pins = state->joining ? pass_over_data(state, edge) : edge.pins;
        epdemu_set_pins(state->panel, edge.time_ns, (pins & INPUTS) | state->strap | state->muted);
        state->before = edge;
    }
    return true;
}

static void describe_end(const player *state, int64_t end_ns)
{
    const trace *bus = state->bus;
    int cs = bus->channels[ROLE_CS];
    const epdemu_busy *period = &state->busy.period;
    if (state->words == 0) {
        trace_note(state->host, "no word reached the panel: %s",
                   bus->survey->changes[bus->channels[ROLE_SCK]] < 16
                       ? "its clock hardly moves. Check the probes, and that the capture is not "
                         "sampled too slowly"
                       : "CS is never low for a whole word. Check the wiring and --map");
    } else if (state->busy.open && !busy_asleep(&state->busy) &&
               period->planned_ns != EPDEMU_NEVER && !bus->info->table_bits) {
        trace_note(state->host, "the capture ends %s into a %s, which the model goes on to finish",
                   format_time(end_ns - period->start_ns).text, period->cause);
    } else if (!bus->info->cut[0] && state->dying_ns == EPDEMU_NEVER && !state->muted &&
               (state->decoder.bit > 0 || (cs != NO_CHANNEL && bus->survey->changes[cs] > 4 &&
                                           !(state->before.pins & EPDEMU_PIN_CS)))) {
        trace_note(state->host,
                   "the capture ends at %s, inside a transfer: it was stopped early or truncated",
                   format_time(end_ns).text);
    }
}

bool trace_play(const trace *bus, epdemu *panel, const play_settings *settings,
                const trace_host *host, problem *why)
{
    player *state = calloc(1, sizeof *state);
    if (!state) {
        return problem_set(why, "%s: out of memory", bus->info->path);
    }
    state->panel = panel;
    state->bus = bus;
    state->host = host;
    prepare(state, settings);
    traffic *stream = traffic_open(bus, panel, host);
    pin_edge *edges;
    bool going = true, stopped = false;
    for (size_t count, done = 0; going && (count = traffic_read(stream, &edges)) > 0;) {
        done += count;
        going = play_edges(state, edges, count, settings->deadline_ns);
        stopped = host->progress &&
                  !host->progress(host->user, (double)done / (double)(bus->survey->count + 1));
        going &= !stopped;
    }
    traffic_close(stream);
    int64_t end_ns = stopped ? epdemu_now(panel) : bus->survey->end_ns + bus->shift_ns;
    busy_finish(&state->busy, end_ns < settings->deadline_ns ? end_ns : settings->deadline_ns);
    if (going && end_ns <= settings->deadline_ns) {
        describe_end(state, end_ns);
    }
    /* A read is reported once it is over. */
    if (state->decoder.bit == 0) {
        epdemu_set(panel, EPDEMU_SAMPLE_PERIOD, NO_TIMING_NS);
        epdemu_set_pin(panel, EPDEMU_PIN_CS, true);
    }
    epdemu_listen(panel, 0, hear_read, state);
    if (settings->assumes_refresh && going && state->decoder.bit == 0 &&
        supply_colour_pass(panel, settings->deadline_ns)) {
        trace_note(host, "a second refresh, for the colour, is assumed after that one");
    }
    free(state);
    return !tape_error(bus->kept) || problem_set(why, "%s", tape_error(bus->kept));
}
