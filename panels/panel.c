/* Reads a panel file. docs/panels.md describes the format. */
#include "panel.h"

#include "chip_model.h"
#include "ink/film.h"
#include "names.h"

#include <cjson/cJSON.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT = 1, FILE_MOST = 65536, NAME_MOST = 63, DESCRIPTION_MOST = 200, LIST_SIZE = 256 };

static const char *const fields[] = {
    "format",     "name",   "description", "aliases",   "chip",
    "width",      "height", "inches",      "film",      "min_c",
    "max_c",      "vcom_v", "power_on_ms", "refresh_s", "min_refresh_interval_s",
    "refresh_ma", "on_ma",  "standby_ua",  "sleep_ua",  "evidence",
};

enum { FIELD_COUNT = sizeof fields / sizeof *fields };

typedef struct {
    panel_spec spec; /* first, so that each points to the other */
    cJSON *json;     /* holds the spec's strings */
    const char **aliases;
    char text[];
} owned_spec;

/* Keeps the first error only, so that its users need not stop at one. */
typedef struct {
    const char *text;
    const cJSON *root;
    const char *file_name;
    char *error;
    size_t error_size;
    bool failed;
} parser;

__attribute__((format(printf, 3, 4))) static void fail(parser *p, const char *at,
                                                       const char *format, ...)
{
    if (p->failed) {
        return;
    }
    p->failed = true;
    long line = 1;
    for (const char *c = p->text; c < at; c++) {
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    }
    size_t size = p->error ? p->error_size : 0;
    int used = snprintf(p->error, size, "%s:%ld: ", p->file_name, line);
    if (used > 0 && (size_t)used < size) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(p->error + used, size - (size_t)used, format, arguments);
        va_end(arguments);
    }
}

static const char *skip_space(const char *at)
{
    while (*at && (unsigned char)*at <= ' ') {
        at++;
    }
    return at;
}

/* Returns what comes after the valid JSON value at `at` and its colon or comma. */
static const char *skip_value(const char *at)
{
    const char *end = at;
    cJSON_Delete(cJSON_ParseWithOpts(at, &end, false));
    end = skip_space(end);
    return *end ? skip_space(end + 1) : end;
}

/* Where a member of the top object stands, or with NULL the object. cJSON keeps no positions. */
static const char *place_of(const parser *p, const cJSON *member)
{
    const char *at = skip_space(p->text);
    if (member && !p->failed) {
        at = skip_space(at + 1);
        for (const cJSON *before = p->root->child; before != member; before = before->next) {
            at = skip_value(skip_value(at));
        }
    }
    return at;
}

static const cJSON *find(const parser *p, const char *key)
{
    const cJSON *member = p->root->child;
    while (member && !same_name(member->string, key)) {
        member = member->next;
    }
    return member;
}

static const char *place_of_key(const parser *p, const char *key)
{
    return place_of(p, find(p, key));
}

static void add_to_list(char list[LIST_SIZE], const char *word)
{
    size_t used = strlen(list);
    snprintf(list + used, LIST_SIZE - used, "%s%s", used ? ", " : "", word);
}

static void check_keys(parser *p)
{
    static const char *const required[] = {"name", "chip", "width", "height"};
    for (const cJSON *member = p->root->child; member && !p->failed; member = member->next) {
        size_t known = 0;
        while (known < FIELD_COUNT && !same_name(fields[known], member->string)) {
            known++;
        }
        if (known == FIELD_COUNT) {
            char list[LIST_SIZE] = "";
            for (size_t i = 0; i < FIELD_COUNT; i++) {
                add_to_list(list, fields[i]);
            }
            fail(p, place_of(p, member), "unknown field \"%.40s\"; the fields are %s",
                 member->string, list);
        } else if (find(p, member->string) != member) {
            fail(p, place_of(p, member), "\"%s\" is given twice", fields[known]);
        }
    }
    for (size_t i = 0; i < sizeof required / sizeof *required; i++) {
        if (!find(p, required[i])) {
            fail(p, place_of(p, NULL),
                 "\"%s\" is missing; a panel needs name, chip, width and height", required[i]);
        }
    }
}

static double get_number(parser *p, const char *key, double low, double high, double fallback)
{
    const cJSON *member = find(p, key);
    if (!member) {
        return fallback;
    }
    if (!cJSON_IsNumber(member) || member->valuedouble < low || member->valuedouble > high) {
        fail(p, place_of(p, member), "\"%s\" must be a number from %.0f to %.0f%s", key, low, high,
             cJSON_IsString(member) ? ", without quotes or a unit" : "");
        return fallback;
    }
    return member->valuedouble;
}

static int get_size(parser *p, const char *key, const char *chip, int most, const char *lines)
{
    const cJSON *member = find(p, key);
    if (cJSON_IsNumber(member) && member->valuedouble > most) {
        fail(p, place_of(p, member), "\"%s\" is too large: the %s has %d %s", key, chip, most,
             lines);
    }
    double size = get_number(p, key, 1, most, 1);
    if (size != (int)size) {
        fail(p, place_of(p, member), "\"%s\" must be a whole number of pixels", key);
    }
    return (int)size;
}

/* Whether `item` is a line of UTF-8 text, of at most `most` bytes. */
static bool is_text(const cJSON *item, size_t most)
{
    if (!cJSON_IsString(item) || strlen(item->valuestring) > most) {
        return false;
    }
    int owed = 0;
    for (const unsigned char *c = (const unsigned char *)item->valuestring; *c; c++) {
        bool follows = (*c & 0xc0) == 0x80;
        if (*c < ' ' || *c == 0x7f || *c == 0xc0 || *c == 0xc1 || *c > 0xf4 ||
            follows != (owed > 0)) {
            return false;
        }
        owed = follows ? owed - 1 : (*c >= 0xc0) + (*c >= 0xe0) + (*c >= 0xf0);
    }
    return owed == 0;
}

static const char *get_text(parser *p, const char *key, size_t most, const char *fallback)
{
    const cJSON *member = find(p, key);
    if (member && !is_text(member, most)) {
        fail(p, place_of(p, member),
             "\"%s\" must be one line of UTF-8 text in quotes, of at most %zu bytes", key, most);
        return fallback;
    }
    return member ? member->valuestring : fallback;
}

static const chip_model *get_chip(parser *p)
{
    const char *name = get_text(p, "chip", NAME_MOST, "");
    char list[LIST_SIZE] = "";
    for (size_t i = 0; chip_model_at(i); i++) {
        const chip_model *chip = chip_model_at(i);
        if (*name && (same_name(chip->key, name) || same_name(chip->alias, name))) {
            return chip;
        }
        add_to_list(list, chip->key);
    }
    fail(p, place_of_key(p, "chip"), "unknown chip \"%s\"; the chips are %s", name, list);
    return chip_model_at(0);
}

static const film *get_film(parser *p)
{
    const char *name = get_text(p, "film", NAME_MOST, film_at(0)->name);
    char list[LIST_SIZE] = "";
    for (size_t i = 0; film_at(i); i++) {
        if (same_name(film_at(i)->name, name)) {
            return film_at(i);
        }
        add_to_list(list, film_at(i)->name);
    }
    fail(p, place_of_key(p, "film"), "unknown film \"%s\"; the films are %s", name, list);
    return film_at(0);
}

static const char **get_aliases(parser *p)
{
    const cJSON *member = find(p, "aliases");
    const char **aliases = calloc((size_t)cJSON_GetArraySize(member) + 1, sizeof *aliases);
    if (!aliases) {
        fail(p, p->text, "out of memory");
        return NULL;
    }
    bool sound = !member || cJSON_IsArray(member);
    size_t count = 0;
    for (const cJSON *item = member ? member->child : NULL; item; item = item->next) {
        sound = sound && is_text(item, NAME_MOST) && *item->valuestring;
        aliases[count++] = item->valuestring;
    }
    if (!sound) {
        fail(p, place_of(p, member), "\"aliases\" must be a list of names, such as [\"my-badge\"]");
    }
    return aliases;
}

static void check_evidence(parser *p)
{
    const cJSON *member = find(p, "evidence");
    bool sound = !member || cJSON_IsObject(member);
    for (const cJSON *item = member ? member->child : NULL; item; item = item->next) {
        sound = sound && cJSON_IsString(item);
    }
    if (!sound) {
        fail(p, place_of(p, member),
             "\"evidence\" must be an object of notes, such as {\"max_c\": \"datasheet\"}");
    }
}

/* The diagonal to a tenth of an inch, at the 120 pixels per inch that is usual. */
static double usual_inches(int width, int height)
{
    int tenths = 1;
    while (144 * tenths * tenths < width * width + height * height) {
        tenths++;
    }
    return tenths / 10.0;
}

static void get_figures(parser *p, const chip_model *chip, panel_spec *spec)
{
    /* Measured: 36 to 97 ms on the smaller chips, and 113 to 155 ms on those of 800 sources. */
    double usual_power_on_ms = chip->sources < 800 ? 60 : 130;
    bool mono = spec->film->colour == INK_WHITE;
    spec->inches = get_number(p, "inches", 0, 100, usual_inches(spec->width, spec->height));
    spec->min_c = get_number(p, "min_c", -60, 125, 0);
    spec->max_c = get_number(p, "max_c", -60, 125, mono ? 50 : 40);
    if (spec->min_c >= spec->max_c) {
        fail(p, place_of_key(p, find(p, "max_c") ? "max_c" : "min_c"),
             "\"min_c\" must be less than \"max_c\"");
    }
    spec->power_on_ns =
        (uint64_t)(get_number(p, "power_on_ms", 1, 10000, usual_power_on_ms) * 1e6 + 0.5);
    spec->refresh_s = get_number(p, "refresh_s", 1, 60, mono ? 4 : 18);
    spec->vcom_v = get_number(p, "vcom_v", -3, 0, -1.5);
    spec->refresh_ma = get_number(p, "refresh_ma", 0, 1000, 8);
    spec->on_ma = get_number(p, "on_ma", 0, 1000, spec->refresh_ma / 4);
    spec->standby_ua = get_number(p, "standby_ua", 0, 100000, 30);
    spec->sleep_ua = get_number(p, "sleep_ua", 0, 100000, 1);
    spec->min_refresh_interval_ns =
        (uint64_t)(get_number(p, "min_refresh_interval_s", 0, 86400, 0) * 1e9 + 0.5);
}

static void get_spec(parser *p, owned_spec *owned)
{
    double format = get_number(p, "format", 1, 1e9, FORMAT);
    if (format != FORMAT) {
        fail(p, place_of_key(p, "format"), "this release reads panel files of format %d only",
             FORMAT);
    }
    check_keys(p);
    check_evidence(p);

    panel_spec *spec = &owned->spec;
    spec->name = get_text(p, "name", NAME_MOST, "");
    if (!*spec->name) {
        fail(p, place_of_key(p, "name"), "\"name\" is empty");
    }
    spec->description = get_text(p, "description", DESCRIPTION_MOST, "");
    spec->aliases = owned->aliases = get_aliases(p);
    const chip_model *chip = get_chip(p);
    spec->chip = chip->key;
    spec->width = get_size(p, "width", chip->name, chip->sources, "source lines");
    spec->height = get_size(p, "height", chip->name, chip->gates, "gate lines");
    spec->film = get_film(p);
    get_figures(p, chip, spec);
}

/* The last character before `at` that is not space; the text's first if there is none. */
static const char *last_before(const parser *p, const char *at)
{
    do {
        at -= at > p->text;
    } while (at > p->text && (unsigned char)*at <= ' ');
    return at;
}

/* cJSON says only where it stopped: at the fault or, where it wanted a name, one character past. */
static void explain_syntax(parser *p, const char *stop)
{
    if (stop > p->text && strchr("/#}'", stop[-1]) && strchr(",{", *last_before(p, stop - 1))) {
        stop--;
    }
    const char *last = last_before(p, stop);
    if (!*skip_space(p->text)) {
        fail(p, p->text, "the file is empty; a panel file is a JSON object");
    } else if (!*skip_space(stop)) {
        fail(p, last, "not valid JSON: it ends too soon");
    } else if (*last == ',' && (*stop == '}' || *stop == ']')) {
        fail(p, last, "not valid JSON: a comma may not come before '%c'", *stop);
    } else if (*stop == '/' || *stop == '#') {
        fail(p, stop, "not valid JSON: it has no comments; notes go in \"evidence\"");
    } else {
        int length = 0;
        while (length < 24 && stop[length] >= ' ' && stop[length] <= '~') {
            length++;
        }
        fail(p, stop,
             "not valid JSON near '%.*s': check the commas, and that names and texts are in plain "
             "double quotes",
             length, stop);
    }
}

panel_spec *panel_parse(const char *text, size_t size, const char *file_name, char *error,
                        size_t error_size)
{
    if (size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0) {
        text += 3;
        size -= 3;
    }
    text = size ? text : "";
    parser p = {text, NULL, file_name ? file_name : "panel", error, error_size, false};
    if (size > FILE_MOST) {
        fail(&p, text, "a panel file may have at most %d bytes", FILE_MOST);
        return NULL;
    }
    if (memchr(text, 0, size)) {
        fail(&p, memchr(text, 0, size), "a zero byte: this is not UTF-8 text");
        return NULL;
    }
    owned_spec *owned = calloc(1, sizeof *owned + size + 1);
    if (!owned) {
        fail(&p, text, "out of memory");
        return NULL;
    }
    p.text = memcpy(owned->text, text, size);
    const char *stop = p.text;
    p.root = owned->json = cJSON_ParseWithOpts(p.text, &stop, true);
    if (!p.root) {
        explain_syntax(&p, stop);
    } else if (!cJSON_IsObject(p.root) || *skip_space(p.text) != '{') {
        fail(&p, skip_space(p.text), "a panel file is one JSON object, in { }");
    } else {
        get_spec(&p, owned);
    }
    if (p.failed) {
        panel_free(&owned->spec);
        return NULL;
    }
    return &owned->spec;
}

void panel_free(panel_spec *spec)
{
    owned_spec *owned = (owned_spec *)spec;
    if (owned) {
        cJSON_Delete(owned->json);
        free(owned->aliases);
        free(owned);
    }
}

const char *panel_text(const panel_spec *spec)
{
    return ((const owned_spec *)spec)->text;
}
