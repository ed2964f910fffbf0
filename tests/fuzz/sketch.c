/* A preprocessed sketch, through the search for prototypes and their insertion. */
#include "prototypes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    text_list tabs = {0};
    text_list contents = {0};
    list_add(&tabs, "a.ino");
    list_add(&contents, text_format("%.*s", (int)size, size > 0 ? (const char *)data : ""));
    prototype_list found =
        prototypes_find(text_format("# 1 \"a.ino\"\n%s", contents.items[0]), &tabs);
    prototypes_join(&tabs, &contents, &found);
    texts_free();
    return 0;
}
