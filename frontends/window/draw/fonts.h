/* The system's fonts, found by Fontconfig and drawn by SDL_ttf. */
#ifndef EPDEMU_WINDOW_FONTS_H
#define EPDEMU_WINDOW_FONTS_H

#include "canvas.h"
#include "problem.h"

typedef enum { SMALL, HEADING, BODY, STRONG, TITLE, MONO, CLOCK, FONT_COUNT } font_id;

typedef struct fonts fonts;

/* `scale` is as in a canvas. NULL with the reason if there is no font. */
fonts *fonts_open(float scale, problem *why);

/* Accepts NULL. */
void fonts_close(fonts *set);

float fonts_width(fonts *set, font_id font, const char *text);

/* Draws one line from the left of `area`, with its capitals midway down. A line that is too long
 * fades out at the right. */
void fonts_draw(fonts *set, canvas *page, box area, font_id font, colour paint, const char *text);

#endif
