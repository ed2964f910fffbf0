/* The run's side of --window. The window is a program of its own, so that no other run loads SDL.
 * It is sent all that the host does to the panel, and in return says how far the run may go.
 */
#ifndef EPDEMU_WINDOW_H
#define EPDEMU_WINDOW_H

#include <epdemu.h>

typedef struct window window;

typedef struct {
    const char *program;    /* the path of epdemu-window */
    const char *title;      /* the file or the firmware that runs */
    const char *panel_json; /* the text of the user's own panel file, or NULL */
    double speed;           /* panel seconds a second; 0 for as fast as possible */
    /* For the replays that the window starts itself. */
    const char *epdemu;              /* the path of the main program */
    const char *file;                /* what `replay` is playing; NULL for other commands */
    const char *const *file_options; /* the options to replay it with; ends with NULL */
    /* Asked while the run waits for the window: true once a signal has come. */
    bool (*interrupted)(void *user);
    void *user;
} window_options;

/* Shows `panel` from its present state on, and paces it. On failure, prints why and returns NULL.
 */
window *window_open(epdemu *panel, const window_options *options);

/* True once the window has been closed, or has turned to another run. */
bool window_stopped(const window *link);

/* See session_idle. */
void window_idle(window *link, bool clock_runs);

/* The panel has finished: stops following it. It may be closed after this. */
void window_finish(window *link);

/* Waits until the window is closed or a signal comes, and frees `link`. */
void window_close(window *link);

#endif
