/* The parts of the window, each in a file of its name. */
#ifndef EPDEMU_WINDOW_PARTS_H
#define EPDEMU_WINDOW_PARTS_H

#include "widgets.h"

#include <stdio.h>

/* layout.c: draws all of them on the canvas. */
void draw_window(app *ui);

/* The size, in units, at which this panel and the instruments sit well. */
point best_window_size(const epdemu_info *info);

void draw_header(app *ui, box area);

void draw_stage(app *ui, box area);
float stage_fit(const app *ui, box area);      /* the zoom that fits the glass into such a stage */
point stage_extent(const app *ui, float zoom); /* the stage that the glass needs at this zoom */
void stage_zoom(app *ui, float zoom, point about);
void stage_zoom_step(app *ui, int direction, point about);
void stage_pan(app *ui, float x, float y);
void stage_rotate(app *ui, int turns);
void stage_pick(app *ui, point place);
void stage_move_pick(app *ui, int direction);
point stage_pick_place(const app *ui);

void draw_inspector(app *ui, box area);
void write_inspector(app *ui, FILE *out); /* its rows, as text */

void draw_cross_section(app *ui, box area, const epdemu_pixel *pixel);

void draw_scope(app *ui, box area);
int64_t scope_time_at(const app *ui, box plot, float x);

void draw_chip(app *ui, box area);
void write_chip(app *ui, FILE *out);

/* `tabs` has a bit for each list_id that this card offers. */
void draw_lists(app *ui, box area, unsigned tabs);
void lists_scroll(app *ui, list_id list, float notches);

void draw_transport(app *ui, box area);

void draw_timeline(app *ui, box area);
int64_t timeline_time_at(const app *ui, box plot, float x);
void timeline_zoom(app *ui, box plot, float x, float notches);

/* overlays.c: the notice, the help and the tip under the mouse. */
void draw_overlays(app *ui, box stage);

#endif
