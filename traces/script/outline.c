/* The order of statements and the limits on a script's work, judged without playing it. */
#include "statement.h"
#include "units.h"

#include <stdio.h>
#include <strings.h>

#define MAX_STATEMENTS 2e8 /* played by loops; the others are bounded by the file's length */
#define MAX_BYTES 4e9
#define MAX_REFRESHES 1e6
#define MAX_HELD_MIB 128

/* The commands that start a refresh on some chip: DRF and AUTO. */
static bool refreshes(const statement *next)
{
    return next->kind == DO_CMD && (next->bytes[0] == 0x12 || next->bytes[0] == 0x17);
}

static bool check_order(const outline *so_far, const statement *next, problem *why)
{
    /* Recordings that were joined name the same panel again. */
    if (next->kind == DO_PANEL && so_far->begun &&
        strncasecmp(so_far->panel, (const char *)next->bytes, sizeof so_far->panel - 1) != 0) {
        return *so_far->panel ? problem_set(why, "the panel is already %s", so_far->panel)
                              : problem_set(why, "'panel' must be the first statement");
    }
    if (next->kind == DO_END && so_far->depth == 0) {
        return problem_set(why, "'end' has no 'repeat'");
    }
    if (next->kind == DO_REPEAT && so_far->depth == MAX_DEPTH) {
        return problem_set(why, "loops nest deeper than the limit of %d", MAX_DEPTH);
    }
    return true;
}

static bool check_amount(double amount, double limit, const char *what, problem *why)
{
    return amount <= limit || problem_set(why, "the script would pass the limit of %s %s",
                                          format_count((uint64_t)limit).text, what);
}

bool outline_add(outline *so_far, const statement *next, problem *why)
{
    if (next->kind == DO_NOTHING) {
        return true;
    }
    bool in_loop = so_far->depth > 0;
    double times = in_loop ? so_far->times[so_far->depth] : 1;
    size_t held = in_loop ? so_far->held + sizeof *next + next->count : 0;
    workload work = so_far->work;
    /* A loop's `end` is counted at its start, so that it can always be closed. */
    work.statements += next->kind == DO_REPEAT           ? times * (double)(next->repeats + 1)
                       : in_loop && next->kind != DO_END ? times
                                                         : 0;
    work.bytes += times * (double)(next->count + next->reads);
    work.refreshes += refreshes(next) || next->kind == EXPECT_IMAGE ? times : 0;
    work.ns += next->kind == DO_DELAY ? times * (double)next->ns : 0;
    if (so_far->clock_hz > 0) {
        work.ns += times * (double)(next->count + next->reads) * 8e9 / so_far->clock_hz;
    }
    if (!check_order(so_far, next, why) ||
        !check_amount(work.statements, MAX_STATEMENTS, "statements played by loops", why) ||
        !check_amount(work.bytes, MAX_BYTES, "bytes on the bus", why) ||
        !check_amount(work.refreshes, MAX_REFRESHES, "refreshes", why) ||
        !check_amount(work.ns / (double)MAX_TIME_NS * MAX_YEARS, MAX_YEARS, "years", why) ||
        (next->kind != DO_END &&
         !check_amount((double)held / (1 << 20), MAX_HELD_MIB, "MiB in one loop", why))) {
        return false;
    }
    if (next->kind == DO_PANEL) {
        snprintf(so_far->panel, sizeof so_far->panel, "%s", (const char *)next->bytes);
    } else if (next->kind == DO_SET && next->setting == EPDEMU_CLOCK) {
        so_far->clock_hz = next->value;
    } else if (next->kind == DO_REPEAT) {
        so_far->depth++;
        so_far->times[so_far->depth] = times * (double)next->repeats;
        so_far->opened_at[so_far->depth] = next->line;
    } else if (next->kind == DO_END) {
        so_far->depth--;
    }
    so_far->work = work;
    so_far->held = held;
    so_far->begun = true;
    return true;
}
