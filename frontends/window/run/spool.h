/* Bytes kept in a nameless temporary file behind a small cache, so that a run of any length can be
 * looked back on in bounded memory. */
#ifndef EPDEMU_WINDOW_SPOOL_H
#define EPDEMU_WINDOW_SPOOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct spool spool;

/* NULL with errno set. */
spool *spool_open(void);

/* Accepts NULL. */
void spool_close(spool *store);

void spool_write(spool *store, uint64_t offset, const void *bytes, size_t size);
void spool_read(spool *store, uint64_t offset, void *bytes, size_t size);

/* The errno of the first failure, after which what is read may be zeros; 0 if there was none. */
int spool_error(const spool *store);

#endif
