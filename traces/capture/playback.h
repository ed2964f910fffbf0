/* Plays a trace into a panel, edge by edge. */
#ifndef EPDEMU_CAPTURE_PLAYER_H
#define EPDEMU_CAPTURE_PLAYER_H

#include "trace.h"

typedef struct {
    int64_t deadline_ns;  /* or EPDEMU_NEVER */
    bool fixed_strap;     /* the user set BS, so it does not follow the capture's framing */
    bool known_past;      /* the panel has a saved state, so the capture has not joined late */
    bool assumes_refresh; /* the capture may be given a second one: see colour_pass.h */
} play_settings;

/* The host's `progress` may stop it. The panel is not finished. False with the cause if the
 * capture could not be read again. */
bool trace_play(const trace *bus, epdemu *panel, const play_settings *settings,
                const trace_host *host, problem *why);

#endif
