#include "folders.h"

#include "files.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_DEPTH = 16 }; /* also ends a loop of symbolic links */

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_folder(const char *path)
{
    int length = (int)(path_name(path) - path);
    return length == 0 ? "." : text_format("%.*s", length > 1 ? length - 1 : 1, path);
}

const char *path_stem(const char *path)
{
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return dot ? text_format("%.*s", (int)(dot - name), name) : name;
}

bool is_source(const char *path)
{
    return path_has_suffix(path, ".cpp") || path_has_suffix(path, ".c") ||
           path_has_suffix(path, ".cc") || path_has_suffix(path, ".cxx");
}

bool is_header(const char *path)
{
    return path_has_suffix(path, ".h") || path_has_suffix(path, ".hpp") ||
           path_has_suffix(path, ".hh");
}

static int compare_paths(const void *a, const void *b)
{
    const char *first = *(const char *const *)a;
    const char *second = *(const char *const *)b;
    int order = strcasecmp(first, second);
    return order != 0 ? order : strcmp(first, second);
}

text_list folder_entries(const char *folder)
{
    text_list paths = {0};
    DIR *listing = opendir(folder);
    if (!listing) {
        return paths;
    }
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        if (entry->d_name[0] != '.') {
            list_add(&paths, text_format("%s/%s", folder, entry->d_name));
        }
    }
    closedir(listing);
    if (paths.count > 0) {
        qsort(paths.items, paths.count, sizeof *paths.items, compare_paths);
    }
    return paths;
}

static void collect(const char *folder, int depth, bool (*wanted)(const char *), text_list *files)
{
    text_list paths = folder_entries(folder);
    for (size_t i = 0; i < paths.count; i++) {
        if (wanted(paths.items[i]) && is_file(paths.items[i])) {
            list_add(files, paths.items[i]);
        } else if (depth > 0 && is_folder(paths.items[i])) {
            collect(paths.items[i], depth - 1, wanted, files);
        }
    }
}

void folder_collect(const char *folder, bool deep, bool (*wanted)(const char *), text_list *files)
{
    collect(folder, deep ? MAX_DEPTH : 0, wanted, files);
}

const char *folder_find_loosely(const char *folder, const char *relative)
{
    char *rest = text_format("%s", relative);
    for (const char *part; folder && (part = strsep(&rest, "/\\")) != NULL;) {
        text_list paths = folder_entries(folder);
        folder = NULL;
        for (size_t i = 0; i < paths.count && !folder; i++) {
            if (strcasecmp(path_name(paths.items[i]), part) == 0) {
                folder = paths.items[i];
            }
        }
    }
    return folder && is_file(folder) ? folder : NULL;
}

bool folder_make(const char *path)
{
    if (mkdir(path, S_IRWXU) == 0 || errno == EEXIST) {
        return true;
    }
    return errno == ENOENT && strchr(path, '/') && folder_make(path_folder(path)) &&
           (mkdir(path, S_IRWXU) == 0 || errno == EEXIST);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void folder_remove(const char *path)
{
    nftw(path, remove_entry, MAX_DEPTH, FTW_DEPTH | FTW_PHYS);
}
