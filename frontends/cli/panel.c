#include "panel.h"

#include "dump.h"
#include "files.h"
#include "nearest.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PANEL_FILE = 4 << 20 };

bool panel_is_file(const char *name)
{
    return path_has_suffix(name, ".json") || strchr(name, '/');
}

static void refuse_name(const char *name, problem *why)
{
    nearest search = {.typed = name};
    if (strcasestr(name, "ssd16")) {
        problem_set(why, "unknown panel '%.80s': epdemu has no SSD16xx controller; %s", name,
                    "'epdemu panels' lists what it has");
        return;
    }
    problem_set(why, "unknown panel '%.80s'; 'epdemu panels' lists them", name);
    for (size_t i = 0; epdemu_builtin(i); i++) {
        epdemu *panel = epdemu_open(epdemu_builtin(i), NULL, 0);
        if (!panel) {
            continue;
        }
        const epdemu_info *info = epdemu_get_info(panel);
        const char *earlier = search.best;
        nearest_offer(&search, info->name);
        for (const char *const *alias = info->aliases; *alias; alias++) {
            nearest_offer(&search, *alias);
        }
        if (search.best != earlier) {
            bool is_alias = search.best != info->name;
            problem_set(why, "unknown panel '%.80s'; did you mean '%s'%s%s%s? %s", name,
                        search.best, is_alias ? " (" : "", is_alias ? info->name : "",
                        is_alias ? ")" : "", "'epdemu panels' lists them all");
            search.best = epdemu_builtin(i); /* the alias goes with the panel */
        }
        epdemu_close(panel);
    }
}

epdemu *panel_open(const char *name, problem *why)
{
    if (!name) {
        problem_set(why, "no panel is named: give --panel NAME, or begin a script with "
                         "'panel NAME'; 'epdemu panels' lists them");
        return NULL;
    }
    if (!panel_is_file(name)) {
        epdemu *panel = epdemu_open(name, NULL, 0);
        if (!panel) {
            refuse_name(name, why);
        }
        return panel;
    }
    size_t size = 0;
    char *text = file_read_text(name, MAX_PANEL_FILE, &size, why);
    epdemu *panel = text ? epdemu_open_json(text, size, name, why->text, sizeof why->text) : NULL;
    free(text);
    return panel;
}

static bool load_dump(epdemu *panel, epdemu_memory memory, const char *path, problem *why)
{
    size_t size = 0;
    uint8_t *bytes = dump_read(path, &size, why);
    bool ok = bytes && (epdemu_load(panel, memory, bytes, size) ||
                        problem_set(why, "%s: %s", path, epdemu_error(panel)));
    free(bytes);
    return ok;
}

bool panel_load_dumps(epdemu *panel, const options *opts, problem *why)
{
    return (!opts->otp || load_dump(panel, EPDEMU_MEMORY_OTP, opts->otp, why)) &&
           (!opts->flash || load_dump(panel, EPDEMU_MEMORY_FLASH, opts->flash, why));
}

bool panel_configure(epdemu *panel, const options *opts, problem *why)
{
    for (int i = 0; i < OPTIONS_SETTINGS; i++) {
        if (opts->settings_given >> i & 1 &&
            !epdemu_set(panel, (epdemu_setting)i, opts->settings[i])) {
            return problem_set(why, "%s", epdemu_error(panel));
        }
    }
    if (opts->wires != 0) {
        epdemu_set_pin(panel, EPDEMU_PIN_BS, opts->wires == 3);
    }
    return true;
}
