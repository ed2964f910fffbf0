/* epdemu-window: started by a run with --window, with the wire to that run as WIRE_FD. */
#include "actions.h"
#include "display.h"
#include "peer.h"
#include "waker.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define FRAME (EPDEMU_SECOND / 60 - 200 * EPDEMU_MICROSECOND)
#define WORK_PER_FRAME (10 * EPDEMU_MILLISECOND)
/* Once the panel has been still for a while and only the clock runs, few frames are drawn. */
#define STILL_AFTER (2 * EPDEMU_SECOND)
#define STILL_TICK (100 * EPDEMU_MILLISECOND)
#define STILL_FRAME EPDEMU_SECOND

typedef struct {
    app ui;
    display screen;
    waker *thread;
    bool stale;   /* the user has changed what is to be shown */
    bool changed; /* the run has */
    int64_t ticked_ns, drawn_ns, lively_ns;
    uint64_t version;
} program;

static int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static void take_news(program *self, int64_t deadline_ns)
{
    app *ui = &self->ui;
    source_news news;
    do {
        /* A run that is not read from waits, so it cannot get far ahead of a slower window. */
        news = source_poll(&ui->runs, !ui->head.behind);
        self->changed |= news != SOURCE_QUIET;
        if (news == SOURCE_NEW_RUN) {
            show_run(ui);
            display_name(&self->screen, ui);
            self->stale = true;
        }
    } while (news == SOURCE_NEWS && wall_ns() < deadline_ns);
    ui->quit |= news == SOURCE_GONE;
    if (ui->runs.trouble.text[0]) {
        notify(ui, true, "%s", ui->runs.trouble.text);
        ui->runs.trouble.text[0] = '\0';
        self->stale = true;
    }
}

static void tick(program *self)
{
    app *ui = &self->ui;
    int64_t now = wall_ns();
    take_news(self, now + WORK_PER_FRAME / 2);
    int64_t before = player_time(&ui->head);
    player_tick(&ui->head, now - self->ticked_ns, now + WORK_PER_FRAME);
    self->ticked_ns = now;
    self->changed |= player_time(&ui->head) != before;
    if (self->stale || self->version != ui->head.run->shown->version) {
        self->version = ui->head.run->shown->version;
        self->changed = true;
        self->lively_ns = now;
    }
    if (ui->notice.text[0] && now >= ui->notice_until_ns) {
        ui->notice.text[0] = '\0';
        self->stale = true;
    }
    if (ui->tips_at_ns && now >= ui->tips_at_ns) {
        ui->tips_at_ns = 0;
        ui->tips = self->stale = true;
    }
}

static void take_event(program *self, const SDL_Event *event)
{
    if (!player_moving(&self->ui.head)) {
        self->ticked_ns = wall_ns(); /* play starts from now */
    }
    self->stale |= handle_event(&self->ui, event, 1 / self->screen.magnification);
    if (event->type == SDL_KEYDOWN || event->type == SDL_MOUSEBUTTONUP) {
        tick(self); /* the next key is meant for what this one leads to */
    }
}

static bool is_still(const program *self)
{
    return self->ticked_ns - self->lively_ns > STILL_AFTER && !player_at_end(&self->ui.head);
}

static int64_t next_frame(const program *self)
{
    if (!self->stale && !self->changed) {
        return EPDEMU_NEVER;
    }
    return self->drawn_ns + (is_still(self) && !self->stale ? STILL_FRAME : FRAME);
}

static void sleep_until_due(program *self)
{
    const app *ui = &self->ui;
    bool moving = player_moving(&ui->head);
    int64_t due = earlier(next_frame(self), self->ticked_ns + 60 * EPDEMU_SECOND);
    if (moving) {
        int64_t beat = self->drawn_ns + FRAME > self->ticked_ns ? self->drawn_ns : self->ticked_ns;
        due = earlier(due, is_still(self) ? self->ticked_ns + STILL_TICK : beat + FRAME);
    }
    due = ui->head.behind ? 0 : due;
    due = ui->runs.file ? earlier(due, ui->runs.next_look_ns) : due;
    due = ui->notice.text[0] ? earlier(due, ui->notice_until_ns) : due;
    due = ui->tips_at_ns ? earlier(due, ui->tips_at_ns) : due;
    int64_t wait_ns = due - wall_ns();
    if (wait_ns >= EPDEMU_MILLISECOND) {
        /* In steady play, news can wait for the next frame. */
        int sockets[SOURCE_SOCKETS];
        bool steady = !ui->head.paused && moving && ui->head.speed > 0 && !ui->head.rushing;
        int count = steady ? 0 : source_sockets(&ui->runs, sockets);
        SDL_Event event;
        if (waker_wait(self->thread, sockets, count, (int)(wait_ns / EPDEMU_MILLISECOND), &event)) {
            take_event(self, &event);
        }
    } else if (wait_ns > 0) {
        SDL_Delay(1);
    }
}

static bool show(program *self, problem *why)
{
    self->ticked_ns = self->lively_ns = wall_ns();
    while (!self->ui.quit) {
        for (SDL_Event event; SDL_PollEvent(&event);) {
            take_event(self, &event);
        }
        tick(self);
        if (self->ticked_ns >= next_frame(self)) {
            /* By the beat, so that a frame that starts late does not delay the rest. */
            bool on_beat = self->ticked_ns - self->drawn_ns < 2 * FRAME;
            self->drawn_ns = on_beat ? self->drawn_ns + FRAME : self->ticked_ns;
            self->stale = self->changed = false;
            bool hidden = SDL_GetWindowFlags(self->screen.window) & SDL_WINDOW_MINIMIZED;
            if (!hidden && !display_draw(&self->screen, &self->ui, why)) {
                return false;
            }
        }
        if (!self->ui.quit) {
            sleep_until_due(self);
        }
    }
    return true;
}

static bool run(program *self, problem *why)
{
    app *ui = &self->ui;
    if (!source_open(&ui->runs, WIRE_FD)) {
        *why = ui->runs.trouble;
        return false;
    }
    ui->head.speed = ui->runs.first->speed;
    ui->celsius = NAN;
    ui->mouse = (point){-1, -1};
    show_run(ui);
    bool shown = display_open(&self->screen, ui, why);
    if (shown && !(self->thread = waker_open())) {
        shown = problem_set(why, "the window cannot start a thread: %s", SDL_GetError());
    }
    if (shown) {
        shown = show(self, why);
        waker_close(self->thread);
    }
    display_close(&self->screen, ui);
    return shown;
}

int main(void)
{
    static program self;
    if (fcntl(WIRE_FD, F_SETFD, FD_CLOEXEC) != 0) {
        fputs("epdemu-window is started by epdemu's --window option.\n", stderr);
        return 2;
    }
    /* For the history: /tmp is often held in memory. */
    setenv("TMPDIR", "/var/tmp", 0);
    problem why = {""};
    bool shown = run(&self, &why);
    if (!shown && why.text[0]) {
        fprintf(stderr, "epdemu: %s\n", why.text);
    }
    source_close(&self.ui.runs);
    return shown ? 0 : 2;
}
