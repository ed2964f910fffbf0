/* Lists the board's device nodes in /dev, in place of any real ones of their kinds. */
#include "devices.h"

#include <dirent.h>
#include <glob.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LISTINGS = 16 };

typedef struct {
    _Atomic(DIR *) stream;
    int nodes_given;
    struct dirent entry;
} listing;

static listing listings[MAX_LISTINGS];

static bool is_dev(const char *path)
{
    return path && (strcmp(path, "/dev") == 0 || strcmp(path, "/dev/") == 0) && on_board();
}

static listing *listing_of(const DIR *stream)
{
    for (int i = 0; i < MAX_LISTINGS; i++) {
        if (listings[i].stream == stream) {
            return &listings[i];
        }
    }
    return NULL;
}

EXPORT DIR *opendir(const char *path)
{
    char buffer[PATH_MAX];
    DIR *stream = REAL(opendir)(board_path(path, buffer));
    for (int i = 0; stream && is_dev(path) && i < MAX_LISTINGS; i++) {
        DIR *vacant = NULL;
        if (atomic_compare_exchange_strong(&listings[i].stream, &vacant, stream)) {
            listings[i].nodes_given = 0;
            break;
        }
    }
    return stream;
}

static bool is_hidden(const char *name)
{
    char path[NAME_MAX + 8];
    char buffer[PATH_MAX];
    snprintf(path, sizeof path, "/dev/%s", name);
    return board_path(path, buffer) != path;
}

EXPORT struct dirent *readdir(DIR *stream)
{
    listing *list = listing_of(stream);
    if (list && list->nodes_given < NODES) {
        int node = list->nodes_given++;
        list->entry = (struct dirent){
            .d_ino = board()->nodes[node], .d_reclen = sizeof list->entry, .d_type = DT_CHR};
        snprintf(list->entry.d_name, sizeof list->entry.d_name, "%s", node_names[node]);
        return &list->entry;
    }
    struct dirent *entry;
    do {
        entry = REAL(readdir)(stream);
    } while (list && entry && is_hidden(entry->d_name));
    return entry;
}
ALSO(readdir64, readdir);

EXPORT int closedir(DIR *stream)
{
    listing *list = listing_of(stream);
    if (list) {
        list->stream = NULL;
    }
    return REAL(closedir)(stream);
}

/* libc's own scandir and glob do not call the functions above. */

typedef int entry_filter(const struct dirent *);
typedef int entry_order(const struct dirent **, const struct dirent **);

static int compare_entries(const void *a, const void *b, void *order)
{
    return (*(entry_order **)order)((const struct dirent **)a, (const struct dirent **)b);
}

static bool append_entry(struct dirent ***entries, int count, const struct dirent *entry)
{
    struct dirent **grown = reallocarray(*entries, count + 1, sizeof(void *));
    if (!grown) {
        return false;
    }
    *entries = grown;
    grown[count] = calloc(1, sizeof *entry);
    if (grown[count]) {
        memcpy(grown[count], entry, offsetof(struct dirent, d_name) + strlen(entry->d_name));
    }
    return grown[count] != NULL;
}

EXPORT int scandir(const char *path, struct dirent ***entries, entry_filter *keep,
                   entry_order *order)
{
    char buffer[PATH_MAX];
    if (!is_dev(path)) {
        return REAL(scandir)(board_path(path, buffer), entries, keep, order);
    }
    DIR *stream = opendir(path);
    if (!stream) {
        return -1;
    }
    int count = 0;
    *entries = NULL;
    for (const struct dirent *entry; (entry = readdir(stream));) {
        count += (!keep || keep(entry)) && append_entry(entries, count, entry);
    }
    closedir(stream);
    if (order && count > 0) {
        qsort_r(*entries, count, sizeof(void *), compare_entries, &order);
    }
    return count;
}
ALSO(scandir64, scandir);

static void *open_for_glob(const char *path)
{
    return opendir(path);
}

static struct dirent *read_for_glob(void *stream)
{
    return readdir(stream);
}

static void close_for_glob(void *stream)
{
    closedir(stream);
}

EXPORT int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found)
{
    if (pattern && strncmp(pattern, "/dev/", 5) == 0 && !(flags & GLOB_ALTDIRFUNC)) {
        flags |= GLOB_ALTDIRFUNC;
        found->gl_opendir = open_for_glob;
        found->gl_readdir = read_for_glob;
        found->gl_closedir = close_for_glob;
        found->gl_stat = stat;
        found->gl_lstat = lstat;
    }
    return REAL(glob)(pattern, flags, on_error, found);
}
ALSO(glob64, glob);
