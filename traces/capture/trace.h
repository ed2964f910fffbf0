/* A capture that has been read through and understood: which channel is which pin of the panel,
 * and how the words are framed. */
#ifndef EPDEMU_CAPTURE_TRACE_H
#define EPDEMU_CAPTURE_TRACE_H

#include "names.h"
#include "tape.h"

#include <epdemu.h>

/* Who is told what. Any of the functions may be NULL. */
typedef struct {
    void *user;
    /* Something that the user should know about the capture, or about a choice made for it. */
    void (*note)(void *user, const char *text);
    tape_progress *progress;
    /* The model's BUSY period, as it was foreseen, ended on the real panel at `captured_end_ns`. */
    void (*busy)(void *user, const epdemu_busy *period, int64_t captured_end_ns);
    /* What the real chip sent in the read that the panel has just reported. */
    void (*read)(void *user, const epdemu_event *read, const uint8_t *captured);
} trace_host;

typedef struct {
    const capture_info *info;
    const tape_survey *survey;
    capture *source;
    tape *kept;
    int channels[ROLES]; /* or NO_CHANNEL */
    unsigned deduced;    /* bit n: role n was found by its behaviour */
    int bits;            /* in a word: 8, or 9 on a 3-wire bus */
    int stray_clocks;    /* the end of a word that began before the capture did */
    int64_t shift_ns;    /* from the capture's times to the panel's, which start at 0 */
} trace;

/* As capture_open; `wires` is --bus or 0. NULL with "path: cause" if the file cannot be read, or
 * its roles cannot be told. */
trace *trace_open(int fd, const char *path, const char *map, int wires, const trace_host *host,
                  problem *why);

/* Accepts NULL. */
void trace_close(trace *bus);

/* Whether the words carry no sign of which are commands. */
static inline bool trace_lacks_dc(const trace *bus)
{
    return bus->bits == 8 && bus->channels[ROLE_DC] == NO_CHANNEL;
}

/* The mask of a channel among the capture's levels; 0 for NO_CHANNEL. */
static inline uint64_t channel_mask(int channel)
{
    return channel < 0 ? 0 : UINT64_C(1) << channel;
}

__attribute__((format(printf, 2, 3))) void trace_note(const trace_host *host, const char *format,
                                                      ...);

#endif
