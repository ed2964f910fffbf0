#include "commentary.h"

#include "escape.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { FIRST_DRAW_MS = 300, REDRAW_MS = 100, BAR_WIDTH = 30 };

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void erase(commentary *voice)
{
    if (voice->drawn) {
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 16, "");
        fflush(stderr);
        voice->drawn = false;
    }
}

void commentary_stage(commentary *voice, const char *stage)
{
    erase(voice);
    voice->stage = stage && isatty(STDERR_FILENO) ? stage : NULL;
    if (voice->next_draw_ms == 0) {
        voice->next_draw_ms = now_ms() + FIRST_DRAW_MS;
    }
}

void commentary_note(void *user, const char *text)
{
    commentary *voice = user;
    erase(voice);
    write_printable(stderr, voice->path);
    fputs(": ", stderr);
    write_printable(stderr, text);
    fputc('\n', stderr);
}

bool commentary_progress(void *user, double share)
{
    static const char full[BAR_WIDTH + 1] = "##############################";
    commentary *voice = user;
    if (voice->stage && now_ms() >= voice->next_draw_ms) {
        voice->next_draw_ms = now_ms() + REDRAW_MS;
        voice->drawn = true;
        share = share < 1 ? share : 1;
        fprintf(stderr, "\r%-7s [%-*.*s] %3.0f%%", voice->stage, BAR_WIDTH,
                (int)(share * BAR_WIDTH), full, 100 * share);
        fflush(stderr);
    }
    return true;
}
