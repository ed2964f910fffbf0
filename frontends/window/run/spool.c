#include "spool.h"

#include "files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_SIZE = 4096, BLOCKS = 509 }; /* a prime, as a binary search strides by powers of two */

typedef struct {
    uint64_t number;
    bool changed;
    uint8_t bytes[BLOCK_SIZE];
} block;

struct spool {
    int file, error;
    block blocks[BLOCKS];
};

spool *spool_open(void)
{
    spool *store = calloc(1, sizeof *store);
    if (store && (store->file = file_temporary()) < 0) {
        free(store);
        return NULL;
    }
    return store;
}

void spool_close(spool *store)
{
    if (store) {
        close(store->file);
        free(store);
    }
}

static void fail(spool *store, int error)
{
    store->error = store->error ? store->error : error;
}

static block *fetch(spool *store, uint64_t number)
{
    block *slot = &store->blocks[number % BLOCKS];
    if (slot->number == number) {
        return slot;
    }
    if (slot->changed) {
        ssize_t count = pwrite(store->file, slot->bytes, BLOCK_SIZE, slot->number * BLOCK_SIZE);
        if (count != BLOCK_SIZE) {
            fail(store, count < 0 ? errno : ENOSPC);
        }
    }
    *slot = (block){.number = number};
    if (pread(store->file, slot->bytes, BLOCK_SIZE, number * BLOCK_SIZE) < 0) {
        fail(store, errno);
    }
    return slot;
}

static size_t within_block(uint64_t offset, size_t size)
{
    size_t room = BLOCK_SIZE - offset % BLOCK_SIZE;
    return size < room ? size : room;
}

void spool_write(spool *store, uint64_t offset, const void *bytes, size_t size)
{
    for (size_t done = 0, count; done < size; done += count, offset += count) {
        block *slot = fetch(store, offset / BLOCK_SIZE);
        count = within_block(offset, size - done);
        memcpy(slot->bytes + offset % BLOCK_SIZE, (const uint8_t *)bytes + done, count);
        slot->changed = true;
    }
}

void spool_read(spool *store, uint64_t offset, void *bytes, size_t size)
{
    for (size_t done = 0, count; done < size; done += count, offset += count) {
        const block *slot = fetch(store, offset / BLOCK_SIZE);
        count = within_block(offset, size - done);
        memcpy((uint8_t *)bytes + done, slot->bytes + offset % BLOCK_SIZE, count);
    }
}

int spool_error(const spool *store)
{
    return store->error;
}
