/* Finds the serial lines. Names and simple counts give a few candidates for each, and every
 * combination of those is then decoded and scored. */
#include "roles.h"

#include "trial.h"

#include <stdlib.h>
#include <string.h>

enum { CLOCKS_TRIED = 3, DATA_TRIED = 3, SELECTS_TRIED = 6, COUNTED_EDGES = 1 << 22 };
enum { MAX_TRIALS = CLOCKS_TRIED * DATA_TRIED * ((SELECTS_TRIED + 1) * (SELECTS_TRIED + 2) + 8) };
enum { STREAK = 5 };
enum { WORD_CHANGES = 14 }; /* of a clock that has carried a whole word */

uint64_t channels_named(const trace *bus, role plays)
{
    uint64_t named[2] = {0}, spoken_for = 0;
    for (int i = 0; i < bus->info->label_count; i++) {
        const capture_label *label = &bus->info->labels[i];
        int strength;
        role says = role_of_name(label->path + label->leaf, &strength);
        named[strength] |= says == plays ? channel_mask(label->channel) : 0;
        /* In a table, MISO is there only because it looks like D/C. */
        if (bus->info->table_bits && says == ROLE_OTHER && plays == ROLE_NONE) {
            named[strength] |= channel_mask(label->channel);
        }
    }
    for (int i = 0; i < ROLES; i++) {
        spoken_for |= channel_mask(bus->channels[i]);
    }
    uint64_t open = bus->info->channels & ~spoken_for;
    return open & (named[NAME_CLEAR] & open ? named[NAME_CLEAR] : named[NAME_VAGUE]);
}

uint64_t channels_active(const trace *bus, uint64_t channels, uint64_t changes)
{
    for (int channel = 0; channel < CAPTURE_MAX_CHANNELS; channel++) {
        if (bus->survey->changes[channel] < changes) {
            channels &= ~channel_mask(channel);
        }
    }
    return channels;
}

/* The `count` of `channels` with the greatest weights. */
static uint64_t heaviest(uint64_t channels, const uint64_t *weights, int count)
{
    while (__builtin_popcountll(channels) > count) {
        int lightest = __builtin_ctzll(channels);
        for (uint64_t rest = channels; rest; rest &= rest - 1) {
            lightest = weights[__builtin_ctzll(rest)] <= weights[lightest] ? __builtin_ctzll(rest)
                                                                           : lightest;
        }
        channels &= ~channel_mask(lightest);
    }
    return channels;
}

/* For each channel, how many of the stretches between its changes hold whole words of a clock. */
typedef struct {
    uint64_t whole_lows[CAPTURE_MAX_CHANNELS], broken_lows[CAPTURE_MAX_CHANNELS];
    uint64_t broken[CAPTURE_MAX_CHANNELS]; /* high or low */
    uint8_t streak[CAPTURE_MAX_CHANNELS];  /* of whole lows */
    uint64_t steady; /* the channels that have had a long streak, whatever chatter came after */
} stretches;

static void count_stretches(const trace *bus, int sck, uint64_t channels, stretches *seen)
{
    uint64_t marks[CAPTURE_MAX_CHANNELS] = {0}, clocks = 0, before = bus->survey->first_levels;
    uint64_t changed_once = 0, clock = channel_mask(sck);
    tape_cursor *cursor = tape_rewind(bus->kept);
    const capture_edge *edges;
    for (size_t count, total = 0; total < COUNTED_EDGES && (count = tape_read(cursor, &edges)) > 0;
         total += count) {
        for (size_t i = 0; i < count; i++) {
            uint64_t levels = edges[i].levels, flips = (levels ^ before) & channels;
            for (uint64_t rest = flips; rest; rest &= rest - 1) {
                int channel = __builtin_ctzll(rest);
                uint64_t held = clocks - marks[channel];
                marks[channel] = clocks;
                bool whole = held % 8 == 0 || held % 9 == 0 || !(changed_once >> channel & 1);
                bool low = held > 0 && levels >> channel & 1;
                seen->whole_lows[channel] += low && whole;
                seen->broken_lows[channel] += low && !whole;
                seen->broken[channel] += !whole;
                seen->streak[channel] = whole ? seen->streak[channel] + low : 0;
                seen->steady |= seen->streak[channel] >= STREAK ? channel_mask(channel) : 0;
            }
            changed_once |= flips;
            clocks += (levels & ~before & clock) != 0;
            before = levels;
        }
    }
    tape_cursor_free(cursor);
}

typedef struct {
    uint64_t channels;
    bool optional; /* there may be no such channel */
} candidates;

static candidates given_or_named(const trace *bus, role plays, uint64_t changes)
{
    if (bus->channels[plays] != UNDECIDED) {
        return (candidates){channel_mask(bus->channels[plays]), bus->channels[plays] == NO_CHANNEL};
    }
    uint64_t named = channels_named(bus, plays), active = channels_active(bus, named, changes);
    return (candidates){heaviest(active ? active : named, bus->survey->changes, DATA_TRIED), false};
}

typedef struct {
    const trace *bus;
    trial *trials;
    size_t count;
} search;

static void add_framings(search *all, trial reading, candidates dc)
{
    const trace *bus = all->bus;
    uint64_t taken =
        channel_mask(reading.sck) | channel_mask(reading.sda) | channel_mask(reading.cs);
    int table_bits = bus->info->table_bits;
    reading.bits = 8;
    for (uint64_t rest = table_bits == 9 ? 0 : dc.channels & ~taken; rest; rest &= rest - 1) {
        reading.dc = __builtin_ctzll(rest);
        all->trials[all->count++] = reading;
    }
    reading.dc = NO_CHANNEL;
    if (dc.optional && table_bits != 9) {
        all->trials[all->count++] = reading;
    }
    /* On a 3-wire bus the D/C pin is tied low, and it may have been probed all the same. */
    if (table_bits != 8 && (dc.optional || !channels_active(bus, dc.channels, 3))) {
        reading.bits = 9;
        for (; reading.stray_clocks < (reading.cs == NO_CHANNEL ? 9 : 1); reading.stray_clocks++) {
            all->trials[all->count++] = reading;
        }
    }
}

/* CS and D/C are low for whole words, and data changes inside them. */
static void deduce_candidates(const trace *bus, int sck, candidates *sda, candidates *cs,
                              candidates *dc)
{
    uint64_t pool = channels_active(bus, channels_named(bus, ROLE_NONE), 1) & ~channel_mask(sck);
    bool wanted =
        !sda->channels || (!cs->channels && !cs->optional) || (!dc->channels && !dc->optional);
    stretches seen = {0};
    if (pool && wanted) {
        count_stretches(bus, sck, pool, &seen);
    }
    uint64_t framers = seen.steady, carriers = 0;
    for (uint64_t rest = pool; rest; rest &= rest - 1) {
        int channel = __builtin_ctzll(rest);
        bool frames =
            seen.whole_lows[channel] > 0 && seen.whole_lows[channel] >= seen.broken_lows[channel];
        framers |= frames ? channel_mask(channel) : 0;
        carriers |= seen.broken[channel] > 0 ? channel_mask(channel) : 0;
    }
    framers = heaviest(framers, seen.whole_lows, SELECTS_TRIED);
    if (!sda->channels) {
        sda->channels = heaviest(carriers ? carriers : pool, seen.broken, DATA_TRIED);
    }
    if (!cs->channels && !cs->optional) {
        *cs = (candidates){framers, true};
    }
    if (!dc->channels && !dc->optional) {
        *dc = (candidates){framers, true};
    }
}

static void try_clock(search *all, int sck, bool only_clock)
{
    const trace *bus = all->bus;
    candidates sda = given_or_named(bus, ROLE_SDA, 1), cs = given_or_named(bus, ROLE_CS, 1),
               dc = given_or_named(bus, ROLE_DC, 1);
    deduce_candidates(bus, sck, &sda, &cs, &dc);
    size_t first = all->count;
    for (uint64_t data = sda.channels & ~channel_mask(sck); data; data &= data - 1) {
        trial reading = {.sck = sck, .sda = __builtin_ctzll(data), .cs = NO_CHANNEL};
        if (cs.optional) {
            add_framings(all, reading, dc);
        }
        uint64_t taken = channel_mask(sck) | channel_mask(reading.sda);
        for (uint64_t select = cs.channels & ~taken; select; select &= select - 1) {
            reading.cs = __builtin_ctzll(select);
            add_framings(all, reading, dc);
        }
    }
    bool named = !(channels_named(bus, ROLE_NONE) & channel_mask(sck));
    if (all->count > first + (only_clock && named)) {
        run_trials(bus, all->trials + first, all->count - first);
    }
}

/* What counts for a reading apart from its words. The more freedom it had, the more it must show,
 * since among many readings one looks good by chance. */
static double leaning(const trial *reading, int wires)
{
    if (reading->bits == 8) {
        return reading->dc == NO_CHANNEL ? 0 : -0.5;
    }
    double framing = wires == 3 ? 2 : reading->cs == NO_CHANNEL ? -4 : -0.25;
    return framing - (reading->stray_clocks > 0 ? 2 : 0);
}

static const trial *find_best(const search *all, int wires)
{
    const trial *best = NULL;
    double highest = 0;
    for (size_t i = 0; i < all->count; i++) {
        const trial *reading = &all->trials[i];
        /* Of readings that give the same words, the one whose CS says most. */
        double merit = reading->score + leaning(reading, wires) -
                       1e-3 / (double)(reading->tally.frames + 1) - (reading->words == 0 ? 100 : 0);
        if (!best || merit > highest) {
            best = reading;
            highest = merit;
        }
    }
    return best;
}

static void assign(int channels[ROLES], const trial *reading)
{
    channels[ROLE_SCK] = reading->sck;
    channels[ROLE_SDA] = reading->sda;
    channels[ROLE_CS] = reading->cs;
    channels[ROLE_DC] = reading->dc;
}

static bool is_rival(const trial *best, const trial *other)
{
    bool same_lines = other->sck == best->sck && other->sda == best->sda && other->cs == best->cs;
    if (other->digest == best->digest || other->words == 0 || other->bits != best->bits ||
        (same_lines && other->dc == best->dc) || (other->cs < 0) != (best->cs < 0) ||
        (other->dc < 0) != (best->dc < 0)) {
        return false;
    }
    /* Two selects with a driver's traffic under each are two panels, whichever has more. */
    bool two_panels = other->cs != best->cs && other->score >= 8 && other->tally.frames >= 3;
    return two_panels || other->score >= best->score - 0.15 * (best->score > 0 ? best->score : 0);
}

static bool check_rivals(const search *all, const trial *best, const trace_host *host, problem *why)
{
    int rivals = 0;
    for (size_t i = 0; i < all->count; i++) {
        rivals += is_rival(best, &all->trials[i]);
    }
    if (rivals == 0) {
        return true;
    }
    int listed = 0;
    for (size_t i = 0; i < all->count; i++) {
        const trial *reading = &all->trials[i];
        if (reading == best || (is_rival(best, reading) && listed++ < 5)) {
            int channels[ROLES];
            memcpy(channels, all->bus->channels, sizeof channels);
            assign(channels, reading);
            trace_note(host, "could be: %s", map_format(all->bus->info, channels).text);
        }
    }
    return problem_set(why, "the channels' roles are ambiguous: these readings fit about as well "
                            "and give different words. Add the --map that is right");
}

static bool explain_no_bus(const trace *bus, uint64_t clocks, problem *why)
{
    map_text all = channel_list(bus->info, bus->info->channels);
    int busiest = __builtin_ctzll(heaviest(bus->info->channels, bus->survey->changes, 1));
    if (bus->survey->changes[busiest] < WORD_CHANGES) {
        return problem_set(why, "no channel has a word's worth of clock pulses. Check the probes, "
                                "the ground and the trigger, and that the capture is not sampled "
                                "too slowly for the SPI clock");
    }
    return problem_set(why,
                       "no channel looks like the SPI %s. Name the channels, as in --map "
                       "sck=NAME,sda=NAME,cs=NAME,dc=NAME; it has %.1100s",
                       clocks ? "data line" : "clock", all.text);
}

/* With clock pulses lost no reading makes sense, and to list them would send the user astray. */
static bool check_evidence(const trace *bus, const trial *best, problem *why)
{
    bool guessed = channels_named(bus, ROLE_NONE) & channel_mask(best->sck);
    bool framed = best->tally.frames >= 3 && broken_share(&best->tally) < 0.25;
    bool barely = false;
    uint64_t busiest = heaviest(bus->info->channels, bus->survey->changes, 2);
    for (; guessed && !framed && best->score < 4 && busiest; busiest &= busiest - 1) {
        barely |= is_barely_sampled(bus, __builtin_ctzll(busiest));
    }
    if (barely) {
        return problem_set(why,
                           "the capture seems to be sampled too slowly to decode: at %s its pulses "
                           "last one sample and make no words. Capture again at four times the SPI "
                           "clock or more, or slow the clock",
                           format_rate(bus->info->sample_rate).text);
    }
    return true;
}

static void adopt(trace *bus, const trial *best)
{
    uint64_t unnamed = channels_named(bus, ROLE_NONE);
    int given_dc = bus->channels[ROLE_DC];
    assign(bus->channels, best);
    bus->channels[ROLE_DC] = given_dc == UNDECIDED ? best->dc : given_dc;
    for (int i = ROLE_SCK; i <= ROLE_DC; i++) {
        bus->deduced |= (unnamed & channel_mask(bus->channels[i]) ? 1U : 0) << i;
    }
    bus->bits = best->bits;
    bus->stray_clocks = best->stray_clocks;
}

bool find_bus_roles(trace *bus, int wires, const trace_host *host, problem *why)
{
    uint64_t clocks = given_or_named(bus, ROLE_SCK, WORD_CHANGES).channels;
    if (!clocks) {
        uint64_t pool = channels_active(bus, channels_named(bus, ROLE_NONE), WORD_CHANGES);
        clocks = heaviest(pool, bus->survey->changes, CLOCKS_TRIED);
    }
    search all = {bus, calloc(MAX_TRIALS, sizeof(trial)), 0};
    if (!all.trials) {
        return problem_set(why, "out of memory");
    }
    /* The busiest channel is the clock, unless something else on the board runs faster. */
    const trial *best = NULL;
    for (uint64_t rest = clocks; rest && !(best && best->score >= 8);) {
        uint64_t next = heaviest(rest, bus->survey->changes, 1);
        rest &= ~next;
        try_clock(&all, __builtin_ctzll(next), next == clocks);
        best = find_best(&all, wires);
    }
    bool found = best ? check_evidence(bus, best, why) && check_rivals(&all, best, host, why)
                      : explain_no_bus(bus, clocks, why);
    if (found && best) {
        adopt(bus, best);
    }
    free(all.trials);
    return found;
}
