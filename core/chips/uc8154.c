/* UC8154 (IL0376F): 200 sources, 300 gates, 2-bit greys and a red bit. It has no waveform memory
 * and no deep sleep, and plays its red LUTs after the grey ones. */
#include "table.h"

// clang-format off
/* The sheet's note 5 lets PWR, PFS, PON, PMES, BTST and LPD through while BUSY is low. */
static const command commands[] = {
    {CMD(0x00, "PSR", "panel setting"), .action = DO_PANEL_SETTING, .parameters = 1,
     .reset = {0x0f}, .fields = {BITS(F_RES, 0, 7, 6), BIT(F_BWR, 0, 4), PSR_LOW_BITS}},
    {CMD(0x01, "PWR", "power setting"), .parameters = 4, .flags = ANY_TIME,
     .reset = {0x03, 0x00, 0x08, 0x08},
     .fields = {BITS(F_RVSHLS, 0, 3, 2), BIT(F_VDS_EN, 0, 1), BIT(F_VDG_EN, 0, 0),
                BITS(F_VGHL, 1, 1, 0), BITS(F_VDHR, 2, 4, 0), BITS(F_VDLR, 3, 4, 0)}},
    {CMD(0x02, "POF", "power off"), .action = DO_POWER_OFF},
    {CMD(0x03, "PFS", "power-off sequence"), .parameters = 1, .flags = ANY_TIME,
     .fields = {BITS(F_T_VDS_OFF, 0, 5, 4)}},
    {CMD(0x04, "PON", "power on"), .action = DO_POWER_ON, .flags = ANY_TIME, .evidence = MEASURED},
    {CMD(0x05, "PMES", "power on for measuring"), .action = DO_BANDGAP, .flags = ANY_TIME},
    {CMD(0x06, "BTST", "booster soft start"), .parameters = 3, .flags = STORED_ONLY | ANY_TIME,
     .reset = {0x0f, 0x0e, 0x0d},
     .fields = {BITS(F_BT_PHA, 0, 6, 0), BITS(F_BT_PHB, 1, 6, 0), BITS(F_BT_PHC, 2, 4, 0)}},
    REMOVED(0x07),
    {LUT(0x20, "LUTC1", "VCOM LUT, first stage", 15)},
    {LUT(0x21, "LUTW", "white LUT", 15)},
    {LUT(0x22, "LUTB", "black LUT", 15)},
    {LUT(0x23, "LUTG1", "grey 1 LUT", 15)},
    {LUT(0x24, "LUTG2", "grey 2 LUT", 15)},
    {LUT(0x25, "LUTC2", "VCOM LUT, second stage", 15)},
    {LUT(0x26, "LUTR0", "red 0 LUT", 15)},
    {LUT(0x27, "LUTR1", "red 1 LUT", 15)},
    {CMD(0x30, "PLL", "frame rate"), .parameters = 1, .reset = {0x2a},
     .fields = {BITS(F_PLL, 0, 5, 0)}},
    {CMD(0x41, "TSE", "sensor choice"), .parameters = 1, .fields = {BIT(F_TSE, 0, 7)}},
    {CMD(0x50, "CDI", "border, data polarity and interval"), .parameters = 1, .reset = {0x17},
     .fields = {BIT(F_BDZ, 0, 5), BIT(F_DDX, 0, 4), BITS(F_CDI, 0, 3, 0)}},
    {CMD(0x51, "LPD", "low-power detection"), .action = DO_LOW_POWER, .replies = 1,
     .flags = ANY_TIME},
    {CMD(0x61, "TRES", "resolution"), .parameters = 3,
     .fields = {{F_HRES, 0, 0, 8, 1}, GATES(F_VRES, 2, 9)}},
    {CMD(0x80, "AMV", "measure VCOM"), .action = DO_MEASURE_VCOM, .parameters = 1, .reset = {0x10},
     .fields = {BITS(F_AMVT, 0, 5, 4), BIT(F_AMV, 0, 1), BIT(F_AMVE, 0, 0)}},
    END,
};

const chip_model uc8154 = {
    .key = "uc8154", .name = "UC8154", .alias = "IL0376F",
    .tables = (const command *const[]){commands, family_commands, NULL},
    .sources = 200, .gates = 300, .resolutions = {{94, 230}, {94, 252}, {128, 296}, {200, 300}},
    .plane_bits = {2, 1},
    .luts = LUT_TWO_STAGE, .mono_groups = 5, .colour_groups = 5,
    .tail_frames = 2, .frame_lines = 320,
    .pll_ns = 51200000, /* 19.53 Hz rounds to the sheet's table (inferred) */
    .odd_pll = 0x2a, .odd_hz = 50,
    .vdh = VOLTS(15, 0, 0), .vdl = VOLTS(15, 0, 0), .vdhr = {2.4, 0.2, 0x1c, 0x08},
    .vcom = VOLTS(0, 0.1, 0x1e), .vv = VOLTS(0, 0.1, 0x3f), .gate_volts = {20, 19, 18, 17},
    .sensor_step = 1, .offset_step = 1, .sensor_scale_unknown = true,
    .busy_when_off = true, .serial = &family_serial,
};
// clang-format on
