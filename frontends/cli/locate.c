#include "locate.h"

#include "files.h"

#include <stdio.h>
#include <stdlib.h>

/* Looks in `folder` of the tree whose bin/ or libexec/epdemu/ holds this program. */
static char *locate(const char *folder, const char *name)
{
    char *program = realpath("/proc/self/exe", NULL), *found = NULL;
    const char *ways_up[] = {"..", "../.."};
    for (size_t i = 0; program && !found && i < 2; i++) {
        char *relative = NULL;
        if (asprintf(&relative, "%s/%s/%s", ways_up[i], folder, name) < 0) {
            break;
        }
        char *path = path_beside(program, relative);
        found = path ? realpath(path, NULL) : NULL;
        free(path);
        free(relative);
    }
    free(program);
    return found;
}

char *locate_libexec(const char *name)
{
    return locate("libexec/epdemu", name);
}

char *locate_data(const char *name)
{
    return locate("share/epdemu", name);
}
