/* Finds the slow lines by what they do around the words: BUSY falls straight after certain
 * commands, and RST pulses while the bus is still, before the chip is set up. */
#include "roles.h"

#include "pins.h"

enum { MOST_EDGES = 1 << 26 };
#define BUSY_LAG_NS (2 * EPDEMU_MILLISECOND)
#define SHORTEST_BUSY_NS (200 * EPDEMU_MICROSECOND)

typedef struct {
    int answers; /* falls straight after a command that makes the chip busy */
    int strays;  /* other falls, apart from those before any traffic */
    int resets;  /* evidence for RST, less that against */
    uint64_t clocks_at_fall, words_low;
    int64_t fell_ns;
    bool fell, answering, pulsed;
} line_habits;

typedef struct {
    line_habits lines[CAPTURE_MAX_CHANNELS];
    uint64_t watched, released;
    uint64_t clocks, words;
    int64_t busy_command_ns; /* of the latest such command */
    bool busy_expected, lacks_dc;
} habits;

static void see_word(habits *seen, int word, int64_t time_ns, uint64_t levels)
{
    int code = seen->lacks_dc ? word & 0xff : word;
    if (code == CODE_POWER_ON || code == CODE_POWER_OFF || code == CODE_REFRESH ||
        code == CODE_DATA_STOP || code == CODE_TEMPERATURE || code == CODE_AUTO) {
        seen->busy_expected = true;
        seen->busy_command_ns = time_ns;
    }
    /* No driver carries on after a reset as if nothing had happened. */
    bool carries_on = code & WORD_DATA || code == CODE_REFRESH || code == CODE_POWER_OFF ||
                      code == CODE_PLANE_2 || code == CODE_SLEEP;
    for (; seen->released; seen->released &= seen->released - 1) {
        line_habits *line = &seen->lines[__builtin_ctzll(seen->released)];
        line->resets += carries_on ? -4 : line->pulsed ? 2 : 1;
    }
    for (uint64_t low = seen->watched & ~levels; low; low &= low - 1) {
        seen->lines[__builtin_ctzll(low)].words_low++;
    }
    seen->words++;
}

static void see_change(habits *seen, int channel, bool high, int64_t time_ns)
{
    line_habits *line = &seen->lines[channel];
    if (!high) {
        line->answering = seen->busy_expected && time_ns - seen->busy_command_ns <= BUSY_LAG_NS;
        line->answers += line->answering;
        line->strays += !line->answering && seen->words > 0;
        line->fell = true;
        line->fell_ns = time_ns;
        line->clocks_at_fall = seen->clocks;
        return;
    }
    if (line->answering && time_ns - line->fell_ns < SHORTEST_BUSY_NS) {
        line->answers--;
        line->strays++;
    }
    if (line->fell && seen->clocks - line->clocks_at_fall >= 8) {
        line->resets -= 2; /* another device's select */
    } else if (!line->answering) {
        line->pulsed = line->fell;
        seen->released |= channel_mask(channel);
    }
}

static void watch_lines(const trace *bus, habits *seen)
{
    const uint64_t sck = channel_mask(bus->channels[ROLE_SCK]),
                   sda = channel_mask(bus->channels[ROLE_SDA]),
                   cs = channel_mask(bus->channels[ROLE_CS]),
                   dc = channel_mask(bus->channels[ROLE_DC]);
    word_decoder decoder = word_decoder_start(bus->bits);
    decoder.bit = -bus->stray_clocks;
    uint64_t before = bus->survey->first_levels;
    tape_cursor *cursor = tape_rewind(bus->kept);
    const capture_edge *edges;
    for (size_t count, total = 0; total < MOST_EDGES && (count = tape_read(cursor, &edges)) > 0;
         total += count) {
        for (size_t i = 0; i < count; i++) {
            uint64_t levels = edges[i].levels;
            unsigned pins = (levels & sck ? EPDEMU_PIN_SCK : 0) |
                            (levels & cs ? EPDEMU_PIN_CS : 0) |
                            (levels & sda ? EPDEMU_PIN_SDA : 0) | (levels & dc ? EPDEMU_PIN_DC : 0);
            seen->clocks += (levels & ~before & sck) != 0;
            int word = word_step(&decoder, (pin_edge){edges[i].time_ns, pins});
            if (word != NO_WORD) {
                see_word(seen, word, edges[i].time_ns, before);
            }
            for (uint64_t flips = (levels ^ before) & seen->watched; flips; flips &= flips - 1) {
                int channel = __builtin_ctzll(flips);
                see_change(seen, channel, levels >> channel & 1, edges[i].time_ns);
            }
            before = levels;
        }
    }
    tape_cursor_free(cursor);
}

/* Above 0 if the line acts the part. */
static int merit_of(const habits *seen, int channel, role plays)
{
    const line_habits *line = &seen->lines[channel];
    if (plays == ROLE_BUSY) {
        /* A select falls after those commands too, but clocks follow it. Chatter adds strays. */
        bool is_select = line->resets < 0 && line->strays > line->answers;
        return is_select || line->answers == 0 ? 0 : 8 * line->answers - (line->strays > 0);
    }
    return 50 * line->words_low > seen->words ? 0 : line->resets;
}

static void choose(trace *bus, const habits *seen, role plays, const trace_host *host)
{
    if (bus->channels[plays] != UNDECIDED) {
        return;
    }
    uint64_t named = channels_named(bus, plays);
    uint64_t pool = named ? named : channels_named(bus, ROLE_NONE) & seen->watched;
    int best = NO_CHANNEL, rival = NO_CHANNEL, highest = named ? INT32_MIN : 0;
    for (; pool; pool &= pool - 1) {
        int channel = __builtin_ctzll(pool), merit = merit_of(seen, channel, plays);
        if (merit > highest) {
            best = channel;
            rival = NO_CHANNEL;
            highest = merit;
        } else if (merit == highest && best != NO_CHANNEL) {
            rival = channel;
        }
    }
    bus->channels[plays] = best;
    bus->deduced |= (unsigned)(!named && best != NO_CHANNEL) << plays;
    if (rival != NO_CHANNEL) {
        int other[ROLES];
        for (int i = 0; i < ROLES; i++) {
            other[i] = i == (int)plays ? rival : UNDECIDED;
        }
        trace_note(host, "%s is ambiguous: '%s' is taken; for the other, type %s",
                   role_names[plays], channel_name(bus->info, best),
                   map_format(bus->info, other).text);
    }
}

static int first_of(uint64_t channels)
{
    return channels ? __builtin_ctzll(channels) : NO_CHANNEL;
}

void find_side_roles(trace *bus, const trace_host *host)
{
    habits seen = {.lacks_dc = trace_lacks_dc(bus)};
    for (role plays = ROLE_RST; plays <= ROLE_BUSY; plays++) {
        uint64_t named = channels_named(bus, plays);
        if (bus->channels[plays] == UNDECIDED && __builtin_popcountll(named) != 1) {
            seen.watched |= channels_active(bus, named ? named : channels_named(bus, ROLE_NONE), 1);
        }
    }
    if (seen.watched && !bus->info->table_bits) {
        watch_lines(bus, &seen);
    }
    choose(bus, &seen, ROLE_BUSY, host);
    choose(bus, &seen, ROLE_RST, host);
    /* A supply that never reads high was below the analyzer's threshold, or was not probed. */
    for (role plays = ROLE_FCS; plays <= ROLE_VDD; plays++) {
        if (bus->channels[plays] == UNDECIDED) {
            bus->channels[plays] = first_of(channels_active(bus, channels_named(bus, plays), 1));
        }
    }
}
