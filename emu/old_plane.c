/* Finds pixels that a differential waveform left wrong because OLD was not what the glass showed.
 * `shown` remembers the NEW bit that each pixel was last given, so that the ink is looked at only
 * when the firmware's claim differs from it. */
#include "emulator.h"

#include <string.h>

enum { SHOWN_UNKNOWN, SHOWN_WHITE, SHOWN_BLACK };

void forget_shown(epdemu *panel)
{
    memset(panel->shown, SHOWN_UNKNOWN, panel->pixels);
}

static ink_id result_from(const epdemu *panel, glass *trial, int track, ink_id start)
{
    glass_preset(trial, start);
    drive_trial(panel, trial, track, 0, panel->chip.wave.total_frames);
    return glass_cell(trial, 0).ink;
}

/* The ink that the LUTs call white, if they switch changed pixels and leave the others alone;
 * else -1. Drivers are free to swap the two, and to use the tracks for greys. */
static int differential_white(const epdemu *panel)
{
    glass *trial = glass_create(panel->spec->film, 1);
    int found = -1;
    for (int swapped = 0; trial && swapped < 2 && found < 0; swapped++) {
        ink_id white = swapped ? INK_BLACK : INK_WHITE, black = swapped ? INK_WHITE : INK_BLACK;
        if (result_from(panel, trial, TRACK_BW, black) == white &&
            result_from(panel, trial, TRACK_WB, white) == black &&
            result_from(panel, trial, TRACK_WW, white) == white &&
            result_from(panel, trial, TRACK_BB, black) == black &&
            (result_from(panel, trial, TRACK_WW, black) == black ||
             result_from(panel, trial, TRACK_BB, white) == white)) {
            found = white;
        }
    }
    glass_destroy(trial);
    return found;
}

static bool is_doubtful(uint8_t track, uint8_t shown)
{
    return ((track == TRACK_WW) & (shown != SHOWN_WHITE)) |
           ((track == TRACK_BB) & (shown != SHOWN_BLACK));
}

static void report_wrong_pixels(epdemu *panel, int white)
{
    int width = panel->info.width, left = width, right = 0, top = -1, bottom = 0;
    int black = white == INK_WHITE ? INK_BLACK : INK_WHITE;
    int64_t wrong = 0;
    glass_ideal(panel->glass, panel->pixels, panel->scratch);
    for (size_t i = 0; i < panel->pixels; i++) {
        uint8_t track = panel->tracks[i];
        if (is_doubtful(track, panel->shown[i]) &&
            panel->scratch[i] != (track == TRACK_WW ? white : black)) {
            int x = (int)(i % width);
            bottom = (int)(i / width);
            top = top < 0 ? bottom : top;
            left = x < left ? x : left;
            right = x > right ? x : right;
            wrong++;
        }
    }
    if (wrong > 0) {
        report(panel,
               (occurrence){RULE_STALE_OLD_PLANE,
                            .area = {left, top, right - left + 1, bottom - top + 1}},
               "%s pixels stay wrong: OLD says that they are already right, and this waveform "
               "drives only changes. The last picture shows through the new one. Write what the "
               "glass shows to OLD with DTM1 (10) first, or do a full refresh.",
               as_number(wrong).text);
    }
}

void check_old_plane(epdemu *panel, bool completed)
{
    if (!completed || !panel->chip.wave.uses_old) {
        forget_shown(panel);
        return;
    }
    const uint8_t *restrict tracks = panel->tracks;
    size_t pixels = panel->pixels;
    uint8_t doubtful = 0;
    for (size_t i = 0; i < pixels; i++) {
        doubtful |= is_doubtful(tracks[i], panel->shown[i]);
    }
    int white = doubtful && !panel->chip.history_unknown ? differential_white(panel) : -1;
    if (white >= 0) {
        report_wrong_pixels(panel, white);
    }
    uint8_t *restrict shown = panel->shown;
    for (size_t i = 0; i < pixels; i++) {
        uint8_t given = tracks[i] >= TRACK_WB ? SHOWN_BLACK : SHOWN_WHITE;
        shown[i] = tracks[i] != 0 ? given : shown[i];
    }
}
