#include "texts.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    void **blocks;
    size_t count, room;
} pool;

static void *must_have(void *memory)
{
    if (!memory) {
        fputs("epdemu: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

static void *keep(void *memory)
{
    if (pool.count == pool.room) {
        pool.room = pool.room * 2 + 256;
        pool.blocks = must_have(realloc(pool.blocks, pool.room * sizeof *pool.blocks));
    }
    pool.blocks[pool.count++] = must_have(memory);
    return memory;
}

void *texts_alloc(size_t size)
{
    return keep(calloc(1, size + 1));
}

void *texts_grow(void *items, size_t count, size_t *room, size_t item_size)
{
    if (count < *room) {
        return items;
    }
    *room = count * 2 + 8;
    void *grown = texts_alloc(*room * item_size);
    return items ? memcpy(grown, items, count * item_size) : grown;
}

char *text_format(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return keep(length < 0 ? NULL : text);
}

char *text_adopt(char *text)
{
    return text ? keep(text) : NULL;
}

void list_add(text_list *list, const char *text)
{
    list->items = texts_grow(list->items, list->count + 1, &list->room, sizeof *list->items);
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
}

void list_extend(text_list *list, const text_list *more)
{
    for (size_t i = 0; i < more->count; i++) {
        list_add(list, more->items[i]);
    }
}

bool list_has(const text_list *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], text) == 0) {
            return true;
        }
    }
    return false;
}

void list_add_words(text_list *list, const char *words)
{
    char *rest = text_format("%s", words ? words : "");
    for (char *word; (word = strsep(&rest, " \t\n")) != NULL;) {
        if (*word) {
            list_add(list, word);
        }
    }
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

uint64_t hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text) + 1);
}

uint64_t hash_list(uint64_t hash, const text_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        hash = hash_text(hash, list->items[i]);
    }
    return hash_text(hash, "");
}

void texts_free(void)
{
    for (size_t i = 0; i < pool.count; i++) {
        free(pool.blocks[i]);
    }
    free(pool.blocks);
    memset(&pool, 0, sizeof pool);
}
