#include "options.h"

#include "console.h"
#include "nearest.h"
#include "option_table.h"
#include "units.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { HELP_COLUMN = 28, HELP_WIDTH = 80 };

/* `argument` is "--name" or "--name=value". Prints why if the command has no such option. */
static const option *find_option(const options *opts, unsigned groups, const char *argument)
{
    problem name;
    problem_set(&name, "%.*s", (int)strcspn(argument, "="), argument);
    for (const option *row = option_table; row->name; row++) {
        if (strcmp(name.text, row->name) != 0) {
            continue;
        }
        if (row->group & groups) {
            return row;
        }
        complain("'%s' does not take %s; see 'epdemu %s --help'", opts->command, row->name,
                 opts->command);
        return NULL;
    }
    nearest search = {.typed = name.text};
    for (const option *row = option_table; row->name; row++) {
        if (row->group & groups) {
            nearest_offer(&search, row->name);
        }
    }
    if (search.best) {
        complain("unknown option '%s'; did you mean %s?", name.text, search.best);
    } else {
        complain("unknown option '%s'; see 'epdemu %s --help'", name.text, opts->command);
    }
    return NULL;
}

/* Takes the option at `*index`, and moves past its value. */
static bool take_option(options *opts, unsigned groups, int *index)
{
    const char *argument = opts->argv[*index], *equals = strchr(argument, '=');
    const option *row = find_option(opts, groups, argument);
    if (!row) {
        return false;
    }
    const char *text = equals ? equals + 1 : "";
    if (!row->value && equals) {
        complain("%s takes no value", row->name);
        return false;
    }
    if (row->value && !equals) {
        if (++*index == opts->argc || strncmp(opts->argv[*index], "--", 2) == 0) {
            complain("%s needs a value: %s %s", row->name, row->name, row->value);
            return false;
        }
        text = opts->argv[*index];
    }
    problem why;
    if (!row->take(opts, row, text, &why)) {
        complain("%s: %s", row->name, why.text);
        return false;
    }
    return true;
}

bool options_parse(options *opts, unsigned groups, int argc, char **argv)
{
    *opts = (options){.argc = argc,
                      .argv = argv,
                      .command = argc > 1 ? argv[1] : "",
                      .operands = calloc(argc + 1, sizeof(char *)),
                      .speed = 1,
                      .until_ns = EPDEMU_NEVER,
                      .shard = 1,
                      .shards = 1};
    if (!opts->operands) {
        complain("out of memory");
        return false;
    }
    bool options_ended = false;
    for (int i = 2; i < argc; i++) {
        if (options_ended || argv[i][0] != '-' || !argv[i][1]) {
            opts->operands[opts->operand_count++] = argv[i];
            options_ended = options_ended || groups & OPTIONS_PROGRAM;
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
        } else if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            opts->help = true;
        } else if (!take_option(opts, groups, &i)) {
            return false;
        }
    }
    return true;
}

void options_free(options *opts)
{
    free(opts->operands);
    opts->operands = NULL;
}

void options_print_help(FILE *out, unsigned groups)
{
    const char *heading = NULL;
    for (const option *row = option_table; row->name; row++) {
        heading = row->heading ? row->heading : heading;
        if (!(row->group & groups)) {
            continue;
        }
        if (heading) {
            fprintf(out, "\n%s:\n", heading);
            heading = NULL;
        }
        int column = fprintf(out, "  %s %s", row->name, row->value ? row->value : "");
        fprintf(out, "%*s", HELP_COLUMN - column, "");
        write_wrapped(out, row->help, HELP_COLUMN, HELP_COLUMN, HELP_WIDTH);
    }
}

bool options_allow(const options *opts, const epdemu_rule *rule)
{
    for (size_t i = 0; opts->allowed >> i; i++) {
        if (opts->allowed >> i & 1 && epdemu_get_rule(i) == rule) {
            return true;
        }
    }
    return false;
}

bool options_fail_on(const options *opts, const epdemu_rule *rule)
{
    epdemu_severity least = opts->fail_on == FAIL_ON_WARNING ? EPDEMU_WARNING : EPDEMU_ERROR;
    return opts->fail_on != FAIL_ON_NEVER && rule->severity >= least && !options_allow(opts, rule);
}

static bool take_pin(char *item, pin_numbers *pins, int (*name_to_number)(const char *name))
{
    const struct {
        const char *name;
        int *number;
    } roles[] = {{"cs", &pins->cs},     {"dc", &pins->dc},   {"rst", &pins->rst},
                 {"busy", &pins->busy}, {"sck", &pins->sck}, {"sda", &pins->sda},
                 {"bs", &pins->bs},     {"fcs", &pins->fcs}, {"pwr", &pins->pwr}};
    char *value = strchr(item, '=');
    size_t role = 0, role_count = sizeof roles / sizeof *roles;
    if (value) {
        *value++ = '\0';
    }
    while (role < role_count && strcasecmp(item, roles[role].name) != 0) {
        role++;
    }
    if (!value || role == role_count) {
        complain("--pins: '%s' is not ROLE=PIN; the roles are cs, dc, rst, busy, sck, sda, bs, "
                 "fcs and pwr",
                 item);
        return false;
    }
    int64_t number = -1;
    if (strcasecmp(value, "none") != 0 && !parse_integer(value, -1, UINT16_MAX, &number) &&
        (!name_to_number || (number = name_to_number(value)) < 0)) {
        complain("--pins: '%s', given for %s, is neither a pin nor 'none'", value, item);
        return false;
    }
    *roles[role].number = (int)number;
    return true;
}

bool options_pins(const options *opts, pin_numbers *pins, int (*name_to_number)(const char *name))
{
    problem list;
    problem_set(&list, "%s", opts->pins ? opts->pins : "");
    char *rest = NULL;
    for (char *item = strtok_r(list.text, ", ", &rest); item; item = strtok_r(NULL, ", ", &rest)) {
        if (!take_pin(item, pins, name_to_number)) {
            return false;
        }
    }
    return true;
}
