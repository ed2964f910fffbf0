/* `epdemu panels`: lists the built-in panels, or finds one. */
#include "commands.h"
#include "console.h"
#include "panel.h"
#include "session.h"

#include <ctype.h>
#include <string.h>

enum { NAME_COLUMN = 19, WIDTH = 100 };

static problem ink_list(const epdemu_info *info)
{
    problem list;
    problem_set(&list, "black, white%s%s", info->inks & 1U << EPDEMU_INK_RED ? ", red" : "",
                info->inks & 1U << EPDEMU_INK_YELLOW ? ", yellow" : "");
    return list;
}

static problem alias_list(const epdemu_info *info)
{
    problem list = {""};
    for (const char *const *alias = info->aliases; *alias; alias++) {
        problem_set(&list, "%s%s%s", list.text, *list.text ? ", " : "", *alias);
    }
    return list;
}

/* Lower case, without the marks that people write in different ways: 2.9" and "2.9 inch" agree. */
static problem simplified(const char *text)
{
    problem out = {""};
    for (size_t length = 0; *text && length + 1 < sizeof out.text; text++) {
        if (strncmp(text, "×", 2) == 0) {
            out.text[length++] = 'x';
            text++;
        } else if (!strchr(" -_\"", *text)) {
            out.text[length++] = (char)tolower((unsigned char)*text);
        }
    }
    return out;
}

/* Every word of the search must be somewhere in what is known of the panel. */
static bool matches(const epdemu_info *info, const options *opts)
{
    problem known, aliases = alias_list(info), inks = ink_list(info);
    problem_set(&known, "%s|%s|%s|%dx%d|%dx%d|%ginch|%s|%s|%s", info->name, info->chip,
                info->chip_alias, info->width, info->height, info->height, info->width,
                info->inches, inks.text, aliases.text, info->description);
    known = simplified(known.text);
    for (int i = 0; i < opts->operand_count; i++) {
        problem words;
        problem_set(&words, "%s", opts->operands[i]);
        char *rest = NULL;
        for (char *word = strtok_r(words.text, " ", &rest); word;
             word = strtok_r(NULL, " ", &rest)) {
            problem wanted = simplified(word);
            if (!strstr(known.text, wanted.text)) {
                return false;
            }
        }
    }
    return true;
}

static void print_panel(const epdemu_info *info)
{
    problem chip, aliases = alias_list(info), inks = ink_list(info);
    problem_set(&chip, "%s%s%s%s", info->chip, *info->chip_alias ? " (" : "", info->chip_alias,
                *info->chip_alias ? ")" : "");
    printf("%s%-*s%s%-18s%3d x %-5d%-4g inch  %s\n", console_colour(stdout, BOLD), NAME_COLUMN,
           info->name, console_colour(stdout, PLAIN), chip.text, info->width, info->height,
           info->inches, inks.text);
    if (*aliases.text) {
        int column = printf("    also ");
        write_wrapped(stdout, aliases.text, column, column, WIDTH);
    }
}

static int panels_main(const options *opts)
{
    int found = 0;
    problem why;
    for (size_t i = 0; epdemu_builtin(i); i++) {
        epdemu *panel = panel_open(epdemu_builtin(i), &why);
        if (panel && matches(epdemu_get_info(panel), opts)) {
            print_panel(epdemu_get_info(panel));
            found++;
        }
        epdemu_close(panel);
    }
    if (found > 0) {
        return STATUS_OK;
    }
    /* One word may be a misspelt name, for which opening it finds the nearest. */
    const char *name = opts->operand_count == 1 ? opts->operands[0] : "/";
    epdemu *panel = panel_is_file(name) ? NULL : panel_open(name, &why);
    epdemu_close(panel);
    complain("%s", panel || panel_is_file(name)
                       ? "no panel matches all of that; 'epdemu panels' lists them"
                       : why.text);
    return STATUS_FAILED;
}

const command panels_command = {
    .name = "panels",
    .operands = "[SEARCH...]",
    .max_operands = ANY_OPERANDS,
    .main = panels_main,
    .summary = "List the built-in panels, or find one",
    .help = "Lists each panel with its chip, size and inks, and the other names that --panel\n"
            "takes for it. With SEARCH, lists those that match every word: a size, a chip, an\n"
            "ink, a product or a GxEPD2 class. The status is 1 if none does.\n",
    .examples = "  epdemu panels\n"
                "  epdemu panels 7.5 red\n"
                "  epdemu panels 800x480\n"
                "  epdemu panels GxEPD2_290_T5\n",
};
