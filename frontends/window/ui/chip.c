/* The state of the controller. */
#include "parts.h"
#include "readings.h"
#include "units.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void add_range(readings *table, const epdemu_waveform *wave)
{
    static const char tip[] = "The temperature range whose waveform the latest refresh used";
    if (!wave || wave->range < 0) {
        add_reading(table, "Range", tip, FAINT, wave ? "register LUTs" : "none yet");
    } else if (isinf(wave->from_c) && isinf(wave->to_c)) {
        add_reading(table, "Range", tip, TEXT, "any");
    } else if (isinf(wave->from_c)) {
        add_reading(table, "Range", tip, TEXT, "up to %g °C", wave->to_c);
    } else if (isinf(wave->to_c)) {
        add_reading(table, "Range", tip, TEXT, "over %g °C", wave->from_c);
    } else {
        add_reading(table, "Range", tip, TEXT, "%g to %g °C", wave->from_c, wave->to_c);
    }
}

static readings read_chip(app *ui)
{
    epdemu *panel = shown_panel(ui);
    const epdemu_info *info = epdemu_get_info(panel);
    epdemu_status status = *epdemu_get_status(panel);
    bool refreshing = strcmp(status.power, "refreshing") == 0;
    bool high_voltage = refreshing || strstr(status.power, "on");
    readings table = {0};
    add_reading(&table, "Power", "High voltage is on from power-on to power-off",
                high_voltage ? POSITIVE : TEXT, "%s", status.power);
    bool ready = epdemu_get_pins(panel) & EPDEMU_PIN_BUSY;
    add_reading(&table, "BUSY", "The level of the pin", ready ? TEXT : VIOLET, "%s",
                ready ? "high, ready" : "low, busy");
    double celsius = epdemu_get(panel, EPDEMU_TEMPERATURE);
    add_reading(&table, "Temperature", "Around the panel: T warms it, Shift+T cools it",
                celsius < info->min_c || celsius > info->max_c ? DOUBTFUL : TEXT, "%.4g °C",
                celsius);
    const epdemu_waveform *wave = epdemu_get_waveform(panel);
    uint64_t frames = wave ? wave->frames : 0;
    add_range(&table, wave);
    add_reading(&table, "Frame rate", "Each frame scans every gate line once", TEXT, "%.4g Hz",
                status.frame_rate_hz);
    static const char frame_tip[] = "Of the waveform; a few closing frames at 0 V follow it";
    if (refreshing && status.frame < frames) {
        add_reading(&table, "Frame", frame_tip, TEXT, "%" PRIu64 " of %" PRIu64, status.frame + 1,
                    frames);
    } else {
        add_reading(&table, "Frame", frame_tip, refreshing ? TEXT : FAINT,
                    refreshing ? "closing" : "none");
    }
    add_reading(&table, "Refreshes", "Begun in this run", TEXT, "%s",
                format_count(status.refreshes).text);
    bool joules = status.energy_uj >= 1e6;
    add_reading(&table, "Energy", "Drawn from the supply in this run", TEXT,
                joules ? "%.2f J" : "%.1f mJ", status.energy_uj / (joules ? 1e6 : 1e3));
    return table;
}

void draw_chip(app *ui, box area)
{
    box inside = card(ui, area), title = card_title(ui, &inside, "CHIP");
    label(ui, title, PEN(SMALL, TEXT), "%s", epdemu_get_info(shown_panel(ui))->chip);
    if (epdemu_get_status(shown_panel(ui))->partial) {
        label(ui, title, PEN_RIGHT(SMALL, ACCENT), "partial mode");
    }
    readings table = read_chip(ui);
    draw_readings(ui, inside, &table, inside.h < table.count * 17 ? 2 : 1);
}

void write_chip(app *ui, FILE *out)
{
    fprintf(out, "%s at %" PRId64 " ns\n", epdemu_get_info(shown_panel(ui))->chip,
            player_time(&ui->head));
    readings table = read_chip(ui);
    write_readings(out, &table);
}
