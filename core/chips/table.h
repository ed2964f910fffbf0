/* The chips, the rows that they share, and shorthand for writing a table. */
#ifndef EPDEMU_CHIPS_TABLE_H
#define EPDEMU_CHIPS_TABLE_H

#include "../chip_model.h"

extern const chip_model uc8151, uc8151d, uc8154, uc8159, uc8159_ht, uc8176, uc8179, jd79686;

/* What every chip has, as the UC8151 has it; and what all those with two 1-bit planes add. */
extern const command family_commands[];
extern const command two_plane_commands[];
/* What UltraChip added in the UC8151D and the UC8179. */
extern const command later_commands[];
/* The UC8176 and the later two reach an outside sensor without BUSY. */
extern const command quick_sensor_commands[];
/* The second adds the limits for D/C. */
extern const serial_limits family_serial, later_serial;
extern const stored_field uc8176_range_fields[];
extern const stored_lut uc8176_range_luts[];

/* 180 clocks a line and 316 lines from 1.625 MHz, taken as 200/7 Hz: this rounds to every rate
 * in the sheets' tables (inferred). */
#define FAMILY_PLL_NS 35000000

// clang-format off
#define CMD(code_, name_, title_) .code = (code_), .name = (name_), .title = (title_)
#define REMOVED(code_) {.code = (code_), .name = "", .action = DO_REMOVED}
#define LUT(code_, name_, title_, bytes) \
    CMD(code_, name_, title_), .action = DO_LUT, .parameters = (bytes)
#define END {.name = NULL}

/* Bits `high` to `low` of parameter `byte`. */
#define BITS(id, byte, high, low) {id, byte, low, (high) - (low) + 1, 0}
#define BIT(id, byte, bit) BITS(id, byte, bit, bit)
#define BYTE(id, byte) BITS(id, byte, 7, 0)
/* A count of `bits` bits that ends with parameter `byte`; sources come in banks of eight. */
#define GATES(id, byte, bits) {id, byte, 0, bits, 0}
#define SOURCES(id, byte, bits) {id, byte, 0, bits, 3}

#define PSR_LOW_BITS BIT(F_UD, 0, 3), BIT(F_SHL, 0, 2), BIT(F_SHD_N, 0, 1), BIT(F_RST_N, 0, 0)
#define WIDE_WINDOW(bits) \
    SOURCES(F_HRST, 1, bits), SOURCES(F_HRED, 3, bits), GATES(F_VRST, 5, bits), \
    GATES(F_VRED, 7, bits), BIT(F_PT_SCAN, 8, 0)

/* A volt_scale whose codes above `top` act as `top`. */
#define VOLTS(base, step, top) {base, step, top, top}
#define SERIAL_LIMITS \
    .css = 60, .csh = 65, .scc = 20, .chw = 40, .scycw = 100, .shw = 35, .slw = 35, \
    .scycr = 150, .shr = 60, .slr = 60, .sds = 30, .sdh = 30

/* Rows of a memory_layout. */
#define STORED(id, at, stride, high, low) {id, low, (high) - (low) + 1, false, at, stride}
#define DEFAULT(code, size, at) {code, 0, size, false, at}
// clang-format on

#endif
