#include "libraries.h"

#include "folders.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool has_headers(const char *folder, bool deep)
{
    text_list headers = {0};
    folder_collect(folder, deep, is_header, &headers);
    return headers.count > 0;
}

static bool add_library(text_list *libraries, const char *folder)
{
    const char *headers = text_format("%s/src", folder);
    bool declared = is_file(text_format("%s/library.properties", folder));
    if (!has_headers(headers, declared)) {
        headers = folder;
        if (!has_headers(headers, false)) {
            return false;
        }
    }
    headers = text_adopt(realpath(headers, NULL));
    if (headers && !list_has(libraries, headers)) {
        list_add(libraries, headers);
    }
    return true;
}

static void add_each(text_list *libraries, const char *folder)
{
    text_list entries = folder_entries(folder);
    for (size_t i = 0; i < entries.count; i++) {
        add_library(libraries, entries.items[i]);
    }
}

void libraries_add(text_list *libraries, const char *folder)
{
    /* A stray header does not make a folder of libraries into one library. */
    if (!add_library(libraries, folder) || !is_file(text_format("%s/library.properties", folder))) {
        add_each(libraries, folder);
        add_each(libraries, text_format("%s/libraries", folder));
    }
}

static void add_sketchbook(text_list *libraries, const char *variable, const char *below)
{
    const char *folder = getenv(variable);
    if (folder && *folder) {
        add_each(libraries, text_format("%s%s/libraries", folder, below));
    }
}

void libraries_add_usual(text_list *libraries, const char *sketch_folder)
{
    add_each(libraries, text_format("%s/libraries", sketch_folder));
    add_each(libraries, text_format("%s/lib", sketch_folder));
    text_list builds = folder_entries(text_format("%s/.pio/libdeps", sketch_folder));
    for (size_t i = 0; i < builds.count; i++) {
        add_each(libraries, builds.items[i]);
    }
    for (const char *folder = sketch_folder; folder[1]; folder = path_folder(folder)) {
        const char *library = path_folder(folder);
        if (strcasecmp(path_name(folder), "examples") == 0 &&
            is_file(text_format("%s/library.properties", library))) {
            add_library(libraries, library);
            add_each(libraries, path_folder(library));
        }
    }
    add_each(libraries, text_format("%s/libraries", path_folder(sketch_folder)));
    add_sketchbook(libraries, "ARDUINO_DIRECTORIES_USER", "");
    add_sketchbook(libraries, "HOME", "/Arduino");
    add_sketchbook(libraries, "HOME", "/Documents/Arduino");
    add_sketchbook(libraries, "HOME", "/sketchbook");
}

static const char *plain_name(const char *name)
{
    char *plain = texts_alloc(strlen(name));
    for (char *end = plain; *name; name++) {
        if (isalnum((unsigned char)*name)) {
            *end++ = (char)tolower((unsigned char)*name);
        }
    }
    return plain;
}

/* "Adafruit-GFX-Library" is named after Adafruit_GFX.h, though less so than "Adafruit_GFX". */
static int likeness(const char *library, const char *header)
{
    bool in_src = strcmp(path_name(library), "src") == 0;
    const char *name = plain_name(path_name(in_src ? path_folder(library) : library));
    const char *stem = plain_name(path_stem(header));
    const char *found = strstr(name, stem);
    return (found != NULL) + (found == name) + (strcmp(name, stem) == 0);
}

const char *libraries_find(const text_list *libraries, size_t preferred, const char *header)
{
    const char *best = NULL;
    for (size_t i = 0; i < libraries->count && !(best && i == preferred); i++) {
        const char *library = libraries->items[i];
        if (is_file(text_format("%s/%s", library, header)) &&
            (!best || likeness(library, header) > likeness(best, header))) {
            best = library;
        }
    }
    return best;
}

void library_sources(const char *library, text_list *sources)
{
    bool in_src = strcmp(path_name(library), "src") == 0;
    folder_collect(library, in_src, is_source, sources);
    if (!in_src) {
        folder_collect(text_format("%s/utility", library), false, is_source, sources);
    }
}
