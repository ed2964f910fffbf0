#include "chatter.h"

#include "units.h"

#include <stdlib.h>
#include <string.h>

enum { LOOK_AHEAD = 128, NOTES = 3, SLOW_LINES = EPDEMU_PIN_RST | PIN_VDD };

#define PAUSE_NS (20 * EPDEMU_MICROSECOND) /* after which chatter may begin */
#define CALM_NS (5 * EPDEMU_MILLISECOND)   /* after which it is over */
#define TWITCH_NS (500 * EPDEMU_MICROSECOND)

struct chatter_filter {
    pin_reader *reader;
    const trace_host *host;
    int notes;
    bool passes_all;
    pin_edge before; /* as captured */
    bool drained;
    size_t at, size;

    bool in_burst;
    bool deselected; /* CS is held high until the host selects the chip anew */
    int64_t burst_ns;
    uint64_t burst_edges;
    unsigned held; /* the levels shown during the burst */

    pin_edge ahead[LOOK_AHEAD + CAPTURE_BATCH];
    pin_edge out[2 * (LOOK_AHEAD + CAPTURE_BATCH) + 2];
};

typedef enum { UNCLEAR, TRAFFIC, CHATTER } verdict;

/* Whichever shows first: a clean word, or what no firmware does, which is to shake RST or the
 * supply, or to pulse CS again and again with too few clocks or none. */
static verdict look_ahead(const chatter_filter *filter)
{
    int twitches = 0, empty = 0, broken = 0, clocks = 0;
    pin_edge before = filter->before;
    int64_t slow_ns = INT64_MIN / 2;
    size_t end = filter->at + LOOK_AHEAD < filter->size ? filter->at + LOOK_AHEAD : filter->size;
    for (size_t i = filter->at; i < end; before = filter->ahead[i++]) {
        pin_edge edge = filter->ahead[i];
        unsigned changed = edge.pins ^ before.pins;
        if (i > filter->at && edge.time_ns - before.time_ns >= CALM_NS) {
            break;
        }
        if (changed & SLOW_LINES) {
            twitches += edge.time_ns - slow_ns < TWITCH_NS;
            slow_ns = edge.time_ns;
            clocks = 0;
        }
        if (changed & edge.pins & EPDEMU_PIN_CS) {
            empty += clocks == 0;
            broken += clocks > 0;
            clocks = 0;
        }
        clocks += changed & edge.pins & EPDEMU_PIN_SCK && !(edge.pins & EPDEMU_PIN_CS);
        if (clocks == 8) {
            return TRAFFIC;
        }
        if (twitches >= 8 || (empty >= 2 && empty + broken >= 6)) {
            return CHATTER;
        }
    }
    return UNCLEAR;
}

/* The lines go straight to where the burst leaves them. */
static pin_edge *end_burst(chatter_filter *filter, pin_edge *out)
{
    filter->in_burst = false;
    filter->deselected = true;
    *out++ = (pin_edge){filter->before.time_ns, filter->before.pins | EPDEMU_PIN_CS};
    if (filter->burst_edges >= 8 && filter->notes++ < NOTES) {
        trace_note(filter->host,
                   "the lines chatter at %s, as when a supply falls or rises: %s edges in %s are "
                   "passed over",
                   format_time(filter->burst_ns).text, format_count(filter->burst_edges).text,
                   format_time(filter->before.time_ns - filter->burst_ns).text);
    }
    return out;
}

/* A chip whose RST dips is reset, chatter or not, so the first dip goes through. */
static pin_edge *pass_burst(chatter_filter *filter, pin_edge edge, pin_edge *out)
{
    filter->burst_edges++;
    if (filter->held & ~edge.pins & SLOW_LINES) {
        filter->held &= edge.pins | ~(unsigned)SLOW_LINES;
        *out++ = (pin_edge){edge.time_ns, filter->held};
    }
    return out;
}

static pin_edge *take_edge(chatter_filter *filter, pin_edge edge, pin_edge *out)
{
    unsigned changed = edge.pins ^ filter->before.pins;
    int64_t gap = edge.time_ns - filter->before.time_ns;
    bool selects = changed & ~edge.pins & EPDEMU_PIN_CS;
    if (filter->in_burst) {
        if (gap < CALM_NS && !((selects || gap >= PAUSE_NS) && edge.pins & EPDEMU_PIN_RST &&
                               look_ahead(filter) == TRAFFIC)) {
            return pass_burst(filter, edge, out);
        }
        out = end_burst(filter, out);
    }
    verdict next = gap >= PAUSE_NS || changed & SLOW_LINES ? look_ahead(filter) : UNCLEAR;
    if (next == CHATTER) {
        filter->in_burst = true;
        filter->burst_ns = edge.time_ns;
        filter->burst_edges = 0;
        filter->held = filter->before.pins | EPDEMU_PIN_CS;
        return pass_burst(filter, edge, out);
    }
    if (filter->deselected) {
        filter->deselected = next != TRAFFIC && !(selects && look_ahead(filter) == TRAFFIC);
        edge.pins |= filter->deselected ? EPDEMU_PIN_CS : 0;
    }
    *out++ = edge;
    return out;
}

chatter_filter *chatter_open(const trace *bus, const trace_host *host)
{
    chatter_filter *filter = calloc(1, sizeof *filter);
    if (filter) {
        filter->reader = pins_open(bus);
        filter->host = host;
        filter->passes_all = bus->info->table_bits || bus->info->untimed;
        filter->before = (pin_edge){-CALM_NS, EPDEMU_PIN_CS | EPDEMU_PIN_FCS | SLOW_LINES};
    }
    return filter;
}

static void refill(chatter_filter *filter)
{
    filter->size -= filter->at;
    memmove(filter->ahead, filter->ahead + filter->at, filter->size * sizeof(pin_edge));
    filter->at = 0;
    pin_edge *edges;
    size_t count = pins_read(filter->reader, &edges);
    filter->drained = count == 0;
    if (count > 0) {
        memcpy(filter->ahead + filter->size, edges, count * sizeof *edges);
        filter->size += count;
    }
}

size_t chatter_read(chatter_filter *filter, pin_edge **edges)
{
    if (!filter || filter->passes_all) {
        return filter ? pins_read(filter->reader, edges) : 0;
    }
    pin_edge *out = *edges = filter->out;
    while (out == filter->out && !filter->drained) {
        refill(filter);
        size_t kept = filter->drained ? 0 : LOOK_AHEAD;
        for (; filter->at + kept < filter->size; filter->at++) {
            pin_edge edge = filter->ahead[filter->at];
            if (filter->in_burst || filter->deselected ||
                edge.time_ns - filter->before.time_ns >= PAUSE_NS ||
                (edge.pins ^ filter->before.pins) & SLOW_LINES) {
                out = take_edge(filter, edge, out);
            } else {
                *out++ = edge;
            }
            filter->before = edge;
        }
        if (filter->drained && filter->in_burst) {
            out = end_burst(filter, out);
        }
    }
    return (size_t)(out - filter->out);
}

void chatter_close(chatter_filter *filter)
{
    if (filter) {
        pins_close(filter->reader);
        free(filter);
    }
}
