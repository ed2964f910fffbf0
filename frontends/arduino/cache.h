/* The user's cache of what was built from sketches. An entry is a folder named by a hash of how its
 * product is made, and holds a note of the content of every file that went into it. */
#ifndef EPDEMU_ARDUINO_CACHE_H
#define EPDEMU_ARDUINO_CACHE_H

#include "problem.h"
#include "texts.h"

#include <time.h>

typedef struct {
    const char *folder;
    bool temporary; /* the user has no cache folder that we can write */
    struct timespec opened;
    int lock;
} cache;

/* Waits until no other build is using the cache. */
bool cache_open(cache *store, problem *why);

/* Lets other builds in, and removes entries that have not been used for a month. */
void cache_release(cache *store);

/* Call when what was built is no longer needed. */
void cache_close(cache *store);

/* The folder of an entry, made if need be. */
const char *cache_entry(const cache *store, const char *name, uint64_t key);

/* Whether `product` was made from files that are all still the same. Adds those to `inputs`. */
bool cache_is_fresh(const char *product, text_list *inputs);

/* Call before making `product`, and cache_record once it is made. */
void cache_forget(const char *product);
void cache_record(const cache *store, const char *product, const text_list *inputs);

/* The prerequisites in a compiler's dependency file. */
text_list cache_parse_rule(const char *rule);

#endif
