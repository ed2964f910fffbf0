/* The SDL window, with the canvas and the fonts that suit its size and density. */
#ifndef EPDEMU_WINDOW_DISPLAY_H
#define EPDEMU_WINDOW_DISPLAY_H

#include "app.h"

#include <SDL.h>

typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    float magnification; /* where the system leaves it to programs, as X11 does; else 1 */
} display;

/* These are false with the reason. After either, display_close is to be called. */
bool display_open(display *screen, app *ui, problem *why);
bool display_draw(display *screen, app *ui, problem *why);

void display_close(display *screen, app *ui);

/* Names the window after the run that it shows. */
void display_name(display *screen, const app *ui);

#endif
