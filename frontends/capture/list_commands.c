/* `epdemu decode`: what the chip made of the traffic, a line for each thing, in order of time. */
#include "decode.h"

#include "console.h"
#include "escape.h"
#include "play.h"
#include "units.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 1024, HELD_LINES = 64, BYTES_SHOWN = 12 };

typedef struct {
    int64_t time_ns;
    console_style style;
    bool may_repeat; /* a command or its reply, as in a polling loop */
    char text[LINE_SIZE];
} line;

typedef struct {
    /* A command is reported once it is complete, so what happens meanwhile is held back. */
    line held[HELD_LINES];
    int held_count;
    line recent[2]; /* the last two printed */
    uint64_t repeats;
    int64_t repeat_ns;
    unsigned pins;
} listing;

__attribute__((format(printf, 2, 3))) static void add(line *to, const char *format, ...)
{
    size_t used = strlen(to->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(to->text + used, sizeof to->text - used, format, arguments);
    va_end(arguments);
}

static void add_bytes(line *to, const uint8_t *bytes, size_t count)
{
    size_t shown = count <= BYTES_SHOWN ? count : BYTES_SHOWN / 2;
    for (size_t i = 0; i < shown; i++) {
        add(to, " %02x", bytes[i]);
    }
    if (shown < count) {
        add(to, " ... (%s bytes)", format_count(count).text);
    }
}

static void write_line(const line *entry)
{
    printf("%4" PRId64 ".%06" PRId64 " s  %s", entry->time_ns / EPDEMU_SECOND,
           entry->time_ns % EPDEMU_SECOND / 1000, console_colour(stdout, entry->style));
    write_printable(stdout, entry->text);
    printf("%s\n", console_colour(stdout, PLAIN));
}

static void end_repeats(listing *list)
{
    if (list->repeats > 0) {
        line entry = {.time_ns = list->repeat_ns, .style = DIM};
        add(&entry, "   and the same %s more time%s, up to here", format_count(list->repeats).text,
            list->repeats == 1 ? "" : "s");
        write_line(&entry);
        list->repeats = 0;
    }
}

static void print(listing *list, const line *entry)
{
    const line *last = &list->recent[1], *before = &list->recent[0];
    bool is_reply = entry->text[0] == ' ';
    if (entry->may_repeat && (strcmp(entry->text, last->text) == 0 ||
                              (!is_reply && last->may_repeat && last->text[0] == ' ' &&
                               strcmp(entry->text, before->text) == 0))) {
        list->repeats += !is_reply;
        list->repeat_ns = entry->time_ns;
        if (list->repeats > 0) {
            return;
        }
    }
    end_repeats(list);
    write_line(entry);
    list->recent[0] = list->recent[1];
    list->recent[1] = *entry;
}

static void release(listing *list, int count)
{
    for (int i = 0; i < count; i++) {
        print(list, &list->held[i]);
    }
    list->held_count -= count;
    memmove(list->held, list->held + count, (size_t)list->held_count * sizeof(line));
}

static line *hold(listing *list, int64_t time_ns, console_style style)
{
    if (list->held_count == HELD_LINES) {
        release(list, 1);
    }
    int at = list->held_count++;
    for (; at > 0 && list->held[at - 1].time_ns > time_ns; at--) {
        list->held[at] = list->held[at - 1];
    }
    list->held[at] = (line){.time_ns = time_ns, .style = style};
    return &list->held[at];
}

static void list_command(listing *list, epdemu *panel, const epdemu_event *event)
{
    int earlier = 0;
    while (earlier < list->held_count && list->held[earlier].time_ns <= event->time_ns) {
        earlier++;
    }
    release(list, earlier);
    const epdemu_register *row = epdemu_get_register(panel, (uint8_t)event->code);
    line entry = {.time_ns = event->time_ns, .may_repeat = row && row->replies != 0};
    add(&entry, "%02x %s", event->code, event->name && *event->name ? event->name : "unknown");
    const char *text = event->text && *event->text ? event->text : row ? row->title : "";
    if (!row || row->parameters >= 0) {
        add_bytes(&entry, event->bytes, event->count);
    } else if (!strstr(text, "byte")) {
        add(&entry, " (%s bytes)", format_count(event->count).text);
    }
    add(&entry, "%s%s%s", *text ? ": " : "", text, event->dropped ? " (dropped)" : "");
    entry.style = event->dropped ? RED : PLAIN;
    entry.may_repeat |= event->dropped;
    print(list, &entry);
}

static void list_read(listing *list, const epdemu_event *event)
{
    line *entry = hold(list, event->time_ns + 1, CYAN);
    entry->may_repeat = true;
    add(entry, "   %sread", event->code < 0 ? "flash " : "");
    add_bytes(entry, event->bytes, event->count);
    if (event->text && *event->text) {
        add(entry, ": %s", event->text);
    }
}

static void list_busy(listing *list, const epdemu_busy *period)
{
    line *entry = hold(list, period->start_ns, DIM);
    add(entry, "   BUSY %s, %s", format_time(period->end_ns - period->start_ns).text,
        period->cause);
    if (period->frames > 0) {
        add(entry, ": %s frames at %.4g Hz", format_count(period->frames).text,
            period->frame_rate_hz);
    }
    if (period->planned_ns > period->end_ns && period->planned_ns != EPDEMU_NEVER) {
        add(entry, " (%s in full)", format_time(period->planned_ns - period->start_ns).text);
    }
}

static void list_finding(listing *list, const epdemu_finding *finding)
{
    static const console_style styles[] = {CYAN, YELLOW, RED};
    epdemu_severity severity = finding->rule->severity;
    add(hold(list, finding->time_ns, styles[severity]), "   %s: %s: %s", severity_name(severity),
        finding->rule->name, finding->message);
}

static void hear(epdemu *panel, const epdemu_event *event, void *user)
{
    listing *list = user;
    if (event->kind == EPDEMU_EVENT_COMMAND) {
        list_command(list, panel, event);
    } else if (event->kind == EPDEMU_EVENT_READ) {
        list_read(list, event);
    } else if (event->kind == EPDEMU_EVENT_BUSY_END) {
        list_busy(list, event->busy);
    } else if (event->kind == EPDEMU_EVENT_FINDING) {
        list_finding(list, event->finding);
    } else if ((event->levels ^ list->pins) & EPDEMU_PIN_RST) {
        list->pins = event->levels;
        add(hold(list, event->time_ns, DIM), "   RST %s",
            event->levels & EPDEMU_PIN_RST ? "high" : "low");
    }
}

static void take_captured_busy(const epdemu_busy *period, int64_t captured_end_ns, void *user)
{
    line *entry = hold(user, captured_end_ns, DIM);
    add(entry, "   captured BUSY %s, %s", format_time(captured_end_ns - period->start_ns).text,
        period->cause);
    if (period->planned_ns != EPDEMU_NEVER) {
        add(entry, "; the model %s %s", period->computed ? "computes" : "takes",
            format_time(period->planned_ns - period->start_ns).text);
    }
}

static void take_captured_read(const epdemu_event *read, const uint8_t *captured, void *user)
{
    listing *list = user;
    for (line *entry = list->held; entry < list->held + list->held_count; entry++) {
        if (entry->may_repeat && entry->time_ns == read->time_ns + 1) {
            add(entry, "; captured");
            add_bytes(entry, captured, read->count);
        }
    }
}

static void begin(session *run, void *user)
{
    listing *list = user;
    list->pins = EPDEMU_PIN_RST;
    epdemu_listen(session_panel(run),
                  EPDEMU_EVENT_COMMAND | EPDEMU_EVENT_READ | EPDEMU_EVENT_BUSY_END |
                      EPDEMU_EVENT_FINDING | EPDEMU_EVENT_PINS,
                  hear, list);
}

static int end(session *run, void *user)
{
    listing *list = user;
    epdemu_listen(session_panel(run), 0, hear, list);
    release(list, list->held_count);
    end_repeats(list);
    fflush(stdout);
    return STATUS_OK;
}

int list_commands(const options *opts, const char *path)
{
    listing *list = calloc(1, sizeof *list);
    if (!list) {
        complain("out of memory");
        return STATUS_BAD_INPUT;
    }
    options quiet = *opts; /* the findings are in the listing */
    quiet.quiet = true;
    const play_hooks hooks = {.user = list,
                              .begin = begin,
                              .end = end,
                              .captured_busy = take_captured_busy,
                              .captured_read = take_captured_read,
                              .any_panel = true};
    int status = play_file(&quiet, path, &hooks);
    free(list);
    return status;
}
