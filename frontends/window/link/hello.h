/* What a run tells the window about itself. */
#ifndef EPDEMU_WINDOW_HELLO_H
#define EPDEMU_WINDOW_HELLO_H

#include "attach.h"
#include "problem.h"

/* The bytes of WIRE_HELLO, for the caller to free. NULL with the reason. */
char *hello_compose(const session *run, size_t *size, problem *why);

#endif
