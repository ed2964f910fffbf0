/* `epdemu explain`: the library's table of rules, as text or as the manual's page. */
#include "commands.h"
#include "console.h"
#include "nearest.h"
#include "session.h"

enum { TEXT_WIDTH = 80, PAGE_WIDTH = 100 };

static void print_rule(const epdemu_rule *rule)
{
    const char *plain = console_colour(stdout, PLAIN);
    printf("%s%s%s (%s%s%s)\n", console_colour(stdout, BOLD), rule->name, plain,
           console_colour(stdout, severity_style(rule->severity)), severity_name(rule->severity),
           plain);
    write_wrapped(stdout, rule->summary, 0, 0, TEXT_WIDTH);
    putchar('\n');
    write_wrapped(stdout, rule->explanation, 0, 0, TEXT_WIDTH);
    putchar('\n');
    write_wrapped(stdout, rule->cure, printf("Usual cure: "), 0, TEXT_WIDTH);
}

/* The library lists its rules in the order in which they were added. */
static const epdemu_rule *gravest_first(size_t index)
{
    const epdemu_rule *rule;
    for (int severity = EPDEMU_ERROR; severity >= EPDEMU_NOTE; severity--) {
        for (size_t i = 0; (rule = epdemu_get_rule(i)); i++) {
            if ((int)rule->severity == severity && index-- == 0) {
                return rule;
            }
        }
    }
    return NULL;
}

static void print_list(void)
{
    const epdemu_rule *rule;
    for (size_t i = 0; (rule = gravest_first(i)); i++) {
        int column = printf("%-8s %-22s ", severity_name(rule->severity), rule->name);
        write_wrapped(stdout, rule->summary, column, column, PAGE_WIDTH);
    }
}

static void print_page(void)
{
    puts("# Findings\n\n"
         "<!-- Made by `epdemu explain --markdown`. Edit the library's table of rules. -->\n\n"
         "An **error** means that the panel did not do what the firmware asked. A **warning** "
         "means that it\ndid, but out of specification or at a cost. A **note** is worth knowing. "
         "The model always carries\non. `--fail-on` sets which findings fail a run, `--allow RULE` "
         "accepts one, and\n`epdemu explain RULE` prints a section of this page.\n\n"
         "| Rule | Severity | Raised when |\n|---|---|---|");
    const epdemu_rule *rule;
    for (size_t i = 0; (rule = gravest_first(i)); i++) {
        printf("| [`%s`](#%s) | %s | %s |\n", rule->name, rule->name, severity_name(rule->severity),
               rule->summary);
    }
    for (size_t i = 0; (rule = gravest_first(i)); i++) {
        printf("\n## %s\n\n", rule->name);
        write_wrapped(stdout, rule->explanation, 0, 0, PAGE_WIDTH);
        putchar('\n');
        write_wrapped(stdout, rule->cure, printf("**Usual cure:** "), 0, PAGE_WIDTH);
    }
}

static int refuse_rule(const char *name)
{
    nearest search = {.typed = name};
    for (size_t i = 0; epdemu_get_rule(i); i++) {
        nearest_offer(&search, epdemu_get_rule(i)->name);
    }
    if (search.best) {
        complain("unknown rule '%s'; did you mean '%s'?", name, search.best);
    } else {
        complain("unknown rule '%s'; 'epdemu explain' lists them", name);
    }
    return STATUS_BAD_INPUT;
}

static int explain_main(const options *opts)
{
    if (opts->markdown) {
        print_page();
    } else if (opts->operand_count == 0) {
        print_list();
    } else if (epdemu_find_rule(opts->operands[0])) {
        print_rule(epdemu_find_rule(opts->operands[0]));
    } else {
        return refuse_rule(opts->operands[0]);
    }
    return STATUS_OK;
}

const command explain_command = {
    .name = "explain",
    .operands = "[RULE]",
    .max_operands = 1,
    .option_groups = OPTIONS_EXPLAIN,
    .main = explain_main,
    .summary = "Explain a finding, or list them all",
    .help = "Says why a finding is raised, how it looks on glass and what usually mends it.\n"
            "With no RULE, lists the rules.\n",
    .examples = "  epdemu explain\n"
                "  epdemu explain stale-old-plane\n",
};
