/* The state of a script in play. Private to this folder. */
#ifndef EPDEMU_SCRIPT_PLAYER_H
#define EPDEMU_SCRIPT_PLAYER_H

#include "script.h"
#include "statement.h"

enum { MAX_RULES = 64 };

typedef struct {
    statement what; /* its bytes are its own */
    size_t partner; /* of a `repeat`, the index of its `end` */
} held_statement;

struct script_player {
    char *name;
    script_host host;
    epdemu *panel;
    bool had_traffic;
    bool recorded_by_1_0;
    outline outline;
    byte_store sent;
    long failed_line; /* of the statement that could not be played */

    held_statement *loop; /* the outermost open loop so far */
    size_t loop_size, loop_capacity;
    size_t open_loops[MAX_DEPTH + 1];

    byte_store read; /* the last read */
    size_t read_count;
    epdemu_busy last_busy; /* the last period that ended; no `cause` if none has */

    script_tally tally;
    long finding_lines[MAX_RULES]; /* where rule n is expected, or 0 */
    long clean_line;
};

/* Judges an `expect` now, or notes it for the end. */
void expect_judge(script_player *player, const statement *expectation);

/* Lets the panel finish if that is needed, and judges those that wait for the end. */
void expect_judge_at_end(script_player *player);

/* False with the bare cause if `expect pixel` names a place that the panel does not have. */
bool expect_check_place(const epdemu *panel, const statement *expectation, problem *why);

#endif
