/* Text, cards and buttons. */
#ifndef EPDEMU_WINDOW_WIDGETS_H
#define EPDEMU_WINDOW_WIDGETS_H

#include "app.h"
#include "theme.h"

typedef enum { LEFT, CENTRE, RIGHT } alignment;

typedef struct {
    font_id font;
    colour paint;
    alignment side;
} pen;

#define PEN(font, paint) ((pen){font, paint, LEFT})
#define PEN_CENTRE(font, paint) ((pen){font, paint, CENTRE})
#define PEN_RIGHT(font, paint) ((pen){font, paint, RIGHT})

enum { LINE_HEIGHT = 18 };

/* One line, midway down `area`. Returns the width that it took. */
__attribute__((format(printf, 4, 5))) float label(app *ui, box area, pen style, const char *format,
                                                  ...);

/* Wraps `text` from the top of `area` and returns its height. In an area of no height it is only
 * measured. */
float paragraph(app *ui, box area, pen style, const char *text);

/* Wraps `text` in the middle of a card that has nothing else to show. */
void placeholder(app *ui, box area, const char *text);

/* Draws a card and returns its padded inside, whose first TITLE_HEIGHT is for the title. */
box card(app *ui, box area);

/* Writes the title, cuts its strip off `inside`, and returns what is left of that strip. */
box card_title(app *ui, box *inside, const char *title);

/* Makes `area` answer to the mouse, above all that came before. True if the mouse is over it. */
bool add_hotspot(app *ui, box area, action what, int64_t argument, const char *tip);

/* The topmost, or NULL. */
const hotspot *hotspot_at(const app *ui, point place);

typedef enum {
    ICON_PLAY,
    ICON_PAUSE,
    ICON_AGAIN,
    ICON_NEXT_FRAME,
    ICON_LAST_FRAME,
    ICON_NEXT_COMMAND,
    ICON_LAST_COMMAND,
    ICON_END,
    ICON_START,
    ICON_PLUS,
    ICON_MINUS,
    ICON_FIT,
    ICON_ROTATE,
    ICON_CAMERA,
    ICON_HELP,
    ICON_CLOSE,
} icon_id;

void draw_icon(app *ui, point centre, icon_id icon, colour paint);
void icon_button(app *ui, box area, icon_id icon, action what, int64_t argument, const char *tip);

/* One of a row of choices, cut off the left of `row`. */
void tab(app *ui, box *row, const char *name, bool chosen, action what, int64_t argument,
         const char *tip);
float tab_width(app *ui, const char *name);

colour severity_colour(const wire_finding *finding);

#endif
