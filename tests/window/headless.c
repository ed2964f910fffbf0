#include "headless.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>

bool headless_open(app *ui, display *screen, const char *file, const char *panel, problem *why)
{
    feed *run = feed_start((const char *[]){EPDEMU_PROGRAM, "replay", file, "--panel", panel,
                                            "--window", "--quiet", "--fail-on=never", NULL});
    if (!run) {
        return problem_set(why, "cannot start epdemu");
    }
    run->orders.grant_ns = EPDEMU_NEVER;
    feed_send_orders(run);
    while (run->socket >= 0) {
        poll(&(struct pollfd){.fd = run->socket, .events = POLLIN}, 1, -1);
        feed_receive(run);
    }
    ui->runs = (source){.first = run, .current = run};
    if (!run->shown) {
        return problem_set(why, "%s", run->trouble.text);
    }
    ui->head.speed = 1;
    ui->celsius = NAN;
    ui->mouse = (point){-1, -1};
    show_run(ui);
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    setenv("SDL_RENDER_DRIVER", "software", 1);
    return display_open(screen, ui, why);
}

void headless_close(app *ui, display *screen)
{
    display_close(screen, ui);
    source_close(&ui->runs);
}
