/* Takes what the window shows out of it: as a picture, or as text. */
#include "actions.h"
#include "output.h"
#include "parts.h"

#include <png.h>
#include <stdlib.h>
#include <unistd.h>

static bool write_png(const canvas *page, const char *path, problem *why)
{
    size_t pixels = (size_t)page->width * page->height;
    uint8_t *rgb = malloc(3 * pixels);
    if (!rgb) {
        return problem_set(why, "%s: out of memory", path);
    }
    for (size_t i = 0; i < 3 * pixels; i++) {
        rgb[i] = (uint8_t)(page->pixels[i / 3] >> (16 - i % 3 * 8));
    }
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)page->width,
                       .height = (png_uint_32)page->height,
                       .format = PNG_FORMAT_RGB};
    output *file = output_open(path, why);
    if (file && !png_image_write_to_stdio(&image, output_stream(file), 0, rgb, 0, NULL)) {
        problem_set(why, "%s: %s", path, image.message);
        output_discard(file);
        file = NULL;
    }
    free(rgb);
    return file && output_commit(file, why);
}

void save_screenshot(app *ui)
{
    char path[32];
    int number = 0;
    do {
        snprintf(path, sizeof path, "epdemu-%d.png", ++number);
    } while (access(path, F_OK) == 0);

    /* Without the traces of taking it. */
    point mouse = ui->mouse;
    ui->mouse = (point){-1, -1};
    if (!ui->notice_is_bad) {
        ui->notice.text[0] = '\0';
    }
    draw_window(ui);
    ui->mouse = mouse;

    problem why;
    if (write_png(&ui->page, path, &why)) {
        notify(ui, false, "Saved %s", path);
    } else {
        notify(ui, true, "%s", why.text);
    }
}

void copy_readings(app *ui)
{
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        return;
    }
    write_chip(ui, out);
    write_inspector(ui, out);
    if (fclose(out) == 0) {
        fputs(text, stderr);
        bool copied = SDL_SetClipboardText(text) == 0;
        notify(ui, false, "The readings are on the terminal%s.",
               copied ? " and the clipboard" : "");
    }
    free(text);
}
