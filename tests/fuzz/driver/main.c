/* Runs a fuzz target without libFuzzer: on each kept case, then on seeded mutations of them.
 *
 *     fuzz_NAME FOLDER MUTATIONS
 *
 * Each input is named before it runs, so the last line of a failed run says which it was.
 */
#include "mutate.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
__attribute__((weak)) int LLVMFuzzerInitialize(int *argc, char ***argv);

enum { LARGEST_CASE = 1 << 18 };

static uint8_t input[LARGEST_CASE];

static void give_up(const char *path, const char *why)
{
    (void)fprintf(stderr, "%s: %s\n", path, why);
    exit(EXIT_FAILURE);
}

static size_t read_case(const char *folder, const char *name)
{
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "rb");
    if (!file) {
        give_up(path, "cannot be read");
    }
    size_t size = fread(input, 1, sizeof input, file);
    (void)fclose(file);
    if (size == sizeof input) {
        give_up(path, "is too large to keep as a case");
    }
    return size;
}

/* The copy has no spare room, so that the sanitizer sees a read past its end. */
static void run(size_t size)
{
    uint8_t *copy = malloc(size ? size : 1);
    if (!copy) {
        give_up("the input", "does not fit in memory");
    }
    memcpy(copy, input, size);
    (void)fflush(stdout);
    (void)LLVMFuzzerTestOneInput(copy, size);
    free(copy);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        give_up(argv[0], "takes a folder of cases and a count of mutations");
    }
    const char *folder = argv[1];
    long mutations = strtol(argv[2], NULL, 10);
    if (LLVMFuzzerInitialize) {
        (void)LLVMFuzzerInitialize(&argc, &argv);
    }

    struct dirent **cases = NULL;
    int count = scandir(folder, &cases, is_visible, alphasort);
    run(0);
    for (int i = 0; i < count; i++) {
        printf("%s\n", cases[i]->d_name);
        run(read_case(folder, cases[i]->d_name));
    }

    /* With no cases, each mutation builds on the one before. */
    size_t size = 0;
    for (long seed = 0; seed < mutations; seed++) {
        const char *name = count > 0 ? cases[seed % count]->d_name : "nothing";
        if (count > 0) {
            size = read_case(folder, name);
        }
        printf("%s, mutated with seed %ld\n", name, seed);
        size = mutate(input, size, sizeof input, (uint64_t)seed);
        run(size);
    }

    for (int i = 0; i < count; i++) {
        free(cases[i]);
    }
    free((void *)cases);
    return EXIT_SUCCESS;
}
