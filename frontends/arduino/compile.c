#include "compile.h"

#include "files.h"
#include "folders.h"
#include "jobs.h"
#include "libraries.h"
#include "output.h"

#include <string.h>

enum { RULE_LIMIT = 16 << 20 };

/* On a board's old compiler a function that lacks its return statement returns. Today's run on into
 * the next function, unless told as here: clang, gcc from 13, gcc up to 12. */
static const char *const leniencies[] = {"", "-fno-strict-return", "-O0 -fno-unreachable-traps",
                                         "-O0"};
enum { LENIENCIES = sizeof leniencies / sizeof *leniencies };

/* Some libraries look for their settings among the sketch's headers. A sketch that has none shares
 * its libraries' objects with others. */
static bool sees_sketch(const compilation *work, const unit *item)
{
    return item->kind == UNIT_LIBRARY ? work->files->headers.count > 0 : item->kind != UNIT_CORE;
}

static void add_folders(text_list *argv, const char *flag, const text_list *folders)
{
    for (size_t i = 0; i < folders->count; i++) {
        list_add(argv, flag);
        list_add(argv, folders->items[i]);
    }
}

/* The whole command but for its output, which is named after it. */
static text_list command_for(const compilation *work, const unit *item)
{
    text_list argv = {0};
    bool of_sketch = item->kind == UNIT_TABS || item->kind == UNIT_SKETCH;
    const char *suffix = strrchr(item->source, '.');
    list_extend(&argv, &work->compiler);
    /* Boards' compilers are old and told to be lenient. */
    list_add_words(&argv, suffix && strcmp(suffix, ".c") == 0
                              ? "-x c -std=gnu11 -fcommon"
                              : "-x c++ -std=gnu++17 -fpermissive -fno-rtti -Wno-narrowing "
                                "-Wno-write-strings -Wno-register");
    list_add_words(&argv, "-fno-builtin-y0 -fno-builtin-y1 -fno-builtin-index");
    list_extend(&argv, &work->flags);
    list_add(&argv, "-I");
    list_add(&argv, work->core);
    if (of_sketch) {
        add_folders(&argv, "-iquote", &work->files->include_folders);
    }
    if (item->kind != UNIT_CORE) {
        list_extend(&argv, &work->defines);
        add_folders(&argv, "-I", &work->used);
    }
    if (sees_sketch(work, item)) {
        add_folders(&argv, "-I", &work->files->include_folders);
    }
    list_add(&argv, item->kind == UNIT_TABS ? "-E" : "-c");
    list_add(&argv, item->source);
    return argv;
}

/* Returns the product's path, having filled in the job unless the cache has it. */
static const char *plan(compilation *work, unit *item, job *task)
{
    text_list argv = command_for(work, item);
    uint64_t key = hash_list(work->compiler_stamp, &argv);
    if (sees_sketch(work, item)) {
        key = hash_list(key, &work->files->headers); /* a new one may hide a library's */
    }
    const char *entry = cache_entry(&work->store, path_stem(item->source), key);
    const char *product =
        text_format("%s/%s", entry, item->kind == UNIT_TABS ? "tabs.ii" : "code.o");
    if (cache_is_fresh(product, &work->inputs)) {
        item->product = product;
        item->messages = "";
        return product;
    }
    cache_forget(product);
    list_add_words(&argv, leniencies[item->leniency]);
    list_add_words(&argv, "-MMD -MT product -MF");
    list_add(&argv, text_format("%s.d", product));
    list_add(&argv, "-o");
    list_add(&argv, product);
    *task = (job){.argv = argv, .log = text_format("%s/messages", entry)};
    return product;
}

static void record(compilation *work, unit *item, const char *product)
{
    problem why;
    size_t size;
    const char *rule =
        text_adopt((char *)file_read(text_format("%s.d", product), RULE_LIMIT, &size, &why));
    text_list inputs = cache_parse_rule(rule ? rule : "");
    cache_record(&work->store, product, &inputs);
    list_extend(&work->inputs, &inputs);
    work->compiled += item->kind != UNIT_TABS;
    item->product = product;
}

const char *compile_missing_header(const char *messages)
{
    static const char start[] = "fatal error: ";
    const char *name = strstr(messages, start);
    if (!name) {
        return NULL;
    }
    name += strlen(start);
    const char *line = text_format("%.*s", (int)strcspn(name, "\n"), name);
    const char *end = strstr(line, ": No such file"); /* gcc */
    if (!end && *line++ == '\'') {
        end = strstr(line, "' file not found"); /* clang */
    }
    return end ? text_format("%.*s", (int)(end - line), line) : NULL;
}

const char *compile_include_line(const char *path)
{
    return text_format(strchr(path, '"') ? "#include <%s>\n" : "#include \"%s\"\n", path);
}

/* Windows and macOS find "arduino.h". Returns a folder with a header of that name that leads to the
 * real one, or NULL. */
static const char *forward_header(compilation *work, const char *header, const char **library)
{
    text_list folders = {0};
    list_extend(&folders, &work->files->include_folders);
    list_add(&folders, work->core);
    size_t first_library = folders.count;
    list_extend(&folders, &work->used);
    list_extend(&folders, &work->available);
    for (size_t i = 0; i < folders.count; i++) {
        const char *real = folder_find_loosely(folders.items[i], header);
        if (!real) {
            continue;
        }
        const char *entry = cache_entry(&work->store, "header", hash_text(HASH_START, real));
        const char *path = text_format("%s/%s", entry, header);
        const char *text = compile_include_line(real);
        problem why;
        *library = i >= first_library ? folders.items[i] : NULL;
        bool made = folder_make(path_folder(path)) && output_write(path, text, strlen(text), &why);
        return made ? entry : NULL;
    }
    return NULL;
}

/* Whether the header is now to be found in a folder that came after the first `known`. */
static bool supply_header(compilation *work, const char *header, size_t known)
{
    for (size_t i = 0; i < work->used.count; i++) {
        if (is_file(text_format("%s/%s", work->used.items[i], header))) {
            return i >= known;
        }
    }
    const char *library = libraries_find(&work->available, work->preferred, header);
    const char *forward = library ? NULL : forward_header(work, header, &library);
    if (library && !list_has(&work->used, library)) {
        list_add(&work->used, library);
    }
    if (forward) {
        list_add(&work->used, forward);
    }
    return library || forward;
}

static bool needs_leniency(const unit *item, const job *task)
{
    if (item->leniency == 0) {
        return task->succeeded && strstr(task->output, "[-Wreturn-type]");
    }
    return !task->succeeded && item->leniency + 1 < LENIENCIES;
}

bool compile_units(compilation *work, unit *units, size_t count, problem *why)
{
    for (bool again = true; again;) {
        job *jobs = texts_alloc(count * sizeof *jobs);
        const char **products = texts_alloc(count * sizeof *products);
        for (size_t i = 0; i < count; i++) {
            products[i] = units[i].messages ? NULL : plan(work, &units[i], &jobs[i]);
        }
        if (!jobs_run(jobs, count, why)) {
            return false;
        }
        again = false;
        size_t known = work->used.count;
        for (size_t i = 0; i < count; i++) {
            if (jobs[i].argv.count == 0) {
                continue;
            }
            const char *header = jobs[i].succeeded ? NULL : compile_missing_header(jobs[i].output);
            if (header && supply_header(work, header, known)) {
                again = true;
                continue;
            }
            if (needs_leniency(&units[i], &jobs[i])) {
                units[i].leniency++;
                again = true;
                continue;
            }
            units[i].messages = jobs[i].output;
            if (jobs[i].succeeded) {
                record(work, &units[i], products[i]);
            }
        }
    }
    return true;
}
