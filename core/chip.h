/* One controller: a plain struct with no I/O and no clock of its own.
 *
 *     RST CS DC SCK SDA BS FCS -> port.c -> command.c -> registers.c, sram.c, flash.c
 *     BUSY <- power.c -> refresh.c -> waveform.c, scan.c -> the owner's glass
 *
 * Times are in ns. Left out: cascade mode, dual SPI, the programming voltage, rail ramps and
 * ripple, and the gaps between gate and source within a line.
 */
#ifndef EPDEMU_CHIP_H
#define EPDEMU_CHIP_H

#include "flash.h"
#include "notice.h"
#include "waveform.h"

#define NEVER INT64_MAX
#define LONG_AGO (-(INT64_C(1) << 61))

enum {
    PIN_RST = 1 << 0,
    PIN_CS = 1 << 1,
    PIN_DC = 1 << 2,
    PIN_SCK = 1 << 3,
    PIN_SDA = 1 << 4,
    PIN_BS = 1 << 5,
    PIN_FCS = 1 << 6,
    PINS_ALL = (1 << 7) - 1,
    PINS_AT_REST = PIN_RST | PIN_CS | PIN_FCS,
};

typedef enum {
    POWER_NONE,
    POWER_RESET,
    POWER_STANDBY,
    POWER_RISING,
    POWER_ON,
    POWER_REFRESHING,
    POWER_FALLING,
    POWER_ASLEEP,
    POWER_STATES
} power_state;

/* What holds BUSY low. */
typedef enum {
    OP_NONE,
    OP_RESET,
    OP_POWER_ON,
    OP_POWER_OFF,
    OP_REFRESH,
    OP_SLEEP,
    OP_BANDGAP,
    OP_TEMPERATURE,
    OP_SENSOR,
    OP_LOW_POWER,
    OP_MEASURE_VCOM,
    OP_PROGRAM,
    OP_IMAGE_PROCESS,
    OP_COUNT
} operation;

typedef enum {
    HEARD,
    DROPPED_BUSY,
    DROPPED_ASLEEP,
    DROPPED_UNPOWERED,
    DROPPED_HARMLESS, /* it asks for what already holds: DRF after DSP, or POF or DSLP asleep */
} hearing;

/* What surrounds the chip. The owner may change it at any time. */
typedef struct {
    int width, height; /* of the glass */
    int64_t power_on_ns;
    double celsius, supply;
    double glass_vcom;     /* 0 if the glass is content with any */
    double oscillator;     /* percent fast */
    int64_t edge_doubt_ns; /* as EPDEMU_SAMPLE_PERIOD */
    bool sensor_fitted, flash_fitted;
} board;

/* One direction-changing shift register; the chip and the flash have one each. */
typedef struct {
    int bits;
    unsigned in;
    bool latched; /* `out` is being shifted out, and `out_bit` of it is on the line */
    int out, out_bit;
} shifter;

typedef struct {
    unsigned pins;
    shifter word, flash_word;
    bool reading;       /* the word in hand, or the last one, comes from the chip */
    int64_t clocks;     /* in this select */
    int framed_selects; /* selects that only the strapped mode explains; stops at 2 */
    bool dc_used;
    unsigned broken; /* a bit for each limit already reported in this select */
    int64_t cs_fell, cs_rose, sck_rose, sck_fell, sda_changed, dc_changed, word_began, word_ended;
} serial_port;

/* The latest command byte, and what has followed it. */
typedef struct {
    bool open, announced;
    uint8_t code;
    hearing dropped;
    int64_t start_ns;
    int64_t count; /* parameters or replies */
    uint8_t bytes[LUT_BYTES];
} command_in_hand;

typedef struct {
    rect area;           /* of the latest write */
    bool filled;         /* since the last data stop, refresh or reset */
    rect short_area;     /* of a write that stopped early and still shows; else empty */
    int64_t short_count; /* its bytes */
} plane_state;

typedef struct {
    int sensed;    /* 1/256 C, as TSC returns it */
    int read_back; /* the word that TSR returns */
    bool i2c_error;
    int lm75_pointer, lm75[4];
    bool low_power;
    int measured_vcom;
} sensor_state;

enum { SRAM_BYTES = 153600, QUEUE_LENGTH = 6 };

typedef struct {
    const chip_model *model;
    const command *commands[256];
    const command *field_command[F_COUNT];
    notice_handler *handler;
    void *owner;
    board board;
    int64_t now;

    serial_port port;
    command_in_hand command;

    uint8_t registers[256][REGISTER_BYTES];
    uint8_t lut[LUT_REGISTERS][LUT_BYTES];
    bool partial, programming, bandgap, pof_flag;
    bool stop_flag;       /* what DSP returns */
    bool stop_refreshed;  /* the last command was a DSP that asked for a refresh */
    bool history_unknown; /* the host's earlier traffic was not seen */
    bool maybe_on;        /* it may have turned the booster on */
    sensor_state sensors;

    power_state power;
    operation operation;
    int64_t operation_start, operation_end;
    int queued;
    uint8_t queue[QUEUE_LENGTH];

    bool has_waveform;
    int64_t wave_start;
    waveform wave;

    plane_state plane[2];
    uint32_t noise;
    int program_count; /* bytes of SRAM that wait for APG */
    nor_flash flash;
    uint8_t sram[SRAM_BYTES];
    uint8_t written[SRAM_BYTES];
    uint8_t memory[MEMORY_BYTES];
    /* If not NULL, read in place of `memory` for black/white waveforms, until it is programmed. */
    const uint8_t *mono_memory;
} chip;

/* ---- For the owner ---- */

/* `ic` must be zeroed. The owner then fills `memory` and `board`, and calls chip_supply. */
void chip_init(chip *ic, const chip_model *model, notice_handler *handler, void *owner);

/* The supply came or went. */
void chip_supply(chip *ic, bool present);

/* The host has been at work unseen: takes it that the rails and the resolution were set right. */
void chip_join_late(chip *ic);

/* Lets time pass, to `time`. The next thing that happens by itself is at `operation_end`. */
void chip_run(chip *ic, int64_t time);

/* Ends the operation under way now, as if it had run its course. */
void chip_hurry(chip *ic);

/* Puts the inputs at rest, with no edge and no past. */
void chip_clear_port(chip *ic);

/* Sets every input at once. */
void chip_set_pins(chip *ic, unsigned pins);

/* The level that the chip or the flash drives on the data line, or -1. */
int chip_data_out(const chip *ic);

/* The shortcut for whole words: true if words of `bits` bits with this D/C would go straight to
 * SRAM or nowhere, so that chip_stream has the result of their edges. */
bool chip_can_stream(const chip *ic, int bits, bool dc);
void chip_stream(chip *ic, int bits, const uint8_t *bytes, size_t count);

/* No more parameters are coming for the command in hand. */
void chip_end_command(chip *ic);

/* A UC8154's BUSY follows its rails: low from a reset or POF until PON has ended (measured). */
static inline bool chip_awaits_power(const chip *ic)
{
    return ic->model->busy_when_off && ic->power == POWER_STANDBY && !ic->maybe_on;
}

static inline bool chip_is_busy(const chip *ic)
{
    return ic->operation != OP_NONE || ic->power == POWER_NONE || chip_awaits_power(ic);
}

/* Whether the booster holds the rails up. */
bool chip_high_voltage(const chip *ic);

unsigned chip_field(const chip *ic, field_id id);
void chip_settings(const chip *ic, settings *set);

/* Loads the reset values of the registers, with the OTP's own where it has them. */
void chip_default_registers(chip *ic);

/* The frames that every row has had of the running waveform, and the rows that have had one more.
 */
uint64_t chip_frame(const chip *ic, int *rows);

/* The part of the glass that `wave` drives. */
rect chip_driven_area(const chip *ic);

/* Whether `wave` is empty only because its LUTs were sent before the chip was joined. */
static inline bool chip_missed_luts(const chip *ic)
{
    return ic->history_unknown && ic->wave.from.source == FROM_REGISTERS && ic->wave.frames == 0;
}

/* How many pixels of the red plane `wave` leaves out, though it has a red LUT for them. */
int64_t chip_skipped_red(const chip *ic);

/* The gates of the first `rows` rows that `wave` scans. */
rect chip_scanned_area(const chip *ic, int rows);

/* Fills a value for each pixel of the glass: `table`'s entry for its code, or 0 outside `area`,
 * which is an area of the glass that is scanned under `set`. */
void chip_scan(const chip *ic, const settings *set, rect area, const uint8_t table[PIXEL_CODES],
               uint8_t *pixels);

/* The code of a pixel of SRAM in a plane, or -1 if the chip has no such plane or pixel. */
int chip_sram_code(const chip *ic, int plane, int x, int y);

/* How many bytes the planes take, and how many fill `area` of one. */
size_t sram_size(const chip_model *model);
int64_t sram_bytes_for(const chip_model *model, int plane, rect area);

#endif
