/* Compiles files through the cache, adding the libraries that their includes ask for. */
#ifndef EPDEMU_ARDUINO_COMPILE_H
#define EPDEMU_ARDUINO_COMPILE_H

#include "cache.h"
#include "sketch.h"

typedef enum {
    UNIT_TABS,   /* the joined tabs, to be preprocessed only */
    UNIT_SKETCH, /* a file of the sketch */
    UNIT_LIBRARY,
    UNIT_CORE,
} unit_kind;

typedef struct {
    const char *source;
    unit_kind kind;
    int leniency;         /* which way of letting functions end without a return is tried */
    const char *product;  /* NULL until it has been made */
    const char *messages; /* NULL until it has been tried */
} unit;

typedef struct {
    cache store;
    const sketch *files;
    text_list compiler; /* the program, with its own arguments */
    uint64_t compiler_stamp;
    text_list flags;     /* for every file, and for the linker */
    text_list defines;   /* for every file but the core's */
    const char *core;    /* the folder with Arduino.h */
    text_list available; /* libraries */
    size_t preferred;    /* how many of them --library gave */
    text_list used;      /* the include folders that were asked for so far */
    text_list inputs;    /* every file that has been read */
    int compiled;        /* how many files were not in the cache */
} compilation;

/* Tries each unit that has not been tried. False only if the compiler cannot be run. */
bool compile_units(compilation *work, unit *units, size_t count, problem *why);

/* The header for want of which a compiler gave up, or NULL. */
const char *compile_missing_header(const char *messages);

const char *compile_include_line(const char *path);

#endif
