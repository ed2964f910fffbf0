/* Does what the user asks for. */
#ifndef EPDEMU_WINDOW_ACTIONS_H
#define EPDEMU_WINDOW_ACTIONS_H

#include "app.h"

#include <SDL.h>

/* Turns to the source's current run. */
void show_run(app *ui);

__attribute__((format(printf, 3, 4))) void notify(app *ui, bool bad, const char *format, ...);

void perform(app *ui, action what, int64_t argument);

/* input.c. `units` is how many units one of the event's mouse coordinates makes. True if the window
 * is to be drawn again. */
bool handle_event(app *ui, const SDL_Event *event, float units);

/* export.c */
void save_screenshot(app *ui);
void copy_readings(app *ui);

#endif
