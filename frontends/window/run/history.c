#include "history.h"

#include <string.h>

bool history_open(history *past, int64_t start_ns)
{
    *past = (history){
        .start_ns = start_ns,
        .horizon_ns = start_ns,
        .journal = spool_open(),
        .commands = {spool_open(), sizeof(wire_command), 0},
        .busy = {spool_open(), sizeof(wire_busy), 0},
    };
    return past->journal && past->commands.store && past->busy.store;
}

void history_close(history *past)
{
    spool_close(past->journal);
    spool_close(past->commands.store);
    spool_close(past->busy.store);
}

int history_error(const history *past)
{
    int error = spool_error(past->journal);
    error = error ? error : spool_error(past->commands.store);
    return error ? error : spool_error(past->busy.store);
}

static void track_get(const track *records, int64_t index, void *record, size_t size)
{
    spool_read(records->store, (uint64_t)index * records->record_size, record, size);
}

/* An index one past the last adds a record. */
static void track_set(track *records, int64_t index, const void *record)
{
    spool_write(records->store, (uint64_t)index * records->record_size, record,
                records->record_size);
    records->count += index == records->count;
}

int64_t track_before(const track *records, int64_t time_ns)
{
    /* Steps of whole powers of two visit the same few blocks for every nearby time. */
    int64_t before = 0;
    for (int64_t step = INT64_C(1) << 40; step > 0; step /= 2) {
        int64_t start_ns = EPDEMU_NEVER;
        if (before + step <= records->count) {
            track_get(records, before + step - 1, &start_ns, sizeof start_ns);
        }
        before += start_ns < time_ns ? step : 0;
    }
    return before;
}

wire_command history_command(const history *past, int64_t index)
{
    wire_command command;
    track_get(&past->commands, index, &command, sizeof command);
    return command;
}

wire_busy history_busy(const history *past, int64_t index)
{
    wire_busy period;
    track_get(&past->busy, index, &period, sizeof period);
    return period;
}

uint64_t history_page(const history *past, uint64_t offset, journal_page *page)
{
    spool_read(past->journal, offset, &page->size, sizeof page->size);
    spool_read(past->journal, offset + sizeof page->size, page->bytes, page->size);
    return offset + sizeof page->size + page->size;
}

static void add_page(history *past, const void *bytes, uint32_t size)
{
    spool_write(past->journal, past->journal_size, &size, sizeof size);
    spool_write(past->journal, past->journal_size + sizeof size, bytes, size);
    past->journal_size += sizeof size + size;
}

static bool is_repeat(const wire_command *a, const wire_command *b)
{
    return a->code == b->code && a->read == b->read && a->dropped == b->dropped &&
           a->count == b->count && a->count <= sizeof a->bytes &&
           memcmp(a->bytes, b->bytes, sizeof a->bytes) == 0 &&
           b->start_ns - a->end_ns < 50 * EPDEMU_MILLISECOND && a->repeats < UINT32_MAX;
}

static void add_command(history *past, const void *bytes)
{
    wire_command command;
    memcpy(&command, bytes, sizeof command);
    int64_t count = past->commands.count;
    if (count > 0) {
        wire_command last = history_command(past, count - 1);
        if (is_repeat(&last, &command)) {
            last.repeats++;
            last.end_ns = command.end_ns;
            track_set(&past->commands, count - 1, &last);
            return;
        }
        /* Each needs a moment of its own to step to. Pixel data is only known to be over once the
         * next command has come. */
        command.start_ns = command.start_ns > last.start_ns ? command.start_ns : last.start_ns + 1;
        last.end_ns = last.end_ns < command.start_ns ? last.end_ns : command.start_ns;
        track_set(&past->commands, count - 1, &last);
    }
    command.end_ns = command.end_ns > command.start_ns ? command.end_ns : command.start_ns + 1;
    track_set(&past->commands, count, &command);
}

static void add_busy(history *past, const void *bytes)
{
    wire_busy period;
    memcpy(&period, bytes, sizeof period);
    int64_t index = past->busy.count;
    if (index > 0) {
        wire_busy last = history_busy(past, index - 1);
        index -= last.start_ns == period.start_ns && strcmp(last.cause, period.cause) == 0;
    }
    track_set(&past->busy, index, &period);
}

static void add_finding(history *past, const void *bytes)
{
    wire_finding finding;
    memcpy(&finding, bytes, sizeof finding);
    int index = 0;
    while (index < past->finding_count && strcmp(past->findings[index].rule, finding.rule) != 0) {
        index++;
    }
    if (index < HISTORY_FINDINGS && epdemu_find_rule(finding.rule)) {
        past->findings[index] = finding;
        past->finding_count += index == past->finding_count;
    }
}

void history_add(history *past, wire_kind kind, const void *bytes, size_t size)
{
    if (kind == WIRE_JOURNAL && size <= JOURNAL_PAGE_SIZE) {
        add_page(past, bytes, (uint32_t)size);
    } else if (kind == WIRE_HORIZON && size == sizeof past->horizon_ns) {
        memcpy(&past->horizon_ns, bytes, size);
    } else if (kind == WIRE_COMMAND && size == sizeof(wire_command)) {
        add_command(past, bytes);
    } else if (kind == WIRE_BUSY && size == sizeof(wire_busy)) {
        add_busy(past, bytes);
    } else if (kind == WIRE_FINDING && size == sizeof(wire_finding)) {
        add_finding(past, bytes);
    } else if (kind == WIRE_END) {
        past->ended = true;
    }
}
