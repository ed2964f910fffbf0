#include "sketch.h"

#include "files.h"
#include "folders.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { TAB_LIMIT = 64 << 20 };

static bool is_tab(const char *path)
{
    return path_has_suffix(path, ".ino") || path_has_suffix(path, ".pde");
}

/* By the look of the text: a definition that is switched off counts too. */
static bool defines_setup(const char *path)
{
    problem why;
    size_t size;
    const char *text = text_adopt(file_read_text(path, TAB_LIMIT, &size, &why));
    for (const char *at = text; at && (at = strstr(at, "void setup")) != NULL; at++) {
        const char *after = at + strlen("void setup");
        if ((at == text || at[-1] == '\n') && after[strspn(after, " ")] == '(' &&
            after[strcspn(after, ";{")] == '{') {
            return true;
        }
    }
    return false;
}

/* `named` is the file that the user gave, or NULL. Where several sketches share a folder, the
 * others are left out. */
static void order_tabs(sketch *found, const char *named)
{
    text_list all = {0};
    folder_collect(found->folder, false, is_tab, &all);
    const char *first = NULL;
    for (size_t i = 0; i < all.count; i++) {
        if (strcmp(path_stem(all.items[i]), path_name(found->folder)) == 0) {
            first = all.items[i];
        }
    }
    bool alone = named && is_tab(named) && defines_setup(named) && (!first || defines_setup(first));
    first = alone ? named : first;
    for (size_t i = 0; i < all.count && !first; i++) {
        first = defines_setup(all.items[i]) ? all.items[i] : NULL;
    }
    if (first) {
        list_add(&found->tabs, first);
        found->name = path_stem(first);
    }
    for (size_t i = 0; i < all.count; i++) {
        bool rival = alone && strcmp(found->name, path_name(found->folder)) != 0 &&
                     defines_setup(all.items[i]);
        if (!list_has(&found->tabs, all.items[i]) && !rival) {
            list_add(&found->tabs, all.items[i]);
        }
    }
}

bool sketch_find(sketch *found, const char *path, problem *why)
{
    const char *real = text_adopt(realpath(path, NULL));
    if (!real) {
        return problem_set(why, "%s: %s", path, strerror(errno));
    }
    bool names_file = !is_folder(real);
    if (names_file && !is_tab(real) && !is_source(real)) {
        return problem_set(why, "%s: not a sketch: give a .ino file or its folder%s", path,
                           path_has_suffix(real, ".hex") || path_has_suffix(real, ".elf")
                               ? ". For compiled firmware, use `epdemu avr`"
                               : "");
    }
    if (strchr(real, '\n')) {
        return problem_set(why, "%s: compilers cannot take a path with a line break in it", path);
    }
    *found = (sketch){.folder = names_file ? path_folder(real) : real};
    found->name = path_name(found->folder);
    order_tabs(found, names_file ? real : NULL);

    const char *below = text_format("%s/src", found->folder);
    const char *include = text_format("%s/include", found->folder);
    folder_collect(found->folder, false, is_source, &found->sources);
    folder_collect(below, true, is_source, &found->sources);
    if (found->tabs.count == 0) { /* as PlatformIO lays a project out */
        folder_collect(below, false, is_tab, &found->tabs);
        list_add(&found->include_folders, below);
        list_add(&found->include_folders, include);
    }
    list_add(&found->include_folders, found->folder);
    for (size_t i = 0; i < found->include_folders.count; i++) {
        folder_collect(found->include_folders.items[i], false, is_header, &found->headers);
    }
    if (found->tabs.count + found->sources.count == 0) {
        return problem_set(why, "%s: not a sketch: there is no .ino file in this folder", path);
    }
    return true;
}

bool sketch_read_tabs(const sketch *files, text_list *contents, problem *why)
{
    for (size_t i = 0; i < files->tabs.count; i++) {
        size_t size;
        const char *text = text_adopt(file_read_text(files->tabs.items[i], TAB_LIMIT, &size, why));
        if (!text) {
            return false;
        }
        list_add(contents, text);
    }
    return true;
}
