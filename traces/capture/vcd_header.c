#include "vcd_header.h"

#include "names.h"
#include "units.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_VARIABLES = 1000000, KEPT_PER_RANK = 256, MAX_VECTOR_WIDTH = 32, MAX_DEPTH = 64 };

/* A simulator dumps more signals than we can follow. These go first, in this order. */
enum { RANK_IN_MAP, RANK_PANEL_NAME, RANK_BUS_NAME, RANK_SCALAR, RANK_VECTOR, RANKS };

typedef struct {
    uint64_t code;
    int width, first_bit, bit_step;
    char scope[64], name[64];
} declaration;

typedef struct {
    declaration kept[RANKS][KEPT_PER_RANK];
    int counts[RANKS];
    long variables;
    char scope[1024];
    size_t scope_ends[MAX_DEPTH];
    long depth;
} declarations;

static bool read_timescale(vcd_tokens *tokens, vcd_header *header, const char *text)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    int64_t count;
    const char *unit = scan_scaled(text, 0, &count);
    uint64_t femtoseconds = 1;
    for (size_t i = 0; unit && count > 0 && count <= 10000 && i < 6; i++, femtoseconds *= 1000) {
        if (strcasecmp(unit + strspn(unit, " "), units[i]) == 0) {
            header->multiplier = femtoseconds * (uint64_t)count;
            for (header->divisor = 1000000; header->divisor > 1 && header->multiplier % 10 == 0;) {
                header->multiplier /= 10;
                header->divisor /= 10;
            }
            return true;
        }
    }
    return reader_fail(tokens->source, tokens->line,
                       "the timescale is '%.40s', where one such as '1 ns' was expected", text);
}

static void enter_scope(declarations *all, const char *text)
{
    const char *name = strchr(text, ' ');
    size_t length = strlen(all->scope);
    if (all->depth < MAX_DEPTH) {
        all->scope_ends[all->depth] = length;
        snprintf(all->scope + length, sizeof all->scope - length, "%s%s", length ? "." : "",
                 name ? name + 1 : "");
    }
    all->depth++;
}

static void leave_scope(declarations *all)
{
    if (all->depth > 0 && --all->depth < MAX_DEPTH) {
        all->scope[all->scope_ends[all->depth]] = '\0';
    }
}

/* Takes "[7:0]" off a vector's name, and joins "[3]" to that of a single bit. */
static void read_range(declaration *variable)
{
    char *range = strrchr(variable->name, '[');
    variable->bit_step = 1;
    if (!range || range == variable->name) {
        return;
    }
    char *colon = strchr(range, ':');
    char *end = range[-1] == ' ' ? range - 1 : range;
    if (colon) {
        long left = strtol(range + 1, NULL, 10), right = strtol(colon + 1, NULL, 10);
        variable->first_bit = (int)(right % 100000);
        variable->bit_step = left < right ? -1 : 1;
        *end = '\0';
    } else {
        memmove(end, range, strlen(range) + 1);
    }
}

static int rank_of(const capture *source, const declaration *variable)
{
    char path[2 * CAPTURE_NAME_SIZE];
    snprintf(path, sizeof path, "%s.%s", variable->scope, variable->name);
    if (map_mentions(source->map, path)) {
        return RANK_IN_MAP;
    }
    if (variable->width > 1) {
        return RANK_VECTOR;
    }
    int strength;
    return role_of_name(variable->name, &strength) == ROLE_NONE ? RANK_SCALAR
           : strength == NAME_VAGUE                             ? RANK_BUS_NAME
                                                                : RANK_PANEL_NAME;
}

/* "wire 1 ! name [7:0]" */
static bool declare(vcd_tokens *tokens, declarations *all, char *text)
{
    const char *type = strsep(&text, " "), *size = strsep(&text, " "), *code = strsep(&text, " ");
    int64_t width;
    if (!text || !parse_integer(size, 0, INT32_MAX, &width)) {
        return reader_fail(tokens->source, tokens->line,
                           "a $var needs a type, a width, an identifier and a name");
    }
    if (++all->variables > MAX_VARIABLES) {
        return reader_fail(tokens->source, tokens->line,
                           "more than the limit of 1,000,000 variables; dump only the panel's");
    }
    if (width < 1 || width > MAX_VECTOR_WIDTH || strstr("real parameter event string", type)) {
        return true;
    }
    declaration variable = {.code = vcd_code(code, strlen(code)), .width = (int)width};
    size_t length = strlen(all->scope);
    snprintf(variable.scope, sizeof variable.scope, "%.63s",
             all->scope + (length > 60 ? length - 60 : 0));
    snprintf(variable.name, sizeof variable.name, "%s", text);
    read_range(&variable);
    int rank = rank_of(tokens->source, &variable);
    if (all->counts[rank] < KEPT_PER_RANK) {
        all->kept[rank][all->counts[rank]++] = variable;
    }
    return true;
}

/* False if there is no room for it. */
static bool add_variable(capture *source, vcd_header *header, const declaration *variable)
{
    int index = 0, used = 0;
    for (; index < header->count && header->variables[index].code != variable->code; index++) {
        used += header->variables[index].width;
    }
    if (index == header->count) {
        if (used + variable->width > CAPTURE_MAX_CHANNELS) {
            return false;
        }
        header->variables[header->count++] = (vcd_variable){variable->code, used, variable->width};
    }
    for (int bit = 0; bit < header->variables[index].width; bit++) {
        char name[CAPTURE_NAME_SIZE];
        snprintf(name, sizeof name, "%s[%d]", variable->name,
                 variable->first_bit + bit * variable->bit_step);
        reader_add_channel(source, used + bit, variable->scope,
                           variable->width > 1 ? name : variable->name);
    }
    return true;
}

static void choose_channels(capture *source, vcd_header *header, const declarations *all)
{
    for (int rank = 0; rank < RANKS; rank++) {
        /* Vectors are a design's counters and buses, unless the pins were dumped as one. */
        if (rank == RANK_VECTOR && header->count >= 3) {
            break;
        }
        for (int i = 0; i < all->counts[rank]; i++) {
            if (!add_variable(source, header, &all->kept[rank][i])) {
                snprintf(source->info.remark, sizeof source->info.remark,
                         "only 64 of its signals are followed, which is the limit; --map can name "
                         "any of them");
            }
        }
    }
}

static bool read_declarations(vcd_tokens *tokens, vcd_header *header, declarations *all)
{
    capture *source = tokens->source;
    for (vcd_word word; (word = vcd_next_word(tokens)).length > 0;) {
        if (word.text[0] != '$' || vcd_word_is(word, "$end")) {
            continue;
        }
        char keyword[20], text[512];
        snprintf(keyword, sizeof keyword, "%.*s", (int)word.length, word.text);
        if (!vcd_read_section(tokens, text, sizeof text)) {
            break;
        }
        if (strcasecmp(keyword, "$enddefinitions") == 0) {
            return true;
        }
        const char *rate = strstr(text, "channels at "); /* sigrok and DSView write this */
        if (strcasecmp(keyword, "$comment") == 0 && rate) {
            reader_set_rate(source, rate + strlen("channels at "));
        } else if (strcasecmp(keyword, "$scope") == 0) {
            enter_scope(all, text);
        } else if (strcasecmp(keyword, "$upscope") == 0) {
            leave_scope(all);
        } else if ((strcasecmp(keyword, "$var") == 0 && !declare(tokens, all, text)) ||
                   (strcasecmp(keyword, "$timescale") == 0 &&
                    !read_timescale(tokens, header, text))) {
            return false;
        }
    }
    return reader_cut(source, "in line %ld, before $enddefinitions", tokens->line);
}

bool vcd_read_header(vcd_tokens *tokens, vcd_header *header)
{
    declarations *all = calloc(1, sizeof *all);
    if (!all) {
        return reader_fail(tokens->source, 0, "out of memory");
    }
    header->multiplier = header->divisor = 1;
    bool whole = read_declarations(tokens, header, all);
    if (whole) {
        choose_channels(tokens->source, header, all);
    }
    free(all);
    return whole;
}
