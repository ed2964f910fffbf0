/* `expect image`: the ideal picture against a PNG file. */
#include "files.h"
#include "output.h"
#include "picture.h"
#include "units.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#define DIFFERENCE_COLOUR 0xff00ffU

typedef struct {
    int width, height;
    uint8_t *inks;     /* the glass */
    uint8_t *expected; /* red, green and blue */
    uint32_t *difference;
} comparison;

/* IMAGE_MATCHES here says only that the sizes do. */
static image_verdict read_expected(comparison *work, const char *path, problem *message)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        int cause = errno;
        problem_set(message, "%s: %s%s", path, strerror(cause),
                    cause == ENOENT ? "; 'epdemu test --update' writes it" : "");
        return IMAGE_UNUSABLE;
    }
    png_image png = {.version = PNG_IMAGE_VERSION};
    image_verdict verdict = IMAGE_UNUSABLE;
    if (png_image_begin_read_from_stdio(&png, file)) {
        png.format = PNG_FORMAT_RGB;
        if (png.width != (unsigned)work->width || png.height != (unsigned)work->height) {
            problem_set(message, "expected the %u x %u picture %s, found a glass of %d x %d",
                        png.width, png.height, path, work->width, work->height);
            verdict = IMAGE_DIFFERS;
        } else if (png_image_finish_read(&png, &(png_color){255, 255, 255}, work->expected, 0,
                                         NULL)) {
            verdict = IMAGE_MATCHES;
        }
    }
    if (verdict == IMAGE_UNUSABLE) {
        problem_set(message, "%s: cannot be read as a PNG: %s", path, png.message);
    }
    png_image_free(&png);
    fclose(file);
    return verdict;
}

static uint32_t expected_at(const comparison *work, size_t index)
{
    const uint8_t *rgb = work->expected + 3 * index;
    return (uint32_t)rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

static short_text colour_name(uint32_t rgb)
{
    static const char *const names[] = {"white", "black", "red", "yellow"};
    short_text name;
    snprintf(name.text, sizeof name.text, "#%06x", rgb);
    for (int i = 0; i < 4; i++) {
        if (ideal_colours[i] == rgb) {
            snprintf(name.text, sizeof name.text, "%s", names[i]);
        }
    }
    return name;
}

/* Draws the pixels that differ over a faded copy of the rest, and says how they differ. */
static bool compare(comparison *work, const char *path, problem *message)
{
    size_t wrong = 0, first = 0, total = (size_t)work->width * work->height;
    for (size_t i = 0; i < total; i++) {
        uint32_t found = ideal_colours[work->inks[i]];
        bool same = found == expected_at(work, i);
        work->difference[i] = same ? found | 0xc0c0c0U : DIFFERENCE_COLOUR;
        first = !same && wrong == 0 ? i : first;
        wrong += !same;
    }
    return wrong == 0 ||
           problem_set(message,
                       "expected the picture %s, found %s of %s pixels different; the first, "
                       "at %zu %zu, is %s and should be %s",
                       path, format_count(wrong).text, format_count(total).text,
                       first % work->width, first / work->width,
                       colour_name(ideal_colours[work->inks[first]]).text,
                       colour_name(expected_at(work, first)).text);
}

/* It goes beside the expected image or, if that folder is read-only, in the current one. */
static void write_difference(const comparison *work, const char *path, problem *message)
{
    char *beside = NULL;
    int stem = (int)strlen(path) - (path_has_suffix(path, ".png") ? 4 : 0);
    if (asprintf(&beside, "%.*s.diff.png", stem, path) < 0) {
        return;
    }
    problem why;
    const char *name = beside;
    output *file = output_open(name, &why);
    if (!file && strrchr(beside, '/')) {
        name = strrchr(beside, '/') + 1;
        file = output_open(name, &why);
    }
    if (file &&
        !picture_write_rgb(output_stream(file), work->difference, work->width, work->height)) {
        output_discard(file);
    } else if (file && output_commit(file, &why)) {
        problem_set(message, "%s; see %s", message->text, name);
    } else {
        problem_set(message, "%s; %s", message->text, why.text);
    }
    free(beside);
}

static image_verdict replace(epdemu *panel, const char *path, problem *message)
{
    output *file = output_open(path, message);
    if (file && !picture_write_ideal(output_stream(file), panel)) {
        output_discard(file);
        problem_set(message, "%s: out of memory", path);
    } else if (file && output_commit(file, message)) {
        problem_set(message, "updated %s", path);
        return IMAGE_UPDATED;
    }
    return IMAGE_UNUSABLE;
}

image_verdict image_expect(epdemu *panel, const char *path, bool update, problem *message)
{
    const epdemu_info *info = epdemu_get_info(panel);
    size_t total = (size_t)info->width * info->height;
    comparison work = {info->width, info->height, malloc(total), calloc(total, 3),
                       malloc(total * sizeof(uint32_t))};
    image_verdict verdict = IMAGE_UNUSABLE;
    if (work.inks && work.expected && work.difference) {
        epdemu_get_ideal(panel, work.inks);
        verdict = read_expected(&work, path, message);
    } else {
        problem_set(message, "%s: out of memory", path);
    }
    if (verdict == IMAGE_MATCHES && !compare(&work, path, message)) {
        verdict = IMAGE_DIFFERS;
        if (!update) {
            write_difference(&work, path, message);
        }
    }
    free(work.inks);
    free(work.expected);
    free(work.difference);
    if (verdict == IMAGE_MATCHES || !update) {
        return verdict;
    }
    /* A slip in the path must not cost the user some other file. */
    if (verdict == IMAGE_UNUSABLE && !path_has_suffix(path, ".png")) {
        problem_set(message, "%s: --update writes only files whose names end in .png", path);
        return IMAGE_UNUSABLE;
    }
    return replace(panel, path, message);
}
