/* Reads text a line at a time, however it was saved: with or without a BOM; as UTF-8, UTF-16,
 * UTF-32 or Windows-1252; with LF, CRLF or CR. Lines come out as UTF-8. Memory is bounded by the
 * longest line. */
#ifndef EPDEMU_LINES_H
#define EPDEMU_LINES_H

#include "problem.h"

#include <stddef.h>

enum { LINES_MAX_LENGTH = 16 << 20 }; /* bytes */

typedef struct lines lines;

/* Works like read(2): the count, 0 at the end, or -1 with errno set. */
typedef ptrdiff_t lines_source(void *user, void *buffer, size_t capacity);

/* "-" is standard input. NULL with "path: cause" on failure. */
lines *lines_open(const char *path, problem *why);

/* `name` is for messages. These are NULL if out of memory. The bytes must outlive the reader. */
lines *lines_from_source(const char *name, lines_source *source, void *user);
lines *lines_from_memory(const char *name, const void *bytes, size_t size);

/* The next line, without its end, closed by a NUL. The caller may change it, and it holds until
 * the next call. `length` may be NULL. Returns NULL at the end of the text or on failure. It never
 * waits for more than the line, so it suits a pipe or a socket. */
char *lines_next(lines *reader, size_t *length);

/* Of the line last returned, from 1. */
long lines_number(const lines *reader);

/* Whether that line had a line end. A file that was cut short ends in one without. */
bool lines_complete(const lines *reader);

/* After NULL: "name:line: cause" for a read error, a NUL byte or a line over the limit; NULL if
 * the text just ended. After the last two, lines_next may be called again for the next line. */
const char *lines_error(const lines *reader);

/* Accepts NULL. */
void lines_close(lines *reader);

#endif
