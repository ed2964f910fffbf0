/* What is said at the end of a run: refreshes, reads, energy and findings. */
#ifndef EPDEMU_SUMMARY_H
#define EPDEMU_SUMMARY_H

#include "options.h"

enum { SUMMARY_ROWS = 6 };

/* Start with {0}. Refreshes in a row that were alike share an entry. */
typedef struct {
    struct {
        epdemu_busy first;
        uint64_t count;
    } refreshes[SUMMARY_ROWS];
    int refresh_rows;
    uint64_t later_refreshes; /* those that found no room */
    struct {
        int64_t time_ns;
        char text[120];
    } reads[SUMMARY_ROWS];
    uint64_t read_count;
} summary;

/* Listens to `panel` for as long as that is open. */
void summary_watch(summary *notes, epdemu *panel);

void summary_print(const summary *notes, epdemu *panel, const options *opts, FILE *out);

/* Prints the findings as a compiler would, each first cause with its consequences under it. With
 * `only_failing`, it leaves out those that do not fail the run. */
void findings_print(epdemu *panel, const options *opts, bool only_failing, FILE *out);

/* Whether any finding fails the run. */
bool findings_fail(epdemu *panel, const options *opts);

#endif
