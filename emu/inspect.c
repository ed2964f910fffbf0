/* A look inside the chip: its status, registers and waveform. */
#include "emulator.h"

#include <describe.h>
#include <math.h>
#include <string.h>

const epdemu_status *epdemu_get_status(epdemu *panel)
{
    const chip *ic = &panel->chip;
    epdemu_status status = {
        .power = power_name(ic->power),
        .busy = panel->busy_cause != OP_NONE ? &panel->busy : NULL,
        .is_busy = chip_is_busy(ic),
        .partial = ic->partial,
        .sensed_c = ic->sensors.sensed / 256.0,
        .refreshes = panel->run.refreshes,
    };
    int64_t period =
        oscillator_ns(model_frame_ns(ic->model, chip_field(ic, F_PLL)), ic->board.oscillator);
    if (panel->drive.running) {
        status.frame = chip_frame(ic, &status.line);
        period = waveform_period(&ic->wave, status.frame);
    }
    status.frame_rate_hz = rate_of(period);
    for (size_t state = 0; state < POWER_STATES; state++) {
        status.energy_uj += epdemu_get_energy(panel, state)->energy_uj;
    }
    panel->answers.status = status;
    return &panel->answers.status;
}

const epdemu_register *epdemu_get_register(epdemu *panel, uint8_t code)
{
    static const char *const evidence[] = {"datasheet", "measured", "inferred", "assumed"};
    const chip *ic = &panel->chip;
    const command *row = ic->commands[code];
    if (!row) {
        return NULL;
    }
    answers *out = &panel->answers;
    memcpy(out->register_bytes, ic->registers[code], REGISTER_BYTES);
    mask_parameters(row, out->register_bytes);
    describe_parameters(ic->model, row, out->register_bytes, REGISTER_BYTES, out->register_text,
                        sizeof out->register_text);
    const uint8_t *value = row->action == DO_LUT ? ic->lut[code - FIRST_LUT] : out->register_bytes;
    out->reg = (epdemu_register){
        .name = row->name,
        .title = row->title,
        .parameters = row->parameters,
        .replies = row->replies,
        .value = row->parameters > 0 ? value : NULL,
        .text = out->register_text,
        .evidence = evidence[row->evidence],
        .stored_only = row->flags & STORED_ONLY,
        .heard_in_refresh = row->flags & ANY_TIME,
    };
    return &out->reg;
}

/* To a thousandth, which hides the rounding of a period to whole nanoseconds. */
double rate_of(int64_t period_ns)
{
    return round(1e12 / (double)period_ns) / 1e3;
}

const epdemu_waveform *epdemu_get_waveform(epdemu *panel)
{
    static const char *const sources[] = {"registers", "OTP", "flash"};
    const waveform *wave = &panel->chip.wave;
    if (!panel->chip.has_waveform) {
        return NULL;
    }
    bool stored = wave->from.source != FROM_REGISTERS;
    panel->answers.waveform = (epdemu_waveform){
        .source = sources[wave->from.source],
        .stand_in = panel->drive.stand_in,
        .range = wave->from.range,
        .ranges = wave->from.ranges,
        .from_c = stored ? wave->from.from_c : -INFINITY,
        .to_c = stored ? wave->from.to_c : INFINITY,
        .frames = wave->frames,
        .frame_rate_hz = rate_of(waveform_period(wave, 0)),
        .start_ns = panel->chip.wave_start,
        .length_ns = waveform_time(wave, wave->total_frames),
        .luts = wave->tracks,
    };
    return &panel->answers.waveform;
}

static bool has_lut(const epdemu *panel, int lut)
{
    return panel->chip.has_waveform && lut >= 0 && lut < panel->chip.wave.tracks;
}

static bool plays(const lut_group *group, int phase)
{
    return group->frames[phase] > 0 && group->loops[phase >= group->split] > 0;
}

static epdemu_lut sum_up(const waveform *wave, int lut)
{
    const lut_track *track = &wave->track[lut];
    epdemu_lut sum = {.name = track->name, .title = track->title, .frames = track->frames};
    for (int g = 0; g < track->groups; g++) {
        for (int phase = 0; phase < track->group[g].phases; phase++) {
            sum.phases += plays(&track->group[g], phase);
        }
    }
    for (uint64_t frame = 0, end; frame < wave->total_frames; frame = end) {
        double volts;
        if (lut == 0) {
            volts = wave->volts[track_level(wave, track, frame, &end)];
        } else {
            end = waveform_stretch(wave, lut, frame, 0, &volts);
        }
        double drive =
            volts * (double)(waveform_time(wave, end) - waveform_time(wave, frame)) / 1e9;
        sum.net_vs += drive;
        sum.total_vs += fabs(drive);
    }
    return sum;
}

const epdemu_lut *epdemu_get_lut(epdemu *panel, int lut)
{
    answers *out = &panel->answers;
    if (!has_lut(panel, lut)) {
        return NULL;
    }
    if (!out->luts_known) {
        for (int track = 0; track < panel->chip.wave.tracks; track++) {
            out->luts[track] = sum_up(&panel->chip.wave, track);
        }
        for (size_t i = 0; i < panel->pixels; i++) {
            out->luts[panel->tracks[i]].pixels++;
        }
        out->luts[0].pixels = panel->pixels - out->luts[0].pixels;
        out->luts_known = true;
    }
    return &out->luts[lut];
}

const epdemu_phase *epdemu_get_phase(epdemu *panel, int lut, int phase)
{
    const waveform *wave = &panel->chip.wave;
    for (int g = 0; has_lut(panel, lut) && g < wave->track[lut].groups; g++) {
        const lut_group *group = &wave->track[lut].group[g];
        for (int i = 0; phase >= 0 && i < group->phases; i++) {
            if (plays(group, i) && phase-- == 0) {
                int state = i >= group->split;
                panel->answers.phase = (epdemu_phase){
                    .group = group->index,
                    .group_repeats = group->repeat,
                    .state = state,
                    .state_repeats = group->loops[state],
                    .frames = group->frames[i],
                    .volts = wave->volts[group->level[i]],
                    .floating = group->level[i] >= LEVEL_OUTSIDE,
                };
                return &panel->answers.phase;
            }
        }
    }
    return NULL;
}

bool epdemu_trace_lut(epdemu *panel, int lut, epdemu_ink from, size_t count, float *volts,
                      float *lightness)
{
    const waveform *wave = &panel->chip.wave;
    glass *trial = has_lut(panel, lut) ? glass_create(panel->spec->film, 1) : NULL;
    if (!trial) {
        return false;
    }
    bool held = (unsigned)from < INK_COUNT && panel->info.inks >> from & 1;
    glass_preset(trial, held ? (ink_id)from : INK_WHITE);
    double step_ns = (double)waveform_time(wave, wave->total_frames) / (double)count;
    uint64_t done = 0, end;
    for (size_t i = 0; i < count; i++) {
        if (volts) {
            uint64_t middle = waveform_frame(wave, (int64_t)(step_ns * ((double)i + 0.5)));
            volts[i] = (float)wave->volts[track_level(wave, &wave->track[lut], middle, &end)];
        }
        if (lightness) {
            uint64_t frame = waveform_frame(wave, (int64_t)(step_ns * (double)(i + 1) + 0.5));
            drive_trial(panel, trial, lut, done, frame);
            done = frame;
            lightness[i] = (float)glass_cell(trial, 0).lab[0];
        }
    }
    glass_destroy(trial);
    return true;
}
