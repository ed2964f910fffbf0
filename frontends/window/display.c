#include "display.h"

#include "parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_WIDTH = 640, LEAST_HEIGHT = 400, DESKTOP_MARGIN = 64 };

#ifdef __SANITIZE_ADDRESS__
/* SDL leaves D-Bus its memory when it quits, in case the program uses D-Bus too. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libdbus-1";
}

__attribute__((visibility("default"))) const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif

static bool driver_is(const char *name)
{
    return strcmp(SDL_GetCurrentVideoDriver(), name) == 0;
}

static bool start_video(problem *why)
{
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    setenv("SDL_VIDEO_X11_WMCLASS", "epdemu", 0);
    /* Without a display SDL falls back on a driver that shows nothing, or takes over the console.
     */
    const char *chosen = getenv("SDL_VIDEODRIVER");
    if (SDL_Init(SDL_INIT_VIDEO) != 0 ||
        (!(chosen && *chosen) && !driver_is("x11") && !driver_is("wayland"))) {
        return problem_set(why, "there is no display for --window. "
                                "Use --png FILE for a picture, or --gif FILE for an animation.");
    }
    /* The picture is made in memory, and X11 can take it from there without loading OpenGL. The
     * user's environment overrules these hints. */
    if (driver_is("x11")) {
        SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    return true;
}

static float number_from(const char *variable)
{
    const char *text = getenv(variable);
    float value = text ? strtof(text, NULL) : 0;
    return value > 0 ? clamp(value, 0.75f, 4) : 0;
}

/* SDL_WINDOW_ALLOW_HIGHDPI does nothing on X11, where a window's size is always in pixels. */
static float choose_magnification(SDL_Rect desktop)
{
    float asked = number_from("EPDEMU_SCALE"), dpi = 0;
    if (asked > 0 || !driver_is("x11")) {
        return asked > 0 ? asked : 1;
    }
    asked = number_from("GDK_SCALE");
    if (asked > 0 || SDL_GetDisplayDPI(0, NULL, &dpi, NULL) != 0) {
        return asked > 0 ? asked : 1;
    }
    /* Monitors misreport their size, so the number of pixels has to bear it out. */
    return clamp(floorf(fminf(dpi / 96, desktop.h / 860.0f) * 4) / 4, 1, 3);
}

bool display_open(display *screen, app *ui, problem *why)
{
    *screen = (display){0};
    if (!start_video(why)) {
        return false;
    }
    SDL_Rect desktop = {0, 0, 1920, 1080};
    SDL_GetDisplayUsableBounds(0, &desktop);
    float times = screen->magnification = choose_magnification(desktop);
    point size = best_window_size(epdemu_get_info(shown_panel(ui)));
    int least_width = (int)(LEAST_WIDTH * times), least_height = (int)(LEAST_HEIGHT * times);
    int width = (int)fmaxf(fminf(size.x * times, desktop.w), least_width);
    int height = (int)fmaxf(fminf(size.y * times, desktop.h - DESKTOP_MARGIN), least_height);
    screen->window =
        SDL_CreateWindow("epdemu", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                         SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    screen->renderer = screen->window ? SDL_CreateRenderer(screen->window, -1, 0) : NULL;
    if (!screen->renderer) {
        return problem_set(why, "cannot open a window: %s. Use --png FILE for a picture.",
                           SDL_GetError());
    }
    SDL_SetWindowMinimumSize(screen->window, least_width, least_height);
    display_name(screen, ui);
    return display_draw(screen, ui, why);
}

void display_name(display *screen, const app *ui)
{
    char title[300];
    snprintf(title, sizeof title, "epdemu: %s on %s", ui->head.run->strings[HELLO_TITLE],
             epdemu_get_info(shown_panel(ui))->name);
    SDL_SetWindowTitle(screen->window, title);
}

/* Asked at every frame: a move to a denser screen need not come with an event. */
static bool fit_canvas(display *screen, app *ui, problem *why)
{
    int width = 1, height = 1, window_width = 1;
    SDL_GetRendererOutputSize(screen->renderer, &width, &height);
    SDL_GetWindowSize(screen->window, &window_width, NULL);
    float scale = screen->magnification * width / window_width;
    canvas *page = &ui->page;
    if (fabsf(scale - page->scale) > 0.01f) {
        fonts_close(ui->type);
        if (!(ui->type = fonts_open(scale, why))) {
            return false;
        }
        page->scale = scale;
    }
    if (width == page->width && height == page->height) {
        return true;
    }
    if (screen->texture) {
        SDL_DestroyTexture(screen->texture);
    }
    free(page->pixels);
    *page = (canvas){calloc((size_t)width * height, sizeof *page->pixels), width, height,
                     .scale = page->scale};
    screen->texture = SDL_CreateTexture(screen->renderer, SDL_PIXELFORMAT_RGB888,
                                        SDL_TEXTUREACCESS_STREAMING, width, height);
    if (!page->pixels || !screen->texture) {
        return problem_set(why, "cannot draw a window of %d x %d: %s", width, height,
                           page->pixels ? SDL_GetError() : "out of memory");
    }
    return true;
}

bool display_draw(display *screen, app *ui, problem *why)
{
    if (!fit_canvas(screen, ui, why)) {
        return false;
    }
    draw_window(ui);
    SDL_UpdateTexture(screen->texture, NULL, ui->page.pixels,
                      ui->page.width * (int)sizeof *ui->page.pixels);
    SDL_RenderCopy(screen->renderer, screen->texture, NULL, NULL);
    SDL_RenderPresent(screen->renderer);
    return true;
}

void display_close(display *screen, app *ui)
{
    fonts_close(ui->type);
    free(ui->page.pixels);
    view_free(&ui->stage.image);
    if (screen->renderer) {
        SDL_DestroyRenderer(screen->renderer);
    }
    if (screen->window) {
        SDL_DestroyWindow(screen->window);
    }
    SDL_Quit();
}
