#include "names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

const char *const role_names[ROLES] = {"sck", "sda", "cs", "dc", "rst", "busy", "fcs", "vdd"};

/* A name is tried against each row in turn, so "FLASH_CS" is found before "CS". */
static const struct {
    role plays;
    int strength;
    const char *words; /* each between spaces */
} vocabulary[] = {
    {ROLE_FCS, NAME_CLEAR, " fcs mfcs fmcs "},
    {ROLE_OTHER, NAME_CLEAR, " miso cipo poci led irq trig trigger trg shd uart "},
    {ROLE_DC, NAME_CLEAR, " dc dnc dcx cd cnd datacommand datacmd cmddata "},
    {ROLE_BUSY, NAME_CLEAR, " busy bsy "},
    {ROLE_RST, NAME_CLEAR, " rst res reset rest resx "},
    {ROLE_CS, NAME_CLEAR, " cs ecs csx ss ssel scs chipselect "},
    {ROLE_SCK, NAME_CLEAR, " sck sclk spiclk spiclock "},
    {ROLE_SDA, NAME_CLEAR, " mosi copi pico sdi sdin din sdio "},
    {ROLE_VDD, NAME_CLEAR, " vdd vcc vci vddio 3v3 "},
    {ROLE_SCK, NAME_VAGUE, " clk scl clock ck "},
    {ROLE_CS, NAME_VAGUE, " ce sel select "},
    {ROLE_DC, NAME_VAGUE, " rs cmd "},
    {ROLE_SDA, NAME_VAGUE, " sda data dat di si "},
};

static bool is_listed(const char *words, const char *word, size_t length)
{
    char padded[24];
    if (length < 2 || length > sizeof padded - 3) {
        return false;
    }
    snprintf(padded, sizeof padded, " %.*s ", (int)length, word);
    return strcasestr(words, padded) != NULL;
}

/* Also with the marks of an active-low line or of a second bus: nCS, CSB, CS1. */
static bool is_spelling(const char *words, const char *word, size_t length)
{
    bool found = is_listed(words, word, length);
    while (length > 0 && isdigit((unsigned char)word[length - 1])) {
        length--;
    }
    return found || is_listed(words, word, length) ||
           (length > 2 && strchr("nNxX", word[0]) && is_listed(words, word + 1, length - 1)) ||
           (length > 2 && strchr("nNbB", word[length - 1]) && is_listed(words, word, length - 1));
}

/* Splits a name at punctuation and where camelCase starts a word. Any run of neighbouring parts
 * may spell a word, as in "D/nC" and "spi_clk". */
static bool has_word(const char *name, const char *words)
{
    char letters[CAPTURE_NAME_SIZE];
    size_t starts[CAPTURE_NAME_SIZE + 1], parts = 0, length = 0;
    for (const unsigned char *c = (const unsigned char *)name; *c && length < sizeof letters; c++) {
        if (isalnum(*c)) {
            if (length == 0 || !isalnum(c[-1]) || (islower(c[-1]) && isupper(*c))) {
                starts[parts++] = length;
            }
            letters[length++] = (char)*c;
        }
    }
    starts[parts] = length;
    for (size_t first = 0; first < parts; first++) {
        for (size_t end = first + 1; end <= parts && end <= first + 3; end++) {
            if (is_spelling(words, letters + starts[first], starts[end] - starts[first])) {
                return true;
            }
        }
    }
    return false;
}

role role_of_name(const char *name, int *strength)
{
    *strength = NAME_VAGUE;
    for (size_t i = 0; i < sizeof vocabulary / sizeof vocabulary[0]; i++) {
        if (has_word(name, vocabulary[i].words)) {
            role plays = vocabulary[i].plays;
            *strength = vocabulary[i].strength;
            if (plays != ROLE_SCK && plays != ROLE_SDA &&
                has_word(name, " flash sd sdcard sram touch tp radio lora ")) {
                return ROLE_OTHER;
            }
            return plays;
        }
    }
    return ROLE_NONE;
}

typedef struct {
    char key[16], value[CAPTURE_NAME_SIZE];
} map_item;

static void copy_trimmed(char *to, size_t size, const char *from, const char *end)
{
    from += strspn(from, " ");
    while (end > from && end[-1] == ' ') {
        end--;
    }
    snprintf(to, size, "%.*s", end > from ? (int)(end - from) : 0, from);
}

static bool next_item(const char **map, map_item *item)
{
    const char *start = *map ? *map + strspn(*map, ", ") : "";
    const char *end = strchrnul(start, ','), *equals = start + strcspn(start, "=,");
    copy_trimmed(item->key, sizeof item->key, start, equals);
    copy_trimmed(item->value, sizeof item->value, equals + (equals < end), end);
    *map = end;
    return *start != '\0';
}

/* Scopes may be left off the front. */
static bool path_ends_with(const char *path, const char *name, bool any_case)
{
    size_t length = strlen(path), wanted = strlen(name);
    if (wanted > length || (wanted < length && path[length - wanted - 1] != '.')) {
        return false;
    }
    return (any_case ? strcasecmp : strcmp)(path + length - wanted, name) == 0;
}

bool map_mentions(const char *map, const char *path)
{
    for (map_item item; next_item(&map, &item);) {
        bool found = path_ends_with(path, item.value, true);
        item.value[strcspn(item.value, "[")] = '\0';
        if (found || path_ends_with(path, item.value, true)) {
            return true;
        }
    }
    return false;
}

static int find_channel(const capture_info *info, const char *name)
{
    for (int any_case = 0; any_case < 2; any_case++) {
        for (int i = 0; i < info->label_count; i++) {
            const capture_label *label = &info->labels[i];
            if (info->channels >> label->channel & 1 &&
                path_ends_with(label->path, name, any_case)) {
                return label->channel;
            }
        }
    }
    return UNDECIDED;
}

static int find_role(const char *key)
{
    int strength;
    role plays = role_of_name(key, &strength);
    return plays < ROLES ? (int)plays : -1;
}

bool map_parse(const char *map, const capture_info *info, int channels[ROLES], problem *why)
{
    for (int i = 0; i < ROLES; i++) {
        channels[i] = UNDECIDED;
    }
    for (map_item item; next_item(&map, &item);) {
        int plays = find_role(item.key);
        if (plays < 0 || !item.value[0]) {
            return problem_set(why,
                               "--map: '%s' is not ROLE=CHANNEL. The roles are sck, sda, cs, dc, "
                               "rst, busy, fcs and vdd",
                               item.key);
        }
        bool none = strcasecmp(item.value, "none") == 0;
        int channel = none ? NO_CHANNEL : find_channel(info, item.value);
        if (channel == UNDECIDED) {
            return problem_set(why, "--map: there is no channel '%s'. It has %.1100s", item.value,
                               channel_list(info, info->channels).text);
        }
        if (none && plays <= ROLE_SDA) {
            return problem_set(why, "--map: nothing can be decoded without %s", role_names[plays]);
        }
        for (int other = 0; other < ROLES; other++) {
            if (other != plays && !none && channels[other] == channel) {
                return problem_set(why, "--map: '%s' cannot be both %s and %s", item.value,
                                   role_names[other], role_names[plays]);
            }
        }
        channels[plays] = channel;
    }
    return true;
}

const char *channel_name(const capture_info *info, int channel)
{
    for (int i = 0; i < info->label_count; i++) {
        const capture_label *label = &info->labels[i];
        if (label->channel == channel) {
            const char *leaf = label->path + label->leaf;
            return find_channel(info, leaf) == channel ? leaf : label->path;
        }
    }
    return "none";
}

static void append(map_text *out, const char *text)
{
    size_t used = strlen(out->text);
    snprintf(out->text + used, sizeof out->text - used, "%s", text);
}

map_text map_format(const capture_info *info, const int channels[ROLES])
{
    map_text bare = {""}, out = {"--map "};
    for (int i = 0; i < ROLES; i++) {
        if (channels[i] >= 0 || (channels[i] == NO_CHANNEL && i < ROLE_FCS)) {
            append(&bare, bare.text[0] ? "," : "");
            append(&bare, role_names[i]);
            append(&bare, "=");
            append(&bare, channel_name(info, channels[i]));
        }
    }
    bool plain = true;
    for (const char *c = bare.text; *c; c++) {
        plain &= isalnum((unsigned char)*c) || strchr("=,_./-", *c);
    }
    append(&out, plain ? "" : "'");
    for (const char *c = bare.text; *c; c++) {
        append(&out, *c == '\'' ? "'\\''" : (char[]){*c, '\0'});
    }
    append(&out, plain ? "" : "'");
    return out;
}

map_text channel_list(const capture_info *info, uint64_t channels)
{
    map_text out = {""};
    for (; channels; channels &= channels - 1) {
        append(&out, out.text[0] ? ", " : "");
        append(&out, channel_name(info, __builtin_ctzll(channels)));
    }
    return out;
}
