/* The command line of every command, parsed by one table (options.c) into one struct. */
#ifndef EPDEMU_OPTIONS_H
#define EPDEMU_OPTIONS_H

#include <epdemu.h>

#include <stdio.h>

/* The options that a command takes are a mask of these. */
enum {
    OPTIONS_PANEL = 1 << 0,    /* --panel, surroundings, dumps and faults */
    OPTIONS_FINDINGS = 1 << 1, /* --fail-on, --allow */
    OPTIONS_OUTPUT = 1 << 2,   /* pictures, --report, --record, --state, --until, --quiet */
    OPTIONS_WINDOW = 1 << 3,   /* --window, --speed */
    OPTIONS_MAP = 1 << 4,
    OPTIONS_PINS = 1 << 5,
    OPTIONS_TEST = 1 << 6,
    OPTIONS_DECODE = 1 << 7,
    OPTIONS_LUT = 1 << 8,
    OPTIONS_SKETCH = 1 << 9,
    OPTIONS_AVR = 1 << 10,
    OPTIONS_SERVE = 1 << 11,
    OPTIONS_EXPLAIN = 1 << 12,
    OPTIONS_PROGRAM = 1 << 13, /* the first operand ends the options: the rest is a program's */
    OPTIONS_REPLAY = 1 << 14,
    OPTIONS_SESSION = OPTIONS_PANEL | OPTIONS_FINDINGS | OPTIONS_OUTPUT | OPTIONS_WINDOW,
};

enum { OPTIONS_LIST_MAX = 64, OPTIONS_SETTINGS = 32 };

typedef enum { FAIL_ON_ERROR, FAIL_ON_WARNING, FAIL_ON_NEVER } fail_level;

typedef struct {
    const char *items[OPTIONS_LIST_MAX];
    int count;
} option_list;

/* A text option that was not given is NULL. Texts point into argv. */
typedef struct {
    char **argv; /* the whole command line, for a command that hands over to another program */
    int argc, operand_count;
    char **operands;     /* what is not an option; ends with NULL */
    const char *command; /* argv[1] */

    const char *panel, *otp, *flash, *state;
    int wires;                         /* --bus: 3 or 4; 0 if not given */
    unsigned settings_given;           /* bit n: an option gave epdemu_setting n... */
    double settings[OPTIONS_SETTINGS]; /* ...this value: --temp, --supply, --vcom and the faults */

    const char *png, *ideal_png, *gif, *report, *record;
    double speed;     /* panel seconds to a real one: 1 if not given, INFINITY for "max" */
    int64_t until_ns; /* EPDEMU_NEVER if not given */
    uint64_t allowed; /* bit n: --allow named epdemu_get_rule(n) */
    fail_level fail_on;

    int jobs;          /* 0 if not given */
    int shard, shards; /* from 1; 1 of 1 if not given */
    const char *map;   /* as typed: the capture reader parses it */
    const char *pins;  /* as typed: see options_pins */
    const char *junit, *svg, *board, *mcu, *socket;
    option_list libraries, defines;
    double freq_hz; /* 0 if not given */

    bool help, window, quiet, words, markdown, tap, update, as_captured;
} options;

/* Parses `epdemu COMMAND ARG...`, taking the options in `groups`. On a wrong call, prints why and
 * returns false. Either way, call options_free. */
bool options_parse(options *opts, unsigned groups, int argc, char **argv);
void options_free(options *opts);

/* Prints the part of --help that lists the options in `groups`. */
void options_print_help(FILE *out, unsigned groups);

bool options_allow(const options *opts, const epdemu_rule *rule);

/* Whether a finding of this rule fails the run, by --fail-on and --allow. */
bool options_fail_on(const options *opts, const epdemu_rule *rule);

/* The firmware's pin numbers; -1 for a role that is not wired. */
typedef struct {
    int cs, dc, rst, busy, sck, sda, bs, fcs, pwr;
} pin_numbers;

/* Lays --pins over the defaults in `pins`. A value is a number or "none"; `name_to_number`, if not
 * NULL, is asked about any other ("A0", "PB2") and returns -1 for one that it does not know. On a
 * wrong list, prints why and returns false. */
bool options_pins(const options *opts, pin_numbers *pins, int (*name_to_number)(const char *name));

#endif
