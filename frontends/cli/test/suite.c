#include "suite.h"

#include "files.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The folders that the search is inside, so that a link back to one of them is not followed. */
typedef struct ancestor {
    const struct ancestor *parent;
    dev_t device;
    ino_t inode;
} ancestor;

static bool add_case(test_suite *suite, const char *path, problem *why)
{
    if (suite->count == suite->capacity) {
        size_t capacity = suite->capacity * 2 + 64;
        test_case *larger = realloc(suite->cases, capacity * sizeof *larger);
        if (!larger) {
            return problem_set(why, "%s: out of memory", path);
        }
        suite->cases = larger;
        suite->capacity = capacity;
    }
    suite->cases[suite->count] = (test_case){.path = strdup(path)};
    return suite->cases[suite->count++].path || problem_set(why, "%s: out of memory", path);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool add_folder(test_suite *suite, const char *folder, const ancestor *here, problem *why)
{
    for (const ancestor *above = here->parent; above; above = above->parent) {
        if (above->device == here->device && above->inode == here->inode) {
            return true;
        }
    }
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_visible, by_bytes);
    bool ok = count >= 0 || problem_set(why, "%s: %s", folder, strerror(errno));
    const char *slash = path_has_suffix(folder, "/") ? "" : "/";
    for (int i = 0; i < count; i++) {
        char *path = NULL;
        struct stat status;
        if (ok && asprintf(&path, "%s%s%s", folder, slash, entries[i]->d_name) < 0) {
            path = NULL;
            ok = problem_set(why, "%s: out of memory", folder);
        } else if (ok && stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            ok = add_folder(suite, path, &(ancestor){here, status.st_dev, status.st_ino}, why);
        } else if (ok && path_has_suffix(path, ".epd")) {
            ok = add_case(suite, path, why);
        }
        free(path);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

bool suite_add(test_suite *suite, const char *path, problem *why)
{
    struct stat status = {0};
    if (strcmp(path, "-") != 0 && stat(path, &status) != 0) {
        return problem_set(why, "%s: %s", path, strerror(errno));
    }
    if (!S_ISDIR(status.st_mode)) {
        return add_case(suite, path, why);
    }
    size_t before = suite->count;
    return add_folder(suite, path, &(ancestor){NULL, status.st_dev, status.st_ino}, why) &&
           (suite->count > before || problem_set(why, "%s: there is no .epd script here", path));
}

void suite_keep_shard(test_suite *suite, int shard, int shards)
{
    size_t kept = 0;
    for (size_t i = 0; i < suite->count; i++) {
        if ((int)(i % shards) + 1 == shard) {
            suite->cases[kept++] = suite->cases[i];
        } else {
            free(suite->cases[i].path);
        }
    }
    suite->count = kept;
}

size_t suite_count(const test_suite *suite, int status)
{
    size_t count = 0;
    for (size_t i = 0; i < suite->count; i++) {
        count += suite->cases[i].status == status;
    }
    return count;
}

void suite_free(test_suite *suite)
{
    for (size_t i = 0; i < suite->count; i++) {
        free(suite->cases[i].path);
        free(suite->cases[i].messages);
    }
    free(suite->cases);
}
