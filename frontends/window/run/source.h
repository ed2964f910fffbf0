/* Which run the window shows: first the one that opened it, then those that it starts itself when
 * a file is dropped on it or saved again. */
#ifndef EPDEMU_WINDOW_SOURCE_H
#define EPDEMU_WINDOW_SOURCE_H

#include "feed.h"

#include <sys/stat.h>

typedef struct {
    feed *first;   /* kept to the end, as the window lives no longer than it does */
    feed *current; /* may be `first` */
    feed *next;    /* started, and yet to say hello */
    char *file;    /* that is watched, or NULL */
    struct stat played, seen;
    int64_t next_look_ns;
    problem trouble; /* for the user; whoever shows it clears it */
} source;

typedef enum { SOURCE_QUIET, SOURCE_NEWS, SOURCE_NEW_RUN, SOURCE_GONE } source_news;

#define SOURCE_LOOK_INTERVAL (150 * EPDEMU_MILLISECOND)

/* Waits for the hello on `socket`. False, with the reason in `trouble` if there is one to give.
 * Either way, call source_close. */
bool source_open(source *runs, int socket);
void source_close(source *runs);

/* Takes in what has come, from the current run only if `hungry`, and looks at the watched file. */
source_news source_poll(source *runs, bool hungry);

/* Fills in the sockets on which news may come, and returns how many. */
enum { SOURCE_SOCKETS = 3 };
int source_sockets(const source *runs, int sockets[SOURCE_SOCKETS]);

/* Replays the current file, at `celsius` from now on unless that is NAN. */
void source_replay(source *runs, double celsius);

void source_drop(source *runs, const char *path);

#endif
