/* UC8179 (GD7965): 800 sources, 600 gates, ten groups, a LUT for the border, rates from a table. */
#include "table.h"

// clang-format off
static const command commands[] = {
    {CMD(0x00, "PSR", "panel setting"), .action = DO_PANEL_SETTING, .parameters = 1,
     .reset = {0x0f}, .fields = {BIT(F_REG_EN, 0, 5), BIT(F_BWR, 0, 4), PSR_LOW_BITS}},
    {CMD(0x01, "PWR", "power setting"), .parameters = 5, .optional = 1,
     .reset = {0x07, 0x17, 0x3a, 0x3a, 0x03},
     .fields = {BIT(F_BD_EN, 0, 4), BIT(F_VLV_EN, 0, 2), BIT(F_VDS_EN, 0, 1), BIT(F_VDG_EN, 0, 0),
                BIT(F_VCOM_SLEW, 1, 4), BITS(F_VGHL, 1, 2, 0), BITS(F_VDH, 2, 5, 0),
                BITS(F_VDL, 3, 5, 0), BITS(F_VDHR, 4, 5, 0)}},
    {CMD(0x06, "BTST", "booster soft start"), .parameters = 4, .flags = STORED_ONLY,
     .reset = {0x17, 0x17, 0x17, 0x17},
     .fields = {BYTE(F_BT_PHA, 0), BYTE(F_BT_PHB, 1), BITS(F_BT_PHC, 2, 5, 0),
                BIT(F_PHC2_EN, 3, 7), BITS(F_BT_PHC2, 3, 5, 0)}},
    {CMD(0x15, "DUSPI", "dual SPI"), .parameters = 1,
     .fields = {BIT(F_MM_EN, 0, 5), BIT(F_DUAL_SPI, 0, 4)}},
    {LUT(0x20, "LUTC", "VCOM LUT", 60), .optional = 18},
    {LUT(0x22, "LUTBW", "black-to-white or red LUT", 60), .optional = 18},
    {LUT(0x23, "LUTWB", "white-to-black or white LUT", 60), .optional = 18},
    {LUT(0x24, "LUTBB", "black-to-black or black LUT", 60), .optional = 18},
    {LUT(0x25, "LUTBD", "border LUT", 42)},
    {CMD(0x2a, "LUTOPT", "LUT options"), .parameters = 2,
     .fields = {BITS(F_XON_HIGH, 0, 7, 6), BYTE(F_XON_LOW, 1)}},
    {CMD(0x2b, "KWOPT", "black/white groups of a colour LUT"), .parameters = 3,
     .fields = {BIT(F_ATRED, 0, 1), BIT(F_NORED, 0, 0), BITS(F_KWE_HIGH, 1, 7, 6),
                BYTE(F_KWE_LOW, 2)}},
    {CMD(0x30, "PLL", "frame rate"), .parameters = 1, .reset = {0x06},
     .fields = {BITS(F_PLL, 0, 3, 0)}},
    {CMD(0x50, "CDI", "border, data polarity and interval"), .parameters = 2, .optional = 1,
     .reset = {0x31, 0x07},
     .fields = {BIT(F_BDZ, 0, 7), BITS(F_VBD, 0, 5, 4), BIT(F_COPY, 0, 3), BITS(F_DDX, 0, 1, 0),
                BITS(F_CDI, 1, 3, 0)}},
    {CMD(0x52, "EVS", "end voltages"), .parameters = 1, .flags = STORED_ONLY, .reset = {0x02},
     .fields = {BIT(F_VCEND, 0, 3), BITS(F_BDEND, 0, 1, 0)}},
    {CMD(0x61, "TRES", "resolution"), .parameters = 4, .reset = {0x03, 0x20, 0x02, 0x58},
     .fields = {SOURCES(F_HRES, 1, 10), GATES(F_VRES, 3, 10)}},
    {CMD(0x65, "GSST", "first source and gate"), .parameters = 4,
     .fields = {SOURCES(F_HST, 1, 10), GATES(F_VST, 3, 10)}},
    {CMD(0x70, "REV", "revision"), .action = DO_REVISION, .replies = 7, .flags = ANY_TIME},
    {CMD(0x82, "VDCS", "VCOM level"), .parameters = 1, .fields = {BITS(F_VDCS, 0, 6, 0)}},
    {CMD(0x90, "PTL", "partial window"), .parameters = 9,
     .reset = {0, 0, 0x03, 0x1f, 0, 0, 0x02, 0x57, 0x01}, .fields = {WIDE_WINDOW(10)}},
    {CMD(0xe7, "TSBDRY", "booster temperature boundary"), .parameters = 1, .flags = STORED_ONLY,
     .fields = {BYTE(F_TS_PHC2, 0)}},
    END,
};

#define HEADER \
    STORED(F_PLL, 0x49, 0xf7, 7, 4), STORED(F_VCEND, 0x49, 0xf7, 3, 3), \
    STORED(F_VGHL, 0x49, 0xf7, 2, 0), STORED(F_BDEND, 0x4a, 0xf7, 7, 6), \
    STORED(F_VDH, 0x4a, 0xf7, 5, 0), STORED(F_XON_HIGH, 0x4b, 0xf7, 7, 6), \
    STORED(F_VDL, 0x4b, 0xf7, 5, 0), STORED(F_KWE_HIGH, 0x4c, 0xf7, 7, 6), \
    STORED(F_VDHR, 0x4c, 0xf7, 5, 0), STORED(F_XON_LOW, 0x4d, 0xf7, 7, 0), \
    STORED(F_VDCS, 0x4e, 0xf7, 6, 0)

static const stored_field mono_fields[] = {HEADER, {0}};
static const stored_field colour_fields[] = {HEADER, STORED(F_KWE_LOW, 0x4f, 0xf7, 7, 0), {0}};
static const stored_lut mono_luts[] = {
    {0x20, 0x4f, 0xf7, 42}, {0x21, 0x79, 0xf7, 42}, {0x22, 0xa3, 0xf7, 42},
    {0x23, 0xcd, 0xf7, 42}, {0x24, 0xf7, 0xf7, 42}, {0x25, 0x1f, 0, 42}, {0},
};
static const stored_lut colour_luts[] = {
    {0x20, 0x50, 0xf7, 60}, {0x22, 0x8c, 0xf7, 60}, {0x23, 0xc8, 0xf7, 60},
    {0x24, 0x104, 0xf7, 60}, {0x25, 0x1f, 0, 42}, {0},
};
static const stored_default defaults[] = {
    DEFAULT(0x00, 1, 0x0d), DEFAULT(0x06, 4, 0x0e), DEFAULT(0x2b, 1, 0x12), DEFAULT(0x50, 2, 0x13),
    DEFAULT(0x60, 1, 0x15), {0x61, 0, 1, true, 0x16}, {0x61, 2, 2, false, 0x17},
    {0x65, 0, 1, true, 0x19}, {0x65, 2, 2, false, 0x1a}, DEFAULT(0xe3, 1, 0x1c),
    DEFAULT(0xe4, 1, 0x1d), DEFAULT(0xe7, 1, 0x1e), {0},
};
static const memory_layout otp = {
    .size = 6144, .banks = 2, .no_dummy = true, .ranges = 12, .bounds_at = 0x001,
    .bound_step = 1, .revision_at = 0xbdd, .revision_size = 6,
    .defaults_key_at = 0x00c, .defaults = defaults,
    .mono = {mono_fields, mono_luts}, .colour = {colour_fields, colour_luts},
};

const chip_model uc8179 = {
    .key = "uc8179", .name = "UC8179", .alias = "GD7965",
    .tables = (const command *const[]){commands, later_commands, quick_sensor_commands,
                                       two_plane_commands, family_commands, NULL},
    .sources = 800, .gates = 600, .resolutions = {{800, 600}, {800, 600}, {800, 600}, {800, 600}},
    .plane_bits = {1, 1}, .new_only_mode = true, .border_lut = true, .border_at_vcom = true,
    .luts = LUT_FOUR_PHASE, .mono_groups = 7, .colour_groups = 10,
    .tail_frames = 6, /* measured: six refreshes of one panel fit within 5 ms */
    .frame_lines = 620,
    .rate_table = (const uint8_t[]){5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150,
                                    200},
    .vdh = VOLTS(2.4, 0.2, 0x3f), .vdl = VOLTS(2.4, 0.2, 0x3f), .vdhr = VOLTS(2.4, 0.2, 0x3f),
    .vcom = VOLTS(0.1, 0.05, 0x4f), .gate_volts = {9, 10, 11, 12, 17, 18, 19, 20},
    .sensor_step = 1, .offset_step = 1, .chip_revision = 0x0c, .reset_ns = 1000000,
    .serial = &later_serial, .memory = &otp,
};
// clang-format on
