#include "summary.h"

#include "console.h"
#include "escape.h"
#include "units.h"

#include <stdlib.h>
#include <string.h>

enum { READ_BYTES_SHOWN = 8 };

static const char *plural(uint64_t count, const char *ending)
{
    return count == 1 ? "" : ending;
}

/* ---- Findings -------------------------------------------------------------------------------- */

static bool is_shown(const epdemu_rule *rule, const options *opts, bool only_failing)
{
    return only_failing ? options_fail_on(opts, rule) : !options_allow(opts, rule);
}

/* The index of the earliest finding that led to this one and is shown; its own if there is none. */
static size_t first_cause(epdemu *panel, size_t index, const options *opts, bool only_failing)
{
    size_t first = index;
    const epdemu_rule *cause = epdemu_get_finding(panel, index)->cause;
    for (size_t i = index; cause && i-- > 0;) {
        const epdemu_finding *earlier = epdemu_get_finding(panel, i);
        if (earlier->rule == cause) {
            first = is_shown(cause, opts, only_failing) ? i : first;
            cause = earlier->cause;
        }
    }
    return first;
}

static void print_repeats(const epdemu_finding *finding, FILE *out)
{
    if (finding->count > 1) {
        fprintf(out, ", %s times", format_count(finding->count).text);
    }
}

static void print_finding(const epdemu_finding *finding, FILE *out)
{
    const char *plain = console_colour(out, PLAIN);
    epdemu_severity severity = finding->rule->severity;
    fputs(console_colour(out, BOLD), out);
    if (*finding->place) {
        write_printable(out, finding->place);
        fputs(": ", out);
    }
    fprintf(out, "%s%s:%s at %s: ", console_colour(out, severity_style(severity)),
            severity_name(severity), plain, format_time(finding->time_ns).text);
    write_printable(out, finding->message);
    fprintf(out, " %s[%s", console_colour(out, DIM), finding->rule->name);
    print_repeats(finding, out);
    fprintf(out, "]%s\n", plain);
}

static void print_consequences(epdemu *panel, size_t index, const options *opts, bool only_failing,
                               FILE *out)
{
    for (size_t i = index + 1; epdemu_get_finding(panel, i); i++) {
        bool follows = first_cause(panel, i, opts, only_failing) == index;
        const epdemu_finding *finding = epdemu_get_finding(panel, i);
        if (follows && is_shown(finding->rule, opts, only_failing)) {
            fprintf(out, "    which led to the %s %s, at %s",
                    severity_name(finding->rule->severity), finding->rule->name,
                    format_time(finding->time_ns).text);
            print_repeats(finding, out);
            fputc('\n', out);
        }
    }
}

void findings_print(epdemu *panel, const options *opts, bool only_failing, FILE *out)
{
    /* Notes come last: one that is earlier in time must not pass for the first cause. */
    for (int notes = 0; notes < 2; notes++) {
        for (size_t i = 0; epdemu_get_finding(panel, i); i++) {
            const epdemu_rule *rule = epdemu_get_finding(panel, i)->rule;
            if ((rule->severity == EPDEMU_NOTE) == notes && is_shown(rule, opts, only_failing) &&
                first_cause(panel, i, opts, only_failing) == i) {
                print_finding(epdemu_get_finding(panel, i), out);
                print_consequences(panel, i, opts, only_failing, out);
            }
        }
    }
}

bool findings_fail(epdemu *panel, const options *opts)
{
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        if (options_fail_on(opts, finding->rule)) {
            return true;
        }
    }
    return false;
}

static void print_totals(epdemu *panel, const options *opts, FILE *out)
{
    unsigned counts[EPDEMU_ERROR + 1] = {0}, allowed = 0;
    const epdemu_rule *worst = NULL;
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        if (options_allow(opts, finding->rule)) {
            allowed++;
            continue;
        }
        counts[finding->rule->severity]++;
        if (!worst || (finding->rule->severity > worst->severity && !finding->cause)) {
            worst = finding->rule;
        }
    }
    const char *separator = "";
    for (int severity = EPDEMU_ERROR; severity >= EPDEMU_NOTE; severity--) {
        if (counts[severity] > 0) {
            fprintf(out, "%s%u %s%s", separator, counts[severity],
                    severity_name((epdemu_severity)severity), plural(counts[severity], "s"));
            separator = ", ";
        }
    }
    if (!worst) {
        fprintf(out, "%sNo findings%s", console_colour(out, GREEN), console_colour(out, PLAIN));
    }
    if (allowed > 0) {
        fprintf(out, ", apart from %u allowed", allowed);
    }
    if (worst) {
        fprintf(out, ". 'epdemu explain %s' says more", worst->name);
    }
    fputs(".\n", out);
}

/* ---- Refreshes and reads --------------------------------------------------------------------- */

static int64_t length_of(const epdemu_busy *busy)
{
    return busy->end_ns - busy->start_ns;
}

static void note_refresh(summary *notes, const epdemu_busy *busy)
{
    int rows = notes->refresh_rows;
    const epdemu_busy *last = rows > 0 ? &notes->refreshes[rows - 1].first : NULL;
    if (last && notes->later_refreshes == 0 && last->frames == busy->frames &&
        llabs(length_of(last) - length_of(busy)) < EPDEMU_MICROSECOND) {
        notes->refreshes[rows - 1].count++;
    } else if (rows < SUMMARY_ROWS) {
        notes->refreshes[rows].first = *busy;
        notes->refreshes[rows].count = 1;
        notes->refresh_rows++;
    } else {
        notes->later_refreshes++;
    }
}

static void note_read(summary *notes, const epdemu_event *event)
{
    if (notes->read_count++ >= SUMMARY_ROWS) {
        return;
    }
    char bytes[3 * READ_BYTES_SHOWN + 1] = "";
    for (size_t i = 0; i < event->count && i < READ_BYTES_SHOWN; i++) {
        snprintf(bytes + 3 * i, 4, " %02x", event->bytes[i]);
    }
    bool explained = event->text && *event->text;
    notes->reads[notes->read_count - 1].time_ns = event->time_ns;
    snprintf(notes->reads[notes->read_count - 1].text, sizeof notes->reads->text, "%s%s%s%s%.70s%s",
             event->name ? event->name : "", bytes, event->count > READ_BYTES_SHOWN ? " ..." : "",
             explained ? " (" : "", explained ? event->text : "", explained ? ")" : "");
}

static void listen(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    if (event->kind == EPDEMU_EVENT_READ) {
        note_read(user, event);
    } else if (strcmp(event->busy->cause, "refresh") == 0) {
        note_refresh(user, event->busy);
    }
}

void summary_watch(summary *notes, epdemu *panel)
{
    epdemu_listen(panel, EPDEMU_EVENT_BUSY_END | EPDEMU_EVENT_READ, listen, notes);
}

static void print_refreshes(const summary *notes, FILE *out)
{
    for (int i = 0; i < notes->refresh_rows; i++) {
        const epdemu_busy *busy = &notes->refreshes[i].first;
        uint64_t count = notes->refreshes[i].count;
        fprintf(out, "  at %-9s %s%srefresh%s of %s: %s frame%s at %.4g Hz",
                format_time(busy->start_ns).text, count > 1 ? format_count(count).text : "",
                count > 1 ? " " : "", plural(count, "es"), format_time(length_of(busy)).text,
                format_count(busy->frames).text, plural(busy->frames, "s"), busy->frame_rate_hz);
        if (busy->planned_ns > busy->end_ns && busy->planned_ns != EPDEMU_NEVER) {
            fprintf(out, ", ended %s early", format_time(busy->planned_ns - busy->end_ns).text);
        }
        fputc('\n', out);
    }
    if (notes->later_refreshes > 0) {
        fprintf(out, "  and %s more\n", format_count(notes->later_refreshes).text);
    }
}

static void print_reads(const summary *notes, FILE *out)
{
    /* A driver that polls the status reads thousands of times, and those are for the report. */
    if (notes->read_count > SUMMARY_ROWS) {
        fprintf(out, "  %s reads\n", format_count(notes->read_count).text);
        return;
    }
    for (size_t i = 0; i < notes->read_count; i++) {
        fprintf(out, "  at %-9s read %s\n", format_time(notes->reads[i].time_ns).text,
                notes->reads[i].text);
    }
}

void summary_print(const summary *notes, epdemu *panel, const options *opts, FILE *out)
{
    epdemu_status status = *epdemu_get_status(panel);
    int scale = status.energy_uj >= 1e6 ? 2 : status.energy_uj >= 1e3;
    fputs(console_colour(out, BOLD), out);
    write_printable(out, epdemu_get_info(panel)->name);
    fprintf(out, ":%s %s refresh%s in %s, %.1f %s; the chip ends %s%s\n",
            console_colour(out, PLAIN), format_count(status.refreshes).text,
            plural(status.refreshes, "es"), format_time(epdemu_now(panel)).text,
            status.energy_uj / (const double[]){1, 1e3, 1e6}[scale],
            (const char *const[]){"uJ", "mJ", "J"}[scale],
            strcmp(status.power, "standby") == 0 || strcmp(status.power, "reset") == 0 ? "in " : "",
            strcmp(status.power, "on") == 0    ? "with its booster on"
            : strcmp(status.power, "off") == 0 ? "with no supply"
                                               : status.power);
    print_refreshes(notes, out);
    print_reads(notes, out);
    findings_print(panel, opts, false, out);
    const char *unchanged = epdemu_why_unchanged(panel);
    if (unchanged) {
        fprintf(out, "%sThe glass is unchanged.%s %s\n", console_colour(out, BOLD),
                console_colour(out, PLAIN), unchanged);
    }
    print_totals(panel, opts, out);
}
