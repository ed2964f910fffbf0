#include "cache.h"

#include "files.h"
#include "folders.h"
#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { KEEP_SECONDS = 30 * 24 * 3600, NOTE_LIMIT = 16 << 20, HASH_DIGITS = 16 };

static const char *usual_folder(void)
{
    const char *base = getenv("XDG_CACHE_HOME");
    if (base && base[0] == '/') {
        return text_format("%s/epdemu/sketches", base);
    }
    base = getenv("HOME");
    return base && base[0] == '/' ? text_format("%s/.cache/epdemu/sketches", base) : NULL;
}

static int open_lock(const char *folder)
{
    if (!folder || !folder_make(folder)) {
        return -1;
    }
    return open(text_format("%s/.lock", folder), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

bool cache_open(cache *store, problem *why)
{
    store->folder = usual_folder();
    store->lock = open_lock(store->folder);
    if (store->lock < 0) {
        const char *base = getenv("TMPDIR");
        base = base && base[0] == '/' ? base : "/tmp";
        store->folder = mkdtemp(text_format("%s/epdemu-sketch-XXXXXX", base));
        if (!store->folder) {
            return problem_set(why, "%s: cannot make a folder to build in: %s", base,
                               strerror(errno));
        }
        store->temporary = true;
    } else {
        flock(store->lock, LOCK_EX);
    }
    clock_gettime(CLOCK_REALTIME, &store->opened);
    return true;
}

void cache_release(cache *store)
{
    if (store->lock < 0) {
        return;
    }
    text_list entries = folder_entries(store->folder);
    for (size_t i = 0; i < entries.count; i++) {
        struct stat status;
        if (lstat(entries.items[i], &status) == 0 &&
            status.st_mtime < store->opened.tv_sec - KEEP_SECONDS) {
            folder_remove(entries.items[i]);
        }
    }
    close(store->lock);
    store->lock = -1;
}

void cache_close(cache *store)
{
    cache_release(store);
    if (store->temporary) {
        folder_remove(store->folder);
    }
}

const char *cache_entry(const cache *store, const char *name, uint64_t key)
{
    const char *folder = text_format("%s/%016" PRIx64 "-%.64s", store->folder, key, name);
    if (folder_make(folder)) {
        utimensat(AT_FDCWD, folder, NULL, 0);
    }
    return folder;
}

static const char *note_of(const char *product)
{
    return text_format("%s.inputs", product);
}

/* 0 for a file that cannot be read. */
static uint64_t hash_file(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) {
        return 0;
    }
    uint64_t hash = HASH_START;
    char block[1 << 16];
    for (ssize_t size; (size = read(file, block, sizeof block)) > 0;) {
        hash = hash_bytes(hash, block, (size_t)size);
    }
    close(file);
    return hash;
}

bool cache_is_fresh(const char *product, text_list *inputs)
{
    problem why;
    size_t size;
    char *rest = text_adopt((char *)file_read(note_of(product), NOTE_LIMIT, &size, &why));
    text_list found = {0};
    for (char *line; (line = strsep(&rest, "\n")) != NULL && *line;) {
        if (strlen(line) <= HASH_DIGITS ||
            strtoull(line, NULL, 16) != hash_file(line + HASH_DIGITS + 1)) {
            return false;
        }
        list_add(&found, line + HASH_DIGITS + 1);
    }
    if (found.count == 0 || !is_file(product)) {
        return false;
    }
    list_extend(inputs, &found);
    return true;
}

void cache_forget(const char *product)
{
    unlink(note_of(product));
    unlink(product); /* another run may still be using it */
}

/* A file that was saved during the build may not be the one that the compiler read. */
static bool changed_meanwhile(const cache *store, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return true;
    }
    struct timespec changed = status.st_ctim;
    return strncmp(path, store->folder, strlen(store->folder)) != 0 &&
           (changed.tv_sec != store->opened.tv_sec ? changed.tv_sec > store->opened.tv_sec
                                                   : changed.tv_nsec > store->opened.tv_nsec);
}

/* A note that cannot be written only costs a rebuild. */
void cache_record(const cache *store, const char *product, const text_list *inputs)
{
    problem why;
    output *note = output_open(note_of(product), &why);
    text_list listed = {0};
    for (size_t i = 0; i < inputs->count && note; i++) {
        const char *path = inputs->items[i];
        if (list_has(&listed, path)) {
            continue;
        }
        list_add(&listed, path);
        fprintf(output_stream(note), "%016" PRIx64 " %s\n", hash_file(path), path);
        if (changed_meanwhile(store, path)) {
            output_discard(note);
            return;
        }
    }
    if (note) {
        output_commit(note, &why);
    }
}

text_list cache_parse_rule(const char *rule)
{
    text_list paths = {0};
    const char *at = strchr(rule, ':');
    if (!at) {
        return paths;
    }
    char *path = texts_alloc(strlen(at));
    char *end = path;
    do {
        at++;
        if ((at[0] == '\\' && (at[1] == ' ' || at[1] == '\t' || at[1] == '#' || at[1] == ':')) ||
            (at[0] == '$' && at[1] == '$')) {
            *end++ = *++at;
        } else if (at[0] && at[0] != ' ' && at[0] != '\n' && !(at[0] == '\\' && at[1] == '\n')) {
            *end++ = *at;
        } else if (end > path) {
            list_add(&paths, path);
            path = ++end;
        }
    } while (*at);
    return paths;
}
