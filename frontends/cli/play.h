/* Plays a file into a session of its own: the work of `replay`, which `decode` and `lut` share.
 * play.c picks the reader by the file's content. What is not a script goes to the capture reader.
 */
#ifndef EPDEMU_PLAY_H
#define EPDEMU_PLAY_H

#include "script.h"
#include "session.h"

/* Either function may be NULL. */
typedef struct {
    void *user;
    /* The session is open, and nothing has been played. */
    void (*begin)(session *run, void *user);
    /* All is played and the panel has finished; the session closes next. Returns a status. */
    int (*end)(session *run, void *user);
} play_hooks;

/* A script host with what the options ask of it, and no functions. */
script_host play_host(const options *opts);

/* `hooks` may be NULL. Returns the exit status. */
int play_file(const options *opts, const char *path, const play_hooks *hooks);

#endif
