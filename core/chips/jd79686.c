/* JD79686: 800 sources, 600 gates, groups of two repeating states, a frame rate for each group.
 * No sheet of the chip is public: this follows the DEPG0750 panel's, and the JD79653A's for OTP. */
#include "table.h"

// clang-format off
#define VENDOR(code) \
    {CMD(code, "VENDOR", "vendor preamble"), .parameters = 1, .flags = STORED_ONLY | UNDOCUMENTED, \
     .evidence = ASSUMED, .fields = {BYTE(F_VENDOR, 0)}}
#define RATE(n) BITS(F_RATE_1 + (n), n, 5, 0)

static const command commands[] = {
    /* The sheet's table gives C7 and its text CF; the text's scan direction is taken. */
    {CMD(0x00, "PSR", "panel setting"), .action = DO_PANEL_SETTING, .parameters = 2,
     .reset = {0xcf, 0x09},
     .fields = {BITS(F_RES, 0, 7, 6), BIT(F_REG_EN, 0, 5), BIT(F_BWR, 0, 4), PSR_LOW_BITS,
                BIT(F_COPY, 1, 6), BIT(F_VCOM_FLOAT, 1, 4), BIT(F_TS_AUTO, 1, 3),
                BIT(F_VGLTIEG, 1, 2), BIT(F_NORG, 1, 1), BIT(F_VC_LUTZ, 1, 0)}},
    {CMD(0x01, "PWR", "power setting"), .parameters = 5, .reset = {0x03, 0x00, 0x3f, 0x3f, 0x0f},
     .fields = {BIT(F_VDS_EN, 0, 1), BIT(F_VDG_EN, 0, 0), BIT(F_VCOM_HV, 1, 4),
                BITS(F_VGHL, 1, 3, 0), BITS(F_VDH, 2, 5, 0), BITS(F_VDL, 3, 5, 0),
                BIT(F_OPTEN, 4, 7), BITS(F_VDHR, 4, 6, 0)}},
    /* One panel measured 63 ms, which the sheet's two frames do not explain. */
    {CMD(0x02, "POF", "power off"), .action = DO_POWER_OFF},
    {CMD(0x03, "PFS", "power-off sequence"), .parameters = 1,
     .fields = {BITS(F_T_VDS_OFF, 0, 5, 4), BITS(F_T_VSHR_OFF, 0, 3, 2)}},
    {CMD(0x04, "PON", "power on"), .action = DO_POWER_ON, .flags = IDLE_ONLY, .evidence = MEASURED},
    /* Only the JD79653A's sheet says that BUSY stays high. */
    {CMD(0x05, "PMES", "power on for measuring"), .action = DO_BANDGAP, .flags = NO_BUSY,
     .evidence = INFERRED},
    {CMD(0x06, "BTST", "booster soft start"), .parameters = 6, .flags = STORED_ONLY,
     .reset = {0x17, 0x17, 0x17, 0x17, 0x08, 0x88},
     .fields = {BYTE(F_BT_PHA, 0), BYTE(F_BT_PHB, 1), BITS(F_BT_PHC, 2, 5, 0),
                BIT(F_PHC2_EN, 3, 7), BITS(F_BT_PHC2, 3, 5, 0), BITS(F_FT_PHA, 4, 3, 0),
                BYTE(F_FT_PHBC, 5)}},
    {CMD(0x07, "DSLP", "deep sleep"), .action = DO_SLEEP, .parameters = 1, .flags = IDLE_ONLY,
     .fields = {BYTE(F_CHECK, 0)}},
    {CMD(0x11, "DSP", "data stop"), .action = DO_DATA_STOP, .replies = 1, .flags = IDLE_ONLY},
    {CMD(0x12, "DRF", "display refresh"), .action = DO_REFRESH, .flags = IDLE_ONLY},
    {LUT(0x20, "LUTC", "VCOM LUT", 56), .optional = 14},
    {LUT(0x21, "LUTWW", "white-to-white LUT", 56), .optional = 14},
    {LUT(0x22, "LUTBW", "black-to-white or red LUT", 56), .optional = 14},
    {LUT(0x23, "LUTWB", "white-to-black or white LUT", 56), .optional = 14},
    {LUT(0x24, "LUTBB", "black-to-black or black LUT", 56), .optional = 14},
    {CMD(0x26, "SET_GROUP", "group count"), .parameters = 1,
     .fields = {BITS(F_GROUP_SEL, 0, 1, 0)}},
    {CMD(0x2a, "LUTOPT", "LUT options"), .parameters = 3,
     .fields = {BIT(F_EOPT, 0, 7), BYTE(F_XON_LOW, 1), BYTE(F_XON_HIGH, 2)}},
    {CMD(0x31, "PLLOPT", "frame rate choice"), .parameters = 1, .reset = {0x01},
     .fields = {BIT(F_PLL_SINGLE, 0, 0)}},
    {CMD(0x32, "GFR", "frame rate of each group"), .parameters = 8, .optional = 2,
     .reset = {0x3c, 0x3c, 0x3c, 0x3c, 0x3c, 0x3c, 0x3c, 0x3c},
     .fields = {RATE(0), RATE(1), RATE(2), RATE(3), RATE(4), RATE(5), RATE(6), RATE(7)}},
    {CMD(0x40, "TSC", "read temperature"), .action = DO_TEMPERATURE, .replies = 2,
     .flags = IDLE_ONLY | NEEDS_BANDGAP},
    {CMD(0x41, "TSE", "sensor choice"), .parameters = 1,
     .fields = {BIT(F_TSE, 0, 7), BITS(F_TO_FINE, 0, 5, 4), BITS(F_TO, 0, 3, 0)}},
    {CMD(0x42, "TSW", "write external sensor"), .action = DO_SENSOR_WRITE, .parameters = 3,
     .flags = NEEDS_BANDGAP, .fields = {BYTE(F_WATTR, 0), BITS(F_WDATA, 2, 15, 0)}},
    {CMD(0x43, "TSR", "read external sensor"), .action = DO_SENSOR_READ, .replies = 2,
     .flags = NEEDS_BANDGAP},
    {CMD(0x51, "LPD", "low-power detection"), .action = DO_LOW_POWER, .replies = 2,
     .flags = IDLE_ONLY | NEEDS_BANDGAP},
    {CMD(0x61, "TRES", "resolution"), .parameters = 4,
     .fields = {SOURCES(F_HRES, 1, 10), GATES(F_VRES, 3, 10)}},
    {CMD(0x62, "TSGS", "first source and gate"), .parameters = 4,
     .fields = {SOURCES(F_HST, 1, 10), BIT(F_GSCAN, 2, 4), GATES(F_VST, 3, 10)}},
    {CMD(0x70, "REV", "revision"), .action = DO_REVISION, .replies = 16, .flags = ANY_TIME},
    {CMD(0x80, "AMV", "measure VCOM"), .action = DO_MEASURE_VCOM, .parameters = 1,
     .flags = IDLE_ONLY, .reset = {0x10},
     .fields = {BITS(F_AMVT, 0, 5, 4), BIT(F_AMV_XON, 0, 3), BIT(F_AMVS, 0, 2), BIT(F_AMV, 0, 1),
                BIT(F_AMVE, 0, 0)}},
    {CMD(0x82, "VDCS", "VCOM level"), .parameters = 1, .reset = {0x1f},
     .fields = {BITS(F_VDCS, 0, 6, 0)}},
    {CMD(0x90, "PTL", "partial window"), .parameters = 9, .fields = {WIDE_WINDOW(10)}},
    /* The sheet's table shows a check code and its text none, so either is taken. */
    {CMD(0xa0, "PGM", "program mode"), .action = DO_PROGRAM_MODE},
    {CMD(0xe0, "CCSET", "cascade setting"), .parameters = 1, .evidence = INFERRED,
     .fields = {BIT(F_TSFIX, 0, 1), BIT(F_CCEN, 0, 0)}},
    REMOVED(0xe3),
    {CMD(0xe4, "LVSEL", "low-power threshold"), .parameters = 1, .evidence = INFERRED,
     .reset = {0x03}, .fields = {BITS(F_LVSEL, 0, 1, 0)}},
    {CMD(0xe7, "TS_PHC2", "booster temperature boundary"), .parameters = 1, .flags = STORED_ONLY,
     .fields = {BYTE(F_TS_PHC2, 0)}},
    {CMD(0xe8, "PWS", "power saving"), .parameters = 1, .flags = STORED_ONLY,
     .fields = {BITS(F_VCOM_W, 0, 7, 4), BITS(F_SD_W, 0, 3, 0)}},
    VENDOR(0x4d), VENDOR(0xa6), VENDOR(0xa7), VENDOR(0xae), VENDOR(0xb4), VENDOR(0xb6),
    VENDOR(0xb7), VENDOR(0xf7),
    END,
};

#define GROUP_RATE(n) STORED(F_RATE_1 + (n), 0x14 + (n), 0xf0, 5, 0)
#define HEADER \
    STORED(F_VDCS, 0x0c, 0xf0, 6, 0), STORED(F_VGHL, 0x0d, 0xf0, 3, 0), \
    STORED(F_VDH, 0x0e, 0xf0, 5, 0), STORED(F_VDL, 0x0f, 0xf0, 5, 0), \
    STORED(F_OPTEN, 0x10, 0xf0, 7, 7), STORED(F_VDHR, 0x10, 0xf0, 6, 0), \
    STORED(F_EOPT, 0x11, 0xf0, 7, 7), STORED(F_XON_LOW, 0x12, 0xf0, 7, 0), \
    STORED(F_XON_HIGH, 0x13, 0xf0, 7, 0), \
    GROUP_RATE(0), GROUP_RATE(1), GROUP_RATE(2), GROUP_RATE(3), GROUP_RATE(4), GROUP_RATE(5)

static const stored_field mono_fields[] = {HEADER, {0}};
static const stored_field colour_fields[] = {HEADER, GROUP_RATE(6), GROUP_RATE(7), {0}};
static const stored_lut mono_luts[] = {
    {0x20, 0x1a, 0xf0, 42}, {0x21, 0x44, 0xf0, 42}, {0x22, 0x6e, 0xf0, 42},
    {0x23, 0x98, 0xf0, 42}, {0x24, 0xc2, 0xf0, 42}, {0},
};
static const stored_lut colour_luts[] = {
    {0x20, 0x1c, 0xf0, 56}, {0x22, 0x54, 0xf0, 56}, {0x23, 0x8c, 0xf0, 56},
    {0x24, 0xc4, 0xf0, 56}, {0},
};
/* As on the JD79653A, with its reserved byte B6A taken for the high bits of HRES (assumed). */
static const stored_default defaults[] = {
    DEFAULT(0x00, 1, 0xb51), DEFAULT(0x01, 5, 0xb52), DEFAULT(0x03, 1, 0xb57),
    DEFAULT(0x06, 3, 0xb58), DEFAULT(0xe4, 1, 0xb5d), DEFAULT(0xe8, 1, 0xb5e),
    {0x00, 1, 1, false, 0xb60}, DEFAULT(0x31, 1, 0xb61), DEFAULT(0x26, 1, 0xb62),
    DEFAULT(0x30, 1, 0xb63), DEFAULT(0x41, 1, 0xb64), DEFAULT(0x42, 3, 0xb65),
    DEFAULT(0x50, 1, 0xb68), DEFAULT(0x60, 1, 0xb69), DEFAULT(0x61, 4, 0xb6a),
    DEFAULT(0x80, 1, 0xb6e), DEFAULT(0xe0, 1, 0xb70), DEFAULT(0xe5, 1, 0xb71), {0},
};
static const memory_layout otp = {
    .size = 6144, .banks = 2, .ranges = 12, .bounds_at = 0x001, .bound_step = 1,
    .revision_at = 0xbb5, .revision_size = 16, .defaults_key_at = 0xb50, .defaults = defaults,
    .mono = {mono_fields, mono_luts}, .colour = {colour_fields, colour_luts},
};

static const serial_limits serial = {SERIAL_LIMITS, .dcs = 20, .dch = 20};

const chip_model jd79686 = {
    .key = "jd79686", .name = "JD79686", .alias = "",
    .tables = (const command *const[]){commands, two_plane_commands, family_commands, NULL},
    .sources = 800, .gates = 600, .resolutions = {{600, 448}, {640, 480}, {720, 540}, {800, 600}},
    .plane_bits = {1, 1}, .new_only_mode = true, .border_at_vcom = true,
    .luts = LUT_TWO_STATE, .mono_groups = 6, .colour_groups = 8,
    .tail_frames = 3,   /* measured, from one coarse figure */
    .frame_lines = 620, /* assumed: the gates and 20 lines of blanking */
    .pll_ns = FAMILY_PLL_NS, .odd_pll = 0x29, .odd_hz = 150,
    /* The sheet prints VSHR as negative, yet its default as +5.4 V: taken as positive. */
    .vdh = VOLTS(2.4, 0.2, 0x3f), .vdl = VOLTS(2.4, 0.2, 0x3f), .vdhr = VOLTS(2.4, 0.2, 0x3f),
    .vcom = VOLTS(0.1, 0.05, 0x4f),
    .gate_volts = {20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 10, 10, 9, 8, 7},
    .sensor_step = 0.25, .offset_step = 1, .pof_flag_clear = true,
    .serial = &serial, .memory = &otp,
};
// clang-format on
