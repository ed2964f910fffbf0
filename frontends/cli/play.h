/* Plays a file into a session of its own: the work of `replay`, which `decode` and `lut` share.
 * play.c picks the reader by the file's content. What is not a script goes to the capture reader.
 */
#ifndef EPDEMU_PLAY_H
#define EPDEMU_PLAY_H

#include "script.h"
#include "session.h"

/* Any of the functions may be NULL. */
typedef struct {
    void *user;
    /* The session is open, and nothing has been played. */
    void (*begin)(session *run, void *user);
    /* All is played and the panel has finished; the session closes next. Returns a status. */
    int (*end)(session *run, void *user);
    /* What a capture shows of the real chip: see trace_host. */
    void (*captured_busy)(const epdemu_busy *period, int64_t captured_end_ns, void *user);
    void (*captured_read)(const epdemu_event *read, const uint8_t *captured, void *user);
    bool any_panel;       /* without --panel, a capture goes to the panel that it fits best */
    bool assumes_refresh; /* see play_settings */
} play_hooks;

/* A script host with what the options ask of it, and no functions. */
script_host play_host(const options *opts);

/* `hooks` may be NULL. Returns the exit status. */
int play_file(const options *opts, const char *path, const play_hooks *hooks);

#endif
