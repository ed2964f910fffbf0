/* Drivers send some commands short and others long, so the table's length is only the likeliest.
 * Each plausible length is tried, and judged by how well the next few commands then parse. */
#include "guess.h"

#include "chatter.h"

#include <stdlib.h>

enum {
    WINDOW = 1 << 19, /* words ahead: more than two planes of any panel */
    MAX_CHOICES = 40,
    DEPTH = 6,
    STARTS_FRAME = 1 << 8,
    AFTER_PAUSE = 1 << 9,
    NO_COMMAND = -2,
    PIXELS = -1,
    PERFECT = 7, /* the most that one command scores */
};

#define PAUSE_NS (500 * EPDEMU_MICROSECOND)

/* What the commands so far say of those to come. */
typedef struct {
    int64_t whole, window; /* pixels */
    int recent[2];         /* codes, plus 1 */
} context;

struct traffic {
    chatter_filter *pins;
    chatter_filter *scout; /* runs ahead of `pins`; NULL if there is nothing to guess */
    trace_host silent;
    int lengths[256], replies[256];
    int bits_per_pixel;
    context past;
    bool frames_commands; /* the host sends a command and its data under one pulse of CS */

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

static context context_after(traffic *stream, context past, uint64_t command, int64_t count)
{
    int code = word_at(stream, command) & 0xff;
    uint8_t bytes[9] = {0};
    for (int i = 0; i < 9 && i < count; i++) {
        bytes[i] = (uint8_t)word_at(stream, command + 1 + (unsigned)i);
    }
    past.recent[0] = past.recent[1];
    past.recent[1] = code + 1;
    int width, height;
    if (code == CODE_RESOLUTION && read_resolution(bytes, (size_t)count, &width, &height)) {
        past.whole = (int64_t)(width & ~7) * height;
    } else if (code == CODE_WINDOW && count >= 6) {
        bool wide = count >= 8;
        const uint8_t *rows = bytes + (wide ? 4 : 2);
        int left = wide ? bytes[0] << 8 | bytes[1] : bytes[0];
        int right = wide ? bytes[2] << 8 | bytes[3] : bytes[1];
        past.window = (int64_t)((right | 7) + 1 - (left & ~7)) *
                      ((rows[2] << 8 | rows[3]) + 1 - (rows[0] << 8 | rows[1]));
    }
    return past;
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

/* The ends of transfers of several words, and pauses, within `reach` words. One that is past the
 * `expected` length would swallow whatever commands lie between. */
static void offer_breaks(traffic *stream, uint64_t command, int64_t expected, int64_t reach,
                         int most, choices *list)
{
    int before = word_at(stream, command);
    for (int64_t count = 0; count < reach && most > 0; count++) {
        int word = word_at(stream, command + 1 + (uint64_t)count);
        if (word < 0 || word & AFTER_PAUSE || (word & STARTS_FRAME && !(before & STARTS_FRAME))) {
            offer(list, count, count > expected ? -12 : 0);
            most = word < 0 ? 0 : most - 1;
        }
        before = word;
    }
}

/* How many words follow this one in its transfer; -1 if more than `reach`. */
static int64_t rest_of_frame(traffic *stream, uint64_t index, int64_t reach)
{
    for (int64_t count = 0; count <= reach; count++) {
        int word = word_at(stream, index + 1 + (uint64_t)count);
        if (word < 0 || word & STARTS_FRAME) {
            return count;
        }
    }
    return -1;
}

static bool frames_commands(traffic *stream)
{
    int fitting = 0;
    for (uint64_t index = 0; index < 1024 && word_at(stream, index) >= 0; index++) {
        int word = word_at(stream, index), length = stream->lengths[word & 0xff];
        fitting += word & STARTS_FRAME && (word & 0xff) != CODE_PANEL_SETTING && length > 0 &&
                   rest_of_frame(stream, index, length) == length;
    }
    return fitting >= 2;
}

static void list_choices(traffic *stream, context past, uint64_t command, int depth, choices *list)
{
    int code = word_at(stream, command) & 0xff, length = stream->lengths[code];
    if (stream->frames_commands) {
        int64_t count = rest_of_frame(stream, command, depth > DEPTH - 2 ? WINDOW : 300);
        offer(list, count, count > 0 || length == 0 ? 4 : 2);
    }
    if (length == PIXELS) {
        /* The second plane of a grey chip has one bit to the pixel. */
        for (int bits = stream->bits_per_pixel; bits >= 1; bits = bits > 1) {
            offer(list, past.whole * bits / 8, 3);
            offer(list, past.window > 0 ? past.window * bits / 8 : -1, 3);
        }
        offer(list, 0, -4);
        int64_t pixels = past.window > 0 ? past.window : past.whole;
        offer_breaks(stream, command, pixels * stream->bits_per_pixel / 8,
                     depth == DEPTH ? WINDOW : 64, depth == DEPTH ? 16 : 1, list);
        return;
    }
    if (length != NO_COMMAND) {
        offer(list, length, 3);
        offer(list, stream->replies[code] > 0 ? length + stream->replies[code] : -1, 3);
    }
    /* Tables are sent in whole groups, and registers a byte or two short or long. */
    if (length > 12) {
        static const int usual[] = {42, 44, 36, 60, 56, 49, 30, 12, 6};
        for (size_t i = 0; i < sizeof usual / sizeof usual[0]; i++) {
            bool next_table =
                (word_at(stream, command + 1 + (unsigned)usual[i]) & 0xff) == code + 1;
            offer(list, usual[i], next_table ? 4 : 0);
        }
        offer_breaks(stream, command, length, 300, 1, list);
        return;
    }
    int most = length == NO_COMMAND ? 4 : length + (stream->replies[code] > 0 ? 3 : 1);
    for (int count = 1; count <= most; count++) {
        /* Later chips gave PSR a second byte, and drivers send it or not to any of them. */
        bool either = code == CODE_PANEL_SETTING && count <= 2;
        offer(list, count, either ? 3 : length == NO_COMMAND ? 0 : count < length ? 1 : -2);
    }
    offer(list, 0, length > 0 ? -3 : 0);
    offer_breaks(stream, command, most, 300, 1, list);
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
static int parse(traffic *stream, context past, uint64_t command, int depth, int floor,
                 int64_t *chosen)
{
    int word = word_at(stream, command);
    if (depth == 0 || word < 0) {
        return depth * (PERFECT - 2);
    }
    /* Tables are padded with zeros, so a zero is weak evidence of a command. */
    int code = word & 0xff;
    int known = stream->lengths[code] == NO_COMMAND ? -3 : code == CODE_PANEL_SETTING ? 1 : 2;
    int first = word_at(stream, command + 1) & 0xff;
    bool needs_key = code == CODE_SLEEP || code == CODE_AUTO;
    if ((code == CODE_PANEL_SETTING && first == 0) || (needs_key && (first & 0xfd) != 0xa5)) {
        known = -4;
    }
    /* A driver does not set one register again and again, but data often repeats. */
    if (stream->lengths[code] > 0 && (past.recent[0] == code + 1 || past.recent[1] == code + 1)) {
        known -= 3;
    }
    choices list = {.size = 0};
    list_choices(stream, past, command, depth, &list);
    int best = floor;
    for (int i = 0; i < list.size; i++) {
        int64_t count = list.counts[i];
        int merit = known + list.merits[i] + judge_framing(stream, command, count);
        if (merit + (depth - 1) * PERFECT <= best) {
            continue;
        }
        int64_t unused;
        merit += parse(stream, context_after(stream, past, command, count),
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
        parse(stream, stream->past, index, DEPTH, -1000, &count);
        stream->past = context_after(stream, stream->past, index, count);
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
    stream->past.whole = (int64_t)info->width * info->height;
    stream->frames_commands = frames_commands(stream);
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
