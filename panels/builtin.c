/* The panel files that are built into the library. */
#include "names.h"
#include "panel.h"

#include <string.h>

static const struct {
    const char *name;
    const char *text;
} files[] = {
#include "builtin_panels.inc"
};

enum { FILE_COUNT = sizeof files / sizeof *files };

static panel_spec *parse_builtin(size_t index)
{
    return panel_parse(files[index].text, strlen(files[index].text), files[index].name, NULL, 0);
}

const char *panel_builtin_name(size_t index)
{
    return index < FILE_COUNT ? files[index].name : NULL;
}

panel_spec *panel_builtin(const char *name_or_alias)
{
    for (size_t i = 0; i < FILE_COUNT; i++) {
        if (same_name(files[i].name, name_or_alias)) {
            return parse_builtin(i);
        }
    }
    for (size_t i = 0; i < FILE_COUNT; i++) {
        panel_spec *spec = parse_builtin(i);
        for (size_t n = 0; spec && spec->aliases[n]; n++) {
            if (same_name(spec->aliases[n], name_or_alias)) {
                return spec;
            }
        }
        panel_free(spec);
    }
    return NULL;
}
