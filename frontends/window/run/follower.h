/* The panel that the window shows. It does again what the journal says that the host did, and goes
 * back by way of saved states, which are thinned out to stay within a fixed amount of memory. */
#ifndef EPDEMU_WINDOW_FOLLOWER_H
#define EPDEMU_WINDOW_FOLLOWER_H

#include "history.h"

enum { FOLLOWER_CHECKPOINTS = 128, FOLLOWER_CHECKPOINT_BYTES = 32 << 20 };

typedef struct {
    int64_t time_ns;
    uint64_t page_offset;
    journal_cursor cursor; /* at the next event */
    size_t bytes_done;     /* of that event, if it is a transfer */
} journal_place;

typedef struct {
    journal_place place;
    uint8_t *state;
    size_t size;
} checkpoint;

typedef struct {
    epdemu *panel;
    const history *past;
    journal_place place;
    uint64_t version; /* changes whenever the panel may have */

    journal_page page;
    uint64_t next_page_offset; /* 0 while `page` is not loaded */

    checkpoint checkpoints[FOLLOWER_CHECKPOINTS];
    int checkpoint_count;
    size_t checkpoint_bytes;
    uint64_t work, work_between; /* since the last checkpoint, and before the next, in pin edges */
} follower;

/* Takes `panel`, which is as it was at the start of `past`. NULL if out of memory. */
follower *follower_open(epdemu *panel, const history *past);

/* Accepts NULL. */
void follower_close(follower *shown);

/* Goes towards `time_ns`, which is within the history. False if wall_ns() passed `deadline_ns`
 * before it got there. */
bool follower_seek(follower *shown, int64_t time_ns, int64_t deadline_ns);

#endif
