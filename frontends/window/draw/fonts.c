#include "fonts.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SANS "Inter,Noto Sans,Cantarell,Ubuntu,DejaVu Sans,sans-serif"
#define FIXED "DejaVu Sans Mono,Noto Sans Mono,Liberation Mono,monospace"

#ifdef TTF_HINTING_LIGHT_SUBPIXEL
#define HINTING TTF_HINTING_LIGHT_SUBPIXEL
#else
#define HINTING TTF_HINTING_LIGHT
#endif

enum { CACHE_SLOTS = 2048, CACHE_WAYS = 4, FADE_UNITS = 18 };

static const struct {
    const char *pattern;
    float size;
} faces[FONT_COUNT] = {
    [SMALL] = {SANS, 12},
    [HEADING] = {SANS ":semibold", 11},
    [BODY] = {SANS, 13},
    [STRONG] = {SANS ":semibold", 13},
    [TITLE] = {SANS ":semibold", 16},
    [MONO] = {FIXED, 12},
    [CLOCK] = {FIXED, 16},
};

/* Lines are cached whole, so that they keep their kerning. */
typedef struct {
    char *text;
    font_id font;
    SDL_Surface *image; /* white, with the coverage as alpha; NULL for a line of no width */
    uint64_t used;
} cached_line;

struct fonts {
    float scale;
    TTF_Font *faces[FONT_COUNT];
    int middles[FONT_COUNT]; /* pixels from the top of a line to the middle of a capital */
    uint64_t uses;
    cached_line cache[CACHE_SLOTS];
};

static TTF_Font *open_face(FcConfig *config, const char *name, int pixels)
{
    FcPattern *wanted = FcNameParse((const FcChar8 *)name);
    if (!wanted) {
        return NULL;
    }
    FcPatternAddBool(wanted, FC_SCALABLE, FcTrue);
    FcConfigSubstitute(config, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcResult result;
    FcPattern *found = FcFontMatch(config, wanted, &result);
    FcPatternDestroy(wanted);
    if (!found) {
        return NULL;
    }
    TTF_Font *face = NULL;
    FcChar8 *path;
    int index = 0;
    if (FcPatternGetString(found, FC_FILE, 0, &path) == FcResultMatch) {
        FcPatternGetInteger(found, FC_INDEX, 0, &index);
        /* At SDL_ttf's 72 dots an inch, a point is a pixel. */
        face = TTF_OpenFontIndex((const char *)path, pixels, index);
    }
    FcPatternDestroy(found);
    return face;
}

fonts *fonts_open(float scale, problem *why)
{
    fonts *set = calloc(1, sizeof *set);
    if (!set || TTF_Init() != 0) {
        free(set);
        problem_set(why, "cannot start SDL_ttf: %s", TTF_GetError());
        return NULL;
    }
    set->scale = scale;
    FcConfig *config = FcInitLoadConfigAndFonts();
    int opened = 0;
    for (; config && opened < FONT_COUNT; opened++) {
        int pixels = (int)lroundf(faces[opened].size * scale), capital = pixels * 3 / 4;
        TTF_Font *face = set->faces[opened] = open_face(config, faces[opened].pattern, pixels);
        if (!face) {
            break;
        }
        TTF_SetFontHinting(face, HINTING);
        TTF_GlyphMetrics(face, 'H', NULL, NULL, NULL, &capital, NULL);
        set->middles[opened] = TTF_FontAscent(face) - (capital + 1) / 2;
    }
    if (config) {
        FcConfigDestroy(config);
    }
    if (opened < FONT_COUNT) {
        fonts_close(set);
        problem_set(why, "the window found no font. Install one, such as the package "
                         "fonts-dejavu-core, or use --png FILE instead of --window.");
        return NULL;
    }
    return set;
}

static void forget(cached_line *entry)
{
    free(entry->text);
    SDL_FreeSurface(entry->image);
    *entry = (cached_line){0};
}

void fonts_close(fonts *set)
{
    if (!set) {
        return;
    }
    for (int i = 0; i < CACHE_SLOTS; i++) {
        forget(&set->cache[i]);
    }
    for (int i = 0; i < FONT_COUNT && set->faces[i]; i++) {
        TTF_CloseFont(set->faces[i]);
    }
    free(set);
    TTF_Quit();
}

static const SDL_Surface *image_of(fonts *set, font_id font, const char *text)
{
    uint32_t hash = 2166136261U + font;
    for (const char *c = text; *c; c++) {
        hash = (hash ^ (uint8_t)*c) * 16777619U;
    }
    cached_line *ways = set->cache + hash % (CACHE_SLOTS / CACHE_WAYS) * CACHE_WAYS, *oldest = ways;
    for (cached_line *entry = ways; entry < ways + CACHE_WAYS; entry++) {
        if (entry->text && entry->font == font && strcmp(entry->text, text) == 0) {
            entry->used = ++set->uses;
            return entry->image;
        }
        oldest = entry->used < oldest->used ? entry : oldest;
    }
    forget(oldest);
    SDL_Color white = {255, 255, 255, 255};
    SDL_Surface *image = *text ? TTF_RenderUTF8_Blended(set->faces[font], text, white) : NULL;
    *oldest = (cached_line){strdup(text), font, image, ++set->uses};
    return image;
}

float fonts_width(fonts *set, font_id font, const char *text)
{
    const SDL_Surface *image = image_of(set, font, text);
    return image ? image->w / set->scale : 0;
}

void fonts_draw(fonts *set, canvas *page, box area, font_id font, colour paint, const char *text)
{
    const SDL_Surface *image = image_of(set, font, text);
    if (!image) {
        return;
    }
    int left = (int)lroundf(area.x * set->scale), room = (int)ceilf(area.w * set->scale);
    int top = (int)lroundf(middle(area).y * set->scale) - set->middles[font];
    int width = image->w < room ? image->w : room;
    int fading = image->w > room + 1 ? (int)(FADE_UNITS * set->scale) : 1;
    pixel_box span = canvas_pixels(page, (box){left / set->scale, top / set->scale,
                                               width / set->scale, image->h / set->scale});
    for (int y = span.top; y < span.bottom; y++) {
        const uint32_t *from =
            (const void *)((const char *)image->pixels + (y - top) * image->pitch);
        uint32_t *to = page->pixels + (size_t)y * page->width;
        for (int x = span.left; x < span.right; x++) {
            unsigned cover = from[x - left] >> 24, to_go = (unsigned)(left + width - x);
            if (cover) {
                /* Light text on a dark ground looks thin when blended without regard to gamma. */
                cover += cover * (255 - cover) / 640 + (cover >> 7);
                to[x] =
                    mix(to[x], paint, to_go < (unsigned)fading ? cover * to_go / fading : cover);
            }
        }
    }
}
