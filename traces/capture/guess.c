/* Drivers send some commands short and others long, so the table's length is only the likeliest.
 * Every plausible parse is followed, as in a Viterbi decoder, until those that are left agree on
 * the command at hand. A merit is roughly the logarithm of how much likelier the words are under
 * that parse than as arbitrary data. */
#include "guess.h"

#include "chatter.h"

#include <stdlib.h>

enum {
    WINDOW = 1 << 19, /* words ahead: more than two planes of any panel */
    MAX_PARSES = 64,
    MAX_STEPS = 400,
    BEAM = 20, /* a parse this far behind the best is given up */
    LONGEST_TABLE = 300,
    LONGEST_REGISTER = 12,
    STARTS_FRAME = 1 << 8,
    AFTER_PAUSE = 1 << 9,
    NO_COMMAND = -2,
    PIXELS = -1,
};

#define PAUSE_NS (500 * EPDEMU_MICROSECOND)

/* A way to read the words up to a command. */
typedef struct {
    int64_t command; /* index of that word */
    int merit;
    int64_t first_count;   /* the parameters that it gives to the command at hand; -1 before that */
    int64_t whole, window; /* pixels, by the commands so far */
    int recent[2];         /* their last codes, plus 1 */
} parse;

struct guesser {
    chatter_filter *pins;
    trace_host silent;
    int lengths[256], replies[256];
    int bits_per_pixel;
    bool frames_commands; /* the host sends a command and its data under one pulse of CS */

    word_decoder decoder;
    bool frame_ended, drained;
    int64_t word_ns, usual_gap_ns;
    int64_t words_read, next_word;
    uint16_t words[WINDOW]; /* a ring */

    parse settled;
    parse open[MAX_PARSES];
    int open_count;
};

static void take_edge(guesser *guess, pin_edge edge)
{
    guess->frame_ended |= (edge.pins & EPDEMU_PIN_CS) != 0;
    int word = word_step(&guess->decoder, edge);
    if (word == NO_WORD) {
        return;
    }
    int64_t gap = edge.time_ns - guess->word_ns;
    bool pause = gap > PAUSE_NS && gap / 8 > guess->usual_gap_ns;
    guess->usual_gap_ns += ((pause ? PAUSE_NS : gap) - guess->usual_gap_ns) / 8;
    guess->word_ns = edge.time_ns;
    guess->words[guess->words_read++ % WINDOW] =
        (uint16_t)((word & 0xff) | (guess->frame_ended ? STARTS_FRAME : 0) |
                   (pause ? AFTER_PAUSE : 0));
    guess->frame_ended = false;
}

/* -1 past the capture's end, or too far ahead. */
static int word_at(guesser *guess, int64_t index)
{
    if (index >= guess->settled.command + WINDOW - 2 * CAPTURE_BATCH) {
        return -1;
    }
    while (index >= guess->words_read && !guess->drained) {
        pin_edge *edges;
        size_t count = chatter_read(guess->pins, &edges);
        guess->drained = count == 0;
        for (size_t i = 0; i < count; i++) {
            take_edge(guess, edges[i]);
        }
    }
    return index < guess->words_read ? guess->words[index % WINDOW] : -1;
}

/* How many words follow this one in its transfer; -1 if more than `reach`. */
static int64_t rest_of_frame(guesser *guess, int64_t index, int64_t reach)
{
    for (int64_t count = 0; count <= reach; count++) {
        if (word_at(guess, index + 1 + count) & STARTS_FRAME) {
            return count;
        }
    }
    return -1;
}

static parse step_past(guesser *guess, parse from, int64_t count)
{
    int code = word_at(guess, from.command) & 0xff, width, height;
    uint8_t bytes[9] = {0};
    for (int i = 0; i < 9 && i < count; i++) {
        bytes[i] = (uint8_t)word_at(guess, from.command + 1 + i);
    }
    if (code == CODE_RESOLUTION && read_resolution(bytes, (size_t)count, &width, &height)) {
        from.whole = (int64_t)(width & ~7) * height;
    } else if (code == CODE_WINDOW && count >= 6) {
        bool wide = count >= 8;
        const uint8_t *rows = bytes + (wide ? 4 : 2);
        int left = wide ? bytes[0] << 8 | bytes[1] : bytes[0];
        int right = wide ? bytes[2] << 8 | bytes[3] : bytes[1];
        from.window = (int64_t)((right | 7) + 1 - (left & ~7)) *
                      ((rows[2] << 8 | rows[3]) + 1 - (rows[0] << 8 | rows[1]));
    }
    from.recent[0] = from.recent[1];
    from.recent[1] = code + 1;
    from.first_count = from.first_count < 0 ? count : from.first_count;
    from.command += 1 + count;
    return from;
}

/* Small numbers are common as data too, and tables are padded with zeros. */
static int judge_code(guesser *guess, const parse *from)
{
    int code = word_at(guess, from->command) & 0xff,
        first = word_at(guess, from->command + 1) & 0xff;
    bool needs_key = code == CODE_SLEEP || code == CODE_AUTO;
    if (guess->lengths[code] == NO_COMMAND) {
        return code == 0xff ? -8 : -2;
    }
    if ((code == CODE_PANEL_SETTING && first < 3) || (needs_key && (first & 0xfd) != 0xa5)) {
        return -6;
    }
    bool repeated =
        from->recent[1] == code + 1 || (from->recent[0] == code + 1 && code > CODE_POWER_OFF);
    if (repeated && guess->lengths[code] != PIXELS && guess->replies[code] == 0) {
        return -3;
    }
    return code <= CODE_POWER_ON ? 2 : 3;
}

/* CS rises, and the host pauses, between commands rather than inside them. */
static int judge_framing(guesser *guess, int64_t command, int64_t count)
{
    int code = word_at(guess, command) & 0xff, merit = 0;
    for (int64_t i = 1; i <= count && i <= LONGEST_REGISTER && guess->replies[code] == 0; i++) {
        int word = word_at(guess, command + i), before = word_at(guess, command + i - 1);
        bool splits = word & STARTS_FRAME && (guess->frames_commands || !(before & STARTS_FRAME));
        merit -= word < 0                                   ? 0
                 : word & AFTER_PAUSE                       ? 6
                 : splits && guess->lengths[code] != PIXELS ? 5
                                                            : 0;
    }
    int next = word_at(guess, command + 1 + count);
    if (next < 0) { /* the capture ends here, or before these parameters do */
        return merit - (word_at(guess, command + count) < 0 ? 6 : 0);
    }
    bool framed =
        guess->frames_commands || rest_of_frame(guess, command + count, LONGEST_REGISTER) >= 0;
    return merit - (next & STARTS_FRAME || !framed ? 0 : 8);
}

/* Of the parses that reach one word, only the best can win. */
static void offer(guesser *guess, const parse *from, int64_t count, int merit)
{
    if (count < 0) {
        return;
    }
    parse next = step_past(guess, *from, count);
    next.merit += merit + judge_framing(guess, from->command, count);
    if (word_at(guess, next.command) < 0) {
        next.command = INT64_MAX;
    }
    parse *rival = guess->open, *end = guess->open + guess->open_count;
    while (rival < end && rival->command != next.command) {
        rival++;
    }
    if (rival < end ? next.merit > rival->merit : guess->open_count < MAX_PARSES) {
        guess->open_count += rival == end;
        *rival = next;
    }
}

/* Pauses, and the ends of transfers of several words, within `reach` words. */
static void offer_breaks(guesser *guess, const parse *from, int64_t reach, int most, int merit)
{
    int before = word_at(guess, from->command);
    for (int64_t count = 0; count < reach && most > 0; count++) {
        int word = word_at(guess, from->command + 1 + count);
        if (word < 0 || word & AFTER_PAUSE || (word & STARTS_FRAME && !(before & STARTS_FRAME))) {
            offer(guess, from, count, merit);
            most = word < 0 ? 0 : most - 1;
        }
        before = word;
    }
}

/* A plane that ends just where the resolution says is strong evidence. The second plane of a grey
 * chip has one bit to the pixel. */
static void offer_planes(guesser *guess, const parse *from)
{
    for (int bits = guess->bits_per_pixel; bits >= 1; bits = bits > 1) {
        offer(guess, from, from->whole * bits / 8, bits == guess->bits_per_pixel ? 2 : 1);
        offer(guess, from, from->window > 0 ? from->window * bits / 8 : -1, 2);
    }
    offer(guess, from, 0, -5);
    bool at_hand = from->first_count < 0;
    offer_breaks(guess, from, at_hand ? from->whole * guess->bits_per_pixel / 8 : LONGEST_TABLE, 8,
                 -6);
}

/* Drivers send as many groups of a LUT as they use, and the LUTs one after another. */
static void offer_tables(guesser *guess, const parse *from, int code)
{
    static const int usual[] = {42, 44, 36, 60, 56, 49, 30, 12, 6};
    for (size_t i = 0; i < sizeof usual / sizeof usual[0]; i++) {
        bool next_table = (word_at(guess, from->command + 1 + usual[i]) & 0xff) == code + 1;
        offer(guess, from, usual[i], next_table ? 0 : -3);
    }
    offer_breaks(guess, from, LONGEST_TABLE, 1, -8);
}

static void offer_registers(guesser *guess, const parse *from, int code)
{
    int length = guess->lengths[code], replies = guess->replies[code];
    if (length == NO_COMMAND) {
        for (int count = 0; count <= 4; count++) {
            offer(guess, from, count, count == 1 ? 0 : -1 - count);
        }
        return;
    }
    for (int count = 0; count <= length + (replies > 0 ? replies : 1); count++) {
        /* Later chips gave PSR a second byte, and drivers send it or not to any of them. */
        bool usual = count >= length && (replies > 0 || code == CODE_PANEL_SETTING);
        usual |= code == CODE_PANEL_SETTING && count == 1;
        bool trimmed =
            count > 0 && count < length && 2 * count >= length && code != CODE_RESOLUTION;
        offer(guess, from, count, usual ? -1 : trimmed ? -2 : -5);
    }
    if (replies < 0) {
        offer_breaks(guess, from, WINDOW, 2, 0);
    }
}

static void extend(guesser *guess, parse from)
{
    int code = word_at(guess, from.command) & 0xff, length = guess->lengths[code];
    from.merit += judge_code(guess, &from);
    if (guess->frames_commands) {
        offer(guess, &from, rest_of_frame(guess, from.command, WINDOW), 0);
    }
    offer(guess, &from, length, 0);
    if (length == PIXELS) {
        offer_planes(guess, &from);
    } else if (length > LONGEST_REGISTER) {
        offer_tables(guess, &from, code);
    } else {
        offer_registers(guess, &from, code);
    }
}

/* Drops the hopeless parses, and returns the best. */
static parse prune(guesser *guess, bool *agreed)
{
    parse best = guess->open[0];
    for (int i = 1; i < guess->open_count; i++) {
        best = guess->open[i].merit > best.merit ? guess->open[i] : best;
    }
    int kept = 0;
    *agreed = true;
    for (int i = 0; i < guess->open_count; i++) {
        if (guess->open[i].merit > best.merit - BEAM) {
            *agreed &= guess->open[i].first_count == best.first_count;
            guess->open[kept++] = guess->open[i];
        }
    }
    guess->open_count = kept;
    return best;
}

static int64_t count_parameters(guesser *guess)
{
    parse best = guess->settled;
    best.first_count = -1;
    guess->open[0] = best;
    guess->open_count = 1;
    bool agreed = word_at(guess, best.command) < 0;
    for (int steps = 0; steps < MAX_STEPS && !agreed; steps++) {
        parse *hindmost = guess->open;
        for (int i = 1; i < guess->open_count; i++) {
            hindmost = guess->open[i].command < hindmost->command ? &guess->open[i] : hindmost;
        }
        parse from = *hindmost;
        *hindmost = guess->open[--guess->open_count];
        extend(guess, from);
        best = prune(guess, &agreed);
    }
    return best.first_count > 0 ? best.first_count : 0;
}

bool guess_data(guesser *guess)
{
    bool data = guess->next_word++ < guess->settled.command;
    if (!data) {
        guess->settled = step_past(guess, guess->settled, count_parameters(guess));
    }
    return data;
}

guesser *guesser_open(const trace *bus, epdemu *panel)
{
    guesser *guess = calloc(1, sizeof *guess);
    if (!guess) {
        return NULL;
    }
    guess->pins = chatter_open(bus, &guess->silent);
    guess->decoder = word_decoder_start(8);
    for (int code = 0; code < 256; code++) {
        const epdemu_register *row = epdemu_get_register(panel, (uint8_t)code);
        guess->lengths[code] = row ? row->parameters : NO_COMMAND;
        guess->replies[code] = row ? row->replies : 0;
    }
    const epdemu_info *info = epdemu_get_info(panel);
    guess->bits_per_pixel = info->bits_per_pixel;
    guess->settled.whole = (int64_t)info->width * info->height;
    int fitting = 0;
    for (int word, index = 0; index < 1024 && (word = word_at(guess, index)) >= 0; index++) {
        int length = guess->lengths[word & 0xff];
        fitting += word & STARTS_FRAME && (word & 0xff) > CODE_POWER_ON && length > 0 &&
                   rest_of_frame(guess, index, length) == length;
    }
    guess->frames_commands = fitting >= 2;
    return guess;
}

void guesser_close(guesser *guess)
{
    if (guess) {
        chatter_close(guess->pins);
        free(guess);
    }
}
