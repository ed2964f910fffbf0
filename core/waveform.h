/* The LUT engine. Every chip's LUTs decode to the same tracks of groups, states and phases, and
 * any frame of a track can be looked up directly, so a waveform has no running state.
 */
#ifndef EPDEMU_WAVEFORM_H
#define EPDEMU_WAVEFORM_H

#include "settings.h"

typedef enum { FROM_REGISTERS, FROM_OTP, FROM_FLASH } lut_source;

#define RAILS_DEAD (UINT64_C(1) << 56)

/* All that the chip takes in when a refresh starts. Any bytes make a valid waveform. */
typedef struct {
    settings set;
    uint8_t lut[LUT_REGISTERS][LUT_BYTES];
    bool partial;
    uint64_t live_frame; /* the first with the rails up, or RAILS_DEAD */
    lut_source source;
    int range, ranges;
    double from_c, to_c;
    double oscillator; /* percent fast */
} recipe;

typedef enum {
    LEVEL_ZERO,
    LEVEL_HIGH,
    LEVEL_LOW,
    LEVEL_COLOUR_HIGH,
    LEVEL_COLOUR_LOW,
    LEVEL_GATE_HIGH,
    LEVEL_GATE_LOW,
    LEVEL_OUTSIDE, /* a rail that no panel wires up */
    LEVEL_FLOATING,
    LEVEL_COUNT
} lut_level;

enum { GROUP_PHASES = 8, TRACK_GROUPS = 20, TRACKS = 9, RATE_SPANS = 8, PIXEL_CODES = 8 };

/* Phases before `split` are state 0, and the rest state 1. */
typedef struct {
    int index; /* among the groups of the LUT's bytes */
    int repeat, phases, split, loops[2];
    uint8_t level[GROUP_PHASES];
    uint32_t frames[GROUP_PHASES];
    uint64_t start;   /* frames before the group */
    uint32_t loop[2]; /* frames in one loop of each state */
    uint32_t pass;    /* frames in one pass of the group, never 0 */
} lut_group;

typedef struct {
    const char *name, *title;
    int groups;
    lut_group group[TRACK_GROUPS];
    uint64_t frames;
    bool at_vcom; /* a border's: LEVEL_ZERO follows VCOM */
} lut_track;

typedef struct {
    uint64_t frame;
    int64_t start_ns, period_ns;
} rate_span;

typedef struct {
    recipe from;
    int tracks; /* track 0 is VCOM, so as a pixel's track, 0 means "not driven" */
    lut_track track[TRACKS];
    lut_track all_gates; /* LEVEL_HIGH while every gate is on */
    uint8_t track_of_code[PIXEL_CODES], border_track;
    bool uses_old; /* tracks 1 to 4 are WW, BW, WB and BB, picked by OLD and NEW */
    double volts[LEVEL_COUNT];
    uint64_t frames, total_frames; /* without and with the closing frames */
    int spans;
    rate_span span[RATE_SPANS];
} waveform;

enum { TRACK_WW = 1, TRACK_BW, TRACK_WB, TRACK_BB };

/* Fills in everything else from `wave->from`. */
void waveform_build(waveform *wave, const chip_model *model);

/* Its steps: lut.c makes the tracks, and pixel_lut.c says which pixel gets which. */
void decode_luts(waveform *wave, const chip_model *model);
void assign_luts(waveform *wave, const chip_model *model);

/* The level of a track in a frame, and in `end` the frame at which its phase ends. */
lut_level track_level(const waveform *wave, const lut_track *track, uint64_t frame, uint64_t *end);

/* The steady voltage across a pixel of `track` from `frame` on; returns the frame where it ends.
 * `vcom_error` is the VCOM that the glass needs less the one that is programmed. */
uint64_t waveform_stretch(const waveform *wave, int track, uint64_t frame, double vcom_error,
                          double *volts);

/* Times count from the start of the waveform. */
int64_t waveform_time(const waveform *wave, uint64_t frame);
uint64_t waveform_frame(const waveform *wave, int64_t ns);
int64_t waveform_period(const waveform *wave, uint64_t frame);

/* Bit n is set if some source track holds lut_level n for a frame. */
unsigned waveform_levels(const waveform *wave);

/* `ns` as an oscillator that runs `percent` fast counts it. */
int64_t oscillator_ns(int64_t ns, double percent);

#endif
