/* A bus repeats a few steps (so long after the last edge, these channels change), so most edges
 * are kept as one byte that names a recent step. Full blocks go to a nameless temporary file. If
 * that cannot be had or grows too large, cursors read the capture itself again. */
#include "tape.h"

#include "files.h"

#include <math.h>
#include <stdlib.h>
#include <sys/uio.h>
#include <unistd.h>

enum {
    STEPS = 256,
    NEW_STEP = 0, /* followed by two numbers; no step has this index */
    BLOCK_BYTES = 1 << 16,
    MAX_BLOCKS = 1 << 13,
    LONGEST_CODE = 21,
    SHORT_GAP_NS = 1 << 14,
};

typedef struct {
    uint64_t gap_ns, flips;
} step;

typedef struct {
    size_t size;
    uint8_t bytes[BLOCK_BYTES];
} block;

struct tape {
    capture *source;
    tape_survey survey;
    step steps[STEPS];
    uint64_t uses[STEPS]; /* not yet counted in the survey */
    int64_t used_ns[STEPS];
    capture_edge latest;
    uint64_t shortest_ns, common_ns; /* of the gaps between edges */
    bool gap_seen[SHORT_GAP_NS];

    int fd;
    size_t blocks; /* in the file; the last is `tail` */
    bool abandoned;
    block tail;
    problem error;
};

struct tape_cursor {
    tape *kept;
    capture *again;
    step steps[STEPS];
    capture_edge latest;
    bool started;
    size_t next_block, at;
    const block *current;
    block loaded;
    capture_edge edges[CAPTURE_BATCH];
};

static unsigned step_index(step move)
{
    uint64_t mixed =
        move.gap_ns * UINT64_C(0x9e3779b97f4a7c15) ^ move.flips * UINT64_C(0xc2b2ae3d27d4eb4f);
    unsigned index = (unsigned)(mixed >> 56);
    return index + (index == NEW_STEP);
}

static uint8_t *put_number(uint8_t *to, uint64_t value)
{
    for (; value >= 0x80; value >>= 7) {
        *to++ = (uint8_t)(value | 0x80);
    }
    *to++ = (uint8_t)value;
    return to;
}

static const uint8_t *get_number(const uint8_t *from, uint64_t *value)
{
    *value = 0;
    for (int shift = 0;; shift += 7) {
        *value |= (uint64_t)(*from & 0x7f) << shift;
        if (*from++ < 0x80) {
            return from;
        }
    }
}

static void count_step(tape *kept, unsigned index)
{
    for (uint64_t flips = kept->steps[index].flips; flips; flips &= flips - 1) {
        int channel = __builtin_ctzll(flips);
        kept->survey.changes[channel] += kept->uses[index];
        if (kept->used_ns[index] > kept->survey.last_change_ns[channel]) {
            kept->survey.last_change_ns[channel] = kept->used_ns[index];
        }
    }
    kept->uses[index] = 0;
}

static void note_gap(tape *kept, uint64_t gap_ns)
{
    if (gap_ns < SHORT_GAP_NS) {
        kept->gap_seen[gap_ns] = true;
    }
    if (gap_ns > 0 && gap_ns < kept->shortest_ns) {
        kept->shortest_ns = gap_ns;
    }
    while (gap_ns > 0) {
        uint64_t rest = kept->common_ns % gap_ns;
        kept->common_ns = gap_ns;
        gap_ns = rest;
    }
}

static void store_tail(tape *kept)
{
    if (!kept->abandoned) {
        kept->fd = kept->blocks == 0 ? file_temporary() : kept->fd;
        struct iovec whole = {&kept->tail, sizeof(block)};
        kept->abandoned = kept->blocks++ == MAX_BLOCKS || kept->fd < 0 ||
                          writev(kept->fd, &whole, 1) != sizeof(block);
    }
    if (kept->abandoned && kept->fd >= 0) {
        close(kept->fd);
        kept->fd = -1;
    }
    kept->tail.size = 0;
}

static void append(tape *kept, const capture_edge *edges, size_t count)
{
    capture_edge latest = kept->latest;
    uint8_t *to = kept->tail.bytes + kept->tail.size;
    for (size_t i = 0; i < count; i++) {
        if (to > kept->tail.bytes + BLOCK_BYTES - LONGEST_CODE) {
            kept->tail.size = (size_t)(to - kept->tail.bytes);
            store_tail(kept);
            to = kept->tail.bytes;
        }
        step move = {(uint64_t)(edges[i].time_ns - latest.time_ns),
                     edges[i].levels ^ latest.levels};
        latest = edges[i];
        unsigned index = step_index(move);
        if (kept->steps[index].gap_ns == move.gap_ns && kept->steps[index].flips == move.flips) {
            *to++ = (uint8_t)index;
        } else {
            count_step(kept, index);
            note_gap(kept, move.gap_ns);
            kept->steps[index] = move;
            *to++ = NEW_STEP;
            to = put_number(put_number(to, move.gap_ns), move.flips);
        }
        kept->uses[index]++;
        kept->used_ns[index] = latest.time_ns;
    }
    kept->tail.size = (size_t)(to - kept->tail.bytes);
    kept->latest = latest;
}

/* Whether every short gap is within a nanosecond of a whole number of some period in the range. */
static double fit_period(const tape *kept, double low, double high)
{
    for (int gap = 2; gap < SHORT_GAP_NS && low <= high; gap++) {
        double fewest = ceil((gap - 1) / high), most = floor((gap + 1) / low);
        if (kept->gap_seen[gap] && most >= 1) {
            low = fmax(low, (gap - 1) / most);
            high = fmin(high, (gap + 1) / fmax(fewest, 1));
        }
    }
    return low <= high ? high : 0;
}

/* Too long a period only costs a proof, while too short a one would prove what is not so. Times
 * are rounded, so at 24 MHz the gaps have no common divisor. */
static double estimate_period(const tape *kept)
{
    double shortest = (double)kept->shortest_ns, common = fmax((double)kept->common_ns, 1);
    for (int parts = 1; parts <= 64 && shortest / parts > fmax(common, 3); parts++) {
        double period = fit_period(kept, (shortest - 1) / parts, (shortest + 1) / parts);
        if (period > 0) {
            return period;
        }
    }
    /* Times in coarse units, as a spreadsheet leaves them, hide the period in the same way. */
    bool rounded = fmod(common, 10) == 0 && shortest <= 8 * common;
    return rounded ? shortest : common;
}

static void begin_survey(tape *kept, capture_edge first)
{
    kept->latest = first;
    kept->survey.first_levels = first.levels;
    kept->survey.start_ns = first.time_ns;
    kept->shortest_ns = UINT64_MAX;
    for (int channel = 0; channel < CAPTURE_MAX_CHANNELS; channel++) {
        kept->survey.last_change_ns[channel] = first.time_ns;
    }
}

static void end_survey(tape *kept)
{
    const capture_info *info = capture_get_info(kept->source);
    for (unsigned index = 0; index < STEPS; index++) {
        count_step(kept, index);
    }
    kept->survey.last_levels = kept->latest.levels;
    kept->survey.end_ns = info->end_ns > kept->latest.time_ns ? info->end_ns : kept->latest.time_ns;
    kept->survey.period_ns = info->sample_rate > 0 ? 1e9 / info->sample_rate
                             : kept->common_ns > 0 ? estimate_period(kept)
                                                   : 1;
}

tape *tape_record(capture *source, tape_progress *progress, void *user, problem *why)
{
    const capture_info *info = capture_get_info(source);
    tape *kept = calloc(1, sizeof *kept);
    if (!kept) {
        problem_set(why, "%s: out of memory", info->path);
        return NULL;
    }
    kept->source = source;
    kept->fd = -1;
    capture_edge edges[CAPTURE_BATCH];
    bool going = true;
    for (size_t count; going && capture_read(source, edges, &count);) {
        size_t first = kept->survey.count == 0 && count > 0;
        if (first) {
            begin_survey(kept, edges[0]);
        }
        append(kept, edges + first, count - first);
        kept->survey.count += count;
        going = !progress || progress(user, info->progress);
    }
    if (!going || capture_error(source)) {
        problem_set(why, "%s%s", going ? capture_error(source) : info->path,
                    going ? "" : ": stopped before it was read");
        tape_free(kept);
        return NULL;
    }
    end_survey(kept);
    return kept;
}

const tape_survey *tape_get_survey(const tape *kept)
{
    return &kept->survey;
}

const char *tape_error(const tape *kept)
{
    return kept->error.text[0] ? kept->error.text : NULL;
}

void tape_free(tape *kept)
{
    if (kept && kept->fd >= 0) {
        close(kept->fd);
    }
    free(kept);
}

tape_cursor *tape_rewind(tape *kept)
{
    tape_cursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor) {
        problem_set(&kept->error, "%s: out of memory", capture_get_info(kept->source)->path);
        return NULL;
    }
    cursor->kept = kept;
    cursor->current = &cursor->loaded;
    cursor->latest = (capture_edge){kept->survey.start_ns, kept->survey.first_levels};
    if (kept->abandoned && !(cursor->again = capture_reopen(kept->source, &kept->error))) {
        free(cursor);
        return NULL;
    }
    return cursor;
}

static bool load_block(tape_cursor *cursor)
{
    tape *kept = cursor->kept;
    size_t index = cursor->next_block++;
    if (index > kept->blocks) {
        return false;
    }
    cursor->at = 0;
    if (index == kept->blocks) {
        cursor->current = &kept->tail;
        return true;
    }
    off_t offset = (off_t)(index * sizeof(block));
    return pread(kept->fd, &cursor->loaded, sizeof(block), offset) == sizeof(block) ||
           problem_set(&kept->error, "%s: a temporary file cannot be read back",
                       capture_get_info(kept->source)->path);
}

static size_t read_again(tape_cursor *cursor)
{
    size_t count = 0;
    while (count == 0 && capture_read(cursor->again, cursor->edges, &count)) {
    }
    if (capture_error(cursor->again)) {
        problem_set(&cursor->kept->error, "%s", capture_error(cursor->again));
    }
    return count;
}

size_t tape_read(tape_cursor *cursor, const capture_edge **edges)
{
    if (!cursor || cursor->kept->survey.count == 0) {
        return 0;
    }
    *edges = cursor->edges;
    if (cursor->again) {
        return read_again(cursor);
    }
    size_t count = 0;
    if (!cursor->started) {
        cursor->started = true;
        cursor->edges[count++] = cursor->latest;
    }
    if (cursor->at == cursor->current->size && !load_block(cursor)) {
        return count;
    }
    capture_edge latest = cursor->latest;
    const uint8_t *bytes = cursor->current->bytes;
    const uint8_t *from = bytes + cursor->at, *end = bytes + cursor->current->size;
    while (from < end && count < CAPTURE_BATCH) {
        unsigned index = *from++;
        if (index == NEW_STEP) {
            step move;
            from = get_number(get_number(from, &move.gap_ns), &move.flips);
            index = step_index(move);
            cursor->steps[index] = move;
        }
        latest.time_ns += (int64_t)cursor->steps[index].gap_ns;
        latest.levels ^= cursor->steps[index].flips;
        cursor->edges[count++] = latest;
    }
    cursor->at = (size_t)(from - bytes);
    cursor->latest = latest;
    return count;
}

void tape_cursor_free(tape_cursor *cursor)
{
    if (cursor) {
        capture_close(cursor->again);
        free(cursor);
    }
}
