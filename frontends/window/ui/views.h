/* The pictures that the stage can show of a panel. */
#ifndef EPDEMU_WINDOW_VIEWS_H
#define EPDEMU_WINDOW_VIEWS_H

#include "follower.h"
#include "scaler.h"

typedef enum {
    VIEW_GLASS,
    VIEW_PLANE_1,
    VIEW_PLANE_2,
    VIEW_VOLTS,
    VIEW_GHOST,
    VIEW_CHARGE,
    VIEW_COUNT
} view_id;

typedef struct {
    const char *name, *meaning;
    const char *unit; /* of a signed quantity; else NULL */
    epdemu_map map;
    float least_limit; /* so that next to nothing does not fill the scale */
} view_kind;

extern const view_kind view_kinds[VIEW_COUNT];

typedef struct {
    bitmap picture;
    float limit; /* the value at the top of the scale */

    bool fresh; /* clear it when the follower is another */
    uint64_t version;
    view_id view;
    int turns;
    size_t capacity;
    uint32_t *upright, *turned;
    float *values;
} view_image;

/* Brings `image` up to date. False if out of memory. */
bool view_update(view_image *image, const follower *shown, view_id view, int turns);
void view_free(view_image *image);

/* `share` of the limit runs from -1 to 1 for a signed quantity, and else from 0. */
uint32_t view_colour(view_id view, float share);

#endif
