/* How the window, --gif and --record join a session.
 *
 * Each has a function in the table in attach.c. session_open calls them in turn once the panel has
 * its saved state and dumps, and before the options' settings are made, so that a listener hears
 * those. One whose option was not given returns true and does nothing. The others listen to the
 * panel, set alarms on it, and call session_attach. Their code is linked in from its own folder:
 *
 *     target_link_libraries(epdemu_session PRIVATE gif)
 */
#ifndef EPDEMU_ATTACH_H
#define EPDEMU_ATTACH_H

#include "session.h"

/* Any of the functions may be NULL. */
typedef struct {
    void *user;
    /* From session_idle. */
    void (*idle)(void *user, bool clock_runs);
    /* The panel has finished: write the output. Prints why and returns false if that fails. */
    bool (*finish)(void *user);
    /* Last of all, with the panel still open: wait for the user if `finished`, and free `user`.
     * Without `finished` the session failed to open or its input was bad, and no output is to be
     * left behind. */
    void (*close)(void *user, bool finished);
} attachment;

void session_attach(session *run, const attachment *part);

const options *session_options(const session *run);

/* The path of the user's own panel file; NULL for a built-in panel. */
const char *session_panel_file(const session *run);

/* Makes session_stopped true, as when the window is closed. */
void session_stop(session *run);

/* Calls each function of the table. False, having printed why, if one of them failed. */
bool attach_all(session *run);

#endif
