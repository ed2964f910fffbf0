/* UC8151C (IL0373) and UC8151D: 160 sources, 296 gates, two 1-bit planes, waveforms in OTP. */
#include "table.h"

// clang-format off
#define UC8151_COMMON \
    .sources = 160, .gates = 296, .resolutions = {{96, 230}, {96, 252}, {128, 296}, {160, 296}}, \
    .plane_bits = {1, 1}, .copies_new = true, .luts = LUT_FOUR_PHASE, .mono_groups = 7, \
    .tail_frames = 2, .frame_lines = 316, .pll_ns = FAMILY_PLL_NS, \
    .odd_pll = 0x29, .odd_hz = 150, \
    .sensor_step = 1, .offset_step = 1

/* No UC8151C layout is published. Assumed: that of the UC8176, without command defaults. */
static const memory_layout c_otp = {
    .size = 4096, .banks = 1, .ranges = 15, .bounds_at = 0x002, .bound_step = 1,
    .revision_at = 0x001, .revision_size = 1,
    .mono = {uc8176_range_fields, uc8176_range_luts},
    .colour = {uc8176_range_fields, uc8176_range_luts},
};

const chip_model uc8151 = {
    .key = "uc8151", .name = "UC8151", .alias = "IL0373", UC8151_COMMON,
    .tables = (const command *const[]){two_plane_commands, family_commands, NULL},
    .colour_groups = 7,
    .vdh = VOLTS(2.4, 0.2, 0x2b), .vdl = VOLTS(2.4, 0.2, 0x2b), .vdhr = VOLTS(2.4, 0.2, 0x2b),
    .vcom = VOLTS(0.1, 0.05, 0x3a), .gate_volts = {16, 15, 14, 13},
    .serial = &family_serial, .memory = &c_otp,
};

/* The sheet has seven groups. Drivers send six, or ten for VCOM and red (inferred). */
static const command d_commands[] = {
    {LUT(0x20, "LUTC", "VCOM LUT", 60), .optional = 24, .evidence = INFERRED},
    {LUT(0x21, "LUTWW", "white-to-white LUT", 42), .optional = 6, .evidence = INFERRED},
    {LUT(0x22, "LUTBW", "black-to-white or red LUT", 60), .optional = 24, .evidence = INFERRED},
    {LUT(0x23, "LUTWB", "white-to-black or white LUT", 60), .optional = 24, .evidence = INFERRED},
    {LUT(0x24, "LUTBB", "black-to-black or black LUT", 60), .optional = 24, .evidence = INFERRED},
    {CMD(0x2a, "LUTOPT", "LUT options"), .parameters = 2,
     .fields = {BITS(F_XON_LOW, 0, 5, 0), BITS(F_EXS, 1, 5, 4), BITS(F_DMS, 1, 2, 0)}},
    {CMD(0x65, "GSST", "first source and gate"), .parameters = 3,
     .fields = {SOURCES(F_HST, 0, 8), GATES(F_VST, 2, 9)}},
    {CMD(0x70, "REV", "revision"), .action = DO_REVISION, .replies = 2, .flags = ANY_TIME},
    END,
};

/* The sheet does not place the ranges. Assumed: ten of C8 bytes, with a UC8176's header and LUTs
 * of six groups, which is what fits a bank. */
static const stored_field d_fields[] = {
    STORED(F_PLL, 0x20, 0xc8, 5, 0), STORED(F_VGHL, 0x21, 0xc8, 1, 0),
    STORED(F_VDH, 0x22, 0xc8, 5, 0), STORED(F_VDL, 0x23, 0xc8, 5, 0),
    STORED(F_VDHR, 0x24, 0xc8, 5, 0), STORED(F_VDCS, 0x25, 0xc8, 5, 0),
    STORED(F_XON_LOW, 0x26, 0xc8, 5, 0), {0},
};
static const stored_lut d_luts[] = {
    {0x20, 0x27, 0xc8, 36}, {0x21, 0x4b, 0xc8, 36}, {0x22, 0x6f, 0xc8, 36},
    {0x23, 0x93, 0xc8, 36}, {0x24, 0xb7, 0xc8, 36}, {0},
};
static const stored_default d_defaults[] = {
    DEFAULT(0x00, 1, 0x0c), DEFAULT(0x03, 1, 0x0d), DEFAULT(0x06, 3, 0x0e), DEFAULT(0x41, 1, 0x11),
    DEFAULT(0x50, 1, 0x12), DEFAULT(0x60, 1, 0x13), DEFAULT(0x61, 3, 0x14), DEFAULT(0x65, 3, 0x17),
    DEFAULT(0xe0, 1, 0x1a), DEFAULT(0xe3, 1, 0x1b), DEFAULT(0xe4, 1, 0x1c), DEFAULT(0xe5, 1, 0x1d),
    {0},
};
static const memory_layout d_otp = {
    .size = 4096, .banks = 2, .ranges = 10, .bounds_at = 0x002, .bound_step = 1,
    .revision_at = 0x001, .revision_size = 1, .defaults_key_at = 0x00b, .defaults = d_defaults,
    .mono = {d_fields, d_luts}, .colour = {d_fields, d_luts},
};

const chip_model uc8151d = {
    .key = "uc8151d", .name = "UC8151D", .alias = "", UC8151_COMMON,
    .tables = (const command *const[]){d_commands, later_commands, quick_sensor_commands,
                                       two_plane_commands, family_commands, NULL},
    .new_only_mode = true, .colour_groups = 10,
    .vdh = VOLTS(6.4, 0.2, 0x2b), .vdl = VOLTS(6.4, 0.2, 0x2b), .vdhr = VOLTS(2.4, 0.2, 0x2b),
    .vcom = {0.1, 0.05, 0x3b, 0x3a}, .gate_volts = {20, 19, 18, 17},
    .chip_revision = 0x0d, .reset_ns = 1000000,
    .serial = &later_serial, .memory = &d_otp,
};
// clang-format on
