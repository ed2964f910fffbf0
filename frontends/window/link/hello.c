#include "hello.h"

#include "files.h"
#include "locate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PANEL_FILE = 4 << 20, TITLE_WORDS = 3 };

static void put_string(FILE *out, const char *string)
{
    fprintf(out, "%s%c", string ? string : "", '\0');
}

/* The operands without their folders: "python3 clock.py". */
static void put_title(FILE *out, const options *opts)
{
    for (int i = 0; i < opts->operand_count && i < TITLE_WORDS; i++) {
        const char *word = opts->operands[i];
        int end = (int)strlen(word);
        end -= end > 1 && word[end - 1] == '/';
        const char *slash = memrchr(word, '/', (size_t)end);
        int start = slash ? (int)(slash - word) + 1 : 0;
        fprintf(out, "%s%.*s", i ? " " : "", end - start, word + start);
    }
    put_string(out, opts->operand_count > 0 ? "" : opts->command);
}

/* Whether this very text of the command line names a file that the run writes. */
static bool is_output(const options *opts, const char *text)
{
    return text == opts->png || text == opts->ideal_png || text == opts->gif ||
           text == opts->report || text == opts->record || text == opts->state;
}

/* The window's own replays take the same options, but write no files. */
static void put_replay_options(FILE *out, const options *opts)
{
    for (int i = 2; i < opts->argc && strcmp(opts->argv[i], "--") != 0; i++) {
        const char *word = opts->argv[i], *next = i + 1 < opts->argc ? opts->argv[i + 1] : "";
        const char *equals = strchr(word, '=');
        bool writes = is_output(opts, word) || is_output(opts, equals ? equals + 1 : next);
        if (word != opts->operands[0] && !writes) {
            put_string(out, word);
        }
    }
}

char *hello_compose(const session *run, size_t *size, problem *why)
{
    const options *opts = session_options(run);
    const char *panel_file = session_panel_file(run);
    char *json = panel_file ? file_read_text(panel_file, LONGEST_PANEL_FILE, size, why) : NULL;
    if (panel_file && !json) {
        return NULL;
    }
    char *hello = NULL, *program = locate_libexec("../../bin/epdemu");
    FILE *out = open_memstream(&hello, size);
    if (out) {
        double speed = isinf(opts->speed) ? 0 : opts->speed;
        bool replays = strcmp(opts->command, "replay") == 0;
        fwrite(&speed, sizeof speed, 1, out);
        put_title(out, opts);
        put_string(out, panel_file ? panel_file : epdemu_get_info(session_panel(run))->name);
        put_string(out, json);
        put_string(out, program ? program : "epdemu");
        put_string(out, replays ? opts->operands[0] : "");
        if (replays) {
            put_replay_options(out, opts);
        }
    }
    if (!out || fclose(out) != 0) {
        problem_set(why, "out of memory");
        free(hello);
        hello = NULL;
    }
    free(program);
    free(json);
    return hello;
}
