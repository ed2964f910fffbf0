#include "framing.h"

#include "pins.h"

#include <math.h>
#include <stdio.h>

enum { ANCHORS = 24, PAUSES_EDGES = 1 << 14, SAMPLING_EDGES = 1 << 17 };

short_text format_rate(double hz)
{
    short_text out;
    int power = hz >= 1e9 ? 3 : hz >= 1e6 ? 2 : hz >= 1e3;
    snprintf(out.text, sizeof out.text, "%.4g %sHz", hz / pow(1000, power),
             (const char *const[]){"", "k", "M", "G"}[power]);
    return out;
}

void tally_frame(frame_tally *tally, uint64_t clocks, bool whole)
{
    tally->frames += clocks > 0;
    tally->clocks += clocks;
    tally->broken_frames += clocks > 0 && !whole;
    tally->broken_clocks += whole ? 0 : clocks;
}

double broken_share(const frame_tally *tally)
{
    return fmin((double)tally->broken_frames / (double)(tally->frames + 1),
                (double)tally->broken_clocks / (double)(tally->clocks + 1));
}

bool is_barely_sampled(const trace *bus, int channel)
{
    tape_cursor *cursor = tape_rewind(bus->kept);
    const capture_edge *edges;
    capture_edge latest = {bus->survey->start_ns, bus->survey->first_levels};
    uint64_t pulses = 0, shortest = 0;
    for (size_t count; pulses < SAMPLING_EDGES && (count = tape_read(cursor, &edges)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            if ((edges[i].levels ^ latest.levels) >> channel & 1) {
                pulses++;
                shortest +=
                    (double)(edges[i].time_ns - latest.time_ns) < 1.5 * bus->survey->period_ns;
                latest = edges[i];
            }
        }
    }
    tape_cursor_free(cursor);
    return bus->info->sample_rate > 0 && pulses >= 64 && 8 * shortest > pulses;
}

/* Evidence for each place in a word at which the capture may have begun. */
typedef struct {
    int bits;
    uint64_t clocks;
    int64_t clock_ns, lead_ns; /* of the latest clock; from the start to the first */
    int dc_changes[9], anchors;
    double pauses[9]; /* sums of the logarithm of the time before a clock */
    int pause_counts[9];
} phases;

static int phase_by_dc(const phases *seen)
{
    int best = 0;
    for (int phase = 1; phase < seen->bits; phase++) {
        best = seen->dc_changes[phase] > seen->dc_changes[best] ? phase : best;
    }
    return 2 * seen->dc_changes[best] > seen->anchors ? best : 0;
}

/* Most hosts pause between words. -1 if no place stands out, or if the bus was idle at first. */
static int phase_by_pauses(const phases *seen)
{
    int best = -1;
    double longest = 0, second = 0;
    for (int phase = 0; phase < seen->bits; phase++) {
        if (seen->pause_counts[phase] < 4) {
            return -1;
        }
        double mean = seen->pauses[phase] / seen->pause_counts[phase];
        second = fmax(second, fmin(mean, longest));
        best = mean > longest ? phase : best;
        longest = fmax(longest, mean);
    }
    return longest - second > log(1.3) && (double)seen->lead_ns < exp(longest) ? best : -1;
}

/* CS's first rise ends a word. Without one, D/C changes between words. */
int count_stray_clocks(const trace *bus)
{
    trace whole = *bus;
    whole.stray_clocks = 0;
    int cs = bus->channels[ROLE_CS];
    if (bus->survey->first_levels & channel_mask(cs)) {
        return 0;
    }
    bool selects = cs != NO_CHANNEL && bus->survey->changes[cs] > 0;
    bool has_dc = bus->bits == 8 && !trace_lacks_dc(bus);
    phases seen = {.bits = bus->bits};
    pin_reader *reader = pins_open(&whole);
    pin_edge *edges;
    unsigned before = 0;
    bool done = false;
    for (size_t count, total = 0; !done && (count = pins_read(reader, &edges)) > 0;) {
        for (size_t i = 0; i < count && !done; i++, total++) {
            unsigned changed = edges[i].pins ^ before;
            before = edges[i].pins;
            int phase = (int)(seen.clocks % (unsigned)seen.bits);
            if (changed & EPDEMU_PIN_DC && seen.clocks > 0 && has_dc) {
                seen.dc_changes[phase]++;
                seen.anchors++;
            }
            done = selects  ? before & EPDEMU_PIN_CS
                   : has_dc ? seen.anchors == ANCHORS
                            : total == PAUSES_EDGES;
            if (!done && changed & before & EPDEMU_PIN_SCK) {
                if (seen.clocks == 0) {
                    seen.lead_ns = edges[i].time_ns - bus->shift_ns - bus->survey->start_ns;
                }
                if (seen.clocks++ > 0 && total < PAUSES_EDGES) {
                    seen.pauses[phase] += log1p((double)(edges[i].time_ns - seen.clock_ns));
                    seen.pause_counts[phase]++;
                }
                seen.clock_ns = edges[i].time_ns;
            }
        }
    }
    pins_close(reader);
    if (selects) {
        return (int)(seen.clocks % (unsigned)seen.bits);
    }
    int phase = seen.anchors > 0 ? phase_by_dc(&seen) : phase_by_pauses(&seen);
    return phase >= 0 ? phase : bus->stray_clocks;
}

typedef struct {
    unsigned pins, framer; /* the pin whose changes bound whole words */
    double period_ns;
    int64_t sck_ns;
    uint64_t frame_clocks;
    int data_changes; /* since the last clock */
    uint64_t clocks, pulses, shortest_pulses, missed_clocks, foreign_clocks;
    frame_tally tally;
    uint64_t sound_start; /* whole frames before the first broken one */
    unsigned remainders;  /* bit n: a frame had n clocks over */
} sampling;

static void watch_sampling(sampling *seen, pin_edge edge, int bits)
{
    unsigned changed = edge.pins ^ seen->pins;
    seen->pins = edge.pins;
    if (changed & seen->framer) {
        if (seen->frame_clocks > 0) {
            unsigned over = (unsigned)(seen->frame_clocks % (unsigned)bits);
            tally_frame(&seen->tally, seen->frame_clocks, over == 0);
            seen->sound_start += seen->tally.broken_frames == 0;
            seen->remainders |= 1U << over;
        }
        seen->frame_clocks = 0;
        seen->data_changes = 0;
    }
    if (edge.pins & EPDEMU_PIN_CS) {
        seen->foreign_clocks += (changed & edge.pins & EPDEMU_PIN_SCK) != 0;
        return;
    }
    seen->data_changes += (changed & EPDEMU_PIN_SDA) != 0;
    if (changed & EPDEMU_PIN_SCK) {
        seen->pulses++;
        seen->shortest_pulses += (double)(edge.time_ns - seen->sck_ns) < 1.5 * seen->period_ns;
        seen->sck_ns = edge.time_ns;
    }
    if (changed & edge.pins & EPDEMU_PIN_SCK) {
        seen->clocks++;
        seen->frame_clocks++;
        seen->missed_clocks += seen->data_changes > 1;
        seen->data_changes = 0;
    }
}

/* Broken frames may be the firmware's doing. They are put down to the analyzer only if clock
 * pulses last a single sample, or the data changes more often than the clock that is seen. */
bool check_sampling(const trace *bus, const trace_host *host, problem *why)
{
    if (bus->info->table_bits) {
        return true;
    }
    int cs = bus->channels[ROLE_CS];
    sampling seen = {
        .framer = cs >= 0 && bus->survey->changes[cs] > 2 ? EPDEMU_PIN_CS : EPDEMU_PIN_DC,
        .period_ns = bus->survey->period_ns,
    };
    pin_reader *reader = pins_open(bus);
    pin_edge *edges;
    for (size_t count; seen.pulses < SAMPLING_EDGES && (count = pins_read(reader, &edges)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            watch_sampling(&seen, edges[i], bus->bits);
        }
    }
    pins_close(reader);
    bool stated = bus->info->sample_rate > 0;
    bool marginal = seen.pulses >= 16 && 4 * seen.shortest_pulses > seen.pulses;
    bool aliased = 50 * seen.missed_clocks > seen.clocks && seen.missed_clocks > 4;
    bool broken =
        seen.tally.broken_frames >= 2 && broken_share(&seen.tally) > 0.25 && seen.sound_start < 8;
    bool erratic = __builtin_popcount(seen.remainders & ~1U) >= 2;
    if (broken && (aliased || (marginal && erratic))) {
        return problem_set(why,
                           "the capture is sampled too slowly to decode: at %s%s clock pulses are "
                           "lost, and %llu of %llu transfers do not hold whole words. Capture "
                           "again at four times the SPI clock or more, or slow the clock",
                           stated ? "" : "about ", format_rate(1e9 / seen.period_ns).text,
                           (unsigned long long)seen.tally.broken_frames,
                           (unsigned long long)seen.tally.frames);
    }
    if (seen.foreign_clocks >= 32 && seen.clocks > 0) {
        trace_note(
            host,
            "some traffic comes while '%s' is high; it is another device's, and is passed over",
            channel_name(bus->info, cs));
    }
    if (marginal && stated && !bus->info->untimed) {
        trace_note(host, "many clock pulses last one sample, which is barely enough to decode; "
                         "four samples to a clock are safer");
    }
    return true;
}
