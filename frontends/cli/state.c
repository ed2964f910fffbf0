#include "state.h"

#include "files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_STATE_SIZE = 256 << 20 };

bool state_load(epdemu *panel, const char *path, problem *why)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return errno == ENOENT || problem_set(why, "%s: %s", path, strerror(errno));
    }
    if (!S_ISREG(status.st_mode) || status.st_size > MAX_STATE_SIZE) {
        return problem_set(why, "%s: a saved panel is an ordinary file, within the limit of %d MiB",
                           path, MAX_STATE_SIZE >> 20);
    }
    size_t size = 0;
    uint8_t *state = file_read(path, MAX_STATE_SIZE, &size, why);
    bool ok = state && (epdemu_restore(panel, state, size) ||
                        problem_set(why, "%s: %s; it is left as it is", path, epdemu_error(panel)));
    free(state);
    if (ok) {
        epdemu_new_run(panel);
    }
    return ok;
}

bool state_write(FILE *out, epdemu *panel)
{
    size_t size = epdemu_save(panel, NULL, 0);
    uint8_t *state = malloc(size);
    bool ok = state && epdemu_save(panel, state, size) == size;
    if (ok) {
        fwrite(state, 1, size, out);
    }
    free(state);
    return ok;
}
