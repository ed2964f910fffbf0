/* Scripts, as a file and as a stream of lines. */
#include "script.h"
#include "lines.h"

#include <stdlib.h>
#include <string.h>

/* A script may ask for hours of work within its limits: the fuzzer plays only its start. */
enum { MOST_STEPS = 200, MOST_DIGITS = 4 };

typedef struct {
    epdemu *panel;
    int steps;
} trial;

static epdemu *open_panel(void *user, const char *name, problem *why)
{
    (void)name, (void)why;
    trial *run = user;
    run->panel = epdemu_open("htew0154t8", NULL, 0);
    return run->panel;
}

static bool has_done_enough(void *user)
{
    trial *run = user;
    return ++run->steps > MOST_STEPS || epdemu_get_status(run->panel)->refreshes > 2;
}

static void hear(void *user, const char *line)
{
    (void)user;
    if (!*line) {
        abort();
    }
}

static bool has_long_number(const char *line)
{
    for (; *line; line++) {
        if (strspn(line, "0123456789") > MOST_DIGITS) {
            return true;
        }
    }
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    problem why = {""};
    script_detect(data, size);
    script *source = script_from_memory("fuzz", data, size, &why);
    if (!source && strncmp(why.text, "fuzz:", 5) != 0) {
        abort();
    }
    script_free(source);

    trial run = {0};
    script_host host = {.user = &run,
                        .open = open_panel,
                        .stopped = has_done_enough,
                        .reply = hear,
                        .failed = hear};
    script_player *player = script_player_new("fuzz", &host);
    lines *reader = lines_from_memory("fuzz", data, size);
    for (char *line; (line = lines_next(reader, NULL)) || lines_error(reader);) {
        if (line && !has_long_number(line)) {
            script_player_line(player, line, lines_number(reader), &why);
        }
    }
    script_player_end(player, &why);
    lines_close(reader);
    script_player_free(player);
    epdemu_close(run.panel);
    return 0;
}
