/* UC8176 (IL0398): a UC8151C with 400 sources and 300 gates, so with two-byte horizontal fields. */
#include "table.h"

// clang-format off
static const command commands[] = {
    {CMD(0x61, "TRES", "resolution"), .parameters = 4,
     .fields = {SOURCES(F_HRES, 1, 9), GATES(F_VRES, 3, 9)}},
    {CMD(0x65, "GSST", "first source and gate"), .parameters = 4,
     .fields = {SOURCES(F_HST, 1, 9), GATES(F_VST, 3, 9)}},
    {CMD(0x90, "PTL", "partial window"), .parameters = 9, .reset = {[3] = 0x07, [8] = 0x01},
     .fields = {WIDE_WINDOW(9)}},
    END,
};

/* The sheet gives the defaults and the ranges' addresses. What is in a range is inferred from the
 * dumps of two panels. */
const stored_field uc8176_range_fields[] = {
    STORED(F_PLL, 0x100, 0x100, 5, 0), STORED(F_VGHL, 0x101, 0x100, 1, 0),
    STORED(F_VDH, 0x102, 0x100, 5, 0), STORED(F_VDL, 0x103, 0x100, 5, 0),
    STORED(F_VDHR, 0x104, 0x100, 5, 0), STORED(F_VDCS, 0x105, 0x100, 5, 0), {0},
};
const stored_lut uc8176_range_luts[] = {
    {0x20, 0x106, 0x100, 44}, {0x21, 0x132, 0x100, 42}, {0x22, 0x15c, 0x100, 42},
    {0x23, 0x186, 0x100, 42}, {0x24, 0x1b0, 0x100, 42}, {0},
};
static const stored_default defaults[] = {
    DEFAULT(0x00, 1, 0x21), DEFAULT(0x03, 1, 0x22), DEFAULT(0x06, 3, 0x23), DEFAULT(0x41, 1, 0x26),
    DEFAULT(0x50, 1, 0x27), DEFAULT(0x60, 1, 0x28), DEFAULT(0x61, 4, 0x29), DEFAULT(0x65, 4, 0x2d),
    DEFAULT(0xe0, 1, 0x31), DEFAULT(0xe3, 1, 0x32), DEFAULT(0xe5, 1, 0x33), {0},
};
static const memory_layout otp = {
    .size = 4096, .banks = 1, .ranges = 15, .bounds_at = 0x002, .bound_step = 1,
    .revision_at = 0x001, .revision_size = 1, .defaults_key_at = 0x020, .defaults = defaults,
    .mono = {uc8176_range_fields, uc8176_range_luts},
    .colour = {uc8176_range_fields, uc8176_range_luts},
};

const chip_model uc8176 = {
    .key = "uc8176", .name = "UC8176", .alias = "IL0398",
    .tables = (const command *const[]){commands, quick_sensor_commands, two_plane_commands,
                                       family_commands, NULL},
    .sources = 400, .gates = 300, .resolutions = {{400, 300}, {320, 300}, {320, 240}, {200, 300}},
    .plane_bits = {1, 1}, .copies_new = true, .new_only_mode = true,
    .luts = LUT_FOUR_PHASE, .mono_groups = 7, .colour_groups = 7,
    .tail_frames = 2, .frame_lines = 316, .pll_ns = FAMILY_PLL_NS,
    .odd_pll = 0x29, .odd_hz = 150,
    .vdh = VOLTS(2.4, 0.2, 0x2b), .vdl = VOLTS(2.4, 0.2, 0x2b), .vdhr = VOLTS(2.4, 0.2, 0x2b),
    .vcom = VOLTS(0.1, 0.05, 0x3a), .gate_volts = {16, 15, 14, 13},
    .sensor_step = 1, .offset_step = 1, .serial = &family_serial, .memory = &otp,
};
// clang-format on
