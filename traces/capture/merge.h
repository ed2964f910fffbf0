/* Merges channels that are each stored as a list of times into one stream of edges. */
#ifndef EPDEMU_CAPTURE_MERGE_H
#define EPDEMU_CAPTURE_MERGE_H

#include "reader.h"

typedef struct {
    int channel;
    bool ended;
    bool level;      /* from `time_ns` on */
    int64_t time_ns; /* once ended, how far the channel was recorded */
} merge_track;

typedef struct {
    merge_track tracks[CAPTURE_MAX_CHANNELS];
    int count;
    /* Moves a track on to its next level, the first time to the one that it starts with. False at
     * its end, having marked the capture if that is a cut or a failure. */
    bool (*step)(capture *source, int track);
    bool primed;
    int64_t limit_ns; /* nothing is known past the end of a track that was cut short */
} merger;

/* The body of a format's `read`. */
bool merge_read(capture *source, merger *merge);

#endif
