#include "settings.h"

#include "script.h"
#include "statement.h"
#include "units.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum { QUANTITY, FREQUENCY, TIME, WIRES, LEVEL, SWITCH } value_kind;

typedef struct {
    const char *keyword, *name;
    value_kind kind;
    const char *unit;
    double min, max; /* a SWITCH is `min` when off and `max` when on */
    const char *wanted;
} setting_form;

static const setting_form forms[] = {
    [EPDEMU_TEMPERATURE] = {"temp", "", QUANTITY, "C", -60, 125, "a temperature from -60 to 125 C"},
    [EPDEMU_SUPPLY] = {"supply", "", QUANTITY, "V", 0, 6, "a voltage from 0V to 6V"},
    [EPDEMU_GLASS_VCOM] = {"vcom", "", QUANTITY, "V", -5, 0, "a voltage from -5V to 0V"},
    [EPDEMU_CLOCK] = {"clock", "", FREQUENCY, "Hz", 1, 5e8, "a frequency from 1Hz to 500MHz"},
    [EPDEMU_HOST_WIRES] = {"bus", "", WIRES, "wire", 3, 4, "3wire or 4wire"},
    [EPDEMU_SAMPLE_PERIOD] = {"capture", "sample-period", TIME, "ns", 0, 0, NULL},
    [EPDEMU_BUSY_STUCK] = {"fault", "busy-stuck", LEVEL, "", 0, 1, "high, low or off"},
    [EPDEMU_POWER_CUT_AT] = {"fault", "power-cut-at", TIME, "ns", 0, 0, NULL},
    [EPDEMU_OSCILLATOR_ERROR] = {"fault", "oscillator", QUANTITY, "%", -5, 5,
                                 "a percentage from -5% to 5%"},
    [EPDEMU_SENSOR_FITTED] = {"fault", "no-sensor", SWITCH, "", 1, 0, "on or off"},
    [EPDEMU_FLASH_FITTED] = {"fault", "no-flash", SWITCH, "", 1, 0, "on or off"},
    [EPDEMU_RESET_CUTS_SUPPLY] = {"fault", "reset-cuts-supply", TIME, "ns", 0, 0, NULL},
    [EPDEMU_JOINED_LATE] = {"capture", "joined-late", SWITCH, "", 0, 1, "on or off"},
};

enum { FORMS = sizeof forms / sizeof *forms };

static bool is(const char *text, const char *word)
{
    return strcasecmp(text, word) == 0;
}

/* "1,500ms" is one and a half to some people and fifteen hundred to others. */
static bool check_comma(const char *text, problem *why)
{
    const char *comma = strchr(text, ',');
    if (comma && comma > text && *text != '0' && strspn(comma + 1, "0123456789") == 3) {
        return problem_set(why, "'%.40s' can be read in two ways: use a point, or no comma", text);
    }
    return true;
}

bool read_time(const char *text, int64_t *ns, problem *why)
{
    if (!*text) {
        return problem_set(why, "a time is missing, such as 10ms");
    }
    if (!parse_time(text, ns) || *ns > MAX_TIME_NS) {
        return problem_set(why,
                           "'%.40s' is not a time: give a number with ns, us, ms, s, min or h, "
                           "from 0 to the limit of %d years",
                           text, MAX_YEARS);
    }
    return check_comma(text, why);
}

static bool parse_value(const setting_form *form, const char *text, double *value)
{
    switch (form->kind) {
    case QUANTITY:
        return parse_quantity(text, form->unit, value) && *value >= form->min &&
               *value <= form->max;
    case FREQUENCY:
        return parse_frequency(text, value) && *value >= form->min && *value <= form->max;
    case WIRES:
        *value = *text - '0';
        return (*text == '3' || *text == '4') &&
               is(text + 1 + (text[1] == '-' || text[1] == ' '), form->unit);
    case LEVEL:
        *value = is(text, "high") || is(text, "1");
        return *value == 1 || is(text, "low") || is(text, "0");
    default:
        *value = form->max;
        return !*text || is(text, "on");
    }
}

bool setting_parse(epdemu_setting setting, const char *text, double *value, problem *why)
{
    const setting_form *form = &forms[setting];
    if (*form->name && is(text, "off")) {
        *value = form->kind == SWITCH ? form->min : form->kind == QUANTITY ? 0 : -1;
        return true;
    }
    if (form->kind == TIME) {
        int64_t ns = 0;
        bool ok = read_time(text, &ns, why);
        *value = (double)ns;
        return ok;
    }
    if (parse_value(form, text, value)) {
        return check_comma(text, why);
    }
    return *text ? problem_set(why, "'%.40s' is not %s", text, form->wanted)
                 : problem_set(why, "a value is missing: %s", form->wanted);
}

bool setting_find(const char *keyword, const char *name, epdemu_setting *setting, problem *why)
{
    for (int i = 0; i < FORMS; i++) {
        if (is(keyword, forms[i].keyword) && is(name, forms[i].name)) {
            *setting = (epdemu_setting)i;
            return true;
        }
    }
    problem_set(why, "'%.40s' cannot follow '%s', which takes", name, keyword);
    const char *separator = "";
    for (int i = 0; i < FORMS; i++) {
        if (is(keyword, forms[i].keyword)) {
            problem_set(why, "%s%s %s", why->text, separator, forms[i].name);
            separator = ",";
        }
    }
    return false;
}

/* The shortest decimal that reads back as `value`. */
static void write_number(FILE *out, double value)
{
    char text[40];
    double back = 0;
    for (int figures = 10; figures <= 17; figures++) {
        snprintf(text, sizeof text, "%.*g", figures, value);
        if (parse_number(text, &back) && back == value) {
            break;
        }
    }
    fputs(text, out);
}

void script_write_setting(FILE *out, epdemu_setting setting, double value)
{
    const setting_form *form = &forms[setting];
    fprintf(out, "%s%s%s", form->keyword, *form->name ? " " : "", form->name);
    if (form->kind == SWITCH) {
        fputs(value == form->max ? "" : " off", out);
    } else if ((form->kind == TIME || form->kind == LEVEL) && value < 0) {
        fputs(" off", out);
    } else if (form->kind == LEVEL) {
        fputs(value != 0 ? " high" : " low", out);
    } else if (form->kind == TIME) {
        fprintf(out, " %s", format_exact_time(llround(value)).text);
    } else {
        bool mega = form->kind == FREQUENCY && fmod(value, 1000) == 0 && value >= 1e6;
        fputc(' ', out);
        write_number(out, mega ? value / 1e6 : value);
        fprintf(out, "%s%s", mega ? "M" : "", form->unit);
    }
    fputc('\n', out);
}
