#include "player.h"

#include <math.h>

/* Wall time by which the run leads, so that one that is late for a moment causes no stutter. */
#define LEAD (150 * EPDEMU_MILLISECOND)
#define FIRST_REACH EPDEMU_MILLISECOND

static int64_t later_by(int64_t time_ns, double ns)
{
    return ns < (double)(EPDEMU_TIME_LIMIT - time_ns) ? time_ns + (int64_t)ns : EPDEMU_TIME_LIMIT;
}

void player_start(player *head, feed *run)
{
    *head = (player){.run = run, .speed = head->speed, .goal_ns = run->past.start_ns};
}

int64_t player_time(const player *head)
{
    return head->run->shown->place.time_ns;
}

bool player_at_end(const player *head)
{
    return head->run->past.ended && player_time(head) >= head->run->past.horizon_ns;
}

bool player_moving(const player *head)
{
    return head->behind || (!player_at_end(head) && (!head->paused || head->reach_ns ||
                                                     head->goal_ns != player_time(head)));
}

int64_t player_command(const player *head)
{
    return track_before(&head->run->past.commands, player_time(head)) - 1;
}

/* The run has to go on until the next command comes, so it is let go in growing steps. */
static void look_for_command(player *head)
{
    const history *past = &head->run->past;
    int64_t next = track_before(&past->commands, head->goal_ns);
    if (next < past->commands.count) {
        player_go(head, history_command(past, next).end_ns);
    } else if (past->ended) {
        player_go(head, past->horizon_ns);
    } else if (past->horizon_ns >= later_by(head->goal_ns, (double)head->reach_ns) - 1) {
        head->reach_ns = later_by(head->reach_ns, (double)head->reach_ns);
    }
}

void player_tick(player *head, int64_t elapsed_ns, int64_t deadline_ns)
{
    feed *run = head->run;
    double speed = head->rushing ? 0 : head->speed;
    if (head->reach_ns) {
        look_for_command(head);
    }
    if (!head->paused && !head->behind) {
        head->goal_ns =
            speed > 0 ? later_by(head->goal_ns, (double)elapsed_ns * speed) : EPDEMU_TIME_LIMIT;
    }
    int64_t known_ns = head->goal_ns < run->past.horizon_ns ? head->goal_ns : run->past.horizon_ns;
    if (!head->paused || run->past.ended) {
        head->goal_ns = known_ns;
    }
    run->orders.speed = speed;
    if (head->paused) {
        run->orders.grant_ns = later_by(head->goal_ns, (double)head->reach_ns);
    } else {
        run->orders.grant_ns = speed > 0 ? later_by(head->goal_ns, LEAD * speed + 2) : EPDEMU_NEVER;
    }
    feed_send_orders(run);
    head->behind = !follower_seek(run->shown, known_ns, deadline_ns);
    head->rushing &= !player_at_end(head);
}

void player_go(player *head, int64_t time_ns)
{
    int64_t start_ns = head->run->past.start_ns;
    head->goal_ns = time_ns > start_ns ? time_ns : start_ns;
    head->paused = true;
    head->rushing = false;
    head->reach_ns = 0;
}

void player_toggle(player *head)
{
    bool again = player_at_end(head) && head->goal_ns >= player_time(head);
    bool play = head->paused || again;
    player_go(head, again ? 0 : head->paused ? head->goal_ns : player_time(head));
    head->paused = !play;
}

void player_to_end(player *head)
{
    player_go(head, head->run->past.horizon_ns);
    head->paused = false;
    /* Firmware may never end: for it, the end is the present. */
    head->rushing = head->run->strings[HELLO_FILE][0] != '\0';
}

void player_change_speed(player *head, int direction)
{
    static const double speeds[] = {0.001, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 4, 10, 100};
    enum { COUNT = sizeof speeds / sizeof *speeds };
    double now = head->speed > 0 ? head->speed : INFINITY;
    int slower = 0;
    while (slower < COUNT && (direction > 0 ? speeds[slower] <= now : speeds[slower] < now)) {
        slower++;
    }
    if (direction > 0) {
        head->speed = slower < COUNT ? speeds[slower] : 0;
    } else if (slower > 0) {
        head->speed = speeds[slower - 1];
    }
}

void player_step_frame(player *head, int direction)
{
    const epdemu_status *status = epdemu_get_status(head->run->shown->panel);
    double frame_ns = 1e9 / (status->frame_rate_hz > 0 ? status->frame_rate_hz : 50);
    int64_t from_ns = head->paused ? head->goal_ns : player_time(head);
    player_go(head, later_by(from_ns, round(direction * frame_ns)));
}

void player_step_command(player *head, int direction)
{
    const history *past = &head->run->past;
    int64_t from_ns = head->paused ? head->goal_ns : player_time(head);
    player_go(head, from_ns);
    if (direction > 0) {
        head->reach_ns = FIRST_REACH;
        look_for_command(head);
        return;
    }
    int64_t index = track_before(&past->commands, from_ns) - 1;
    index -= index >= 0 && history_command(past, index).end_ns >= from_ns;
    player_go(head, index >= 0 ? history_command(past, index).end_ns : 0);
}
