/* Whole files and their paths. What is returned is the caller's to free. */
#ifndef EPDEMU_FILES_H
#define EPDEMU_FILES_H

#include "problem.h"

#include <stddef.h>
#include <stdint.h>

/* The file's bytes and then a NUL. NULL with "path: cause" if unreadable or over `limit` bytes. */
uint8_t *file_read(const char *path, size_t limit, size_t *size, problem *why);

/* The same for text in any encoding that lines.h reads: gives UTF-8 with LF. */
char *file_read_text(const char *path, size_t limit, size_t *size, problem *why);

/* A descriptor of an empty file with no name, in TMPDIR; -1 with errno set on failure. */
int file_temporary(void);

/* A descriptor that can be read more than once: a pipe, or "-" for standard input, is first copied
 * to a temporary file. -1 with "path: cause" on failure. */
int file_open_seekable(const char *path, problem *why);

/* `path` as seen from the folder of `file`. NULL if out of memory. */
char *path_beside(const char *file, const char *path);

/* In any letter case: path_has_suffix("A.EPD", ".epd"). */
bool path_has_suffix(const char *path, const char *suffix);

#endif
