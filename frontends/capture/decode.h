/* The two listings of `epdemu decode`. Each returns the exit status. */
#ifndef EPDEMU_DECODE_H
#define EPDEMU_DECODE_H

#include "options.h"

int list_commands(const options *opts, const char *path);
int list_words(const options *opts, const char *path);

#endif
