#include "report.h"

#include "console.h"
#include "escape.h"
#include "files.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    FILE *spool;
    bool has_entry; /* the last one is left open, for what a capture adds to it */
} list;

struct report {
    epdemu *panel;
    list busy, reads;
    epdemu_busy last_busy;
    bool busy_captured, read_captured; /* the open entry has its captured field */
    bool foretold;                     /* a capture has spoken of the period under way: */
    int64_t foretold_start_ns, foretold_end_ns;
};

/* At most `decimals` decimals, with no zeros at the end. */
static void write_number(FILE *out, double value, int decimals)
{
    char text[400];
    int length = snprintf(text, sizeof text, "%.*f", decimals, isfinite(value) ? value : 0);
    while (text[length - 1] == '0') {
        length--;
    }
    text[length - (text[length - 1] == '.')] = '\0';
    fputs(strcmp(text, "-0") == 0 ? "0" : text, out);
}

static void write_hex_field(FILE *out, const char *name, const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789abcdef";
    fprintf(out, ", \"%s\": \"", name);
    for (size_t i = 0; i < count; i++) {
        if (i > 0) {
            putc(' ', out);
        }
        putc(digits[bytes[i] >> 4], out);
        putc(digits[bytes[i] & 15], out);
    }
    putc('"', out);
}

static FILE *begin_entry(list *entries)
{
    fputs(entries->has_entry ? "},\n  {" : "\n  {", entries->spool);
    entries->has_entry = true;
    return entries->spool;
}

static void add_busy(report *log, const epdemu_busy *busy)
{
    /* Each epdemu_finish tells of a period that has no end, such as sleep. */
    if (log->busy.has_entry && busy->start_ns == log->last_busy.start_ns &&
        strcmp(busy->cause, log->last_busy.cause) == 0) {
        return;
    }
    FILE *out = begin_entry(&log->busy);
    fputs("\"cause\": ", out);
    write_json_string(out, busy->cause);
    fprintf(out, ", \"start_ns\": %" PRId64 ", \"end_ns\": %" PRId64, busy->start_ns,
            busy->end_ns == EPDEMU_NEVER ? epdemu_now(log->panel) : busy->end_ns);
    if (busy->planned_ns > busy->end_ns && busy->planned_ns != EPDEMU_NEVER) {
        fprintf(out, ", \"planned_end_ns\": %" PRId64, busy->planned_ns);
    }
    if (strcmp(busy->cause, "refresh") == 0) {
        fprintf(out, ", \"frames\": %" PRIu64 ", \"frame_rate_hz\": ", busy->frames);
        write_number(out, busy->frame_rate_hz, 3);
    }
    log->last_busy = *busy;
    log->busy_captured = false;
    if (log->foretold && log->foretold_start_ns == busy->start_ns) {
        report_captured_busy(log, busy->start_ns, log->foretold_end_ns);
    }
}

static void add_read(report *log, const epdemu_event *event)
{
    FILE *out = begin_entry(&log->reads);
    fprintf(out, "\"time_ns\": %" PRId64, event->time_ns);
    write_hex_field(out, "bytes", event->bytes, event->count);
    log->read_captured = false;
}

static void listen(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    if (event->kind == EPDEMU_EVENT_READ) {
        add_read(user, event);
    } else {
        add_busy(user, event->busy);
    }
}

void report_captured_busy(report *log, int64_t start_ns, int64_t captured_end_ns)
{
    log->foretold = !log->busy.has_entry || log->last_busy.start_ns != start_ns;
    log->foretold_start_ns = start_ns;
    log->foretold_end_ns = captured_end_ns;
    if (!log->foretold && !log->busy_captured) {
        fprintf(log->busy.spool, ", \"captured_end_ns\": %" PRId64, captured_end_ns);
        log->busy_captured = true;
    }
}

void report_captured_read(report *log, const uint8_t *bytes, size_t count)
{
    if (log->reads.has_entry && !log->read_captured) {
        write_hex_field(log->reads.spool, "captured_bytes", bytes, count);
        log->read_captured = true;
    }
}

static bool open_list(list *entries)
{
    int fd = file_temporary();
    entries->spool = fd < 0 ? NULL : fdopen(fd, "w+");
    if (fd >= 0 && !entries->spool) {
        close(fd);
    }
    return entries->spool != NULL;
}

report *report_new(epdemu *panel, problem *why)
{
    report *log = calloc(1, sizeof *log);
    if (log) {
        log->panel = panel;
    }
    if (!log || !open_list(&log->busy) || !open_list(&log->reads) ||
        !epdemu_listen(panel, EPDEMU_EVENT_BUSY_END | EPDEMU_EVENT_READ, listen, log)) {
        problem_set(why, "cannot make a temporary file: %s", strerror(errno));
        report_free(log);
        return NULL;
    }
    return log;
}

void report_free(report *log)
{
    if (!log) {
        return;
    }
    epdemu_listen(log->panel, 0, listen, log);
    if (log->busy.spool) {
        fclose(log->busy.spool);
    }
    if (log->reads.spool) {
        fclose(log->reads.spool);
    }
    free(log);
}

static bool write_list(FILE *out, const char *name, const list *entries)
{
    if (fflush(entries->spool) != 0 || ferror(entries->spool)) {
        return false;
    }
    rewind(entries->spool);
    fprintf(out, ",\n \"%s\": [", name);
    char buffer[16384];
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, entries->spool)) > 0;) {
        fwrite(buffer, 1, count, out);
    }
    fputs(entries->has_entry ? "}]" : "]", out);
    return !ferror(entries->spool);
}

static void write_energy(FILE *out, epdemu *panel)
{
    fputs(",\n \"energy_by_state\": {", out);
    const epdemu_energy *energy;
    for (size_t i = 0; (energy = epdemu_get_energy(panel, i)); i++) {
        fprintf(out, "%s\n  \"%s\": {\"time_ns\": %" PRId64 ", \"energy_uj\": ", i ? "," : "",
                energy->state, energy->time_ns);
        write_number(out, energy->energy_uj, 6);
        fputc('}', out);
    }
    fputc('}', out);
}

static void write_inks(FILE *out, epdemu *panel)
{
    const char *separator = "";
    fputs(",\n \"inks\": {", out);
    for (int i = EPDEMU_INK_WHITE; i <= EPDEMU_INK_YELLOW; i++) {
        const epdemu_ink_total *ink = epdemu_get_ink(panel, (epdemu_ink)i);
        if (!ink) {
            continue;
        }
        fprintf(out, "%s\n  \"%s\": {\"pixels\": %zu, \"lab\": [", separator, ink->name,
                ink->pixels);
        for (int axis = 0; axis < 3; axis++) {
            write_number(out, ink->lab[axis], 3);
            fputs(axis < 2 ? ", " : "]}", out);
        }
        separator = ",";
    }
    fputc('}', out);
}

static void write_finding(FILE *out, const epdemu_finding *finding, const options *opts)
{
    fprintf(out,
            "{\"rule\": \"%s\", \"severity\": \"%s\", \"time_ns\": %" PRId64 ", \"count\": %" PRIu64
            ", \"message\": ",
            finding->rule->name, severity_name(finding->rule->severity), finding->time_ns,
            finding->count);
    write_json_string(out, finding->message);
    if (*finding->place) {
        fputs(", \"place\": ", out);
        write_json_string(out, finding->place);
    }
    if (finding->cause) {
        fprintf(out, ", \"caused_by\": \"%s\"", finding->cause->name);
    }
    fputs(options_allow(opts, finding->rule) ? ", \"allowed\": true}" : "}", out);
}

bool report_write(report *log, FILE *out, const options *opts, problem *why)
{
    epdemu *panel = log->panel;
    fputs("{\"format\": 1, \"panel\": ", out);
    write_json_string(out, epdemu_get_info(panel)->name);
    fprintf(out, ", \"time_ns\": %" PRId64 ", \"energy_uj\": ", epdemu_now(panel));
    write_number(out, epdemu_get_status(panel)->energy_uj, 6);
    write_energy(out, panel);
    if (!write_list(out, "busy", &log->busy) || !write_list(out, "reads", &log->reads)) {
        return problem_set(why, "cannot write a temporary file: %s", strerror(errno));
    }
    write_inks(out, panel);
    const char *unchanged = epdemu_why_unchanged(panel);
    if (unchanged) {
        fputs(",\n \"unchanged\": ", out);
        write_json_string(out, unchanged);
    }
    fputs(",\n \"findings\": [", out);
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        fputs(i ? ",\n  " : "\n  ", out);
        write_finding(out, finding, opts);
    }
    fputs("]}\n", out);
    return true;
}
