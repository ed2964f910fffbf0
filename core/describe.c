#include "describe.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    char *text;
    size_t size;
} phrases;

__attribute__((format(printf, 2, 3))) static void say(phrases *out, const char *format, ...)
{
    size_t used = strlen(out->text);
    if (used > 0 && used + 2 < out->size) {
        memcpy(out->text + used, ", ", 3);
        used += 2;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->text + used, out->size - used, format, arguments);
    va_end(arguments);
}

/* One-bit fields: the words for 0 and for 1. The usual state of a minor one goes unsaid. */
static const char *const switches[F_COUNT][2] = {
    [F_BWR] = {"three-colour", "black/white"},
    [F_UD] = {"scan down", "scan up"},
    [F_SHL] = {"shift left", "shift right"},
    [F_SHD_N] = {"booster shut down", NULL},
    [F_RST_N] = {"soft reset", NULL},
    [F_COPY] = {NULL, "copy NEW to OLD"},
    [F_VCOM_FLOAT] = {NULL, "VCOM floats"},
    [F_TS_AUTO] = {"temperature at refresh", "temperature at power on"},
    [F_VGLTIEG] = {NULL, "VGL grounded when off"},
    [F_NORG] = {NULL, "VCOM grounded when idle"},
    [F_VC_LUTZ] = {NULL, "VCOM floats when idle"},
    [F_VDS_EN] = {"outside source rails", "own source rails"},
    [F_VDG_EN] = {"outside gate rails", "own gate rails"},
    [F_VLV_EN] = {"outside colour rails", NULL},
    [F_BD_EN] = {NULL, "border regulator on"},
    [F_VCOM_HV] = {NULL, "VCOM swings to the gate rails"},
    [F_PHC2_EN] = {NULL, "phase C2 when cold"},
    [F_EOPT] = {"sources end at 0 V", "sources hold their last level"},
    [F_ATRED] = {NULL, "black/white groups if there is no red"},
    [F_NORED] = {"all groups", "black/white groups only"},
    [F_VCEND] = {"VCOM ends at its DC level", "VCOM ends floating"},
    [F_PLL_SINGLE] = {"a rate for each group", "one rate, from PLL"},
    [F_TSE] = {"internal sensor", "external LM75"},
    [F_TSFIX] = {"sensed temperature", "forced temperature"},
    [F_CCEN] = {NULL, "cascade clock out"},
    [F_AMV_XON] = {NULL, "all gates on"},
    [F_AMVS] = {NULL, "sources driven"},
    [F_AMV] = {NULL, "analogue result"},
    [F_AMVE] = {"not started", "start"},
    [F_BDZ] = {NULL, "border floats"},
    [F_GSCAN] = {NULL, "cascade scan"},
    [F_PT_SCAN] = {"scan the window's gates", "scan all gates"},
    [F_DAM] = {"bypass off", "bypass on"},
    [F_IP_EN] = {"off", "on"},
    [F_DUAL_SPI] = {"one data line", "two data lines"},
    [F_MM_EN] = {NULL, "MM pin on"},
};

/* Fields that are shown as a number: its words, and what is added to the code and multiplies it. */
static const struct {
    const char *before, *after;
    int add, times;
} numbers[F_COUNT] = {
    [F_EDATA] = {"EDATA ", "", 0, 1},
    [F_RVSHLS] = {"red rail choice ", "", 0, 1},
    [F_T_VDS_OFF] = {"gates off after ", " frame(s)", 1, 1},
    [F_T_VSHR_OFF] = {"VSHR off after ", " frame(s)", 1, 1},
    [F_FT_PHA] = {"phase A trim ", "", 0, 1},
    [F_FT_PHBC] = {"phase B and C trim ", "", 0, 1},
    [F_GROUP_SEL] = {"", " group(s) fewer", 0, 1},
    [F_EXS] = {"", " extra state(s)", 0, 1},
    [F_DMS] = {"dummy state at ", "", 0, 1},
    [F_BDEND] = {"border end level ", "", 0, 1},
    [F_VBD] = {"border choice ", "", 0, 1},
    [F_DDX] = {"polarity ", "", 0, 1},
    [F_CDI] = {"data ", " lines after VCOM", -17, -1},
    [F_S2G] = {"source-to-gate gap ", " step(s)", 1, 1},
    [F_G2S] = {"gate-to-source gap ", " step(s)", 1, 1},
    [F_HST] = {"from source ", "", 0, 1},
    [F_VST] = {"from gate ", "", 0, 1},
    [F_IP_SEL] = {"line choice ", "", 0, 1},
    [F_VCOM_W] = {"VCOM pause ", " line(s)", 0, 1},
    [F_SD_W] = {"source pause ", " ns", 0, 660},
};

static int as_signed(unsigned value, unsigned sign_bit)
{
    return (int)(value ^ sign_bit) - (int)sign_bit;
}

static bool say_volts_or_rate(phrases *out, const chip_model *model, const settings *set, int id)
{
    unsigned value = set->of[id];
    if (id == F_PLL || (id >= F_RATE_1 && id <= F_RATE_8)) {
        say(out, "%.3g Hz", 1e9 / (double)model_frame_ns(model, value));
    } else if (id == F_VGHL) {
        say(out, "gates +/-%d V", model->gate_volts[value & 15]);
    } else if (id == F_VDH) {
        say(out, "VDH %+.1f V", scale_volts(&model->vdh, value));
    } else if (id == F_VDL) {
        say(out, "VDL %+.1f V", -scale_volts(&model->vdl, value));
    } else if (id == F_VDHR) {
        say(out, "colour rail %+.1f V", colour_volts(model, set));
    } else if (id == F_VDLR) {
        say(out, "low colour rail %+.1f V", -scale_volts(&model->vdhr, value));
    } else if (id == F_VDCS) {
        say(out, "%.2f V", vcom_volts(model, set));
    } else if (id == F_LVSEL) {
        say(out, "low under %.1f V", 2.2 + 0.1 * value);
    } else {
        return false;
    }
    return true;
}

static void say_other(phrases *out, const chip_model *model, const settings *set, int id)
{
    static const int measure_seconds[4] = {3, 5, 8, 10};
    unsigned value = set->of[id];
    if (id == F_RES) {
        say(out, "%d x %d", model->resolutions[value][0], model->resolutions[value][1]);
    } else if (id == F_REG_EN) {
        const char *memory = model->memory->is_flash ? "flash" : "OTP";
        say(out, "LUTs from %s", value ? "registers" : memory);
    } else if (id == F_VRES) {
        say(out, "%d x %u", set->of[F_HRES], value);
    } else if (id == F_HRED || id == F_VRED) {
        say(out, "%c %d to %u", id == F_HRED ? 'x' : 'y', set->of[id - 1], value);
    } else if (id == F_BT_PHA || id == F_BT_PHB) {
        /* The period has the top two bits, and the strength those down to bit 3. */
        int period_at = command_field(model_command(model, 0x06), id)->bits - 2;
        say(out, "phase %c %u ms at strength %u", id == F_BT_PHA ? 'A' : 'B',
            (value >> period_at) * 10 + 10, (value % (1U << period_at) >> 3) + 1);
    } else if (id == F_BT_PHC || id == F_BT_PHC2) {
        say(out, "phase %s at strength %u", id == F_BT_PHC ? "C" : "C2", (value >> 3 & 7) + 1);
    } else if (id == F_XON_LOW || id == F_KWE_LOW) {
        say(out, "%s mask %04x", id == F_XON_LOW ? "all-gates" : "group",
            set->of[id + 1] << 8 | value);
    } else if (id == F_TO) {
        say(out, "offset %+g C",
            as_signed(value, 8) * model->offset_step + set->of[F_TO_FINE] * 0.25);
    } else if (id == F_TSSET || id == F_TS_PHC2) {
        say(out, "%d C", as_signed(value, 0x80));
    } else if (id == F_WATTR) {
        say(out, "%u byte(s) to address %u, pointer %u", (value >> 6) + 1, value >> 3 & 7,
            value & 7);
    } else if (id == F_WDATA) {
        say(out, "data %04x", value);
    } else if (id == F_AMVT) {
        say(out, "%d s", measure_seconds[value & 3]);
    } else if (id == F_CHECK) {
        say(out, "check code %02x", value);
    }
}

void describe_parameters(const chip_model *model, const command *row, const uint8_t *parameters,
                         size_t count, char *text, size_t size)
{
    phrases out = {text, size};
    text[0] = '\0';
    settings set = {{0}};
    for (const field *place = row->fields; place->id != F_NONE; place++) {
        set.of[place->id] = place->byte < count ? field_value(place, parameters) : 0;
    }
    for (const field *place = row->fields; place->id != F_NONE; place++) {
        int id = place->id;
        if (place->byte >= count) {
            continue;
        }
        if (switches[id][set.of[id] & 1]) {
            say(&out, "%s", switches[id][set.of[id] & 1]);
        } else if (numbers[id].before) {
            say(&out, "%s%d%s", numbers[id].before,
                (set.of[id] + numbers[id].add) * numbers[id].times, numbers[id].after);
        } else if (!say_volts_or_rate(&out, model, &set, id)) {
            say_other(&out, model, &set, id);
        }
    }
}

void describe_reply(const chip_model *model, const command *row, const uint8_t *bytes, size_t count,
                    char *text, size_t size)
{
    static const char *const flags[7] = {"ready", "power off", "power on",    "frame received",
                                         NULL,    "I2C error", "partial mode"};
    phrases out = {text, size};
    text[0] = '\0';
    if (count == 0) {
        return;
    }
    if (row->action == DO_TEMPERATURE) {
        say(&out, "%g C", as_signed(bytes[0], 0x80) + (count > 1 ? bytes[1] / 256.0 : 0));
    } else if (row->action == DO_DATA_STOP) {
        say(&out, "frame %s", bytes[0] & 0x80 ? "complete" : "incomplete");
    } else if (row->action == DO_GLASS_CHECK) {
        say(&out, "glass %s", bytes[0] & 1 ? "intact" : "broken");
    } else if (row->action == DO_LOW_POWER) {
        say(&out, "supply %s", bytes[0] & 1 ? "normal" : "low");
    } else if (row->action == DO_VCOM_VALUE) {
        say(&out, "%.2f V", 0 - scale_volts(model_meter(model), bytes[0]));
    } else if (row->action == DO_STATUS) {
        for (int bit = 0; bit < 7; bit++) {
            if (bytes[0] >> bit & 1 ? flags[bit] != NULL : bit == 0) {
                say(&out, "%s", bytes[0] >> bit & 1 ? flags[bit] : "busy");
            }
        }
    }
}

void mask_parameters(const command *row, uint8_t parameters[REGISTER_BYTES])
{
    uint8_t kept[REGISTER_BYTES] = {0};
    for (const field *place = row->fields; place->id != F_NONE; place++) {
        field_store(place, kept, field_value(place, parameters));
    }
    memcpy(parameters, kept, REGISTER_BYTES);
}
