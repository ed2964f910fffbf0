/* `epdemu decode --words`: the words on the bus as they are, with no panel's view of them. */
#include "decode.h"

#include "commentary.h"
#include "console.h"
#include "files.h"
#include "panel.h"
#include "pins.h"
#include "play_capture.h"

#include <inttypes.h>
#include <unistd.h>

static void print_word(word_decoder *decoder, pin_edge edge, bool has_dc)
{
    int word = word_step(decoder, edge);
    if (word != NO_WORD) {
        printf("%" PRId64 " %c %02x\n", decoder->start_ns, has_dc ? "cd"[word >= WORD_DATA] : '-',
               word & 0xff);
    }
}

static bool list_capture(const options *opts, int fd, const char *path, problem *why)
{
    commentary voice = {.path = path};
    const trace_host host = {&voice, commentary_note, commentary_progress, NULL, NULL};
    commentary_stage(&voice, "reading");
    trace *bus = trace_open(fd, path, opts->map, opts->wires, &host, why);
    commentary_stage(&voice, NULL);
    if (!bus) {
        return false;
    }
    int bits = opts->wires == 0 ? bus->bits : opts->wires == 3 ? 9 : 8;
    if (bits != bus->bits) {
        trace_note(&host, "the words look to have %d bits, but are read as %d, as --bus says",
                   bus->bits, bits);
    }
    word_decoder decoder = word_decoder_start(bits);
    pin_reader *reader = pins_open(bus);
    pin_edge *edges;
    for (size_t count; !ferror(stdout) && (count = pins_read(reader, &edges)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            print_word(&decoder, edges[i], bits == 9 || bus->channels[ROLE_DC] != NO_CHANNEL);
        }
    }
    pins_close(reader);
    bool whole = !tape_error(bus->kept) || problem_set(why, "%s", tape_error(bus->kept));
    trace_close(bus);
    return whole;
}

typedef struct {
    const options *opts;
    epdemu *panel;
    word_decoder decoder;
} script_words;

static void hear_edge(epdemu *panel, const epdemu_event *event, void *user)
{
    script_words *state = user;
    state->decoder.bits = epdemu_get(panel, EPDEMU_HOST_WIRES) == 3 ? 9 : 8;
    print_word(&state->decoder, (pin_edge){event->time_ns, event->levels}, true);
}

/* A script's `wait` and `read` need some panel, so one that names none gets the first. */
static epdemu *open_panel(void *user, const char *name, problem *why)
{
    script_words *state = user;
    name = state->opts->panel ? state->opts->panel : name;
    state->panel = panel_open(name ? name : epdemu_builtin(0), why);
    if (!state->panel || !panel_load_dumps(state->panel, state->opts, why) ||
        !panel_configure(state->panel, state->opts, why)) {
        return NULL;
    }
    state->decoder.pins = epdemu_get_pins(state->panel);
    epdemu_listen(state->panel, EPDEMU_EVENT_EDGE, hear_edge, state);
    return state->panel;
}

static bool list_script(const options *opts, int fd, const char *path, problem *why)
{
    script_words state = {.opts = opts};
    script_host host = play_host(opts);
    host.user = &state;
    host.open = open_panel;
    script *source = script_from_descriptor(path, fd, why);
    script_tally tally;
    bool played = source && script_play(source, &host, &tally, why);
    script_free(source);
    epdemu_close(state.panel);
    return played;
}

int list_words(const options *opts, const char *path)
{
    if (opts->png || opts->ideal_png || opts->gif || opts->report || opts->record || opts->state) {
        complain("--words plays no panel, so it has no picture, report, recording or state");
        return STATUS_BAD_INPUT;
    }
    problem why;
    int fd = file_open_seekable(path, &why);
    bool listed =
        fd >= 0 && (holds_capture(fd, path) ? list_capture : list_script)(opts, fd, path, &why);
    if (fd >= 0) {
        close(fd);
    }
    if (!listed) {
        complain_at(why.text);
    }
    return listed ? STATUS_OK : STATUS_BAD_INPUT;
}
