/* `epdemu sketch`: builds an Arduino sketch for this computer and runs it against the panel. */
#include "boards.h"
#include "build.h"
#include "commands.h"
#include "console.h"
#include "folders.h"
#include "libraries.h"
#include "link_host.h"
#include "panel.h"

/* Between an ESP32's digitalWrite (0.1 us) and an Uno's (4 us). */
#define PIN_CALL_NS EPDEMU_MICROSECOND

static bool find_libraries(const options *opts, compilation *work)
{
    for (int i = 0; i < opts->libraries.count; i++) {
        const char *folder = opts->libraries.items[i];
        if (!is_folder(folder)) {
            complain("--library: %s is not a folder", folder);
            return false;
        }
        libraries_add(&work->available, folder);
    }
    work->preferred = work->available.count;
    libraries_add_usual(&work->available, work->files->folder);
    return true;
}

/* A wrong name should not have to wait for the build. A file may be a pipe, to be read only once.
 */
static bool check_panel_name(const char *name, problem *why)
{
    if (name && panel_is_file(name)) {
        return true;
    }
    epdemu *panel = panel_open(name, why);
    bool known = panel != NULL;
    epdemu_close(panel);
    return known;
}

static int run_program(const options *opts, const char *program, const sketch *files,
                       const pin_numbers *pins)
{
    session *run = session_open(opts, NULL);
    if (!run) {
        return STATUS_BAD_INPUT;
    }
    text_list environment = {0};
    list_add(&environment, text_format("EPDEMU_SKETCH_DATA=%s/data", files->folder));
    if (opts->until_ns != EPDEMU_NEVER) {
        list_add(&environment,
                 text_format("EPDEMU_SKETCH_UNTIL=%lld", (long long)session_deadline(run)));
    }
    if (opts->window) {
        list_add(&environment, "EPDEMU_SKETCH_WINDOW=1");
    }
    link_setup setup = {
        .argv = (char *const[]){(char *)program, NULL},
        .environment = (char *const *)environment.items,
        .name = files->name,
        .call_ns = PIN_CALL_NS,
        .paced = opts->window,
    };
    link_wire(&setup, pins);
    return session_close(run, link_run(run, &setup));
}

static int build_and_run(const options *opts)
{
    sketch files;
    compilation work = {.files = &files};
    pin_numbers pins;
    problem why;
    if (!sketch_find(&files, opts->operands[0], &why)) {
        complain("%s", why.text);
        return STATUS_BAD_INPUT;
    }
    if (!board_configure(opts, &work.flags, &work.defines, &pins) || !find_libraries(opts, &work)) {
        return STATUS_BAD_INPUT;
    }
    if (!check_panel_name(opts->panel, &why) || !cache_open(&work.store, &why)) {
        complain("%s", why.text);
        return STATUS_BAD_INPUT;
    }
    const char *program = build_sketch(&work, opts->quiet);
    cache_release(&work.store);
    int status = program ? run_program(opts, program, &files, &pins) : STATUS_BAD_INPUT;
    cache_close(&work.store);
    return status;
}

static int sketch_main(const options *opts)
{
    int status = build_and_run(opts);
    texts_free();
    return status;
}

const command sketch_command = {
    .name = "sketch",
    .operands = "PATH",
    .min_operands = 1,
    .max_operands = 1,
    .option_groups = OPTIONS_SESSION | OPTIONS_PINS | OPTIONS_SKETCH,
    .main = sketch_main,
    .summary = "Build an Arduino sketch for this computer and run it",
    .help = "PATH is a sketch's folder or its .ino file. Libraries are found by the sketch's\n"
            "includes, in --library folders and in ~/Arduino/libraries. Serial is standard input\n"
            "and output. The pins are cs=10,dc=9,rst=8,busy=7 unless --pins says otherwise.\n"
            "\n"
            "Delays take panel time only. The run ends when the sketch has nothing more to do, or\n"
            "at --until.",
    .examples = "  epdemu sketch Weather --panel ed029tc1 --png weather.png\n"
                "  epdemu sketch Clock --panel gdew042t2 --board esp32 --until 1h \\\n"
                "      --pins cs=5,dc=17,rst=16,busy=4 --library ~/src/GxEPD2\n",
};
