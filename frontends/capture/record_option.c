#include "record_option.h"

#include "console.h"
#include "files.h"
#include "output.h"
#include "record.h"

#include <stdlib.h>

typedef struct {
    const record_format *format;
    void *recorder;
    output *file;
} recording;

static bool finish(void *user)
{
    recording *state = user;
    state->format->stop(state->recorder);
    state->recorder = NULL;
    problem why;
    bool written = output_commit(state->file, &why);
    state->file = NULL;
    if (!written) {
        complain_at(why.text);
    }
    return written;
}

static void release(void *user, bool finished)
{
    (void)finished;
    recording *state = user;
    if (state->recorder) {
        state->format->stop(state->recorder);
    }
    output_discard(state->file);
    free(state);
}

static const record_format *format_of(const char *path)
{
    static const char *const others[] = {".sr", ".csv", ".sal", ".dsl"};
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        if (path_has_suffix(path, others[i])) {
            return NULL;
        }
    }
    return path_has_suffix(path, ".vcd") ? &vcd_recording : &script_recording;
}

bool record_attach(session *run)
{
    const char *path = session_options(run)->record;
    if (!path) {
        return true;
    }
    const record_format *format = format_of(path);
    if (!format) {
        complain("--record writes a script (.epd) or pin levels (.vcd), not '%s'", path);
        return false;
    }
    problem why;
    output *file = output_open(path, &why);
    if (!file) {
        complain_at(why.text);
        return false;
    }
    epdemu *panel = session_panel(run);
    char *panel_file = session_panel_file(run) ? realpath(session_panel_file(run), NULL) : NULL;
    recording *state = malloc(sizeof *state);
    void *recorder =
        state ? format->start(panel, panel_file ? panel_file : epdemu_get_info(panel)->name,
                              output_stream(file))
              : NULL;
    free(panel_file);
    if (!recorder) {
        complain("out of memory");
        output_discard(file);
        free(state);
        return false;
    }
    *state = (recording){format, recorder, file};
    session_attach(run, &(attachment){.user = state, .finish = finish, .close = release});
    return true;
}
