/* The state of the window. Each frame is drawn whole from it, and leaves behind the places that
 * answer to the mouse. */
#ifndef EPDEMU_WINDOW_APP_H
#define EPDEMU_WINDOW_APP_H

#include "fonts.h"
#include "player.h"
#include "source.h"
#include "views.h"

/* What a key or a click asks for. Where one takes an argument, it is named. */
typedef enum {
    DO_NOTHING,
    DO_PLAY,
    DO_STEP_FRAME,   /* direction */
    DO_STEP_COMMAND, /* direction */
    DO_START,
    DO_END,
    DO_SPEED,      /* direction; 0 for real time */
    DO_GO,         /* time */
    DO_FINDING,    /* index; -1 for the next */
    DO_VIEW,       /* view_id */
    DO_ZOOM,       /* direction; 0 to fit */
    DO_TRUE_SIZE,  /* a screen pixel to a panel pixel */
    DO_ROTATE,     /* quarter turns */
    DO_MOVE_PICK,  /* 0 to 3: right, down, left, up */
    DO_LIST,       /* list_id; -1 for the next */
    DO_GLASS_ONLY, /* hides or shows the instruments */
    DO_WARM,       /* degrees */
    DO_REPLAY,
    DO_SCREENSHOT,
    DO_COPY,
    DO_HELP,
    DO_DISMISS,
    DO_QUIT,
    /* Areas that follow the mouse and its wheel. */
    ON_GLASS,
    ON_SCOPE,
    ON_TIMELINE,
    ON_LIST, /* list_id */
} action;

typedef struct {
    box area;
    action what;
    int64_t argument;
    char tip[280];
} hotspot;

enum { HOTSPOTS = 256 };

typedef enum { LIST_BUS, LIST_REGISTERS, LIST_FINDINGS, LIST_COUNT } list_id;

typedef struct {
    view_id view;
    int turns;   /* quarters, clockwise */
    float zoom;  /* screen pixels to a panel pixel; 0 to fit */
    point focus; /* the place in the turned picture that is in the middle, unless it is fitted */
    int width, height;  /* of the glass */
    int pick_x, pick_y; /* -1 for the border */
    bool picked;        /* by the user, who then sees a ring there */
    box area;           /* as last drawn */
    view_image image;
} stage_state;

enum { SCOPE_LANES = 12, SCOPE_COLUMNS = 4096 };

typedef struct {
    int64_t start_ns, length_ns; /* of the waveform that the columns hold */
    int columns;
    float low[SCOPE_LANES][SCOPE_COLUMNS], high[SCOPE_LANES][SCOPE_COLUMNS]; /* volts */
    float peak;
} scope_state;

typedef struct {
    int64_t from_ns, span_ns; /* as last drawn */
    int64_t followed_ns;      /* where the playhead was then */
    bool zoomed;
} timeline_state;

typedef struct {
    source runs;
    player head;
    double celsius; /* the user's choice, or NAN */

    canvas page;
    fonts *type;
    hotspot spots[HOTSPOTS];
    int spot_count;
    point mouse;
    hotspot held; /* under the mouse when its button went down */
    point held_at;
    bool dragged;
    bool tips;          /* the mouse has rested long enough for one */
    int64_t tips_at_ns; /* when it will have; 0 if it is not resting */

    stage_state stage;
    scope_state scope;
    timeline_state timeline;
    list_id list;
    double scroll[LIST_COUNT]; /* units from the top; for the bus, rows from the playhead */
    int finding;               /* the one chosen, or -1 */
    bool reveal_finding;       /* the list is to scroll to it */
    bool glass_only, help, quit;

    problem notice;
    bool notice_is_bad;
    int64_t notice_until_ns; /* with EPDEMU_NEVER, until it is dismissed or another run begins */
} app;

static inline epdemu *shown_panel(const app *ui)
{
    return ui->head.run->shown->panel;
}

static inline const history *shown_history(const app *ui)
{
    return &ui->head.run->past;
}

#endif
