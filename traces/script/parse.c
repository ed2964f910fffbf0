/* Turns a line into a statement. */
#include "nearest.h"
#include "settings.h"
#include "statement.h"
#include "units.h"

#include <string.h>
#include <strings.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define DEFAULT_WAIT_NS (120 * EPDEMU_SECOND)

const char *const ink_names[4] = {"white", "black", "red", "yellow"};

typedef struct {
    char *rest; /* of the line */
    const char *keyword;
    statement *out;
    byte_store *store;
    problem *why;
} parser;

typedef struct {
    const char *word;
    statement_kind kind;
    bool (*parse)(parser *p); /* NULL if nothing follows the word */
} form;

/* ---- Words ----------------------------------------------------------------------------------- */

/* Cuts off the comment, and turns every kind of blank into a space. Quoted text is left alone. */
static void tidy(char *line)
{
    char *c = line;
    while (*(c += strcspn(c, "#\"\t\v\f\x1a\xc2"))) {
        char *closing = *c == '"' ? strchr(c + 1, '"') : NULL;
        if (*c == '#') {
            *c = '\0';
            break;
        }
        if (closing) {
            c = closing;
        } else if (strncmp(c, "\xc2\xa0", 2) == 0) {
            c[0] = c[1] = ' '; /* a no-break space, as text copied from a web page has */
        } else if (*c != '"' && *c != '\xc2') {
            *c = ' ';
        }
        c++;
    }
    while (c > line && (c[-1] == ' ' || c[-1] == ',')) {
        *--c = '\0';
    }
}

/* "" at the end of the line. */
static char *next_word(parser *p)
{
    char *word = p->rest + strspn(p->rest, " ,");
    p->rest = word + strcspn(word, " ,");
    if (*p->rest) {
        *p->rest++ = '\0';
    }
    return word;
}

static char *rest_of_line(parser *p)
{
    char *text = p->rest + strspn(p->rest, " ");
    p->rest = text + strlen(text);
    return text;
}

static bool refuse(parser *p, const char *word, const char *wanted)
{
    return *word ? problem_set(p->why, "'%.40s' is not %s", word, wanted)
                 : problem_set(p->why, "'%s' needs %s", p->keyword, wanted);
}

static bool refuse_unknown(parser *p, const char *what, const nearest *search, const char *hint)
{
    if (search->best) {
        return problem_set(p->why, "unknown %s '%.40s'; did you mean '%s'?", what, search->typed,
                           search->best);
    }
    return problem_set(p->why, "unknown %s '%.40s'; %s", what, search->typed, hint);
}

/* The index of `word` among `names`, or -1. */
static int find_name(const char *word, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(word, names[i]) == 0) {
            return (int)i;
        }
    }
    return -1;
}

static int find_level(const char *word)
{
    static const char *const levels[] = {"0", "1", "low", "high"};
    int index = find_name(word, levels, COUNT(levels));
    return index < 0 ? -1 : index % 2;
}

static bool take_level(parser *p, unsigned pin)
{
    const char *word = next_word(p);
    int level = find_level(word);
    p->out->levels = level == 1 ? p->out->levels | pin : p->out->levels & ~pin;
    return level >= 0 || refuse(p, word, "a level: 0 or 1");
}

static bool take_count(parser *p, int64_t min, int64_t max, int64_t *count)
{
    const char *word = next_word(p);
    if (parse_integer(word, min, max, count)) {
        return true;
    }
    problem wanted;
    problem_set(&wanted, "a count from %d to the limit of %s", (int)min, format_count(max).text);
    return refuse(p, word, wanted.text);
}

static bool dispatch(parser *p, const char *word, const form *forms, size_t count, const char *what,
                     const char *hint)
{
    for (size_t i = 0; i < count; i++) {
        if ((*word | 0x20) == *forms[i].word && strcasecmp(word, forms[i].word) == 0) {
            p->keyword = forms[i].word;
            p->out->kind = forms[i].kind;
            return !forms[i].parse || forms[i].parse(p);
        }
    }
    if (!*word) {
        return problem_set(p->why, "'%s' is incomplete; %s", p->keyword, hint);
    }
    nearest search = {.typed = word};
    for (size_t i = 0; i < count; i++) {
        nearest_offer(&search, forms[i].word);
    }
    return refuse_unknown(p, what, &search, hint);
}

/* ---- Statements ------------------------------------------------------------------------------ */

static bool parse_name(parser *p)
{
    char *text = rest_of_line(p);
    size_t length = strlen(text);
    if (length >= 2 && (*text == '"' || *text == '\'') && text[length - 1] == *text) {
        text++;
        length -= 2;
        text[length] = '\0';
    }
    p->out->bytes = (const uint8_t *)text;
    p->out->count = length + 1;
    return length > 0 || refuse(p, "", p->out->kind == DO_PANEL ? "a name" : "a PNG file");
}

static bool parse_named_setting(parser *p, const char *name)
{
    return setting_find(p->keyword, name, &p->out->setting, p->why) &&
           setting_parse(p->out->setting, rest_of_line(p), &p->out->value, p->why);
}

static bool parse_setting(parser *p)
{
    return parse_named_setting(p, "");
}

static bool parse_setting_of_group(parser *p)
{
    return parse_named_setting(p, next_word(p));
}

static bool parse_pins(parser *p)
{
    /* In the order of epdemu_pin's bits. */
    static const char *const names[] = {"rst", "cs", "dc", "sck", "sda", "bs", "fcs"};
    do {
        const char *word = next_word(p);
        int index = find_name(word, names, COUNT(names));
        if (index < 0) {
            return refuse(p, word, "an input pin: rst, cs, dc, sck, sda, bs or fcs");
        }
        if (p->out->pins & 1U << index) {
            return problem_set(p->why, "%s has two levels at one instant: use two lines", word);
        }
        p->out->pins |= 1U << index;
        if (!take_level(p, 1U << index)) {
            return false;
        }
    } while (*p->rest);
    return true;
}

static bool parse_read(parser *p)
{
    int64_t count = 0;
    bool ok = take_count(p, 1, MAX_STATEMENT_BYTES, &count);
    p->out->reads = count;
    return ok;
}

static bool parse_byte_list(parser *p)
{
    /* "data ff*0" is what a generator writes for an empty run, and is harmless. */
    bool may_be_empty = p->out->kind == DO_DATA && p->rest[strspn(p->rest, " ,")];
    return parse_bytes(&p->rest, p->out, p->store, p->why) &&
           (p->out->count > 0 || may_be_empty || refuse(p, "", "at least one byte, in hex"));
}

static bool parse_exchange(parser *p)
{
    if ((p->out->kind == DO_SPI9 && !take_level(p, 1)) ||
        !parse_bytes(&p->rest, p->out, p->store, p->why)) {
        return false;
    }
    const char *word = next_word(p);
    if (strcasecmp(word, "read") == 0) {
        p->keyword = "read";
        return parse_read(p);
    }
    return (!*word && p->out->count > 0) || refuse(p, word, "a byte in hex, or 'read'");
}

static bool parse_delay(parser *p)
{
    return read_time(rest_of_line(p), &p->out->ns, p->why);
}

static bool parse_wait(parser *p)
{
    p->out->ns = DEFAULT_WAIT_NS;
    return !*p->rest || parse_delay(p);
}

static bool parse_repeat(parser *p)
{
    return take_count(p, 0, MAX_REPEATS, &p->out->repeats);
}

static bool parse_get(parser *p)
{
    static const form forms[] = {{"busy", GET_BUSY, NULL}, {"time", GET_TIME, NULL}};
    return dispatch(p, next_word(p), forms, COUNT(forms), "value", "'get' takes busy or time");
}

/* ---- Expectations ---------------------------------------------------------------------------- */

static bool parse_busy(parser *p)
{
    char *text = rest_of_line(p), *dots = strstr(text, "..");
    if (!dots) {
        p->out->kind = EXPECT_LEVEL;
        p->out->levels = find_level(text) == 1;
        return find_level(text) >= 0 || refuse(p, text, "a range such as 340ms..360ms, or a level");
    }
    const char *upper = dots + 2 + strspn(dots + 2, " ");
    while (dots > text && dots[-1] == ' ') {
        dots--;
    }
    *dots = '\0';
    if (!read_time(text, &p->out->ns, p->why) || !read_time(upper, &p->out->max_ns, p->why)) {
        return false;
    }
    return p->out->ns <= p->out->max_ns || problem_set(p->why, "the range ends before it starts");
}

static bool parse_pixel(parser *p)
{
    int64_t place[2] = {0, 0};
    for (int i = 0; i < 2; i++) {
        const char *word = next_word(p);
        if (!parse_integer(word, 0, UINT16_MAX, &place[i])) {
            return refuse(p, word, "a pixel's place, as in 'expect pixel 3 7 black'");
        }
    }
    const char *word = next_word(p);
    int ink = find_name(word, ink_names, COUNT(ink_names));
    p->out->x = (int)place[0];
    p->out->y = (int)place[1];
    p->out->ink = ink < 0 ? EPDEMU_INK_WHITE : (epdemu_ink)ink;
    return ink >= 0 || refuse(p, word, "an ink: white, black, red or yellow");
}

static bool parse_finding(parser *p)
{
    nearest search = {.typed = next_word(p)};
    p->out->rule = epdemu_find_rule(search.typed);
    if (p->out->rule || !*search.typed) {
        return p->out->rule || refuse(p, "", "the name of a rule");
    }
    for (size_t i = 0; epdemu_get_rule(i); i++) {
        nearest_offer(&search, epdemu_get_rule(i)->name);
    }
    return refuse_unknown(p, "rule", &search, "'epdemu explain' lists them");
}

static bool parse_expect(parser *p)
{
    static const form forms[] = {
        {"read", EXPECT_READ, parse_byte_list},     {"busy", EXPECT_BUSY, parse_busy},
        {"pixel", EXPECT_PIXEL, parse_pixel},       {"image", EXPECT_IMAGE, parse_name},
        {"finding", EXPECT_FINDING, parse_finding}, {"clean", EXPECT_CLEAN, NULL},
    };
    return dispatch(p, next_word(p), forms, COUNT(forms), "expectation",
                    "'expect' takes read, busy, pixel, image, finding or clean");
}

bool statement_parse(char *line, statement *out, byte_store *store, problem *why)
{
    static const form forms[] = {
        {"pin", DO_PINS, parse_pins},
        {"data", DO_DATA, parse_byte_list},
        {"cmd", DO_CMD, parse_byte_list},
        {"delay", DO_DELAY, parse_delay},
        {"wait", DO_WAIT, parse_wait},
        {"read", DO_READ, parse_read},
        {"flash", DO_FLASH, parse_exchange},
        {"spi", DO_SPI, parse_exchange},
        {"spi9", DO_SPI9, parse_exchange},
        {"get", DO_NOTHING, parse_get},
        {"expect", DO_NOTHING, parse_expect},
        {"repeat", DO_REPEAT, parse_repeat},
        {"end", DO_END, NULL},
        {"panel", DO_PANEL, parse_name},
        {"clock", DO_SET, parse_setting},
        {"bus", DO_SET, parse_setting},
        {"temp", DO_SET, parse_setting},
        {"supply", DO_SET, parse_setting},
        {"vcom", DO_SET, parse_setting},
        {"fault", DO_SET, parse_setting_of_group},
        {"capture", DO_SET, parse_setting_of_group},
        {"hurry", DO_HURRY, NULL},
    };
    *out = (statement){.kind = DO_NOTHING};
    tidy(line);
    parser p = {.rest = line, .out = out, .store = store, .why = why};
    const char *word = next_word(&p);
    if (!*word) {
        return true;
    }
    if (!dispatch(&p, word, forms, COUNT(forms), "statement",
                  "'epdemu replay --help' lists the statements")) {
        return false;
    }
    word = next_word(&p);
    return !*word || problem_set(why, "unexpected '%.40s' at the end of the statement", word);
}
