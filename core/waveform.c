#include "waveform.h"

int64_t oscillator_ns(int64_t ns, double percent)
{
    return (int64_t)((double)ns / (1 + percent / 100) + 0.5);
}

static void set_rails(waveform *wave, const chip_model *model)
{
    const settings *set = &wave->from.set;
    double *volts = wave->volts;
    bool low_rails = set->of[F_VLV_EN];
    volts[LEVEL_ZERO] = volts[LEVEL_OUTSIDE] = volts[LEVEL_FLOATING] = 0;
    volts[LEVEL_HIGH] = scale_volts(&model->vdh, set->of[F_VDH]);
    volts[LEVEL_LOW] = -scale_volts(&model->vdl, set->of[F_VDL]);
    volts[LEVEL_COLOUR_HIGH] = low_rails ? colour_volts(model, set) : 0;
    volts[LEVEL_COLOUR_LOW] = low_rails ? -scale_volts(&model->vdhr, set->of[F_VDLR]) : 0;
    volts[LEVEL_GATE_HIGH] = model->gate_volts[set->of[F_VGHL] & 15];
    volts[LEVEL_GATE_LOW] = -volts[LEVEL_GATE_HIGH];
}

static void add_span(waveform *wave, const chip_model *model, uint64_t frame, unsigned pll)
{
    int64_t start_ns = wave->spans > 0 ? waveform_time(wave, frame) : 0;
    wave->span[wave->spans++] = (rate_span){
        frame, start_ns, oscillator_ns(model_frame_ns(model, pll), wave->from.oscillator)};
}

/* Where LUTs split their groups differently, VCOM's decide when the rate changes (assumed). */
static void set_rates(waveform *wave, const chip_model *model)
{
    const uint16_t *set = wave->from.set.of;
    const lut_track *leader = wave->track;
    while (leader->groups == 0 && leader < &wave->track[wave->tracks - 1]) {
        leader++;
    }
    wave->spans = 0;
    for (int g = 0; !set[F_PLL_SINGLE] && g < leader->groups && g < RATE_SPANS; g++) {
        const lut_group *group = &leader->group[g];
        add_span(wave, model, group->start, set[F_RATE_1 + group->index % RATE_SPANS]);
    }
    if (wave->spans == 0) {
        add_span(wave, model, 0, set[set[F_PLL_SINGLE] ? F_PLL : F_RATE_1]);
    }
}

void waveform_build(waveform *wave, const chip_model *model)
{
    decode_luts(wave, model);
    assign_luts(wave, model);
    set_rails(wave, model);
    set_rates(wave, model);
    wave->total_frames = wave->frames + model->tail_frames;
}

static const rate_span *span_of(const waveform *wave, uint64_t frame)
{
    const rate_span *span = &wave->span[wave->spans - 1];
    while (span->frame > frame) {
        span--;
    }
    return span;
}

int64_t waveform_time(const waveform *wave, uint64_t frame)
{
    const rate_span *span = span_of(wave, frame);
    return span->start_ns + (int64_t)(frame - span->frame) * span->period_ns;
}

int64_t waveform_period(const waveform *wave, uint64_t frame)
{
    return span_of(wave, frame)->period_ns;
}

uint64_t waveform_frame(const waveform *wave, int64_t ns)
{
    const rate_span *span = &wave->span[wave->spans - 1];
    while (span > wave->span && span->start_ns > ns) {
        span--;
    }
    uint64_t frame = ns <= 0 ? 0 : span->frame + (ns - span->start_ns) / span->period_ns;
    return frame < wave->total_frames ? frame : wave->total_frames;
}

static lut_level level_within(const lut_track *track, uint64_t frame, uint64_t *end)
{
    const lut_group *group = &track->group[track->groups - 1];
    while (group->start > frame) {
        group--;
    }
    /* A group is at most 255 passes of 2 * 255 * 126 frames, so 32 bits hold it. */
    uint32_t at = (uint32_t)(frame - group->start) % group->pass;
    uint32_t first_state = group->loop[0] * group->loops[0];
    int phase = at < first_state ? 0 : group->split;
    at = at < first_state ? at % group->loop[0] : (at - first_state) % group->loop[1];
    while (at >= group->frames[phase]) {
        at -= group->frames[phase++];
    }
    *end = frame + (group->frames[phase] - at);
    return group->level[phase];
}

lut_level track_level(const waveform *wave, const lut_track *track, uint64_t frame, uint64_t *end)
{
    uint64_t frames = track->frames < wave->frames ? track->frames : wave->frames;
    if (frame < frames) {
        lut_level level = level_within(track, frame, end);
        *end = *end < frames ? *end : frames;
        return level;
    }
    /* A finished LUT rests at 0 V; with EOPT, a source that ran to the end holds its level. */
    bool holds = wave->from.set.of[F_EOPT] && frames == wave->frames && frames > 0 &&
                 track != wave->track && track != &wave->all_gates;
    lut_level level = holds ? level_within(track, frames - 1, end) : LEVEL_ZERO;
    *end = wave->total_frames;
    return level;
}

/* With either electrode floating no charge flows, so the ink sees nothing (assumed). */
static uint64_t step(const waveform *wave, int track, uint64_t frame, double vcom_error,
                     double *volts)
{
    uint64_t end, vcom_end;
    lut_level source = track_level(wave, &wave->track[track], frame, &end);
    lut_level vcom = track_level(wave, &wave->track[0], frame, &vcom_end);
    bool open =
        source >= LEVEL_OUTSIDE || vcom == LEVEL_FLOATING || wave->from.set.of[F_VCOM_FLOAT];
    bool border = wave->track[track].at_vcom;
    if (open || (border && source == LEVEL_ZERO)) {
        *volts = 0;
    } else if (border && wave->from.set.of[F_BD_EN] && source <= LEVEL_LOW) {
        /* The border's regulator gives VCOM - VDL for high, and VCOM - VDH for low. */
        *volts = -wave->volts[source == LEVEL_HIGH ? LEVEL_LOW : LEVEL_HIGH];
    } else {
        *volts = wave->volts[source] - wave->volts[vcom] + vcom_error;
    }
    return end < vcom_end ? end : vcom_end;
}

uint64_t waveform_stretch(const waveform *wave, int track, uint64_t frame, double vcom_error,
                          double *volts)
{
    /* Bounded, so that a look into millions of equal phases stays cheap. */
    enum { MOST_MERGED = 16 };
    if (frame < wave->from.live_frame) {
        *volts = 0;
        return wave->from.live_frame < wave->total_frames ? wave->from.live_frame
                                                          : wave->total_frames;
    }
    uint64_t end = step(wave, track, frame, vcom_error, volts);
    for (int merged = 1; merged < MOST_MERGED && end < wave->total_frames; merged++) {
        double next_volts;
        uint64_t next_end = step(wave, track, end, vcom_error, &next_volts);
        if (next_volts != *volts) {
            break;
        }
        end = next_end;
    }
    return end;
}

unsigned waveform_levels(const waveform *wave)
{
    unsigned levels = 0;
    for (int t = 1; t < wave->tracks; t++) {
        for (int g = 0; g < wave->track[t].groups; g++) {
            const lut_group *group = &wave->track[t].group[g];
            for (int i = 0; i < group->phases; i++) {
                levels |= (unsigned)(group->frames[i] > 0) << group->level[i];
            }
        }
    }
    return levels;
}
