/* The bond between chip and glass: the waveform's tracks become pulses for the cells.
 *
 * The glass is given only whole stretches of steady voltage, and as late as possible. A look in
 * mid-stretch is worked out on a copy, so looking never changes a result.
 */
#include "emulator.h"

#include <string.h>

/* Program t is track t, and program TRACKS + t is track t for rows that are one frame ahead. */
typedef struct {
    const epdemu *panel;
    uint64_t at[2 * TRACKS], until;
    bool whole_only;
} feed;

static size_t next_pulses(void *user, int program, pulse *pulses, size_t capacity)
{
    feed *from = user;
    const waveform *wave = &from->panel->chip.wave;
    int track = program % TRACKS;
    uint64_t until = from->until + (program >= TRACKS), *at = &from->at[program];
    size_t count = 0;
    while (track != 0 && track < wave->tracks && count < capacity && *at < until) {
        double volts;
        uint64_t end = waveform_stretch(wave, track, *at, from->panel->drive.vcom_error, &volts);
        if (end > until && from->whole_only) {
            break;
        }
        end = end < until ? end : until;
        int64_t ns = waveform_time(wave, end) - waveform_time(wave, *at);
        pulses[count++] = (pulse){volts, (double)ns / 1e9};
        *at = end;
    }
    return count;
}

static feed feed_to(const epdemu *panel, uint64_t frame)
{
    feed from = {.panel = panel, .until = frame};
    memcpy(from.at, panel->drive.done, sizeof panel->drive.done);
    memcpy(from.at + TRACKS, panel->drive.done, sizeof panel->drive.done);
    return from;
}

static void commit(epdemu *panel, uint64_t frame, bool whole_only)
{
    feed from = feed_to(panel, frame);
    from.whole_only = whole_only;
    glass_drive(panel->glass, panel->tracks, panel->chip.wave.tracks, next_pulses, &from,
                panel->drive.celsius);
    memcpy(panel->drive.done, from.at, sizeof panel->drive.done);
}

/* Takes `sheet`, which is as the glass was last left, to this very gate line. */
static void drive_to_now(epdemu *panel, glass *sheet)
{
    int rows;
    feed from = feed_to(panel, chip_frame(&panel->chip, &rows));
    rect ahead = chip_scanned_area(&panel->chip, rows);
    size_t first = (size_t)ahead.y * panel->info.width;
    size_t last = first + (size_t)ahead.height * panel->info.width;
    uint8_t *programs = panel->scratch;
    memcpy(programs, panel->tracks, panel->pixels + 1);
    for (size_t i = first; i < last; i++) {
        programs[i] += TRACKS;
    }
    glass_drive(sheet, programs, 2 * TRACKS, next_pulses, &from, panel->drive.celsius);
}

void drive_trial(const epdemu *panel, glass *trial, int track, uint64_t from, uint64_t to)
{
    feed frames = {.panel = panel, .until = to};
    frames.at[track] = from;
    uint8_t program = (uint8_t)track;
    glass_drive(trial, &program, track + 1, next_pulses, &frames, panel->drive.celsius);
}

void drive_catch_up(epdemu *panel)
{
    int rows;
    if (panel->drive.running) {
        commit(panel, chip_frame(&panel->chip, &rows), true);
    }
}

/* A factory sets the OTP's VCOM for each unit, which a stand-in cannot do. It counts as right,
 * unless the firmware has set its own: then that is the one to check. */
double refresh_vcom(const epdemu *panel)
{
    const chip *ic = &panel->chip;
    if (!panel->drive.stand_in || ic->wave.from.source != FROM_OTP) {
        return vcom_volts(ic->model, &ic->wave.from.set);
    }
    settings host = {.of[F_VDCS] = (uint16_t)chip_field(ic, F_VDCS)};
    bool as_reset = host.of[F_VDCS] == ic->field_command[F_VDCS]->reset[0];
    return as_reset ? ic->board.glass_vcom : vcom_volts(ic->model, &host);
}

static void take_conditions(epdemu *panel)
{
    const board *around = &panel->chip.board;
    panel->drive.celsius = around->celsius;
    panel->drive.vcom_error = around->glass_vcom < 0 ? around->glass_vcom - refresh_vcom(panel) : 0;
    panel->view_valid = panel->totals_valid = false;
}

/* New conditions count from the start of the frame under way. */
void drive_conditions_changed(epdemu *panel)
{
    int rows;
    if (panel->drive.running) {
        commit(panel, chip_frame(&panel->chip, &rows), false);
        take_conditions(panel);
    }
}

void drive_start(epdemu *panel)
{
    const chip *ic = &panel->chip;
    drive_state *drive = &panel->drive;
    if (drive->count > 0) {
        glass_rest(panel->glass, (double)(ic->now - drive->resting_since) / 1e9);
    }
    note_passing_picture(panel);
    chip_scan(ic, &ic->wave.from.set, chip_driven_area(ic), ic->wave.track_of_code, panel->tracks);
    panel->tracks[panel->pixels] = ic->wave.border_track;
    memset(drive->done, 0, sizeof drive->done);
    drive->running = true;
    drive->stand_in = panel->stand_in && ic->wave.from.source != FROM_REGISTERS;
    take_conditions(panel);
    panel->answers.luts_known = false;
    panel->run.refreshes++;
    check_refresh_start(panel);
}

void drive_end(epdemu *panel, bool completed)
{
    if (completed) {
        commit(panel, panel->chip.wave.total_frames, false);
    } else {
        drive_to_now(panel, panel->glass);
    }
    memset(panel->drive.done, 0, sizeof panel->drive.done);
    panel->drive.running = false;
    panel->drive.resting_since = panel->run.last_refresh_end = panel->chip.now;
    panel->view_valid = panel->totals_valid = false;
    check_refresh_end(panel, completed);
}

const glass *glass_now(epdemu *panel)
{
    const drive_state *drive = &panel->drive;
    /* At rest the ink changes over hours, so a look goes by whole seconds. */
    int64_t key = drive->count > 0 ? (panel->chip.now - drive->resting_since) / EPDEMU_SECOND : 0;
    if (drive->running) {
        int rows;
        key = (int64_t)chip_frame(&panel->chip, &rows) * 1024;
        key += rows;
    }
    if (key != panel->view_key) {
        panel->view_valid = panel->totals_valid = false;
        panel->view_key = key;
    }
    if (key != 0 && !panel->view) {
        panel->view = glass_create(panel->spec->film, panel->pixels + 1);
    }
    if (key == 0 || !panel->view) {
        return panel->glass;
    }
    if (!panel->view_valid) {
        drive_catch_up(panel);
        glass_copy(panel->view, panel->glass);
        if (drive->running) {
            drive_to_now(panel, panel->view);
        } else {
            glass_rest(panel->view, (double)key);
        }
        panel->view_valid = true;
    }
    return panel->view;
}

double track_volts_now(const epdemu *panel, int track)
{
    const waveform *wave = &panel->chip.wave;
    double volts = 0;
    int rows;
    if (panel->drive.running && track != 0 && track < wave->tracks) {
        waveform_stretch(wave, track, chip_frame(&panel->chip, &rows), panel->drive.vcom_error,
                         &volts);
    }
    return volts;
}
