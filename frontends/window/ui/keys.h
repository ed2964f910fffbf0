/* What each key does, and the help that says so. */
#ifndef EPDEMU_WINDOW_KEYS_H
#define EPDEMU_WINDOW_KEYS_H

#include "app.h"

#include <SDL.h>

typedef struct {
    const char *keys; /* NULL for a heading */
    const char *meaning;
} help_line;

/* Ends with a line that has no meaning. */
extern const help_line help_lines[];

typedef struct {
    action what;
    int argument;
} request;

/* DO_NOTHING for a key without a use. */
request key_request(const SDL_Keysym *key);
request typed_request(const char *text);

#endif
