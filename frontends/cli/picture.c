#include "picture.h"

#include <png.h>
#include <stdlib.h>
#include <zlib.h>

const uint32_t ideal_colours[4] = {0xffffff, 0x000000, 0xff0000, 0xffff00};

typedef struct {
    int width, height;
    const uint32_t *rgb; /* or NULL, and then: */
    const uint8_t *inks;
} pixels;

static void write_bytes(png_structp png, png_bytep bytes, size_t count)
{
    fwrite(bytes, 1, count, png_get_io_ptr(png));
}

static void fill_row(const pixels *image, int y, uint8_t *row)
{
    size_t start = (size_t)y * image->width;
    if (image->rgb) {
        for (int x = 0; x < image->width; x++) {
            uint32_t rgb = image->rgb[start + x];
            *row++ = (uint8_t)(rgb >> 16);
            *row++ = (uint8_t)(rgb >> 8);
            *row++ = (uint8_t)rgb;
        }
        return;
    }
    /* Four pixels to a byte. The inks have a few to spare at the end, for a ragged last row. */
    for (const uint8_t *ink = image->inks + start, *end = ink + image->width; ink < end; ink += 4) {
        *row++ = (uint8_t)(ink[0] << 6 | ink[1] << 4 | ink[2] << 2 | ink[3]);
    }
}

static void write_rows(png_structp png, png_infop info, const pixels *image, uint8_t *row)
{
    png_set_IHDR(png, info, image->width, image->height, image->rgb ? 8 : 2,
                 image->rgb ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_PALETTE, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (!image->rgb) {
        png_color palette[4];
        for (int i = 0; i < 4; i++) {
            uint32_t rgb = ideal_colours[i];
            palette[i] = (png_color){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
        }
        png_set_PLTE(png, info, palette, 4);
    }
    /* Most rows are like the one above. Runs alone pack that well, in a fraction of the time. */
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
    for (int y = 0; y < image->height; y++) {
        fill_row(image, y, row);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static bool try_to_write(png_structp png, png_infop info, const pixels *image, uint8_t *row)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    write_rows(png, info, image, row);
    return true;
}

static bool write_png(FILE *out, const pixels *image)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    uint8_t *row = malloc((size_t)image->width * 3);
    png_set_write_fn(png, out, write_bytes, NULL);
    bool ok = info && row && try_to_write(png, info, image, row);
    free(row);
    png_destroy_write_struct(&png, &info);
    return ok;
}

bool picture_write_rgb(FILE *out, const uint32_t *rgb, int width, int height)
{
    return write_png(out, &(pixels){width, height, rgb, NULL});
}

bool picture_write(FILE *out, epdemu *panel)
{
    const epdemu_info *info = epdemu_get_info(panel);
    uint32_t *rgb = malloc((size_t)info->width * info->height * sizeof *rgb);
    if (!rgb) {
        return false;
    }
    epdemu_get_picture(panel, rgb);
    bool ok = picture_write_rgb(out, rgb, info->width, info->height);
    free(rgb);
    return ok;
}

bool picture_write_ideal(FILE *out, epdemu *panel)
{
    const epdemu_info *info = epdemu_get_info(panel);
    uint8_t *inks = calloc((size_t)info->width * info->height + 3, 1);
    if (!inks) {
        return false;
    }
    epdemu_get_ideal(panel, inks);
    bool ok = write_png(out, &(pixels){info->width, info->height, NULL, inks});
    free(inks);
    return ok;
}
