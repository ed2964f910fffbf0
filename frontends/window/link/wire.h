/* What a run and its window say over their socket. Both are of one build, so this may change. */
#ifndef EPDEMU_WINDOW_WIRE_H
#define EPDEMU_WINDOW_WIRE_H

#include <stdbool.h>
#include <stdint.h>

/* Each side finds the socket here when the other has started it. */
enum { WIRE_FD = 3 };

/* Set for a run that a window started, which must use that window and open no other. */
#define WIRE_ATTACHED "EPDEMU_WINDOW_ATTACHED"

/* From the run: a wire_header, then `size` bytes. */
typedef enum {
    WIRE_HELLO,   /* the speed as a double, then the strings of wire_hello_string, each with NUL */
    WIRE_STATE,   /* the panel at the start, from epdemu_save */
    WIRE_JOURNAL, /* the bytes of a journal_page */
    WIRE_HORIZON, /* an int64_t: the journal is whole up to this time */
    WIRE_COMMAND, /* wire_command */
    WIRE_BUSY,    /* wire_busy; sent again when the period ends */
    WIRE_FINDING, /* wire_finding; sent again when its count grows */
    WIRE_END,
} wire_kind;

typedef struct {
    uint32_t kind, size;
} wire_header;

typedef enum {
    HELLO_TITLE,
    HELLO_PANEL,
    HELLO_PANEL_JSON,
    HELLO_EPDEMU,
    HELLO_FILE,
    HELLO_FILE_OPTIONS, /* and all that follow */
} wire_hello_string;

/* Commands and BUSY periods begin with their start, by which they are searched. */
typedef struct {
    int64_t start_ns, end_ns;
    uint64_t count;   /* of its bytes */
    uint32_t repeats; /* how many like it came in a row, as when firmware polls */
    int16_t code;     /* -1 for the flash */
    bool read, dropped;
    uint8_t bytes[12];
    char name[12];
    char text[200];
} wire_command;

typedef struct {
    int64_t start_ns, end_ns;
    char cause[16];
} wire_busy;

typedef struct {
    int64_t time_ns;
    uint64_t count;
    int32_t x, y, width, height;
    char rule[48];
    char place[160];
    char message[800];
} wire_finding;

/* From the window, whole, whenever any of it changes. The first says that the window is up. */
typedef struct {
    int64_t grant_ns;       /* the run may go this far */
    double speed;           /* as in window_options */
    double celsius;         /* to set when `celsius_serial` changes */
    int32_t celsius_serial; /* from 0 */
    int32_t stop;
} wire_orders;

#endif
