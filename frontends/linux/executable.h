/* Tells beforehand whether a preloaded library can reach a program. */
#ifndef EPDEMU_LINUX_EXECUTABLE_H
#define EPDEMU_LINUX_EXECUTABLE_H

#include "problem.h"

/* `name` is as typed, and is looked for on PATH. False with the cause and the cure. */
bool executable_check(const char *name, problem *why);

#endif
