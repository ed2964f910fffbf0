/* Drivers send some commands short and others long, so the table's length is only the likeliest.
 * Each plausible length is tried, and judged by how well the next few commands then parse. */
#include "guess.h"

#include "chatter.h"

#include <stdlib.h>

enum {
    WINDOW = 1 << 19, /* words ahead: more than two planes of any panel */
    MAX_CHOICES = 40,
    DEPTH = 4,
    STARTS_FRAME = 1 << 8,
    AFTER_PAUSE = 1 << 9,
    NO_COMMAND = -2,
    PIXELS = -1,
    PERFECT = 6, /* the most that one command scores */
};

#define PAUSE_NS (500 * EPDEMU_MICROSECOND)

/* What decides the length of a plane. */
typedef struct {
    int64_t whole, window; /* pixels */
} areas;

struct traffic {
    chatter_filter *pins;
    chatter_filter *scout; /* runs ahead of `pins`; NULL if there is nothing to guess */
    trace_host silent;
    int lengths[256], replies[256];
    int bits_per_pixel;
    areas sizes;

    word_decoder scout_decoder, decoder;
    bool frame_ended, scout_done;
    int64_t word_ns, usual_gap_ns;
    uint16_t *words; /* a ring */
    uint64_t scouted, next_word, next_command;
    bool word_ended;
    unsigned dc;
};

static void scout_edge(traffic *stream, pin_edge edge)
{
    stream->frame_ended |= (edge.pins & EPDEMU_PIN_CS) != 0;
    int word = word_step(&stream->scout_decoder, edge);
    if (word == NO_WORD) {
        return;
    }
    int64_t gap = edge.time_ns - stream->word_ns;
    bool pause = gap > PAUSE_NS && gap / 8 > stream->usual_gap_ns;
    stream->usual_gap_ns += ((pause ? PAUSE_NS : gap) - stream->usual_gap_ns) / 8;
    stream->word_ns = edge.time_ns;
    stream->words[stream->scouted++ % WINDOW] =
        (uint16_t)((word & 0xff) | (stream->frame_ended ? STARTS_FRAME : 0) |
                   (pause ? AFTER_PAUSE : 0));
    stream->frame_ended = false;
}

/* -1 past the capture's end, or too far ahead. */
static int word_at(traffic *stream, uint64_t index)
{
    if (index >= stream->next_command + WINDOW - 2 * CAPTURE_BATCH) {
        return -1;
    }
    while (index >= stream->scouted && !stream->scout_done) {
        pin_edge *edges;
        size_t count = chatter_read(stream->scout, &edges);
        stream->scout_done = count == 0;
        for (size_t i = 0; i < count; i++) {
            scout_edge(stream, edges[i]);
        }
    }
    return index < stream->scouted ? stream->words[index % WINDOW] : -1;
}

static areas areas_after(traffic *stream, areas sizes, uint64_t command, int64_t count)
{
    int code = word_at(stream, command) & 0xff;
    uint8_t bytes[9] = {0};
    for (int i = 0; i < 9 && i < count; i++) {
        bytes[i] = (uint8_t)word_at(stream, command + 1 + (unsigned)i);
    }
    int width, height;
    if (code == CODE_RESOLUTION && read_resolution(bytes, (size_t)count, &width, &height)) {
        sizes.whole = (int64_t)(width & ~7) * height;
    } else if (code == CODE_WINDOW && count >= 6) {
        bool wide = count >= 8;
        const uint8_t *rows = bytes + (wide ? 4 : 2);
        int left = wide ? bytes[0] << 8 | bytes[1] : bytes[0];
        int right = wide ? bytes[2] << 8 | bytes[3] : bytes[1];
        sizes.window = (int64_t)((right | 7) + 1 - (left & ~7)) *
                       ((rows[2] << 8 | rows[3]) + 1 - (rows[0] << 8 | rows[1]));
    }
    return sizes;
}

typedef struct {
    int64_t counts[MAX_CHOICES];
    int merits[MAX_CHOICES];
    int size;
} choices;

static void offer(choices *list, int64_t count, int merit)
{
    for (int i = 0; i < list->size; i++) {
        if (list->counts[i] == count) {
            return;
        }
    }
    if (count >= 0 && list->size < MAX_CHOICES) {
        list->counts[list->size] = count;
        list->merits[list->size++] = merit;
    }
}

/* The ends of transfers of several words, and pauses, within `reach` words. */
static void offer_breaks(traffic *stream, uint64_t command, int64_t reach, int most, choices *list)
{
    int before = word_at(stream, command);
    for (int64_t count = 0; count < reach && most > 0; count++) {
        int word = word_at(stream, command + 1 + (uint64_t)count);
        if (word < 0 || word & AFTER_PAUSE || (word & STARTS_FRAME && !(before & STARTS_FRAME))) {
            offer(list, count, 0);
            most = word < 0 ? 0 : most - 1;
        }
        before = word;
    }
}

static void list_choices(traffic *stream, areas sizes, uint64_t command, int depth, choices *list)
{
    int code = word_at(stream, command) & 0xff, length = stream->lengths[code];
    if (length == PIXELS) {
        /* The second plane of a grey chip has one bit to the pixel. */
        for (int bits = stream->bits_per_pixel; bits >= 1; bits = bits > 1) {
            offer(list, sizes.whole * bits / 8, 3);
            offer(list, sizes.window > 0 ? sizes.window * bits / 8 : -1, 3);
        }
        offer_breaks(stream, command, depth == DEPTH ? WINDOW : 64, depth == DEPTH ? 16 : 1, list);
        return;
    }
    if (length != NO_COMMAND) {
        offer(list, length, 3);
        offer(list, stream->replies[code] > 0 ? length + stream->replies[code] : -1, 3);
    }
    offer_breaks(stream, command, 300, 1, list);
    /* Tables are sent in whole groups, and registers a byte or two short or long. */
    if (length > 12) {
        static const int usual[] = {42, 44, 36, 60, 56, 49, 30, 12, 6};
        for (size_t i = 0; i < sizeof usual / sizeof usual[0]; i++) {
            offer(list, usual[i], 0);
        }
        return;
    }
    int most = length == NO_COMMAND ? 4 : length + (stream->replies[code] > 0 ? 3 : 1);
    for (int count = 1; count <= most; count++) {
        /* Later chips gave PSR a second byte, and drivers send it or not to any of them. */
        bool either = code == CODE_PANEL_SETTING && count <= 2;
        offer(list, count, either ? 3 : length == NO_COMMAND ? 0 : count < length ? 1 : -2);
    }
    offer(list, 0, length > 0 ? -3 : 0);
}

/* How well `count` parameters fit the framing. */
static int judge_framing(traffic *stream, uint64_t command, int64_t count)
{
    int first = word_at(stream, command + 1), next = word_at(stream, command + 1 + (uint64_t)count);
    bool is_read = stream->replies[word_at(stream, command) & 0xff] != 0;
    int merit = count > 0 && first >= 0 && first & AFTER_PAUSE && !is_read ? -4 : 0;
    /* A transfer of several words seldom ends in the middle of a register. */
    for (int64_t i = 1; i < count && count < 16; i++) {
        bool ends = !(word_at(stream, command + (uint64_t)i) & STARTS_FRAME) &&
                    word_at(stream, command + (uint64_t)i + 1) & STARTS_FRAME;
        merit -= ends ? 4 : 0;
    }
    if (next < 0) { /* the capture ends here, or before these parameters do */
        return merit + (word_at(stream, command + (uint64_t)count) < 0 ? -6 : 1);
    }
    return merit + (next & STARTS_FRAME ? 0 : -6) + (next & AFTER_PAUSE ? 1 : 0);
}

/* The score of the best parse of `depth` commands from here. None under `floor` is of interest. */
static int parse(traffic *stream, areas sizes, uint64_t command, int depth, int floor,
                 int64_t *chosen)
{
    int word = word_at(stream, command);
    if (depth == 0 || word < 0) {
        return depth * (PERFECT - 1);
    }
    /* Tables are padded with zeros, so a zero is weak evidence of a command. */
    int code = word & 0xff;
    int known = stream->lengths[code] == NO_COMMAND ? -4 : code == CODE_PANEL_SETTING ? 1 : 2;
    if (code == CODE_PANEL_SETTING && (word_at(stream, command + 1) & 0xff) == 0) {
        known = -4;
    }
    choices list = {.size = 0};
    list_choices(stream, sizes, command, depth, &list);
    int best = floor;
    for (int i = 0; i < list.size; i++) {
        int64_t count = list.counts[i];
        int merit = known + list.merits[i] + judge_framing(stream, command, count);
        if (merit + (depth - 1) * PERFECT <= best) {
            continue;
        }
        int64_t unused;
        merit += parse(stream, areas_after(stream, sizes, command, count),
                       command + 1 + (uint64_t)count, depth - 1, best - merit, &unused);
        if (merit > best) {
            best = merit;
            *chosen = count;
        }
    }
    return best;
}

/* Sets D/C for the word that comes next. */
static void decide(traffic *stream)
{
    uint64_t index = stream->next_word++;
    stream->dc = index == stream->next_command ? 0 : EPDEMU_PIN_DC;
    if (index == stream->next_command) {
        int64_t count = 0;
        parse(stream, stream->sizes, index, DEPTH, -1000, &count);
        stream->sizes = areas_after(stream, stream->sizes, index, count);
        stream->next_command = index + 1 + (uint64_t)count;
    }
}

traffic *traffic_open(const trace *bus, epdemu *panel, const trace_host *host)
{
    traffic *stream = calloc(1, sizeof *stream);
    if (!stream) {
        return NULL;
    }
    stream->pins = chatter_open(bus, host);
    bool three_wire = epdemu_get_pins(panel) & EPDEMU_PIN_BS;
    if (!trace_lacks_dc(bus) || three_wire ||
        !(stream->words = malloc(WINDOW * sizeof(uint16_t)))) {
        return stream;
    }
    stream->scout = chatter_open(bus, &stream->silent);
    stream->scout_decoder = stream->decoder = word_decoder_start(8);
    stream->word_ended = true;
    for (int code = 0; code < 256; code++) {
        const epdemu_register *row = epdemu_get_register(panel, (uint8_t)code);
        stream->lengths[code] = row ? row->parameters : NO_COMMAND;
        stream->replies[code] = row ? row->replies : 0;
    }
    const epdemu_info *info = epdemu_get_info(panel);
    stream->bits_per_pixel = info->bits_per_pixel;
    stream->sizes.whole = (int64_t)info->width * info->height;
    return stream;
}

size_t traffic_read(traffic *stream, pin_edge **edges)
{
    size_t count = stream ? chatter_read(stream->pins, edges) : 0;
    for (size_t i = 0; i < count && stream->scout; i++) {
        pin_edge *edge = &(*edges)[i];
        if (stream->word_ended && (edge->pins & EPDEMU_PIN_CS || !(edge->pins & EPDEMU_PIN_SCK))) {
            stream->word_ended = false;
            decide(stream);
        }
        edge->pins |= stream->dc;
        stream->word_ended |= word_step(&stream->decoder, *edge) != NO_WORD;
    }
    return count;
}

void traffic_close(traffic *stream)
{
    if (stream) {
        chatter_close(stream->pins);
        chatter_close(stream->scout);
        free(stream->words);
        free(stream);
    }
}
