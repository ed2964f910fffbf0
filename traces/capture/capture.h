/* Reads a logic-analyzer capture of any format as a stream of timed level changes. The format
 * comes from the content, and memory does not grow with the capture's length. */
#ifndef EPDEMU_CAPTURE_H
#define EPDEMU_CAPTURE_H

#include "problem.h"

#include <stddef.h>
#include <stdint.h>

enum { CAPTURE_MAX_CHANNELS = 64, CAPTURE_MAX_LABELS = 512, CAPTURE_NAME_SIZE = 128 };

/* Either side of 0, so that the span of a capture fits the panel's clock. */
#define CAPTURE_MAX_TIME (INT64_C(1) << 61)

typedef struct {
    int64_t time_ns; /* never earlier than the edge before */
    uint64_t levels; /* bit n is channel n */
} capture_edge;

/* A simulator may give one channel several names. The first is the one that we print. */
typedef struct {
    int channel;
    int leaf; /* where the name starts in `path`, after any scopes */
    char path[CAPTURE_NAME_SIZE];
} capture_label;

typedef struct {
    const char *path;
    const char *format; /* "sigrok session" */
    uint64_t channels;  /* mask of those recorded */
    capture_label labels[CAPTURE_MAX_LABELS];
    int label_count;
    double sample_rate; /* Hz; 0 if the file does not say */
    bool untimed;       /* nothing gives the samples' times, so `sample_rate` is made up */
    int table_bits;     /* 8 or 9 for a table of decoded words, whose edges are made up; else 0 */
    bool table_framed;  /* that table shows CS; without this, CS is made to pulse for each word */
    char remark[256];   /* a choice that the reader had to make, or "" */

    /* These follow the reading. */
    double progress; /* 0 to 1 */
    int64_t end_ns;  /* how far the recording goes, which may be past the last edge */
    char cut[256];   /* where and how the file ends too soon, or "" */
} capture_info;

typedef struct capture capture;

/* `fd` is a seekable file, or a folder of Saleae binary exports. `map` is the text of --map, or
 * NULL: a file with more channels than we can follow keeps those that it names. All three stay the
 * caller's, and must outlive the capture. NULL with "path: cause" on failure. */
capture *capture_open(int fd, const char *path, const char *map, problem *why);

/* A second reader of the same capture, from its start. */
capture *capture_reopen(const capture *source, problem *why);

const capture_info *capture_get_info(const capture *source);

/* Fills `edges`, which has room for CAPTURE_BATCH, and sets `count`, which may be 0 over an idle
 * stretch. The first edge of all holds the levels at the start. False once there are no more. */
enum { CAPTURE_BATCH = 2048 };
bool capture_read(capture *source, capture_edge *edges, size_t *count);

/* Why the reading stopped before the file's end, or NULL. A file cut short is no error. */
const char *capture_error(const capture *source);

/* Accepts NULL. */
void capture_close(capture *source);

#endif
