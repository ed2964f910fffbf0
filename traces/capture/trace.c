#include "trace.h"

#include "framing.h"
#include "roles.h"
#include "units.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A capture that starts later than this counts from a date, not from its trigger. */
#define LATEST_START_NS (1000000 * EPDEMU_SECOND)

void trace_note(const trace_host *host, const char *format, ...)
{
    if (host->note) {
        char text[sizeof(map_text) + 512];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        host->note(host->user, text);
    }
}

static void describe_file(const trace *bus, const trace_host *host)
{
    const capture_info *info = bus->info;
    char rate[64] = "";
    if (info->sample_rate > 0 && !info->untimed) {
        snprintf(rate, sizeof rate, ", sampled at %s", format_rate(info->sample_rate).text);
    }
    short_text length = format_time(bus->survey->end_ns - bus->survey->start_ns);
    if (info->table_bits) {
        trace_note(host, "%s, %s long; a table shows no RST, BUSY or serial timing", info->format,
                   length.text);
    } else {
        trace_note(host, "%s, %d channels, %s long%s", info->format,
                   __builtin_popcountll(info->channels), length.text, rate);
    }
    if (info->cut[0]) {
        trace_note(host, "the file is truncated: it ends %s, at %s. It is played as far as it goes",
                   info->cut, format_time(bus->survey->end_ns + bus->shift_ns).text);
    }
    if (info->remark[0]) {
        trace_note(host, "%s", info->remark);
    }
    if (info->untimed) {
        trace_note(host, "the file gives no sample rate: 1 MHz is assumed, and no time is judged");
    }
    if (bus->shift_ns != 0) {
        trace_note(host, "times count from the capture's start, which the file puts at %s%s",
                   bus->shift_ns > 0 ? "-" : "", format_time(llabs(bus->shift_ns)).text);
    }
}

static void describe_roles(const trace *bus, const trace_host *host)
{
    if (bus->info->table_bits) {
        if (bus->channels[ROLE_DC] != NO_CHANNEL) {
            trace_note(host, "the MISO column is taken as D/C; --map dc=none says otherwise");
        }
        return;
    }
    char deduced[64] = "";
    for (int i = 0; i < ROLES; i++) {
        size_t used = strlen(deduced);
        if (bus->deduced >> i & 1) {
            snprintf(deduced + used, sizeof deduced - used, "%s%s", used ? ", " : " (",
                     role_names[i]);
        }
    }
    trace_note(host, "channels: %s%s%s", map_format(bus->info, bus->channels).text, deduced,
               deduced[0] ? " found by behaviour)" : "");
}

static bool understand(trace *bus, int wires, const trace_host *host, problem *why)
{
    int64_t start = bus->survey->start_ns;
    bus->shift_ns = start < 0 || start > LATEST_START_NS ? -start : 0;
    describe_file(bus, host);
    if (!find_bus_roles(bus, wires, host, why)) {
        return false;
    }
    bus->stray_clocks = count_stray_clocks(bus);
    find_side_roles(bus, host);
    describe_roles(bus, host);
    if (bus->stray_clocks > 0) {
        trace_note(host, "the capture starts inside a word, whose last %d bits are passed over",
                   bus->stray_clocks);
    }
    return check_sampling(bus, host, why);
}

trace *trace_open(int fd, const char *path, const char *map, int wires, const trace_host *host,
                  problem *why)
{
    trace *bus = calloc(1, sizeof *bus);
    if (!bus) {
        problem_set(why, "%s: out of memory", path);
        return NULL;
    }
    bool opened = (bus->source = capture_open(fd, path, map, why)) != NULL;
    if (opened) {
        bus->info = capture_get_info(bus->source);
        opened = (map_parse(map, bus->info, bus->channels, why) || problem_place(why, path, 0)) &&
                 (bus->kept = tape_record(bus->source, host->progress, host->user, why));
    }
    if (opened) {
        bus->survey = tape_get_survey(bus->kept);
        opened = understand(bus, wires, host, why) || problem_place(why, path, 0);
    }
    if (!opened) {
        trace_close(bus);
        return NULL;
    }
    return bus;
}

void trace_close(trace *bus)
{
    if (bus) {
        tape_free(bus->kept);
        capture_close(bus->source);
        free(bus);
    }
}
