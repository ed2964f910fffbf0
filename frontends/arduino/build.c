#include "build.h"

#include "console.h"
#include "files.h"
#include "folders.h"
#include "jobs.h"
#include "libraries.h"
#include "locate.h"
#include "output.h"
#include "prototypes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { PREPROCESSED_LIMIT = 256 << 20 };

typedef struct {
    compilation *work;
    const char *entry; /* the sketch's folder in the cache */
    const char *program;
    const char *runtime; /* the folder with the core's sources */
    const char *link_archive;
    unit *units;
    size_t count, room;
    text_list waiting;    /* library sources that nothing has asked for yet */
    size_t listed;        /* how many of the used libraries have put theirs there */
    const char *messages; /* of the latest link */
    problem why;
} build;

static void add_units(build *state, const text_list *sources, unit_kind kind)
{
    for (size_t i = 0; i < sources->count; i++) {
        state->units = texts_grow(state->units, state->count, &state->room, sizeof(unit));
        state->units[state->count++] = (unit){.source = sources->items[i], .kind = kind};
    }
}

static bool find_tools(build *state)
{
    compilation *work = state->work;
    work->core = text_adopt(locate_data("arduino/core"));
    state->runtime = text_adopt(locate_data("arduino/runtime"));
    state->link_archive = text_adopt(locate_libexec("libepdemu-link.a"));
    if (!work->core || !state->runtime || !state->link_archive) {
        return problem_set(&state->why, "this installation lacks its Arduino core "
                                        "(share/epdemu/arduino and libexec/epdemu)");
    }
    list_add_words(&work->compiler, getenv("CXX"));
    if (work->compiler.count == 0) {
        list_add(&work->compiler, "c++");
    }
    work->compiler_stamp = jobs_program_stamp(work->compiler.items[0]);
    if (work->compiler_stamp == 0) {
        return problem_set(&state->why,
                           "cannot find the C++ compiler \"%s\". Install one (on Debian or Ubuntu: "
                           "apt install g++), or name it in CXX",
                           work->compiler.items[0]);
    }
    /* `while (true);` must stay a loop, and a cast of a byte pointer must work. With fixed, low
     * addresses a pointer to a constant fits the 32 bits that libraries keep it in. */
    list_add_words(&work->flags, "-Os -g1 -pipe -fno-strict-aliasing -fno-finite-loops -fwrapv "
                                 "-fsigned-char -fno-pie -ffunction-sections -fdata-sections "
                                 "-fno-optimize-sibling-calls -fdiagnostics-color=never "
                                 "-U_FORTIFY_SOURCE");
    list_add_words(&work->flags, getenv("CXXFLAGS"));
    return true;
}

static bool fail_with(build *state, const char *messages)
{
    fputs(messages, stderr);
    const char *name = state->work->files->name;
    const char *header = compile_missing_header(messages);
    if (header) {
        return problem_set(&state->why,
                           "%s: no library has %s. Name the library's folder with --library, or "
                           "install it in ~/Arduino/libraries. What belongs to one board's own "
                           "core, such as WiFi, cannot run here",
                           name, header);
    }
    return problem_set(&state->why,
                       "%s did not build. If it is written for a particular board, try --board; "
                       "if it uses an AVR's registers, run its binary with `epdemu avr`",
                       name);
}

static const char *write_joined(build *state, const char *name, const text_list *contents,
                                const prototype_list *prototypes)
{
    const char *path = text_format("%s/%s", state->entry, name);
    const char *text = prototypes_join(&state->work->files->tabs, contents, prototypes);
    return output_write(path, text, strlen(text), &state->why) ? path : NULL;
}

/* Turns the .ino files into one C++ file, and adds that to the units. */
static bool join_tabs(build *state)
{
    const sketch *files = state->work->files;
    text_list contents = {0};
    if (!sketch_read_tabs(files, &contents, &state->why)) {
        return false;
    }
    list_extend(&state->work->inputs, &files->tabs);
    unit plain = {.kind = UNIT_TABS};
    plain.source = write_joined(state, "tabs.ino.cpp", &contents, &(prototype_list){0});
    if (!plain.source || !compile_units(state->work, &plain, 1, &state->why)) {
        return false;
    }
    if (!plain.product) {
        return fail_with(state, plain.messages);
    }
    size_t size;
    char *preprocessed = (char *)file_read(plain.product, PREPROCESSED_LIMIT, &size, &state->why);
    if (!preprocessed) {
        return false;
    }
    prototype_list prototypes = prototypes_find(preprocessed, &files->tabs);
    free(preprocessed);
    const char *joined = write_joined(state, "sketch.ino.cpp", &contents, &prototypes);
    if (joined) {
        add_units(state, &(text_list){&joined, 1, 1}, UNIT_SKETCH);
    }
    return joined != NULL;
}

/* The C++ files go as one, since most of their time is spent on the same headers. */
static bool add_core_units(build *state)
{
    text_list sources = {0};
    text_list apart = {0};
    const char *text = "";
    folder_collect(state->runtime, false, is_source, &sources);
    for (size_t i = 0; i < sources.count; i++) {
        if (path_has_suffix(sources.items[i], ".c")) {
            list_add(&apart, sources.items[i]);
        } else {
            text = text_format("%s%s", text, compile_include_line(sources.items[i]));
        }
    }
    const char *entry = cache_entry(&state->work->store, "core", hash_text(HASH_START, text));
    const char *together = text_format("%s/core.cpp", entry);
    add_units(state, &(text_list){&together, 1, 1}, UNIT_CORE);
    add_units(state, &apart, UNIT_CORE);
    return output_write(together, text, strlen(text), &state->why);
}

static bool link_program(build *state, bool *linked)
{
    job task = {.log = text_format("%s/messages", state->entry)};
    list_extend(&task.argv, &state->work->compiler);
    list_extend(&task.argv, &state->work->flags);
    for (size_t i = 0; i < state->count; i++) {
        if (state->units[i].product) {
            list_add(&task.argv, state->units[i].product);
        }
    }
    list_add(&task.argv, state->link_archive);
    list_add_words(&task.argv, "-no-pie -pthread -Wl,--gc-sections -Wl,--wrap=time,--wrap=sleep "
                               "-Wl,--wrap=usleep,--wrap=gettimeofday,--wrap=settimeofday -o");
    list_add(&task.argv, text_format("%s.new", state->program));
    if (!jobs_run(&task, 1, &state->why)) {
        return false;
    }
    state->messages = task.output;
    *linked = task.succeeded && rename(text_format("%s.new", state->program), state->program) == 0;
    return true;
}

/* Whether the linker misses something that is named like this file. */
static bool is_asked_for(const char *source, const char *messages)
{
    const char *stem = path_stem(source);
    for (const char *at = messages; (at = strstr(at, "undefined ")) != NULL; at++) {
        const char *end = at + strcspn(at, "(\n");
        for (const char *word = at; (word = memmem(word, (size_t)(end - word), stem, strlen(stem)));
             word++) {
            char after = word[strlen(stem)];
            if (word > at && strchr("` ", word[-1]) && !isalnum((unsigned char)after) &&
                after != '_') {
                return true;
            }
        }
    }
    return false;
}

/* A display library has a file for each of a hundred panels, and a sketch needs two or three. So
 * files are compiled when the linker asks for a class of their name, and all the rest only if that
 * is not enough. Returns false if none is left. */
static bool add_library_units(build *state)
{
    for (; state->listed < state->work->used.count; state->listed++) {
        library_sources(state->work->used.items[state->listed], &state->waiting);
    }
    text_list asked = {0};
    text_list others = {0};
    for (size_t i = 0; i < state->waiting.count; i++) {
        const char *source = state->waiting.items[i];
        if (!list_has(&state->work->files->sources, source)) {
            list_add(is_asked_for(source, state->messages) ? &asked : &others, source);
        }
    }
    add_units(state, asked.count > 0 ? &asked : &others, UNIT_LIBRARY);
    state->waiting = asked.count > 0 ? others : (text_list){0};
    return asked.count + others.count > 0;
}

/* The first that failed. A library's file counts only if the linker asks for it, unless `any`. */
static const unit *failed_unit(const build *state, bool any)
{
    for (size_t i = 0; i < state->count; i++) {
        const unit *item = &state->units[i];
        if (!item->product &&
            (any || item->kind != UNIT_LIBRARY || is_asked_for(item->source, state->messages))) {
            return item;
        }
    }
    return NULL;
}

static bool compile_and_link(build *state)
{
    bool linked = false;
    do {
        if (!compile_units(state->work, state->units, state->count, &state->why)) {
            return false;
        }
        const unit *failed = failed_unit(state, false);
        if (failed) {
            return fail_with(state, failed->messages);
        }
        if (!link_program(state, &linked)) {
            return false;
        }
    } while (!linked && strstr(state->messages, "undefined ") && add_library_units(state));

    const unit *failed = failed_unit(state, true);
    if (!linked) {
        return fail_with(state,
                         text_format("%s%s", failed ? failed->messages : "", state->messages));
    }
    for (size_t i = 0; i < state->count; i++) {
        fputs(state->units[i].kind == UNIT_SKETCH ? state->units[i].messages : "", stderr);
    }
    return true;
}

static bool make_program(build *state, bool quiet)
{
    compilation *work = state->work;
    const sketch *files = work->files;
    uint64_t key = hash_text(hash_list(work->compiler_stamp, &work->compiler), work->core);
    key = hash_list(hash_list(hash_list(key, &work->flags), &work->available), &files->headers);
    key = hash_list(hash_list(hash_list(key, &files->tabs), &files->sources), &work->defines);
    state->entry = cache_entry(&work->store, files->name, key);
    state->program = text_format("%s/sketch", state->entry);
    if (cache_is_fresh(state->program, &work->inputs)) {
        return true;
    }
    if (!quiet) {
        complain("building %s", files->name);
    }
    cache_forget(state->program);
    if (files->tabs.count > 0 && !join_tabs(state)) {
        return false;
    }
    add_units(state, &files->sources, UNIT_SKETCH);
    if (!add_core_units(state) || !compile_and_link(state)) {
        return false;
    }
    list_add(&work->inputs, state->link_archive);
    cache_record(&work->store, state->program, &work->inputs);
    if (!quiet) {
        complain("compiled %d of %zu files", work->compiled, state->count);
    }
    return true;
}

const char *build_sketch(compilation *work, bool quiet)
{
    build state = {.work = work, .messages = ""};
    if (!find_tools(&state) || !make_program(&state, quiet)) {
        complain("%s", state.why.text);
        return NULL;
    }
    return state.program;
}
