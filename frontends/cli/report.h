/* The JSON report. Its lists wait in temporary files, so that a long run costs no memory. */
#ifndef EPDEMU_REPORT_H
#define EPDEMU_REPORT_H

#include "options.h"
#include "problem.h"

typedef struct report report;

/* Listens to `panel` from now on. NULL with the bare cause on failure. */
report *report_new(epdemu *panel, problem *why);

/* See session.h. */
void report_captured_busy(report *log, int64_t start_ns, int64_t captured_end_ns);
void report_captured_read(report *log, const uint8_t *bytes, size_t count);

/* False with the bare cause if the lists were lost. A failed write shows on the stream. */
bool report_write(report *log, FILE *out, const options *opts, problem *why);

/* Call it before the panel is closed. Accepts NULL. */
void report_free(report *log);

#endif
