/* Settings and faults: their ranges, and what changing one does. */
#include "emulator.h"

#include <math.h>

/* The sheets say only that the chip works from 2.3 V (assumed). */
#define DEAD_SUPPLY 2.0
#define LIMIT ((double)EPDEMU_TIME_LIMIT)

static const struct {
    const char *name, *unit;
    double least, most, usual;
    bool whole;
} table[SETTING_COUNT] = {
    [EPDEMU_TEMPERATURE] = {"the temperature", " C", -60, 125, 25, false},
    [EPDEMU_SUPPLY] = {"the supply", " V", 0, 6, 3.3, false},
    [EPDEMU_GLASS_VCOM] = {"the glass's VCOM", " V", -5, 0, 0, false},
    [EPDEMU_CLOCK] = {"the clock", " Hz", 1, 5e8, 4e6, false},
    [EPDEMU_HOST_WIRES] = {"the number of wires", "", 3, 4, 4, true},
    [EPDEMU_SAMPLE_PERIOD] = {"the sample period", " ns", -1, 1e15, -1, false},
    [EPDEMU_BUSY_STUCK] = {"a stuck BUSY level", "", -1, 1, -1, true},
    [EPDEMU_POWER_CUT_AT] = {"the time of a power cut", " ns", -1, LIMIT, -1, false},
    [EPDEMU_OSCILLATOR_ERROR] = {"the oscillator's error", " %", -5, 5, 0, false},
    [EPDEMU_SENSOR_FITTED] = {"whether a sensor is fitted", "", 0, 1, 1, true},
    [EPDEMU_FLASH_FITTED] = {"whether a flash is fitted", "", 0, 1, 1, true},
    [EPDEMU_RESET_CUTS_SUPPLY] = {"the reset that cuts the supply", " ns", -1, 1e15, -1, false},
    [EPDEMU_JOINED_LATE] = {"whether the run was joined late", "", 0, 1, 0, true},
};

bool setting_in_range(epdemu_setting setting, double value)
{
    return value >= table[setting].least && value <= table[setting].most &&
           (!table[setting].whole || value == floor(value));
}

void wire_board(epdemu *panel)
{
    const double *set = panel->settings;
    panel->chip.board = (board){
        .width = panel->spec->width,
        .height = panel->spec->height,
        .power_on_ns = (int64_t)panel->spec->power_on_ns,
        .celsius = set[EPDEMU_TEMPERATURE],
        .supply = set[EPDEMU_SUPPLY],
        .glass_vcom = set[EPDEMU_GLASS_VCOM],
        .oscillator = set[EPDEMU_OSCILLATOR_ERROR],
        .edge_doubt_ns =
            set[EPDEMU_SAMPLE_PERIOD] < 0 ? -1 : (int64_t)ceil(set[EPDEMU_SAMPLE_PERIOD]),
        .sensor_fitted = set[EPDEMU_SENSOR_FITTED] > 0,
        .flash_fitted = set[EPDEMU_FLASH_FITTED] > 0 && panel->info.flash_size > 0,
    };
    retime(panel);
}

void default_settings(epdemu *panel)
{
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        panel->settings[setting] = table[setting].usual;
    }
    wire_board(panel);
}

void apply_supply(epdemu *panel)
{
    chip_supply(&panel->chip, panel->settings[EPDEMU_SUPPLY] >= DEAD_SUPPLY && !panel->run.drained);
}

static void change_supply(epdemu *panel, double volts)
{
    settle_energy(panel);
    panel->settings[EPDEMU_SUPPLY] = volts;
    wire_board(panel);
    apply_supply(panel);
}

void cut_power(epdemu *panel)
{
    panel->settings[EPDEMU_POWER_CUT_AT] = -1;
    change_supply(panel, 0);
}

bool epdemu_set(epdemu *panel, epdemu_setting setting, double value)
{
    if ((unsigned)setting >= SETTING_COUNT) {
        return fail(panel, "this release has no setting %d", (int)setting);
    }
    if (!setting_in_range(setting, value)) {
        return fail(panel, "%s must be from %g to %g%s, not %g", table[setting].name,
                    table[setting].least, table[setting].most, table[setting].unit, value);
    }
    if (value == panel->settings[setting]) {
        return true;
    }
    emit(panel,
         (epdemu_event){EPDEMU_EVENT_SETTING, panel->chip.now, .code = setting, .value = value});
    if (setting == EPDEMU_SUPPLY) {
        change_supply(panel, value);
    }
    panel->settings[setting] = value;
    wire_board(panel);
    if (setting == EPDEMU_TEMPERATURE || setting == EPDEMU_GLASS_VCOM) {
        drive_conditions_changed(panel);
    } else if (setting == EPDEMU_JOINED_LATE && value > 0) {
        chip_join_late(&panel->chip);
    } else if (setting == EPDEMU_JOINED_LATE) {
        panel->chip.history_unknown = panel->chip.maybe_on = false;
    }
    run_panel(panel, panel->chip.now);
    emit_edge(panel);
    return true;
}

double epdemu_get(const epdemu *panel, epdemu_setting setting)
{
    return (unsigned)setting < SETTING_COUNT ? panel->settings[setting] : NAN;
}
