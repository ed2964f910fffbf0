/* The script language (.epd): checks a file or takes a line at a time, and plays it on a panel. */
#ifndef EPDEMU_SCRIPT_H
#define EPDEMU_SCRIPT_H

#include "problem.h"

#include <epdemu.h>

#include <stdio.h>

/* ---- Playing --------------------------------------------------------------------------------- */

/* Any of the functions may be NULL. */
typedef struct {
    void *user;
    /* Gives the panel, once, before the first statement that needs it. `name` is that of the
     * `panel` statement, or NULL if there was none. Returns NULL with the cause on failure. */
    epdemu *(*open)(void *user, const char *name, problem *why);
    /* Asked between statements: true ends the script there. */
    bool (*stopped)(void *user);
    /* The answer to `read`, `flash ... read` or `get`, without a line end: "19 00". */
    void (*reply)(void *user, const char *line);
    /* An `expect` did not hold: "file:line: expected ..., found ...". */
    void (*failed)(void *user, const char *message);
    /* Judges `expect image`; image_expect in frontends/cli does that. False with the cause. */
    bool (*image)(void *user, epdemu *panel, const char *path, problem *why);
    /* If not 0, `delay` and `wait` are cut short at this time. */
    int64_t deadline_ns;
    /* Bit n: the user set epdemu_setting n, which overrules the statements that set it before
     * the script's first traffic. `fixed_strap` is the same for the BS strap. */
    unsigned fixed_settings;
    bool fixed_strap;
    uint64_t allowed; /* bit n: `expect clean` overlooks epdemu_get_rule(n) */
} script_host;

typedef struct script_player script_player;

/* `name` is the file's, for messages and for paths in the script. It and `host` are copied. NULL
 * if out of memory. */
script_player *script_player_new(const char *name, const script_host *host);

/* Parses one line of UTF-8, which it may change, and plays it. Lines inside a `repeat` are held
 * until its `end`. A bad line gives false and the bare cause, and has no effect. */
bool script_player_line(script_player *player, char *line, long number, problem *why);

/* The input has ended: opens the panel if nothing has yet, and for `expect finding` or
 * `expect clean` lets it finish and judges them. False with the bare cause if a `repeat` is still
 * open. */
bool script_player_end(script_player *player, problem *why);

typedef struct {
    long expectations, failures;
    bool expects_finding; /* so findings do not fail the script */
} script_tally;

script_tally script_player_tally(const script_player *player);

/* Call it before the panel is closed. Accepts NULL. */
void script_player_free(script_player *player);

/* ---- Files ----------------------------------------------------------------------------------- */

/* Whether the first bytes of a file, a few thousand if it has them, are those of a script. */
bool script_detect(const void *head, size_t size);

typedef struct script script;

/* Reads and checks a whole script, so that a mistake is found before anything runs. NULL with
 * "file:line: cause" on failure. The bytes given to script_from_memory must outlive the script. */
script *script_load(const char *path, problem *why);
script *script_from_descriptor(const char *name, int fd, problem *why); /* seekable; not closed */
script *script_from_memory(const char *name, const void *bytes, size_t size, problem *why);

/* Plays it to its end, script_player_end included. False with "file:line: cause" if it could not
 * be played; a failed `expect` only counts in `tally`. */
bool script_play(script *source, const script_host *host, script_tally *tally, problem *why);

/* Accepts NULL. */
void script_free(script *source);

/* ---- Writing --------------------------------------------------------------------------------- */

/* Beside the statements of the manual's first table, a recording can use:
 *     spi 01 02, spi read 2      epdemu_transfer: CS and D/C stay as they are
 *     spi9 0 04, spi9 1 read 2   epdemu_transfer9, with the D/C bit first
 *     pin cs 0 dc 1 sck 1        epdemu_set_pins: several levels at one instant
 *     hurry                      epdemu_hurry
 */

/* Writes the line that makes this setting. EPDEMU_HOST_WIRES is `bus`, which also sets BS. */
void script_write_setting(FILE *out, epdemu_setting setting, double value);

/* Writes " 01 ff*4736 02". */
void script_write_bytes(FILE *out, const uint8_t *bytes, size_t count);

#endif
