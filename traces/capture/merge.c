#include "merge.h"

static void advance(capture *source, merger *merge, int index)
{
    merge_track *track = &merge->tracks[index];
    int64_t before = track->time_ns;
    bool was_cut = source->info.cut[0];
    track->ended = !merge->step(source, index);
    if (track->time_ns < before) {
        track->time_ns = before;
    }
    if (track->ended && !was_cut && source->info.cut[0]) {
        merge->limit_ns = track->time_ns;
    }
}

/* Each channel's first level holds from the start of the earliest. */
static void prime(capture *source, merger *merge)
{
    merge->primed = true;
    merge->limit_ns = INT64_MAX;
    int64_t start = INT64_MAX;
    uint64_t levels = 0;
    for (int i = 0; i < merge->count; i++) {
        merge_track *track = &merge->tracks[i];
        track->time_ns = -CAPTURE_MAX_TIME;
        track->ended = !merge->step(source, i);
        if (!track->ended) {
            start = track->time_ns < start ? track->time_ns : start;
            levels |= (uint64_t)track->level << track->channel;
        }
    }
    if (start != INT64_MAX) {
        reader_emit(source, start, levels);
    }
}

static bool finish(capture *source, const merger *merge)
{
    for (int i = 0; i < merge->count && source->started; i++) {
        int64_t end = merge->tracks[i].time_ns;
        if (end > source->info.end_ns && end <= merge->limit_ns) {
            source->info.end_ns = end;
        }
    }
    return false;
}

bool merge_read(capture *source, merger *merge)
{
    if (!merge->primed) {
        prime(source, merge);
    }
    for (int i = 1; i < CAPTURE_BATCH && !source->failed; i++) {
        int64_t next = INT64_MAX;
        for (int t = 0; t < merge->count; t++) {
            if (!merge->tracks[t].ended && merge->tracks[t].time_ns < next) {
                next = merge->tracks[t].time_ns;
            }
        }
        if (next == INT64_MAX || next > merge->limit_ns) {
            return finish(source, merge);
        }
        uint64_t levels = source->levels;
        for (int t = 0; t < merge->count; t++) {
            const merge_track *track = &merge->tracks[t];
            if (!track->ended && track->time_ns == next) {
                levels &= ~(UINT64_C(1) << track->channel);
                levels |= (uint64_t)track->level << track->channel;
                advance(source, merge, t);
            }
        }
        reader_emit(source, next, levels);
    }
    return !source->failed;
}
