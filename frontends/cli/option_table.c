#include "option_table.h"

#include "nearest.h"
#include "settings.h"
#include "units.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_JOBS = 1024, MAX_SHARDS = 1000000 };

static void *field(options *opts, const option *row)
{
    return (char *)opts + row->place;
}

static bool take_flag(options *opts, const option *row, const char *text, problem *why)
{
    (void)text, (void)why;
    *(bool *)field(opts, row) = true;
    return true;
}

static bool take_text(options *opts, const option *row, const char *text, problem *why)
{
    *(const char **)field(opts, row) = text;
    return *text || problem_set(why, "the value is empty");
}

static bool take_list(options *opts, const option *row, const char *text, problem *why)
{
    option_list *list = field(opts, row);
    if (list->count == OPTIONS_LIST_MAX) {
        return problem_set(why, "given more than the limit of %d times", OPTIONS_LIST_MAX);
    }
    list->items[list->count++] = text;
    return true;
}

static bool take_setting(options *opts, const option *row, const char *text, problem *why)
{
    opts->settings_given |= 1U << row->place;
    return setting_parse((epdemu_setting)row->place, text, &opts->settings[row->place], why);
}

static bool take_bus(options *opts, const option *row, const char *text, problem *why)
{
    double wires = 0;
    bool ok = setting_parse((epdemu_setting)row->place, text, &wires, why);
    opts->wires = ok ? (int)wires : 0;
    return ok;
}

static bool take_until(options *opts, const option *row, const char *text, problem *why)
{
    return read_time(text, field(opts, row), why) &&
           (opts->until_ns > 0 || problem_set(why, "the time must be later than 0"));
}

static bool take_frequency(options *opts, const option *row, const char *text, problem *why)
{
    double *hz = field(opts, row);
    return (parse_frequency(text, hz) && *hz >= 1 && *hz <= 1e9) ||
           problem_set(why, "'%s' is not a frequency such as 16MHz", text);
}

static bool take_speed(options *opts, const option *row, const char *text, problem *why)
{
    double *speed = field(opts, row);
    *speed = INFINITY;
    return strcasecmp(text, "max") == 0 || (parse_quantity(text, "x", speed) && *speed >= 1e-6) ||
           problem_set(why, "'%s' is neither 'max' nor a factor above 0, such as 0.25 or 4", text);
}

static bool take_fail_on(options *opts, const option *row, const char *text, problem *why)
{
    static const char *const levels[] = {"error", "warning", "never"};
    for (int i = 0; i <= FAIL_ON_NEVER; i++) {
        if (strcasecmp(text, levels[i]) == 0) {
            *(fail_level *)field(opts, row) = (fail_level)i;
            return true;
        }
    }
    return problem_set(why, "'%s' is not error, warning or never", text);
}

static bool take_rules(options *opts, const option *row, const char *text, problem *why)
{
    do {
        problem name;
        int length = (int)strcspn(text, ", ");
        problem_set(&name, "%.*s", length, text);
        text += length + strspn(text + length, ", ");
        nearest search = {.typed = name.text};
        const epdemu_rule *rule = epdemu_find_rule(name.text);
        for (size_t i = 0; epdemu_get_rule(i); i++) {
            *(uint64_t *)field(opts, row) |= (uint64_t)(epdemu_get_rule(i) == rule) << i;
            nearest_offer(&search, epdemu_get_rule(i)->name);
        }
        if (!rule && search.best) {
            return problem_set(why, "unknown rule '%s'; did you mean '%s'?", name.text,
                               search.best);
        }
        if (!rule) {
            return problem_set(why, "unknown rule '%s'; 'epdemu explain' lists them", name.text);
        }
    } while (*text);
    return true;
}

static bool take_jobs(options *opts, const option *row, const char *text, problem *why)
{
    int64_t jobs = 0;
    bool ok = parse_integer(text, 1, MAX_JOBS, &jobs);
    *(int *)field(opts, row) = (int)jobs;
    return ok || problem_set(why, "'%s' is not a count from 1 to %d", text, MAX_JOBS);
}

static bool take_shard(options *opts, const option *row, const char *text, problem *why)
{
    (void)row;
    problem first;
    int length = (int)strcspn(text, "/");
    problem_set(&first, "%.*s", length, text);
    int64_t shard = 0, shards = 0;
    bool ok = text[length] && parse_integer(text + length + 1, 1, MAX_SHARDS, &shards) &&
              parse_integer(first.text, 1, shards, &shard);
    opts->shard = (int)shard;
    opts->shards = (int)shards;
    return ok || problem_set(why, "'%s' is not I/N with I from 1 to N, such as 2/4", text);
}

#define AT(name) offsetof(options, name)

const option option_table[] = {
    {"--map", "ROLE=NAME,...", OPTIONS_MAP, take_text, AT(map), "Options",
     "the capture's channel for sck, sda, cs, dc, rst and busy; cs=none says that there is none; "
     "roles left out are worked out"},
    {"--as-captured", NULL, OPTIONS_REPLAY, take_flag, AT(as_captured), NULL,
     "does not assume a shelf label's second refresh after a capture's end"},
    {"--words", NULL, OPTIONS_DECODE, take_flag, AT(words), NULL,
     "a line for each word: time in ns, c, d or -, and two hex digits; needs no panel"},
    {"--pins", "ROLE=N,...", OPTIONS_PINS, take_text, AT(pins), NULL,
     "the firmware's pin numbers, as in dc=25,rst=17,busy=24,cs=8"},
    {"--library", "DIR", OPTIONS_SKETCH, take_list, AT(libraries), NULL,
     "an Arduino library, or a folder of them; repeatable"},
    {"--board", "NAME", OPTIONS_SKETCH, take_text, AT(board), NULL,
     "the board whose macros and pin names the sketch sees: uno (default), mega, esp32, esp8266, "
     "pico or none"},
    {"--define", "NAME[=VALUE]", OPTIONS_SKETCH, take_list, AT(defines), NULL,
     "defines a macro for the sketch and its libraries; repeatable"},
    {"--mcu", "NAME", OPTIONS_AVR, take_text, AT(mcu), NULL,
     "the microcontroller (default atmega328p)"},
    {"--freq", "FREQUENCY", OPTIONS_AVR, take_frequency, AT(freq_hz), NULL,
     "its clock (default 16MHz)"},
    {"--socket", "PATH", OPTIONS_SERVE, take_text, AT(socket), NULL,
     "listens on this Unix socket, not on standard input"},
    {"--svg", "FILE", OPTIONS_LUT, take_text, AT(svg), NULL,
     "plots each waveform's volts and lightness against time"},
    {"--markdown", NULL, OPTIONS_EXPLAIN, take_flag, AT(markdown), NULL,
     "prints every rule in full, as Markdown"},
    {"--junit", "FILE", OPTIONS_TEST, take_text, AT(junit), NULL,
     "writes the results as JUnit XML"},
    {"--tap", NULL, OPTIONS_TEST, take_flag, AT(tap), NULL, "prints the results as TAP"},
    {"--update", NULL, OPTIONS_TEST, take_flag, AT(update), NULL,
     "rewrites each expected image that is missing or differs"},
    {"--jobs", "N", OPTIONS_TEST, take_jobs, AT(jobs), NULL,
     "runs N scripts at a time (default: one for each core)"},
    {"--shard", "I/N", OPTIONS_TEST, take_shard, 0, NULL,
     "runs the Ith of N shares of the scripts, from 1"},

    {"--panel", "NAME|FILE", OPTIONS_PANEL, take_text, AT(panel), "Panel options",
     "a panel from 'epdemu panels', or a JSON file; overrides the script's"},
    {"--temp", "C", OPTIONS_PANEL, take_setting, EPDEMU_TEMPERATURE, NULL,
     "the ambient temperature (default 25)"},
    {"--bus", "3wire|4wire", OPTIONS_PANEL, take_bus, EPDEMU_HOST_WIRES, NULL,
     "the BS strap (default 4wire)"},
    {"--otp", "FILE", OPTIONS_PANEL, take_text, AT(otp), NULL,
     "loads a dump of the OTP, binary or hex text"},
    {"--flash", "FILE", OPTIONS_PANEL, take_text, AT(flash), NULL,
     "loads a dump of the waveform flash, binary or hex text"},

    {"--window", NULL, OPTIONS_WINDOW, take_flag, AT(window), "Run options",
     "shows the panel live, in real time"},
    {"--speed", "N|max", OPTIONS_WINDOW, take_speed, AT(speed), NULL,
     "the window's pace, as a factor of real time"},
    {"--png", "FILE", OPTIONS_OUTPUT, take_text, AT(png), NULL,
     "writes the glass at the end, as it looks"},
    {"--ideal-png", "FILE", OPTIONS_OUTPUT, take_text, AT(ideal_png), NULL,
     "the same, with each pixel snapped to the nearest ink"},
    {"--gif", "FILE", OPTIONS_OUTPUT, take_text, AT(gif), NULL, "writes the run as an animation"},
    {"--report", "FILE", OPTIONS_OUTPUT, take_text, AT(report), NULL,
     "writes BUSY periods, reads, inks, energy and findings as JSON"},
    {"--record", "FILE", OPTIONS_OUTPUT, take_text, AT(record), NULL,
     "writes what the host did, as a script (.epd) or as pin levels (.vcd)"},
    {"--state", "FILE", OPTIONS_OUTPUT, take_text, AT(state), NULL,
     "starts from this saved panel if it exists, and saves it at the end"},
    {"--until", "TIME", OPTIONS_OUTPUT, take_until, AT(until_ns), NULL,
     "stops the host at this panel time, such as 90s"},
    {"--quiet", NULL, OPTIONS_OUTPUT, take_flag, AT(quiet), NULL,
     "cuts the closing summary down to the findings that fail the run"},
    {"--fail-on", "LEVEL", OPTIONS_FINDINGS, take_fail_on, AT(fail_on), NULL,
     "which findings fail the run: error (default), warning or never"},
    {"--allow", "RULE", OPTIONS_FINDINGS, take_rules, AT(allowed), NULL,
     "accepts this finding; repeatable"},

    {"--supply", "VOLTS", OPTIONS_PANEL, take_setting, EPDEMU_SUPPLY, "Fault options",
     "the supply (default 3.3V)"},
    {"--vcom", "VOLTS", OPTIONS_PANEL, take_setting, EPDEMU_GLASS_VCOM, NULL,
     "the VCOM that this unit of glass needs, such as -2.3V"},
    {"--busy-stuck", "high|low", OPTIONS_PANEL, take_setting, EPDEMU_BUSY_STUCK, NULL,
     "the BUSY line never moves"},
    {"--power-cut-at", "TIME", OPTIONS_PANEL, take_setting, EPDEMU_POWER_CUT_AT, NULL,
     "the supply fails at this panel time"},
    {"--oscillator", "PERCENT", OPTIONS_PANEL, take_setting, EPDEMU_OSCILLATOR_ERROR, NULL,
     "the chip's oscillator runs fast or slow, from -5% to 5%"},
    {"--no-sensor", NULL, OPTIONS_PANEL, take_setting, EPDEMU_SENSOR_FITTED, NULL,
     "the board has no LM75 on the I2C pins"},
    {"--no-flash", NULL, OPTIONS_PANEL, take_setting, EPDEMU_FLASH_FITTED, NULL,
     "the waveform flash is missing"},
    {"--reset-cuts-supply", "TIME", OPTIONS_PANEL, take_setting, EPDEMU_RESET_CUTS_SUPPLY, NULL,
     "RST low for this long also cuts the supply, as on some driver boards"},
    {0},
};
