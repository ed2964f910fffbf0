/* Keeps the model's BUSY in step with the real panel's, and reports where they disagree. The real
 * panel is the authority: once it is ready, or plausibly so, the model is hurried, so that the
 * commands which it took are not dropped. */
#ifndef EPDEMU_CAPTURE_BUSY_H
#define EPDEMU_CAPTURE_BUSY_H

#include "pins.h"

typedef enum {
    UNPAIRED,
    PAIRED,      /* the captured line fell as the period began */
    PAIRED_LATE, /* it was low already, so only its rise belongs to this period */
    SETTLED,
} pairing;

typedef struct {
    epdemu *panel;
    const trace *bus;
    const trace_host *host;
    bool probed;

    epdemu_busy period; /* the model's latest */
    char cause[32];
    bool open;
    pairing pair;

    bool low; /* the captured line, without glitches */
    int64_t fell_ns;
    int64_t rise_ns;    /* of a rise that may yet be a glitch, or EPDEMU_NEVER */
    epdemu_busy unseen; /* a period that the line did not show, still to be reported */
    bool has_unseen;
    int notes;
} busy_tracker;

/* `tracker` must stay where it is until busy_finish. */
void busy_start(busy_tracker *tracker, epdemu *panel, const trace *bus, const trace_host *host);

/* Each of these comes before the panel gets the edge concerned. */
void busy_line(busy_tracker *tracker, int64_t time_ns, bool high);
void busy_command(busy_tracker *tracker, int64_t time_ns, int code);
void busy_reset(busy_tracker *tracker, int64_t time_ns); /* or a power cut */

/* Needed at the first edge after a rise of the line: while `rise_ns` is set. */
void busy_confirm(busy_tracker *tracker, pin_edge next);

/* Whether the real panel is still running its own waveform, after our stand-in has ended. */
bool busy_overruns(const busy_tracker *tracker);

bool busy_asleep(const busy_tracker *tracker);

/* The capture ends at `time_ns`. */
void busy_finish(busy_tracker *tracker, int64_t time_ns);

/* Lets time pass up to `time_ns`, unless that is past. */
void advance_to(epdemu *panel, int64_t time_ns);

#endif
