/* Energy: the panel's current in each power state, times the supply and the time spent there. */
#include "emulator.h"

const char *power_name(power_state state)
{
    static const char *const names[POWER_STATES] = {
        "off", "reset", "standby", "powering-on", "on", "refreshing", "powering-off", "asleep"};
    return names[state];
}

/* The sheets give no current for the changes of state: each takes its neighbour's (assumed). */
static double microamps(const panel_spec *spec, power_state state)
{
    const double currents[POWER_STATES] = {
        [POWER_RESET] = spec->standby_ua,
        [POWER_STANDBY] = spec->standby_ua,
        [POWER_RISING] = spec->refresh_ma * 1e3,
        [POWER_ON] = spec->on_ma * 1e3,
        [POWER_REFRESHING] = spec->refresh_ma * 1e3,
        [POWER_FALLING] = spec->on_ma * 1e3,
        [POWER_ASLEEP] = spec->sleep_ua,
    };
    return currents[state];
}

static epdemu_energy total_in(const epdemu *panel, power_state state)
{
    const run_state *run = &panel->run;
    int64_t open_ns = state == panel->chip.power ? panel->chip.now - run->state_since : 0;
    /* PSR and PWR can stop the booster of a chip that is powered on. */
    bool idles = state == POWER_ON && !chip_high_voltage(&panel->chip);
    double open_uj = microamps(panel->spec, idles ? POWER_STANDBY : state) *
                     panel->chip.board.supply * (double)open_ns / 1e9;
    return (epdemu_energy){power_name(state), run->state_ns[state] + open_ns,
                           run->state_uj[state] + open_uj};
}

/* Called before the power state, the supply or the booster changes, and at no other time, so that
 * the sums do not depend on how time was stepped. */
void settle_energy(epdemu *panel)
{
    power_state state = panel->chip.power;
    epdemu_energy total = total_in(panel, state);
    panel->run.state_ns[state] = total.time_ns;
    panel->run.state_uj[state] = total.energy_uj;
    panel->run.state_since = panel->chip.now;
}

const epdemu_energy *epdemu_get_energy(epdemu *panel, size_t index)
{
    if (index >= POWER_STATES) {
        return NULL;
    }
    panel->answers.energy[index] = total_in(panel, (power_state)index);
    return &panel->answers.energy[index];
}
