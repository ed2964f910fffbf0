/* The window's end of the wire to one run. */
#ifndef EPDEMU_WINDOW_FEED_H
#define EPDEMU_WINDOW_FEED_H

#include "follower.h"
#include "problem.h"

#include <sys/types.h>

enum { FEED_STRINGS = 256 };

typedef struct {
    int socket;  /* -1 once the run has hung up */
    pid_t child; /* 0 unless the window started the run and has yet to reap it */
    int errors;  /* a file with that child's standard error, or -1 */

    double speed;
    const char *strings[FEED_STRINGS]; /* by wire_hello_string; ends with NULL */
    history past;
    follower *shown; /* NULL until the run has said hello */
    problem trouble; /* why it cannot be followed, or why its child failed; else "" */

    wire_orders orders, orders_sent;
    char *hello;
    uint8_t *inbox;
    size_t received, capacity;
} feed;

/* These are NULL on failure, with errno set. */
feed *feed_open(int socket);
feed *feed_start(const char *const *argv);

/* Ends a child of ours. Accepts NULL. */
void feed_close(feed *run);

/* Takes in a bounded amount of what has come, without waiting. True if there was any. */
bool feed_receive(feed *run);

/* Sends `orders` if they have changed and there is room. */
void feed_send_orders(feed *run);

#endif
