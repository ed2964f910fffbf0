/* The playhead: which moment of the run is shown, and how far the run may go ahead of it. */
#ifndef EPDEMU_WINDOW_PLAYER_H
#define EPDEMU_WINDOW_PLAYER_H

#include "feed.h"

typedef struct {
    feed *run;
    double speed; /* 0 for as fast as possible */
    bool paused;
    bool rushing;     /* to the end, whatever the speed */
    bool behind;      /* the panel has yet to reach the goal, for want of computing time */
    int64_t goal_ns;  /* may be ahead of the run */
    int64_t reach_ns; /* how far ahead the next command is being looked for; 0 if it is not */
} player;

/* Starts on `run`, at the speed that it had. */
void player_start(player *head, feed *run);

/* Moves on by `elapsed_ns` of wall time, computing until wall_ns() passes `deadline_ns`. */
void player_tick(player *head, int64_t elapsed_ns, int64_t deadline_ns);

int64_t player_time(const player *head);
bool player_at_end(const player *head);

/* Whether the time shown will change by itself. */
bool player_moving(const player *head);

/* The latest command to have begun; -1 before the first. */
int64_t player_command(const player *head);

void player_toggle(player *head);
void player_to_end(player *head);

/* To the next of the speeds on offer; `direction` is 1 or -1. */
void player_change_speed(player *head, int direction);

/* These pause. */
void player_go(player *head, int64_t time_ns);
void player_step_frame(player *head, int direction);
void player_step_command(player *head, int direction);

#endif
