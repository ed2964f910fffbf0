/* What the files of the firmware's end share. */
#ifndef EPDEMU_LINK_CLIENT_H
#define EPDEMU_LINK_CLIENT_H

#include "shared.h"

extern link_shared *link_memory;

/* Queues a step. The caller holds the lock. */
void link_push(link_step step);

/* This thread is not merely polling. */
void link_stop_spinning(void);

/* Ends the process if the run is over or, when `suspicious`, if `epdemu` has gone. */
void link_check_over(bool suspicious);

#endif
