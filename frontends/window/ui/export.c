/* Takes what the window shows out of it: as a picture, or as text. */
#include "actions.h"
#include "output.h"
#include "parts.h"
#include "picture.h"

#include <stdlib.h>
#include <unistd.h>

static bool write_png(const canvas *page, const char *path, problem *why)
{
    output *file = output_open(path, why);
    if (file && !picture_write_rgb(output_stream(file), page->pixels, page->width, page->height)) {
        output_discard(file);
        return problem_set(why, "%s: out of memory", path);
    }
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
