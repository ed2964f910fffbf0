/* What is said on standard error while a capture is read and played: notes, and on a terminal a
 * progress bar once the work has gone on long enough to need one. */
#ifndef EPDEMU_COMMENTARY_H
#define EPDEMU_COMMENTARY_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *path;
    const char *stage; /* "reading"; NULL for no bar */
    bool drawn;
    int64_t next_draw_ms;
} commentary;

/* Takes the bar of the stage before off the screen. `stage` may be NULL. */
void commentary_stage(commentary *voice, const char *stage);

/* These suit a trace_host whose `user` is, or starts with, a commentary. */
void commentary_note(void *voice, const char *text);
bool commentary_progress(void *voice, double share);

#endif
