/* One line of a script, parsed. Private to this folder. */
#ifndef EPDEMU_SCRIPT_STATEMENT_H
#define EPDEMU_SCRIPT_STATEMENT_H

#include "problem.h"

#include <epdemu.h>

enum {
    MAX_STATEMENT_BYTES = 16 << 20,
    MAX_REPEATS = 100000000,
    MAX_DEPTH = 32,
    MAX_YEARS = 100,
};
#define MAX_TIME_NS (EPDEMU_SECOND * 86400 * 36525)

typedef enum {
    DO_NOTHING,
    DO_PANEL, /* `bytes` is the name */
    DO_SET,   /* `setting`, `value` */
    DO_PINS,  /* the inputs in `pins` take `levels` */
    DO_CMD,   /* `bytes` */
    DO_DATA,  /* `bytes` */
    DO_READ,  /* `reads` */
    DO_FLASH, /* `bytes`, then `reads` */
    DO_SPI,   /* `bytes`, then `reads` */
    DO_SPI9,  /* the same, with D/C as `levels` */
    DO_DELAY, /* `ns` */
    DO_WAIT,  /* at most `ns` */
    DO_HURRY,
    DO_REPEAT, /* `repeats` */
    DO_END,
    GET_BUSY,
    GET_TIME,
    EXPECT_READ,    /* `bytes` */
    EXPECT_BUSY,    /* from `ns` to `max_ns` */
    EXPECT_LEVEL,   /* of BUSY: `levels` */
    EXPECT_PIXEL,   /* `x`, `y`, `ink` */
    EXPECT_IMAGE,   /* `bytes` is the path */
    EXPECT_FINDING, /* `rule` */
    EXPECT_CLEAN,
} statement_kind;

typedef struct {
    statement_kind kind;
    long line;
    const uint8_t *bytes; /* a text's NUL is counted */
    size_t count, reads;
    int64_t ns, max_ns, repeats;
    epdemu_setting setting;
    double value;
    unsigned pins, levels;
    int x, y;
    epdemu_ink ink;
    const epdemu_rule *rule;
} statement;

/* Where the parser puts a statement's bytes. Start with {0}, and free `bytes` at the end. */
typedef struct {
    uint8_t *bytes;
    size_t capacity;
    bool counts_only; /* the statement will not be played: runs need not be filled in */
} byte_store;

bool byte_store_reserve(byte_store *store, size_t size, problem *why);

/* `out` points into `line` and `store`. False with the bare cause. */
bool statement_parse(char *line, statement *out, byte_store *store, problem *why);

/* Reads hex bytes from `*cursor` into `out`, up to the line's end or the word "read". */
bool parse_bytes(char **cursor, statement *out, byte_store *store, problem *why);

extern const char *const ink_names[4];

/* ---- What is known of a script before it is played ------------------------------------------- */

typedef struct {
    double statements, bytes, refreshes, ns; /* doubles, since nested loops overflow integers */
} workload;

typedef struct {
    int depth;
    double times[MAX_DEPTH + 1]; /* how often a statement at each depth is played */
    long opened_at[MAX_DEPTH + 1];
    workload work;
    double clock_hz; /* the latest `clock`; 0 before the first */
    size_t held;     /* bytes needed to hold the outermost open loop */
    bool begun;
    char panel[256]; /* the start of the name */
} outline;

/* Checks that `next` may follow what came before, within the limits. False with the bare cause
 * and no change. */
bool outline_add(outline *so_far, const statement *next, problem *why);

#endif
