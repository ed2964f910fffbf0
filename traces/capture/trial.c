#include "trial.h"

#include <math.h>

enum { FEWEST_CLOCKS = 1 << 14, MOST_CLOCKS = 1 << 24, PLAINLY_RIGHT = 12, NO_CODE = -1 };
enum { FAIR_HEARING = 6 }; /* transfers */

typedef struct {
    uint64_t levels; /* at a rising clock edge */
    uint64_t high;   /* the channels that have been high since the one before */
} clock_sample;

/* Whether drivers of this family send a command with this many bytes after it. No panel is known
 * yet, so this is looser than any chip's table. */
static bool is_usual(int code, uint64_t count)
{
    static const struct {
        uint8_t first, last;
        uint32_t fewest, most;
    } shapes[] = {
        {0x00, 0x00, 1, 2},          {0x01, 0x01, 2, 6},          {0x02, 0x02, 0, 1},
        {0x03, 0x03, 1, 3},          {0x04, 0x04, 0, 0},          {0x06, 0x06, 3, 7},
        {0x07, 0x07, 1, 1},          {0x10, 0x10, 1, UINT32_MAX}, {0x11, 0x12, 0, 1},
        {0x13, 0x13, 1, UINT32_MAX}, {0x17, 0x17, 1, 1},          {0x20, 0x29, 6, 260},
        {0x30, 0x30, 1, 1},          {0x40, 0x41, 1, 2},          {0x4d, 0x4d, 1, 1},
        {0x50, 0x50, 1, 2},          {0x60, 0x60, 1, 2},          {0x61, 0x61, 3, 4},
        {0x65, 0x65, 1, 4},          {0x70, 0x71, 0, 3},          {0x82, 0x82, 1, 1},
        {0x90, 0x90, 7, 9},          {0x91, 0x92, 0, 0},          {0xe0, 0xe5, 1, 1},
    };
    for (size_t i = 0; i < sizeof shapes / sizeof shapes[0]; i++) {
        if (code >= shapes[i].first && code <= shapes[i].last) {
            return count == UINT64_MAX || (count >= shapes[i].fewest && count <= shapes[i].most);
        }
    }
    return false;
}

static void judge_command(trial *reading, int code, uint64_t count)
{
    bool lone = reading->dc != NO_CHANNEL && reading->after_data && count > 0;
    uint8_t *uses = is_usual(code, count) ? reading->good : lone ? reading->lone : reading->bad;
    uses += code;
    *uses += *uses < 2;
}

static bool lacks_dc(const trial *reading)
{
    return reading->bits == 8 && reading->dc == NO_CHANNEL;
}

static void take_word(trial *reading, int byte, bool data)
{
    reading->words++;
    reading->digest = (reading->digest + (unsigned)(byte << 1 | data) + 1) * 0x100000001b3;
    if (lacks_dc(reading)) {
        if (reading->parameters++ == 0) {
            judge_command(reading, byte, UINT64_MAX);
        }
    } else if (data) {
        reading->parameters++;
    } else {
        if (reading->code != NO_CODE) {
            judge_command(reading, reading->code, reading->parameters);
        }
        reading->code = byte;
        reading->after_data = reading->parameters > 0;
        reading->parameters = 0;
    }
}

static void end_frame(trial *reading)
{
    tally_frame(&reading->tally, reading->frame_clocks, reading->bit == 0);
    reading->frame_clocks = 0;
    reading->bit = 0;
    reading->waiting = false;
    reading->parameters = lacks_dc(reading) ? 0 : reading->parameters;
}

static void feed(trial *reading, const clock_sample *samples, size_t count)
{
    const uint64_t sda = channel_mask(reading->sda), cs = channel_mask(reading->cs),
                   dc = channel_mask(reading->dc);
    for (size_t i = 0; i < count; i++) {
        uint64_t levels = samples[i].levels;
        bool data = levels & dc;
        if (cs ? samples[i].high & cs : data != reading->was_data) {
            end_frame(reading);
        }
        reading->was_data = data;
        if (levels & cs || reading->waiting) {
            continue;
        }
        reading->frame_clocks++;
        reading->shift = reading->shift << 1 | ((levels & sda) != 0);
        if (++reading->bit == reading->bits) {
            reading->bit = 0;
            take_word(reading, reading->shift & 0xff,
                      reading->bits == 9 ? reading->shift & 0x100 : data);
        }
    }
}

static double score_of(const trial *reading)
{
    double score = 0;
    for (int code = 0; code < 256; code++) {
        score += (reading->good[code] + (reading->good[code] > 0)) / 2.0 +
                 (reading->lone[code] > 0) / 2.0 -
                 (reading->bad[code] + (reading->bad[code] > 0)) / 3.0;
    }
    if (reading->code != NO_CODE && is_usual(reading->code, reading->parameters)) {
        score += 1;
    }
    /* Without D/C only the first word of a transfer says anything, and it may well be data. */
    score = lacks_dc(reading) ? fmax(score, 0) / 5 : fmax(score, -3);
    /* Leaving CS out takes in other devices' traffic too, which must not count in its favour. */
    if (reading->cs != NO_CHANNEL && reading->words > 0) {
        double weight = reading->tally.frames >= 3 ? 2 : 1.1;
        score = (score > 0 ? score * weight : score) + weight - 1;
    }
    double broken = broken_share(&reading->tally);
    return score * (1 - broken) - 10 * broken;
}

static void start_trial(const trace *bus, trial *reading)
{
    reading->code = NO_CODE;
    reading->bit = -reading->stray_clocks;
    reading->waiting = reading->cs != NO_CHANNEL && bus->survey->changes[reading->cs] > 4 &&
                       !(bus->survey->first_levels & channel_mask(reading->cs));
}

/* Whether one reading is plainly right, and no select has yet to show its traffic. */
static bool update_scores(const trace *bus, trial *trials, size_t count)
{
    double best = 0;
    bool all_heard = true;
    for (size_t i = 0; i < count; i++) {
        trials[i].score = score_of(&trials[i]);
        best = fmax(best, trials[i].score);
        uint64_t frames = trials[i].tally.frames;
        all_heard &= trials[i].cs == NO_CHANNEL || frames >= FAIR_HEARING ||
                     2 * frames + 4 >= bus->survey->changes[trials[i].cs];
    }
    for (size_t i = 0; i < count; i++) {
        trials[i].hopeless |= best >= PLAINLY_RIGHT / 2.0 && trials[i].score < 0 &&
                              trials[i].tally.frames >= FAIR_HEARING;
    }
    return best >= PLAINLY_RIGHT && all_heard;
}

void run_trials(const trace *bus, trial *trials, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        start_trial(bus, &trials[i]);
    }
    const uint64_t sck = channel_mask(trials[0].sck);
    tape_cursor *cursor = tape_rewind(bus->kept);
    const capture_edge *edges;
    uint64_t before = sck, high = 0, clocks = 0, next_look = FEWEST_CLOCKS;
    for (size_t size; clocks < MOST_CLOCKS && (size = tape_read(cursor, &edges)) > 0;) {
        clock_sample samples[CAPTURE_BATCH];
        size_t sampled = 0;
        for (size_t i = 0; i < size; i++) {
            high |= edges[i].levels;
            if (edges[i].levels & ~before & sck) {
                samples[sampled++] = (clock_sample){edges[i].levels, high};
                high = 0;
            }
            before = edges[i].levels;
        }
        for (size_t i = 0; i < count; i++) {
            feed(&trials[i], samples, trials[i].hopeless ? 0 : sampled);
        }
        clocks += sampled;
        if (clocks >= next_look) {
            next_look = clocks + FEWEST_CLOCKS;
            if (update_scores(bus, trials, count)) {
                break;
            }
        }
    }
    tape_cursor_free(cursor);
    for (size_t i = 0; i < count; i++) {
        if (high & channel_mask(trials[i].cs)) {
            end_frame(&trials[i]);
        }
    }
    update_scores(bus, trials, count);
}
