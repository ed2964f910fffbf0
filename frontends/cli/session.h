/* One run of a panel, with everything that the usual options ask for around it: surroundings,
 * dumps, saved state, the window, the recording, pictures, the report and the closing summary.
 * A command opens a session, drives session_panel through the public header, and closes it.
 */
#ifndef EPDEMU_SESSION_H
#define EPDEMU_SESSION_H

#include "options.h"

#include <epdemu.h>

enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 };

typedef struct session session;

/* `panel` is the one that the input names, or NULL; --panel overrides it. On failure, prints why
 * and returns NULL. From here to session_close, SIGINT and SIGTERM only mark the run as stopped. */
session *session_open(const options *opts, const char *panel);

/* The same around a panel already opened from `name`. The session owns it, even on failure. */
session *session_adopt(const options *opts, epdemu *panel, const char *name);

epdemu *session_panel(const session *run);

/* True once the host should end: --until is reached, a signal came, the window was closed, or the
 * firmware would wait for ever. Cheap enough to ask at every step. */
bool session_stopped(const session *run);

/* True once SIGINT, SIGTERM or SIGHUP has come. */
bool session_interrupted(void);

/* The time of --until, or EPDEMU_NEVER. A host cuts its sleeps short there. */
int64_t session_deadline(const session *run);

/* A host that is blocked outside the panel calls this at least ten times a second, so that the
 * window catches up. With `clock_runs` and a window, panel time also follows the wall clock. */
void session_idle(session *run, bool clock_runs);

/* Gives the BUSY period that began at `start_ns` its captured end, for the report. Call it before
 * the next period ends. */
void session_captured_busy(session *run, int64_t start_ns, int64_t captured_end_ns);

/* Gives the read just reported, or its latest piece, the bytes that the real chip sent. */
void session_captured_read(session *run, const uint8_t *bytes, size_t count);

/* Findings will not fail this run, as for a script that expects one. */
void session_expect_findings(session *run);

/* Lets the panel finish, ahead of session_close. */
void session_finish(session *run);

/* Lets the panel finish, writes the outputs, prints the summary, waits for the window to close and
 * frees the session. Returns the exit status: the worse of `status` and the session's own.
 * With STATUS_BAD_INPUT it writes nothing, so that a bad input never replaces a good output. */
int session_close(session *run, int status);

#endif
