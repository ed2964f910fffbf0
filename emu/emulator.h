/* Inside libepdemu: one chip bonded to one glass, and what the library's files share. */
#ifndef EPDEMU_EMULATOR_H
#define EPDEMU_EMULATOR_H

#include "findings.h"

#include <chip.h>
#include <epdemu.h>
#include <panel.h>

#define BOOSTER_PATIENCE_NS (60 * EPDEMU_SECOND)

enum { SETTING_COUNT = EPDEMU_JOINED_LATE + 1, MOST_LISTENERS = 8, MOST_ALARMS = 8 };
enum { SCRATCH_SLACK = 8 };

/* The glass lags behind the chip during a refresh, and catches up when it is looked at. */
typedef struct {
    bool running;
    int count;             /* of refreshes in the life of the glass, as far as a few */
    uint64_t done[TRACKS]; /* frames that each track's cells have had */
    double celsius, vcom_error;
    int64_t resting_since;
    bool stand_in;
} drive_state;

/* An unbroken series of polls that found BUSY at one level. */
typedef struct {
    int64_t count, first_ns, last_ns;
    bool level, stalled;
    bool glanced_low; /* the series before the command in hand was a short one at low */
} poll_series;

/* Enough of the traffic to tell whose driver sent it. */
typedef struct {
    int64_t sizes[256]; /* of each command's latest parameters, plus 1; 0 if it never came */
    uint8_t resolution[REGISTER_BYTES], window[REGISTER_BYTES];
    bool partial, windowed;
    int64_t wanted[2]; /* bytes that the latest write to each plane should have had */
} traffic_print;

typedef struct {
    uint64_t commands, refreshes;
    unsigned pins_used;
    int64_t last_refresh_end;                       /* or LONG_AGO */
    int64_t booster_idle_since, booster_counted_to; /* or NEVER */
    int64_t reset_fell;
    bool drained;      /* by a long reset, on a board that does that */
    bool drew;         /* some refresh left a picture other than the one at the start */
    bool colour_waits; /* the second plane was written after the last three-colour refresh */
    uint64_t start_hash;
    double start_lightness;
    int64_t state_since, state_ns[POWER_STATES];
    double state_uj[POWER_STATES];
} run_state;

typedef struct {
    int code, count;
    unsigned total; /* of all reads, to tell whether a word added one */
    int64_t start_ns;
    bool continued; /* an earlier piece has gone out */
    uint8_t bytes[65536];
} pending_read;

/* What getters hand out pointers to. */
typedef struct {
    epdemu_pixel pixel;
    epdemu_ink_total inks[INK_COUNT];
    epdemu_status status;
    epdemu_energy energy[POWER_STATES];
    epdemu_register reg;
    uint8_t register_bytes[REGISTER_BYTES];
    char register_text[320];
    epdemu_waveform waveform;
    epdemu_phase phase;
    bool luts_known;
    epdemu_lut luts[TRACKS];
    char why[400];
} answers;

struct epdemu {
    panel_spec *spec;
    epdemu_info info;
    size_t pixels; /* the border is one more cell, after them */

    double settings[SETTING_COUNT];
    int64_t timer; /* the earliest of the library's own deadlines */
    int64_t next_alarm;
    bool stand_in;       /* the OTP or flash is ours */
    uint8_t *mono_image; /* for chip.mono_memory, or NULL */

    glass *glass;
    uint8_t *tracks;  /* each cell's, in the latest waveform */
    uint8_t *shown;   /* the NEW bit that each pixel was last given; see old_plane.c */
    uint8_t *scratch; /* a byte a pixel, and the slack */
    drive_state drive;
    glass *view; /* the glass at this instant, where that is not `glass` */
    bool view_valid, totals_valid;
    int64_t view_key;
    ink_total totals[INK_COUNT];

    run_state run;
    operation busy_cause; /* OP_NONE before the first */
    epdemu_busy busy;
    bool busy_closed; /* epdemu_finish has already sent the end of this endless period */
    poll_series polls;
    traffic_print traffic;
    finding_list findings;
    pending_read read;
    const char *place_file;
    long place_line;
    bool place_moved; /* since the command in hand began, at `command_place` */
    char command_place[PLACE_SIZE];

    unsigned listening, last_edge;
    struct {
        unsigned kinds;
        epdemu_listener *call;
        void *user;
    } listeners[MOST_LISTENERS];
    struct {
        int64_t time_ns;
        epdemu_alarm *call;
        void *user;
    } alarms[MOST_ALARMS];

    answers answers;
    char error[256];
    chip chip;
};

/* open.c: a new panel like `panel`, as opened. */
epdemu *open_twin(const epdemu *panel);
__attribute__((format(printf, 2, 3))) bool fail(epdemu *panel, const char *format, ...);

/* surroundings.c */
void default_settings(epdemu *panel);
bool setting_in_range(epdemu_setting setting, double value);
void wire_board(epdemu *panel);
void apply_supply(epdemu *panel);
void cut_power(epdemu *panel);

/* clock.c. run_panel leaves alarms for later. */
void retime(epdemu *panel);
void run_events(epdemu *panel, int64_t time);
void run_alarms(epdemu *panel, int64_t time);

static inline void run_panel(epdemu *panel, int64_t time)
{
    if (time < panel->chip.operation_end && time < panel->timer) {
        panel->chip.now = time;
    } else {
        run_events(panel, time);
    }
}

static inline void advance_to(epdemu *panel, int64_t time)
{
    if (panel->next_alarm <= time) {
        run_alarms(panel, time);
    }
    run_panel(panel, time);
}

/* bus.c */
bool busy_level(const epdemu *panel);
unsigned line_levels(const epdemu *panel);

/* events.c */
void on_notice(void *owner, const notice *news);
void emit(epdemu *panel, epdemu_event event);
void emit_edge(epdemu *panel);
void add_read_byte(epdemu *panel, int code, uint8_t byte);
void flush_read(epdemu *panel);
void end_busy(epdemu *panel);
const char *operation_name(operation cause);

/* drive.c */
void drive_start(epdemu *panel);
void drive_end(epdemu *panel, bool completed);
void drive_catch_up(epdemu *panel);
void drive_conditions_changed(epdemu *panel);
const glass *glass_now(epdemu *panel);
double track_volts_now(const epdemu *panel, int track);
double refresh_vcom(const epdemu *panel);
/* Gives frames `from` to `to` of a track to the one cell of `trial`. */
void drive_trial(const epdemu *panel, glass *trial, int track, uint64_t from, uint64_t to);

/* diagnose.c words the chip's notices; the others look for what the chip cannot know. */
void diagnose(epdemu *panel, const notice *news);
void diagnose_command(epdemu *panel);
void check_refresh_start(epdemu *panel);
void check_refresh_end(epdemu *panel, bool completed);
void check_booster(epdemu *panel);
void check_skipped_colour(epdemu *panel);
void check_old_plane(epdemu *panel, bool completed);
void forget_shown(epdemu *panel);
void judge_polls(epdemu *panel);
bool took_low_for_ready(const epdemu *panel);
void report_timeout(epdemu *panel, int64_t waited_ns);
void record_traffic(epdemu *panel);
void identify_driver(epdemu *panel);
void note_starting_glass(epdemu *panel);
void note_passing_picture(epdemu *panel);

/* inspect.c */
double rate_of(int64_t period_ns);

/* energy.c */
void settle_energy(epdemu *panel);
const char *power_name(power_state state);

#endif
