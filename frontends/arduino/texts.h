/* Strings and lists of them for one build. All are freed together, by texts_free. Out of memory,
 * these end the program. */
#ifndef EPDEMU_ARDUINO_TEXTS_H
#define EPDEMU_ARDUINO_TEXTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. Once it has an item, `items` ends with NULL. */
typedef struct {
    const char **items;
    size_t count, room;
} text_list;

/* Zeroed memory. */
void *texts_alloc(size_t size);

/* A copy of `items` with room for one more than `count`, unless `room` says that it has it. */
void *texts_grow(void *items, size_t count, size_t *room, size_t item_size);

__attribute__((format(printf, 1, 2))) char *text_format(const char *format, ...);

/* Takes over a string from malloc. NULL stays NULL. */
char *text_adopt(char *text);

void list_add(text_list *list, const char *text);
void list_extend(text_list *list, const text_list *more);
bool list_has(const text_list *list, const char *text);

/* Adds each word of `words`, which may be NULL. */
void list_add_words(text_list *list, const char *words);

/* FNV-1a, carried on from `hash`. */
#define HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
uint64_t hash_text(uint64_t hash, const char *text);
uint64_t hash_list(uint64_t hash, const text_list *list);

void texts_free(void);

#endif
