/* epdemu: a virtual e-paper panel. Pins go in; BUSY, read-back and the ink come out.
 *
 *     epdemu *panel = epdemu_open("ed029tc1", NULL, 0);
 *     epdemu_command(panel, 0x04, NULL, 0);
 *     epdemu_wait(panel, EPDEMU_SECOND);
 *     ...
 *     epdemu_close(panel);
 *
 * Time    is nanoseconds since the panel was opened. Only the caller advances it, and the same
 *         calls give the same results on every run. The library does no I/O.
 * Threads may each use their own panels. One panel is for one thread at a time.
 * Structs belong to the library, and later releases add fields at their ends: read them through
 *         the pointer given and never allocate one. Unless its function says otherwise, a pointer
 *         holds until the next call on that panel. Enums gain values too.
 * Pixels  run row by row from the top left, where source S0 crosses gate G0.
 */
#ifndef EPDEMU_H
#define EPDEMU_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define EPDEMU_API __attribute__((visibility("default")))
#else
#define EPDEMU_API
#endif

#define EPDEMU_MICROSECOND INT64_C(1000)
#define EPDEMU_MILLISECOND INT64_C(1000000)
#define EPDEMU_SECOND INT64_C(1000000000)
#define EPDEMU_TIME_LIMIT (INT64_C(1) << 62) /* 146 years: the clock stops here */
#define EPDEMU_NEVER INT64_MAX

typedef struct epdemu epdemu;

/* ---- Panels ---------------------------------------------------------------------------------- */

typedef enum {
    EPDEMU_INK_WHITE,
    EPDEMU_INK_BLACK,
    EPDEMU_INK_RED,
    EPDEMU_INK_YELLOW,
} epdemu_ink;

typedef struct {
    const char *name;
    const char *description;
    const char *chip;           /* "UC8151" */
    const char *chip_alias;     /* the name it is also sold under ("IL0373"), or "" */
    const char *const *aliases; /* products and driver classes; ends with NULL */
    int width, height;          /* sources, gates */
    double inches;
    unsigned inks;       /* bit n is set if the film holds epdemu_ink n */
    int bits_per_pixel;  /* of the first SRAM plane, on the wire */
    int planes;          /* SRAM planes */
    size_t otp_size;     /* bytes; 0 if the chip has none */
    size_t flash_size;   /* bytes; 0 if the panel has none */
    double min_c, max_c; /* operating range */
} epdemu_info;

/* "MAJOR.MINOR.PATCH". */
EPDEMU_API const char *epdemu_version(void);

/* The name of each built-in panel in turn, then NULL. */
EPDEMU_API const char *epdemu_builtin(size_t index);

/* Opens a built-in panel by name or alias, in any letter case. It starts powered and idle at 25 C
 * with white glass. On failure returns NULL and writes why to `error`, which may be NULL. */
EPDEMU_API epdemu *epdemu_open(const char *name, char *error, size_t error_size);

/* The same for the UTF-8 text of a panel file. Errors read "`file_name`:line: cause". */
EPDEMU_API epdemu *epdemu_open_json(const char *text, size_t size, const char *file_name,
                                    char *error, size_t error_size);

/* A second panel in the same state, without the listeners and alarms. NULL if out of memory. */
EPDEMU_API epdemu *epdemu_clone(epdemu *panel);

/* Accepts NULL. */
EPDEMU_API void epdemu_close(epdemu *panel);

/* Holds until the panel is closed. */
EPDEMU_API const epdemu_info *epdemu_get_info(const epdemu *panel);

/* Why the latest epdemu_set, epdemu_load or epdemu_restore returned false. */
EPDEMU_API const char *epdemu_error(const epdemu *panel);

/* ---- Surroundings and faults ----------------------------------------------------------------- */

typedef enum {
    EPDEMU_TEMPERATURE,       /* ambient, C: -60 to 125; 25 */
    EPDEMU_SUPPLY,            /* V: 0 to 6; 3.3. Under 2 V the chip is off */
    EPDEMU_GLASS_VCOM,        /* V that this unit needs: -5 to 0; 0, content with any */
    EPDEMU_CLOCK,             /* Hz of the host's whole-word transfers: 1 to 5e8; 4e6 */
    EPDEMU_HOST_WIRES,        /* framing of epdemu_command, _data and _read: 3 or 4; 4 */
    EPDEMU_SAMPLE_PERIOD,     /* how far off, in ns, the time between two edges set by the host
                                 may be. Serial timing is faulted only beyond this doubt. -1
                                 (the default) means that edges have no real times, as in a
                                 script's pin statements: those at one instant are not faulted */
    EPDEMU_BUSY_STUCK,        /* 0 or 1: the BUSY pin is stuck there; -1, it works */
    EPDEMU_POWER_CUT_AT,      /* the supply falls to 0 V at this time in ns; -1, never */
    EPDEMU_OSCILLATOR_ERROR,  /* percent fast: -5 to 5; 0 */
    EPDEMU_SENSOR_FITTED,     /* the LM75 on the I2C pins: 0 or 1; 1 */
    EPDEMU_FLASH_FITTED,      /* the waveform flash, on panels that have one: 0 or 1; 1 */
    EPDEMU_RESET_CUTS_SUPPLY, /* RST low for this many ns drains the supply; -1, never */
    EPDEMU_JOINED_LATE,       /* 1: the host's earlier traffic is unknown, as in a capture that
                                 starts in mid-run. Until a reset the booster counts as on; 0 */
} epdemu_setting;

/* Each comment above ends with the range and the default. False if `value` is out of range. */
EPDEMU_API bool epdemu_set(epdemu *panel, epdemu_setting setting, double value);
EPDEMU_API double epdemu_get(const epdemu *panel, epdemu_setting setting);

typedef enum {
    EPDEMU_MEMORY_OTP,
    EPDEMU_MEMORY_FLASH,
} epdemu_memory;

/* Replaces the stand-in factory waveforms with a binary dump. False if its size is wrong. */
EPDEMU_API bool epdemu_load(epdemu *panel, epdemu_memory memory, const uint8_t *bytes, size_t size);

/* Saves the whole panel as it is at this instant, and returns the size of that state. Nothing is
 * usable in `buffer` if that is more than `capacity`: call with NULL and 0 to ask. */
EPDEMU_API size_t epdemu_save(epdemu *panel, uint8_t *buffer, size_t capacity);

/* Returns to a saved instant, with its time, settings and findings. False, with the panel
 * untouched, for a state that is damaged, from a newer release or of another panel. */
EPDEMU_API bool epdemu_restore(epdemu *panel, const uint8_t *state, size_t size);

/* Starts a new run on a used panel: findings, counts and energy are cleared, the clock restarts
 * at 0, and settings and pins take their defaults. The glass, the chip and its memories stay. */
EPDEMU_API void epdemu_new_run(epdemu *panel);

/* ---- Time ------------------------------------------------------------------------------------ */

EPDEMU_API int64_t epdemu_now(const epdemu *panel);

/* Lets `ns` pass. Idle time costs nothing. */
EPDEMU_API void epdemu_advance(epdemu *panel, int64_t ns);

/* When the panel next changes BUSY or its power by itself, or EPDEMU_NEVER. */
EPDEMU_API int64_t epdemu_next_event(const epdemu *panel);

/* Lets time pass until BUSY is high. After `timeout_ns` it raises wait-timeout and returns false.
 */
EPDEMU_API bool epdemu_wait(epdemu *panel, int64_t timeout_ns);

/* Ends the operation under way now, as a quicker unit would have. The ink still gets the whole of
 * a waveform. For captures, where the real panel's factory waveform is not our stand-in. */
EPDEMU_API void epdemu_hurry(epdemu *panel);

/* The host has no more to send: lets the panel finish, and raises the findings that only the end
 * of a run shows. The panel can be used again afterwards. */
EPDEMU_API void epdemu_finish(epdemu *panel);

/* An alarm may look at the panel and call epdemu_set. It returns when it wants its next call,
 * later than now, or EPDEMU_NEVER. In a transfer it waits for the end of a word. */
typedef int64_t epdemu_alarm(epdemu *panel, void *user);

/* Sets, moves or (with EPDEMU_NEVER) removes the alarm known by `alarm` and `user`. A listener may
 * call this. False if 8 are already set. */
EPDEMU_API bool epdemu_set_alarm(epdemu *panel, int64_t time_ns, epdemu_alarm *alarm, void *user);

/* ---- Pins ------------------------------------------------------------------------------------ */

/* RST, CS and FCS start high, and the other inputs low. */
typedef enum {
    EPDEMU_PIN_RST = 1 << 0,
    EPDEMU_PIN_CS = 1 << 1,
    EPDEMU_PIN_DC = 1 << 2,
    EPDEMU_PIN_SCK = 1 << 3,
    EPDEMU_PIN_SDA = 1 << 4,
    EPDEMU_PIN_BS = 1 << 5,   /* the bus strap: low for 4-wire, high for 3-wire */
    EPDEMU_PIN_FCS = 1 << 6,  /* select of the waveform flash */
    EPDEMU_PIN_BUSY = 1 << 7, /* an output: low while the chip is busy */
} epdemu_pin;

EPDEMU_API void epdemu_set_pin(epdemu *panel, epdemu_pin pin, bool level);

/* Advances to `time_ns` unless that is past, then sets every input at once from a mask of
 * epdemu_pin. A level that changes together with the clock counts as changed before it. */
EPDEMU_API void epdemu_set_pins(epdemu *panel, int64_t time_ns, unsigned levels);

/* The inputs as last set, with BUSY. For onlookers: the panel does not take it as a poll. */
EPDEMU_API unsigned epdemu_get_pins(const epdemu *panel);

/* The firmware samples BUSY: true is high, ready. The pattern of these polls is how the panel
 * tells a host that gave up, or that reads BUSY with the wrong sense. */
EPDEMU_API bool epdemu_read_busy(epdemu *panel);

/* The data line: what the chip or the flash drives, else the level that the host set. */
EPDEMU_API bool epdemu_read_sda(const epdemu *panel);

/* ---- Whole words ----------------------------------------------------------------------------- */

/* Clocks bytes as an SPI unit does, in mode 0, top bit first, at EPDEMU_CLOCK, and leaves CS and
 * D/C alone. Each bit sets SDA, raises SCK after half a period and lowers it at the period's end;
 * the result is that of those edges. With `tx` NULL the host lets go of SDA, and a pull-up holds
 * it high unless the chip drives it. `rx`, if not NULL, gets SDA at each rising edge. */
EPDEMU_API void epdemu_transfer(epdemu *panel, const uint8_t *tx, uint8_t *rx, size_t count);

/* The same in 9-bit words: `dc` goes before each byte. */
EPDEMU_API void epdemu_transfer9(epdemu *panel, bool dc, const uint8_t *tx, uint8_t *rx,
                                 size_t count);

/* Each of these is one pulse of CS, framed for EPDEMU_HOST_WIRES. It takes its words' time on the
 * bus and EPDEMU_SELECT_NS three times: after CS falls, before it rises, and after it rises. */
#define EPDEMU_SELECT_NS 100
EPDEMU_API void epdemu_command(epdemu *panel, uint8_t code, const uint8_t *data, size_t count);
EPDEMU_API void epdemu_data(epdemu *panel, const uint8_t *data, size_t count);
EPDEMU_API void epdemu_read(epdemu *panel, uint8_t *data, size_t count);

/* One pulse of FCS, timed alike: sends `tx`, then reads `rx`. Always 8-bit words. */
EPDEMU_API void epdemu_flash(epdemu *panel, const uint8_t *tx, size_t tx_count, uint8_t *rx,
                             size_t rx_count);

/* ---- The glass ------------------------------------------------------------------------------- */

/* Fills width * height values 0xRRGGBB: the glass as it looks, with good white as paper. */
EPDEMU_API void epdemu_get_picture(epdemu *panel, uint32_t *rgb);

/* Fills width * height values with the epdemu_ink nearest to each pixel. */
EPDEMU_API void epdemu_get_ideal(epdemu *panel, uint8_t *inks);

typedef enum {
    EPDEMU_MAP_LIGHTNESS, /* L* */
    EPDEMU_MAP_GHOST,     /* L* less that of the nearest ink */
    EPDEMU_MAP_CHARGE,    /* net drive, V s; positive is towards black */
    EPDEMU_MAP_VOLTS,     /* across the ink now */
    EPDEMU_MAP_PLANE_1,   /* the pixel's code in the SRAM plane that command 10 writes */
    EPDEMU_MAP_PLANE_2,   /* the same for command 13; 0 on a chip with one plane */
} epdemu_map;

/* Fills width * height values. */
EPDEMU_API void epdemu_get_map(epdemu *panel, epdemu_map map, float *values);

typedef struct {
    uint32_t rgb;   /* as in epdemu_get_picture */
    epdemu_ink ink; /* the nearest */
    double lab[3];
    double black, colour; /* pigment positions, 0 at the back to 1 at the front */
    double remnant;       /* V */
    double charge;        /* net drive, V s */
    double volts;         /* across the ink now */
    int sram[2];          /* the pixel's code in each plane; -1 where it has none */
    int lut;              /* index of its LUT in the latest waveform; -1 if not driven */
} epdemu_pixel;

/* A place outside the glass, such as (-1, -1), gives the border. */
EPDEMU_API const epdemu_pixel *epdemu_get_pixel(epdemu *panel, int x, int y);

typedef struct {
    const char *name; /* "white" */
    size_t pixels;    /* how many are nearest to this ink */
    double lab[3];    /* their mean; with no pixels, the ink's own colour */
} epdemu_ink_total;

/* NULL for an ink that the film does not hold. */
EPDEMU_API const epdemu_ink_total *epdemu_get_ink(epdemu *panel, epdemu_ink ink);

/* ---- Findings -------------------------------------------------------------------------------- */

typedef enum {
    EPDEMU_NOTE,    /* worth knowing */
    EPDEMU_WARNING, /* the panel did it, but out of specification or at a cost */
    EPDEMU_ERROR,   /* the panel did not do what the firmware asked */
} epdemu_severity;

typedef struct {
    const char *name; /* "short-frame" */
    epdemu_severity severity;
    const char *summary;     /* when it is raised, in a line */
    const char *explanation; /* a paragraph: why it happens and how it looks on glass */
    const char *cure;        /* what usually mends it */
} epdemu_rule;

/* Each rule in turn, then NULL; or one by name, in any letter case. These hold for ever. */
EPDEMU_API const epdemu_rule *epdemu_get_rule(size_t index);
EPDEMU_API const epdemu_rule *epdemu_find_rule(const char *name);

typedef struct {
    const epdemu_rule *rule;
    int64_t time_ns;          /* of the first time */
    uint64_t count;           /* repeats are counted, not listed */
    const char *message;      /* what happened, what the glass shows, and what to change */
    const char *place;        /* "init.epd:12" from epdemu_set_place, or "" */
    const epdemu_rule *cause; /* the earlier finding of which this is a consequence, or NULL */
    int x, y, width, height;  /* the pixels concerned; width is 0 if there are none */
} epdemu_finding;

/* Each finding in the order first raised, a cause before its consequences, then NULL. */
EPDEMU_API const epdemu_finding *epdemu_get_finding(epdemu *panel, size_t index);

/* Names the source of the traffic that follows. `file` must stay valid until the next call here,
 * and may be NULL. `line` counts from 1; 0 leaves it out. */
EPDEMU_API void epdemu_set_place(epdemu *panel, const char *file, long line);

/* Raises a finding that only the host can see. Later ones of the rule add to its count. */
EPDEMU_API void epdemu_raise(epdemu *panel, const epdemu_rule *rule, const char *message);

/* Why the glass is as it was when the run began, in a sentence or two; NULL if it has changed. */
EPDEMU_API const char *epdemu_why_unchanged(epdemu *panel);

/* ---- Events ---------------------------------------------------------------------------------- */

typedef struct {
    const char *cause; /* "reset", "power-on", "power-off", "refresh", "sleep", "temperature"... */
    int64_t start_ns;
    int64_t end_ns;     /* while it lasts, the end foreseen, or EPDEMU_NEVER */
    int64_t planned_ns; /* the end foreseen at the start: later than end_ns if it was cut short */
    uint64_t frames;    /* of a refresh, without the closing frames */
    double frame_rate_hz;
    bool computed; /* the length follows from registers or a real dump, so a real panel's should
                      match. False for a stand-in waveform and for times that vary by board */
} epdemu_busy;

typedef enum {
    /* What the host did. Made again on a clone, at the same times, these give the same run. */
    EPDEMU_EVENT_PINS = 1 << 0,     /* `levels`: inputs changed, other than inside a transfer */
    EPDEMU_EVENT_TRANSFER = 1 << 1, /* `bytes` (NULL if reading), `count`, `code` (the D/C bit of
                                       9-bit words, else -1); a long one comes in pieces */
    EPDEMU_EVENT_SETTING = 1 << 2,  /* `code` is the epdemu_setting, set to `value` */
    EPDEMU_EVENT_HURRY = 1 << 3,
    /* What a logic analyzer would see. Listening makes transfers go edge by edge. */
    EPDEMU_EVENT_EDGE = 1 << 4, /* `levels`, with BUSY, and SDA as in epdemu_read_sda */
    /* What the chip made of it. */
    EPDEMU_EVENT_COMMAND = 1 << 5,    /* `code`, `name`, `text`, `count` parameters with at most the
                                         first 260 in `bytes`, `dropped`. Comes with its last
                                         parameter; a short one, or pixel data, when the next begins */
    EPDEMU_EVENT_READ = 1 << 6,       /* the host clocked in `count` `bytes`: `code` (-1 from the
                                         flash), `name`, `text`. A long one comes in pieces */
    EPDEMU_EVENT_BUSY_START = 1 << 7, /* `busy` */
    EPDEMU_EVENT_BUSY_END = 1 << 8,   /* `busy`. epdemu_finish also sends it for a period that has
                                         no end of its own, such as sleep */
    EPDEMU_EVENT_FINDING = 1 << 9,    /* `finding`, when first raised */
    EPDEMU_EVENT_STALL = 1 << 10, /* the host has done nothing for 120 s but poll a BUSY line that
                                     will never change: stop it */
} epdemu_event_kind;

typedef struct {
    epdemu_event_kind kind;
    int64_t time_ns; /* for a transfer, a command or a read, of its start */
    unsigned levels;
    int code;
    double value;
    const uint8_t *bytes;
    size_t count;
    const char *name; /* "PLL" */
    const char *text; /* the fields in words and units: "100 Hz" */
    bool dropped;     /* the chip was busy or asleep */
    const epdemu_busy *busy;
    const epdemu_finding *finding;
} epdemu_event;

/* A listener may look at the panel and set alarms, but must not drive it. */
typedef void epdemu_listener(epdemu *panel, const epdemu_event *event, void *user);

/* Sets the mask of epdemu_event_kind for the listener known by `listener` and `user`; 0 removes
 * it. False if 8 are already listening. */
EPDEMU_API bool epdemu_listen(epdemu *panel, unsigned kinds, epdemu_listener *listener, void *user);

/* ---- Inside the chip ------------------------------------------------------------------------- */

typedef struct {
    const char *power;       /* "off" (no supply), "reset", "standby", "powering-on", "on",
                                "refreshing", "powering-off" or "asleep" */
    const epdemu_busy *busy; /* the period under way, else the last one, else NULL */
    bool is_busy;
    bool partial;    /* partial mode */
    double sensed_c; /* the temperature that the chip last took */
    double frame_rate_hz;
    uint64_t frame;     /* of the refresh under way, from 0 */
    int line;           /* gate lines scanned in that frame */
    uint64_t refreshes; /* begun in this run */
    double energy_uj;   /* drawn in this run */
} epdemu_status;

EPDEMU_API const epdemu_status *epdemu_get_status(epdemu *panel);

typedef struct {
    const char *state; /* as `power` above */
    int64_t time_ns;
    double energy_uj;
} epdemu_energy;

/* The run's time and energy in each power state in turn, then NULL. */
EPDEMU_API const epdemu_energy *epdemu_get_energy(epdemu *panel, size_t index);

typedef struct {
    const char *name;     /* "PLL" */
    const char *title;    /* "frame rate" */
    int parameters;       /* bytes that it takes; -1 for pixel data */
    int replies;          /* bytes that it returns; -1 for a whole memory */
    const uint8_t *value; /* the `parameters` bytes that the register holds now, or NULL */
    const char *text;     /* that value in words and units, or "" */
    const char *evidence; /* "datasheet", "measured", "inferred" or "assumed" */
    bool stored_only;     /* it has no effect that pins or ink can show */
    bool heard_in_refresh;
} epdemu_register;

/* A row of the chip's command table, or NULL if it has no such command. */
EPDEMU_API const epdemu_register *epdemu_get_register(epdemu *panel, uint8_t code);

typedef struct {
    const char *source;          /* "registers", "OTP" or "flash" */
    bool stand_in;               /* one of ours, not the maker's */
    int range, ranges;           /* the temperature range used, from 0, and how many there are; -1
                                    and 0 for register LUTs */
    double from_c, to_c;         /* its bounds; infinite at either end of the table */
    uint64_t frames;             /* of the longest LUT */
    double frame_rate_hz;        /* of the first frame */
    int64_t start_ns, length_ns; /* with the closing frames */
    int luts;                    /* LUT 0 is VCOM; the others drive pixels */
} epdemu_waveform;

/* The waveform that is running or ran last; NULL before the first. */
EPDEMU_API const epdemu_waveform *epdemu_get_waveform(epdemu *panel);

typedef struct {
    const char *name;  /* "LUTWB" */
    const char *title; /* "white to black" */
    uint64_t frames;
    double net_vs, total_vs; /* V s across the ink, signed and unsigned; for VCOM, on VCOM */
    size_t pixels;           /* how many it drove */
    int phases;
} epdemu_lut;

typedef struct {
    int group, group_repeats; /* a group of phases plays `group_repeats` times */
    int state, state_repeats; /* within it, so does each state; 0 and 1 on chips without states */
    uint64_t frames;
    double volts; /* on the source line; for VCOM, without its DC level */
    bool floating;
} epdemu_phase;

/* Parts of that waveform, as programmed. NULL past the last. */
EPDEMU_API const epdemu_lut *epdemu_get_lut(epdemu *panel, int lut);
EPDEMU_API const epdemu_phase *epdemu_get_phase(epdemu *panel, int lut, int phase);

/* Samples a LUT at `count` even steps from its start to the waveform's end: the volts on its line
 * during each step, and the L* at the step's end of a rested pixel that began as `from`. Either
 * array may be NULL. False if there is no such LUT. */
EPDEMU_API bool epdemu_trace_lut(epdemu *panel, int lut, epdemu_ink from, size_t count,
                                 float *volts, float *lightness);

#ifdef __cplusplus
}
#endif

#endif
