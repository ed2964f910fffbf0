#include "views.h"

#include "theme.h"

#include <math.h>
#include <stdlib.h>

const view_kind view_kinds[VIEW_COUNT] = {
    [VIEW_GLASS] = {"Glass", "The glass as it looks", NULL, EPDEMU_MAP_LIGHTNESS, 0},
    [VIEW_PLANE_1] = {"SRAM 10", "The plane that command 10 writes", NULL, EPDEMU_MAP_PLANE_1, 1},
    [VIEW_PLANE_2] = {"SRAM 13", "The plane that command 13 writes", NULL, EPDEMU_MAP_PLANE_2, 1},
    [VIEW_VOLTS] = {"Volts", "Across the ink; positive drives black", "V", EPDEMU_MAP_VOLTS, 15},
    [VIEW_GHOST] = {"Ghost", "Lightness, less that of the nearest ink", "L*", EPDEMU_MAP_GHOST, 2},
    [VIEW_CHARGE] = {"Charge", "Net drive so far; 0 is DC balance", "V·s", EPDEMU_MAP_CHARGE, 1},
};

uint32_t view_colour(view_id view, float share)
{
    if (!view_kinds[view].unit) {
        return mix(0x1c2733, 0xc5d6e6, (unsigned)(256 * clamp(share, 0, 1)));
    }
    float strength = powf(clamp(fabsf(share), 0, 1), 0.7f);
    return mix(0x22262d, share > 0 ? POSITIVE : NEGATIVE, (unsigned)(256 * strength));
}

static float round_up(float value)
{
    static const float steps[] = {1, 1.5f, 2, 3, 5, 10};
    float power = powf(10, floorf(log10f(value)));
    const float *step = steps;
    while (*step < 10 && *step * power < value * 0.999f) {
        step++;
    }
    return *step * power;
}

static void paint_map(view_image *image, epdemu *panel, size_t pixels)
{
    enum { SHADES = 255 };
    const view_kind *kind = &view_kinds[image->view];
    epdemu_get_map(panel, kind->map, image->values);
    float limit = kind->least_limit;
    for (size_t i = 0; i < pixels; i++) {
        limit = fabsf(image->values[i]) > limit ? fabsf(image->values[i]) : limit;
    }
    if (kind->unit) {
        limit = round_up(limit);
    } else if (image->view == VIEW_PLANE_1) {
        int bits = epdemu_get_info(panel)->bits_per_pixel;
        limit = fmaxf(limit, bits > 2 ? 7 : (1 << bits) - 1); /* a nibble holds three bits */
    }
    uint32_t shades[2 * SHADES + 1];
    for (int i = -SHADES; i <= SHADES; i++) {
        shades[i + SHADES] = view_colour(image->view, (float)i / SHADES);
    }
    float per_value = SHADES / limit;
    for (size_t i = 0; i < pixels; i++) {
        image->upright[i] = shades[(int)(image->values[i] * per_value + SHADES + 0.5f)];
    }
    image->limit = limit;
}

static void turn(view_image *image, int width, int height)
{
    int turns = image->turns;
    image->picture = (bitmap){turns ? image->turned : image->upright, turns & 1 ? height : width,
                              turns & 1 ? width : height};
    if (turns == 0) {
        return;
    }
    const int corners[] = {0, (height - 1) * width, height * width - 1, width - 1};
    const int across[] = {1, -width, -1, width};
    uint32_t *out = image->turned;
    for (int y = 0; y < image->picture.height; y++) {
        int from = corners[turns] + y * across[(turns + 3) % 4];
        for (int x = 0; x < image->picture.width; x++, from += across[turns]) {
            *out++ = image->upright[from];
        }
    }
}

bool view_update(view_image *image, const follower *shown, view_id view, int turns)
{
    if (image->fresh && image->version == shown->version && image->view == view &&
        image->turns == turns) {
        return true;
    }
    const epdemu_info *info = epdemu_get_info(shown->panel);
    size_t pixels = (size_t)info->width * info->height;
    if (pixels > image->capacity) {
        view_free(image);
        image->upright = malloc(pixels * sizeof *image->upright);
        image->turned = malloc(pixels * sizeof *image->turned);
        image->values = malloc(pixels * sizeof *image->values);
        if (!image->upright || !image->turned || !image->values) {
            return false;
        }
        image->capacity = pixels;
    }
    image->fresh = true;
    image->version = shown->version;
    image->view = view;
    image->turns = turns;
    if (view == VIEW_GLASS) {
        epdemu_get_picture(shown->panel, image->upright);
    } else {
        paint_map(image, shown->panel, pixels);
    }
    turn(image, info->width, info->height);
    return true;
}

void view_free(view_image *image)
{
    free(image->upright);
    free(image->turned);
    free(image->values);
    *image = (view_image){0};
}
