/* Rows that several chips share. From the ED029TC1 and HTEW0154T8 sheets, unless marked. */
#include "table.h"

// clang-format off
const serial_limits family_serial = {SERIAL_LIMITS};
const serial_limits later_serial = {SERIAL_LIMITS, .dcs = 30, .dch = 30};

const command family_commands[] = {
    {CMD(0x02, "POF", "power off"), .action = DO_POWER_OFF, .evidence = MEASURED},
    {CMD(0x03, "PFS", "power-off sequence"), .parameters = 1,
     .fields = {BITS(F_T_VDS_OFF, 0, 5, 4)}},
    {CMD(0x04, "PON", "power on"), .action = DO_POWER_ON, .evidence = MEASURED},
    {CMD(0x05, "PMES", "power on for measuring"), .action = DO_BANDGAP},
    /* The soft-start periods are no lower bound on power on: 80 ms set, 36.5 ms measured. */
    {CMD(0x06, "BTST", "booster soft start"), .parameters = 3, .flags = STORED_ONLY,
     .reset = {0x17, 0x17, 0x17},
     .fields = {BYTE(F_BT_PHA, 0), BYTE(F_BT_PHB, 1), BITS(F_BT_PHC, 2, 5, 0)}},
    {CMD(0x07, "DSLP", "deep sleep"), .action = DO_SLEEP, .parameters = 1,
     .fields = {BYTE(F_CHECK, 0)}},
    {CMD(0x10, "DTM1", "pixel data 1"), .action = DO_PLANE_1, .parameters = STREAM},
    {CMD(0x11, "DSP", "data stop"), .action = DO_DATA_STOP, .replies = 1},
    {CMD(0x12, "DRF", "display refresh"), .action = DO_REFRESH},
    {CMD(0x13, "DTM2", "pixel data 2"), .action = DO_PLANE_2, .parameters = STREAM},
    {CMD(0x30, "PLL", "frame rate"), .parameters = 1, .reset = {0x3c},
     .fields = {BITS(F_PLL, 0, 5, 0)}},
    {CMD(0x40, "TSC", "read temperature"), .action = DO_TEMPERATURE, .replies = 2},
    {CMD(0x41, "TSE", "sensor choice"), .parameters = 1,
     .fields = {BIT(F_TSE, 0, 7), BITS(F_TO, 0, 3, 0)}},
    {CMD(0x42, "TSW", "write external sensor"), .action = DO_SENSOR_WRITE, .parameters = 3,
     .fields = {BYTE(F_WATTR, 0), BITS(F_WDATA, 2, 15, 0)}},
    {CMD(0x43, "TSR", "read external sensor"), .action = DO_SENSOR_READ, .replies = 2},
    {CMD(0x51, "LPD", "low-power detection"), .action = DO_LOW_POWER, .replies = 1},
    {CMD(0x60, "TCON", "gate and source gaps"), .parameters = 1, .flags = STORED_ONLY,
     .reset = {0x22}, .fields = {BITS(F_S2G, 0, 7, 4), BITS(F_G2S, 0, 3, 0)}},
    {CMD(0x70, "REV", "revision"), .action = DO_REVISION, .replies = 1, .flags = ANY_TIME},
    {CMD(0x71, "FLG", "status"), .action = DO_STATUS, .replies = 1, .flags = ANY_TIME},
    {CMD(0x80, "AMV", "measure VCOM"), .action = DO_MEASURE_VCOM, .parameters = 1, .reset = {0x10},
     .fields = {BITS(F_AMVT, 0, 5, 4), BIT(F_AMV_XON, 0, 3), BIT(F_AMVS, 0, 2), BIT(F_AMV, 0, 1),
                BIT(F_AMVE, 0, 0)}},
    {CMD(0x81, "VV", "measured VCOM"), .action = DO_VCOM_VALUE, .replies = 1, .flags = ANY_TIME},
    {CMD(0x82, "VDCS", "VCOM level"), .parameters = 1, .fields = {BITS(F_VDCS, 0, 5, 0)}},
    END,
};

const command two_plane_commands[] = {
    /* The sheets list one byte; drivers send a second, 0d, to no known effect (inferred). */
    {CMD(0x00, "PSR", "panel setting"), .action = DO_PANEL_SETTING, .parameters = 2, .optional = 1,
     .reset = {0x0f},
     .fields = {BITS(F_RES, 0, 7, 6), BIT(F_REG_EN, 0, 5), BIT(F_BWR, 0, 4), PSR_LOW_BITS}},
    {CMD(0x01, "PWR", "power setting"), .parameters = 5, .optional = 1,
     .reset = {0x03, 0x00, 0x26, 0x26, 0x03},
     .fields = {BIT(F_VDS_EN, 0, 1), BIT(F_VDG_EN, 0, 0), BIT(F_VCOM_HV, 1, 2),
                BITS(F_VGHL, 1, 1, 0), BITS(F_VDH, 2, 5, 0), BITS(F_VDL, 3, 5, 0),
                BITS(F_VDHR, 4, 5, 0)}},
    {LUT(0x20, "LUTC", "VCOM LUT", 44), .optional = 2},
    {LUT(0x21, "LUTWW", "white-to-white LUT", 42)},
    {LUT(0x22, "LUTBW", "black-to-white or red LUT", 42)},
    {LUT(0x23, "LUTWB", "white-to-black or white LUT", 42)},
    {LUT(0x24, "LUTBB", "black-to-black or black LUT", 42)},
    {CMD(0x50, "CDI", "border, data polarity and interval"), .parameters = 1, .reset = {0xd7},
     .fields = {BITS(F_VBD, 0, 7, 6), BITS(F_DDX, 0, 5, 4), BITS(F_CDI, 0, 3, 0)}},
    {CMD(0x61, "TRES", "resolution"), .parameters = 3,
     .fields = {SOURCES(F_HRES, 0, 8), GATES(F_VRES, 2, 9)}},
    {CMD(0x90, "PTL", "partial window"), .parameters = 7, .reset = {0, 0x07, 0, 0, 0, 0, 0x01},
     .fields = {SOURCES(F_HRST, 0, 8), SOURCES(F_HRED, 1, 8), GATES(F_VRST, 3, 9),
                GATES(F_VRED, 5, 9), BIT(F_PT_SCAN, 6, 0)}},
    {CMD(0x91, "PTIN", "partial in"), .action = DO_PARTIAL_IN},
    {CMD(0x92, "PTOUT", "partial out"), .action = DO_PARTIAL_OUT},
    {CMD(0xa0, "PGM", "program mode"), .action = DO_PROGRAM_MODE, .parameters = 1,
     .fields = {BYTE(F_CHECK, 0)}},
    {CMD(0xa1, "APG", "program OTP"), .action = DO_PROGRAM},
    {CMD(0xa2, "ROTP", "read OTP"), .action = DO_READ_OTP, .replies = STREAM},
    /* E0 and E5 are in the UC8151C sheet, though not in the panels'. */
    {CMD(0xe0, "CCSET", "cascade setting"), .parameters = 1,
     .fields = {BIT(F_TSFIX, 0, 1), BIT(F_CCEN, 0, 0)}},
    {CMD(0xe3, "PWS", "power saving"), .parameters = 1, .flags = STORED_ONLY,
     .fields = {BITS(F_VCOM_W, 0, 7, 4), BITS(F_SD_W, 0, 3, 0)}},
    {CMD(0xe5, "TSSET", "forced temperature"), .parameters = 1, .fields = {BYTE(F_TSSET, 0)}},
    END,
};

const command quick_sensor_commands[] = {
    {CMD(0x42, "TSW", "write external sensor"), .action = DO_SENSOR_WRITE, .parameters = 3,
     .flags = NO_BUSY, .fields = {BYTE(F_WATTR, 0), BITS(F_WDATA, 2, 15, 0)}},
    {CMD(0x43, "TSR", "read external sensor"), .action = DO_SENSOR_READ, .replies = 2,
     .flags = NO_BUSY},
    END,
};

/* From the UC8151D and UC8179 sheets. */
const command later_commands[] = {
    {CMD(0x17, "AUTO", "power on, refresh, power off"), .action = DO_AUTO, .parameters = 1,
     .fields = {BYTE(F_CHECK, 0)}},
    {CMD(0x44, "PBC", "glass check"), .action = DO_GLASS_CHECK, .replies = 1},
    {CMD(0xa0, "PGM", "program mode"), .action = DO_PROGRAM_MODE},
    {CMD(0xe4, "LVSEL", "low-power threshold"), .parameters = 1, .reset = {0x03},
     .fields = {BITS(F_LVSEL, 0, 1, 0)}},
    END,
};
// clang-format on
