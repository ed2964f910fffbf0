/* What makes one controller differ from another, as data: its size, command table, voltages, LUT
 * format, and where its OTP or flash keeps the factory waveforms. The tables are in chips/.
 */
#ifndef EPDEMU_CHIP_MODEL_H
#define EPDEMU_CHIP_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- Register fields ------------------------------------------------------------------------- */

/* Named as in the UC8151 sheet where it has the field. Saved states hold these numbers, so new
 * fields go at the end. */
// clang-format off
typedef enum {
    F_NONE,
    /* PSR */
    F_RES, F_REG_EN, F_BWR, F_UD, F_SHL, F_SHD_N, F_RST_N,
    F_COPY, /* IMCP, N2OCP */
    F_VCOM_FLOAT, /* VCMZ, VCM_HZ */
    F_TS_AUTO, F_VGLTIEG, F_NORG, F_VC_LUTZ,
    /* PWR, PFS, BTST */
    F_VDS_EN, F_VDG_EN,
    F_VLV_EN, /* the low source rails, for colour */
    F_BD_EN, F_EDATA, F_VCOM_HV, F_VCOM_SLEW, F_VGHL, F_VDH, F_VDL,
    F_VDHR, /* VSHR, VSH_LV, VDPS_LV */
    F_VDLR, /* VSL_LV, VDNS_LV */
    F_OPTEN, F_RVSHLS, F_T_VDS_OFF, F_T_VSHR_OFF,
    F_BT_PHA, F_BT_PHB, F_BT_PHC, F_BT_PHC2, F_PHC2_EN, F_FT_PHA, F_FT_PHBC, F_TS_PHC2,
    /* LUT options and frame rates */
    F_GROUP_SEL, F_EOPT, F_XON_LOW, F_XON_HIGH, F_EXS, F_DMS, F_ATRED, F_NORED,
    F_KWE_LOW, F_KWE_HIGH, F_VCEND, F_BDEND, F_PLL, F_PLL_SINGLE,
    F_RATE_1, F_RATE_2, F_RATE_3, F_RATE_4, F_RATE_5, F_RATE_6, F_RATE_7, F_RATE_8,
    /* Sensors */
    F_TSE, F_TO, F_TO_FINE, F_WATTR, F_WDATA, F_TSFIX, F_CCEN, F_TSSET, F_LVSEL,
    F_AMVT, F_AMV_XON, F_AMVS, F_AMV, F_AMVE, F_VDCS,
    /* Scan */
    F_VBD, F_BDZ, F_DDX, F_CDI, F_S2G, F_G2S, F_HRES, F_VRES, F_HST, F_VST, F_GSCAN,
    F_HRST, F_HRED, F_VRST, F_VRED, F_PT_SCAN,
    /* The rest */
    F_CHECK, F_DAM, F_IP_EN, F_IP_SEL, F_DUAL_SPI, F_MM_EN, F_VCOM_W, F_SD_W, F_VENDOR,
    F_COUNT
} field_id;
// clang-format on

/* `bits` bits that end at bit `shift` of parameter `byte`; a wide field starts in the byte before.
 * The chip ignores the lowest `zeros` of them. */
typedef struct {
    uint8_t id, byte, shift, bits, zeros;
} field;

/* ---- Commands -------------------------------------------------------------------------------- */

typedef enum {
    DO_STORE,
    DO_PANEL_SETTING,
    DO_LUT,
    DO_PLANE_1,
    DO_PLANE_2,
    DO_DATA_STOP,
    DO_REFRESH,
    DO_POWER_ON,
    DO_POWER_OFF,
    DO_BANDGAP,
    DO_SLEEP,
    DO_AUTO,
    DO_PARTIAL_IN,
    DO_PARTIAL_OUT,
    DO_IMAGE_PROCESS,
    DO_TEMPERATURE,
    DO_SENSOR_WRITE,
    DO_SENSOR_READ,
    DO_LOW_POWER,
    DO_GLASS_CHECK,
    DO_MEASURE_VCOM,
    DO_VCOM_VALUE,
    DO_STATUS,
    DO_REVISION,
    DO_PROGRAM_MODE,
    DO_PROGRAM,
    DO_READ_OTP,
    DO_REMOVED, /* hides a row of a table further down the chip's list */
} command_action;

typedef enum { DATASHEET, MEASURED, INFERRED, ASSUMED } evidence_kind;

enum {
    ANY_TIME = 1 << 0,      /* heard during a refresh */
    IDLE_ONLY = 1 << 1,     /* dropped while the power comes up or goes down, too */
    NEEDS_BANDGAP = 1 << 2, /* the sheet allows it only after PON or PMES */
    STORED_ONLY = 1 << 3,   /* no effect that pins or ink can show */
    UNDOCUMENTED = 1 << 4,  /* drivers send it, and the panel's sheet does not list it */
    NO_BUSY = 1 << 5,       /* over at once, where other chips hold BUSY low */
};

enum { REGISTER_BYTES = 9, COMMAND_FIELDS = 14, STREAM = -1 };
enum { FIRST_LUT = 0x20, LUT_REGISTERS = 10, LUT_BYTES = 260 };

typedef struct {
    const char *name, *title;
    command_action action;
    int parameters; /* bytes, or STREAM */
    int optional;   /* how many of the last ones working drivers leave out */
    int replies;    /* bytes, or STREAM */
    unsigned flags;
    evidence_kind evidence;
    uint8_t code;
    uint8_t reset[REGISTER_BYTES];
    field fields[COMMAND_FIELDS]; /* to the first F_NONE; other bits are masked off */
} command;

/* ---- Waveform memory ------------------------------------------------------------------------- */

/* Addresses count from the start of the bank. That of range n is `at + stride * n`. */

/* A setting that replaces the host's for one refresh. A list ends with F_NONE. */
typedef struct {
    uint8_t id, shift, bits;
    bool for_host; /* the chip does not load it: firmware may read it and set the register */
    uint32_t at, stride;
} stored_field;

/* A LUT that is copied to register `code`. A list ends with size 0. */
typedef struct {
    uint8_t code;
    uint32_t at, stride, size;
} stored_lut;

/* `size` bytes that replace the reset value of register `code` from its parameter `byte` on. With
 * `eighths`, one stored byte holds bits 9:3 of a two-byte field. A list ends with size 0. */
typedef struct {
    uint8_t code, byte, size;
    bool eighths;
    uint32_t at;
} stored_default;

/* The chip reads a range by the colour mode that PSR has then, whatever it was written for. */
typedef struct {
    const stored_field *fields;
    const stored_lut *luts;
} range_layout;

enum { MEMORY_KEY = 0xa5, MEMORY_BYTES = 131072 };

typedef struct {
    bool is_flash; /* else OTP, whose first bank that starts with MEMORY_KEY is used */
    uint32_t size;
    int banks;
    bool no_dummy; /* ROTP starts with address 0 */
    int ranges;
    uint32_t bounds_at; /* ranges - 1 signed bytes; 7f closes an OTP's list early */
    double bound_step;  /* C a count */
    bool bound_above;   /* a range holds T < bound; else T <= bound */
    uint32_t revision_at, revision_size;
    uint32_t defaults_key_at; /* `defaults` count only with MEMORY_KEY here */
    const stored_default *defaults;
    range_layout mono, colour; /* a chip without a black/white mode has only `colour` */
} memory_layout;

/* ---- The chip -------------------------------------------------------------------------------- */

typedef enum {
    LUT_FOUR_PHASE,  /* 6 bytes: four 2-bit levels, four frame counts, repeat */
    LUT_EIGHT_PHASE, /* repeat, eight levels, eight frame counts: 13 bytes, VCOM 11, XON 10 */
    LUT_TWO_STATE,   /* 7 bytes: repeat, four of level and 6-bit count, two state repeats */
    LUT_TWO_STAGE,   /* 3 bytes: two of level and 6-bit count, repeat; the red LUTs play second */
} lut_format;

/* The magnitude is `base + step * code` volts, and codes above `top` act as `others`. */
typedef struct {
    double base, step;
    unsigned top, others;
} volt_scale;

/* Least times in ns; 0 where the sheet gives none. */
typedef struct {
    int css, csh, scc, chw, scycw, shw, slw, scycr, shr, slr, sds, sdh, dcs, dch;
} serial_limits;

typedef struct {
    const char *key; /* as in panel files */
    const char *name, *alias;
    const command *const *tables; /* the first row with a code counts; each ends with no name */

    int sources, gates;
    int resolutions[4][2]; /* by RES: sources, gates */
    int plane_bits[2];     /* a pixel, on the wire; 0 if there is no second plane */
    bool copies_new;       /* NEW goes to OLD after each black/white refresh, unasked */
    bool new_only_mode;    /* in black/white, DDX bit 1 picks the LUT by NEW alone */
    bool border_lut;       /* register 25 drives the border */
    bool border_at_vcom;   /* level 00 ties the border to VCOM, not to 0 V */

    lut_format luts;
    int mono_groups, colour_groups;
    int tail_frames;
    int frame_lines;
    int64_t pll_ns;            /* a frame at M = N; 0 if the PLL is an index into `rate_table` */
    uint8_t odd_pll, odd_hz;   /* the one entry of the sheet's table that departs from M/N */
    const uint8_t *rate_table; /* 16 rates in Hz */

    volt_scale vdh, vdl, vdhr, vcom; /* VDLR shares VDHR's */
    volt_scale vv;                   /* of the VCOM meter, if it is not that of `vcom` */
    uint8_t gate_volts[16];

    double sensor_step, offset_step; /* C a count of the internal sensor and of TO */
    bool sensor_scale_unknown;
    bool senses_at_refresh; /* else at power on, unless the chip has TS_AUTO */
    bool pof_flag_clear;    /* FLG's POF bit stays 0 until the first power off */
    uint8_t chip_revision;  /* REV's byte after those from the memory */
    bool busy_when_off;     /* BUSY is low, and most commands are dropped, until PON */
    int64_t reset_ns;       /* deaf and busy after RST rises */
    const serial_limits *serial;
    const memory_layout *memory; /* NULL if LUTs come only from the host */
} chip_model;

/* Each model in turn, smallest first, then NULL; or one by its key, or NULL. */
const chip_model *chip_model_at(size_t index);
const chip_model *chip_model_find(const char *key);

/* NULL if the chip has no such command. */
const command *model_command(const chip_model *model, uint8_t code);

/* The place of a field within its command's parameters, or NULL. */
const field *command_field(const command *row, field_id id);

/* The field's bits as the host sent them, and as the chip takes them. */
unsigned field_raw(const field *place, const uint8_t *parameters);
unsigned field_value(const field *place, const uint8_t *parameters);
void field_store(const field *place, uint8_t *parameters, unsigned value);

double scale_volts(const volt_scale *scale, unsigned code);
const volt_scale *model_meter(const chip_model *model);

/* The length of a frame at a PLL code, with an exact oscillator. */
int64_t model_frame_ns(const chip_model *model, unsigned pll);

/* False for the codes that the sheet's table leaves out; those run as if the 0 were a 1. */
bool model_pll_listed(const chip_model *model, unsigned pll);

#endif
