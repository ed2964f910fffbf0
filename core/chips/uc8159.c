/* UC8159 (IL0371): 640 sources, 480 gates, 3-bit pixels, waveforms in an SPI flash. The GDEW075C21
 * and HTEW075C21 sheets lay out PSR and PWR differently, so each has a model. */
#include "table.h"

// clang-format off
#define LOW_RAILS BITS(F_VGHL, 1, 1, 0), BITS(F_VDHR, 2, 5, 0), BITS(F_VDLR, 3, 5, 0)

static const command gdew_commands[] = {
    {CMD(0x00, "PSR", "panel setting"), .action = DO_PANEL_SETTING, .parameters = 2,
     .reset = {0x07, 0x00}, .fields = {BITS(F_RES, 0, 7, 6), PSR_LOW_BITS, BIT(F_REG_EN, 1, 7)}},
    {CMD(0x01, "PWR", "power setting"), .parameters = 4, .optional = 2,
     .reset = {0x08, 0x01, 0x05, 0x05},
     .fields = {BITS(F_EDATA, 0, 5, 4), BIT(F_VCOM_FLOAT, 0, 3), BIT(F_VLV_EN, 0, 2),
                BIT(F_VDS_EN, 0, 1), BIT(F_VDG_EN, 0, 0), LOW_RAILS}},
    {CMD(0x70, "REV", "revision"), .action = DO_REVISION, .replies = 2, .flags = ANY_TIME},
    {CMD(0xe3, "PWS", "power saving"), .parameters = 1, .flags = STORED_ONLY,
     .fields = {BITS(F_VCOM_W, 0, 7, 4), BITS(F_SD_W, 0, 3, 0)}},
    END,
};

static const command ht_commands[] = {
    {CMD(0x00, "PSR", "panel setting"), .action = DO_PANEL_SETTING, .parameters = 2,
     .reset = {0x0f, 0x00},
     .fields = {BITS(F_RES, 0, 7, 6), BIT(F_REG_EN, 0, 5), PSR_LOW_BITS, BIT(F_VCOM_FLOAT, 1, 4)}},
    {CMD(0x01, "PWR", "power setting"), .parameters = 4, .optional = 2,
     .reset = {0x07, 0x01, 0x05, 0x05},
     .fields = {BITS(F_EDATA, 0, 5, 4), BIT(F_VLV_EN, 0, 2), BIT(F_VDS_EN, 0, 1),
                BIT(F_VDG_EN, 0, 0), LOW_RAILS}},
    {CMD(0x41, "TSE", "sensor choice"), .parameters = 1, .fields = {BIT(F_TSE, 0, 7)}},
    {CMD(0x70, "REV", "revision"), .action = DO_REVISION, .replies = 3, .flags = ANY_TIME},
    END,
};

static const command commands[] = {
    REMOVED(0x05),
    {CMD(0x06, "BTST", "booster soft start"), .parameters = 3, .flags = STORED_ONLY,
     .fields = {BYTE(F_BT_PHA, 0), BYTE(F_BT_PHB, 1), BITS(F_BT_PHC, 2, 5, 0)}},
    {CMD(0x13, "IPC", "image process"), .action = DO_IMAGE_PROCESS, .parameters = 1,
     .fields = {BIT(F_IP_EN, 0, 4), BITS(F_IP_SEL, 0, 2, 0)}},
    {LUT(0x20, "LUTC", "VCOM LUT", 220)},
    {LUT(0x21, "LUTB", "black LUT", 260)},
    {LUT(0x22, "LUTW", "white LUT", 260)},
    {LUT(0x23, "LUTG1", "grey 1 LUT", 260)},
    {LUT(0x24, "LUTG2", "grey 2 LUT", 260)},
    {LUT(0x25, "LUTR0", "colour 0 LUT", 260)},
    {LUT(0x26, "LUTR1", "colour 1 LUT", 260)},
    {LUT(0x27, "LUTR2", "colour 2 LUT", 260)},
    {LUT(0x28, "LUTR3", "colour 3 LUT", 260)},
    {LUT(0x29, "LUTXON", "all-gates-on LUT", 200)},
    {CMD(0x50, "CDI", "border, data polarity and interval"), .parameters = 1, .reset = {0xf7},
     .fields = {BITS(F_VBD, 0, 7, 5), BIT(F_DDX, 0, 4), BITS(F_CDI, 0, 3, 0)}},
    /* High byte first, as in every driver; HTEW075C21 prints it the other way round. */
    {CMD(0x61, "TRES", "resolution"), .parameters = 4,
     .fields = {{F_HRES, 1, 0, 10, 1}, GATES(F_VRES, 3, 9)}},
    {CMD(0x65, "DAM", "flash bypass"), .parameters = 1, .fields = {BIT(F_DAM, 0, 0)}},
    {CMD(0x82, "VDCS", "VCOM level"), .parameters = 1, .reset = {0x02},
     .fields = {BITS(F_VDCS, 0, 6, 0)}},
    {CMD(0x90, "PTL", "partial window"), .parameters = 9, .flags = UNDOCUMENTED,
     .evidence = INFERRED, .fields = {WIDE_WINDOW(10)}},
    {CMD(0x91, "PTIN", "partial in"), .action = DO_PARTIAL_IN, .flags = UNDOCUMENTED,
     .evidence = INFERRED},
    {CMD(0x92, "PTOUT", "partial out"), .action = DO_PARTIAL_OUT, .flags = UNDOCUMENTED,
     .evidence = INFERRED},
    /* Only in GDEW075C21's sample program; some drivers refresh from the flash without it. */
    {CMD(0xe5, "FLMD", "flash mode"), .parameters = 1, .flags = STORED_ONLY, .evidence = ASSUMED,
     .fields = {BYTE(F_VENDOR, 0)}},
    END,
};

/* Addresses are decimal, as in the UC8159 sheet. The rows for the host are inferred from firmware
 * that reads them. */
static const stored_field fields[] = {
    STORED(F_VDHR, 25011, 2, 5, 0), STORED(F_VDLR, 25012, 2, 5, 0),
    {F_VDCS, 0, 8, true, 25049, 1}, {F_VDCS, 0, 8, true, 25600, 0}, {F_PLL, 0, 8, true, 25616, 1},
    {0},
};
static const stored_lut luts[] = {
    {0x21, 0, 2080, 260}, {0x22, 260, 2080, 260}, {0x23, 520, 2080, 260}, {0x24, 780, 2080, 260},
    {0x25, 1040, 2080, 260}, {0x26, 1300, 2080, 260}, {0x27, 1560, 2080, 260},
    {0x28, 1820, 2080, 260}, {0x20, 20800, 220, 220}, {0x29, 23000, 200, 200}, {0},
};
/* The part is unknown; the one public dump in this layout is of 1 Mbit. */
static const memory_layout flash = {
    .is_flash = true, .size = 131072, .banks = 1, .ranges = 10,
    .bounds_at = 25002, .bound_step = 0.5, .bound_above = true,
    .revision_at = 25000, .revision_size = 2, .colour = {fields, luts},
};

#define UC8159_COMMON \
    .name = "UC8159", .alias = "IL0371", .sources = 640, .gates = 480, \
    .resolutions = {{640, 480}, {600, 450}, {640, 448}, {600, 448}}, .plane_bits = {4, 0}, \
    .luts = LUT_EIGHT_PHASE, .colour_groups = 20, .tail_frames = 2, .frame_lines = 500, \
    .pll_ns = FAMILY_PLL_NS, .vdh = VOLTS(15, 0, 0), .vdl = VOLTS(15, 0, 0), \
    .vdhr = VOLTS(3, 0.2, 0x3c), .vcom = VOLTS(0, 0.05, 0x50), .gate_volts = {20, 19, 18, 17}, \
    .sensor_step = 0.5, .offset_step = 0.5, .senses_at_refresh = true, \
    .serial = &later_serial, .memory = &flash

const chip_model uc8159 = {
    .key = "uc8159", UC8159_COMMON,
    .tables = (const command *const[]){gdew_commands, commands, family_commands, NULL},
};

const chip_model uc8159_ht = {
    .key = "uc8159-ht", UC8159_COMMON,
    .tables = (const command *const[]){ht_commands, commands, family_commands, NULL},
};
// clang-format on
