/* Draws the whole window through an 800 x 480 refresh, 1/60 s of it to a frame, as fast as it can.
 * Prints the frames and the seconds that they took. */
#include "headless.h"
#include "parts.h"
#include "peer.h"

#include <stdio.h>

int main(void)
{
    static app ui;
    display screen;
    problem why;
    bool drawn = headless_open(&ui, &screen, SOURCE_DIR "/traces/samples/weather.epd",
                               "depg0750rwf86bf30", &why);
    if (drawn) {
        point size = best_window_size(epdemu_get_info(shown_panel(&ui)));
        SDL_SetWindowSize(screen.window, (int)size.x, (int)size.y);
    }
    int frames = 0;
    int64_t start_ns = wall_ns();
    for (; drawn && !player_at_end(&ui.head); frames++) {
        player_tick(&ui.head, EPDEMU_SECOND / 60, EPDEMU_NEVER);
        drawn = display_draw(&screen, &ui, &why);
    }
    if (!drawn) {
        fprintf(stderr, "%s\n", why.text);
        return 1;
    }
    printf("%d %.6f\n", frames, (double)(wall_ns() - start_ns) / 1e9);
    headless_close(&ui, &screen);
    return 0;
}
