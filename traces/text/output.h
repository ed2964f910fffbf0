/* An output file that appears whole or not at all. It is written beside its target and renamed
 * over it, keeping the target's permissions and any symbolic link to it. A device, a pipe and "-"
 * (standard output) are written directly. */
#ifndef EPDEMU_OUTPUT_H
#define EPDEMU_OUTPUT_H

#include "problem.h"

#include <stdio.h>

typedef struct output output;

/* NULL with "path: cause" on failure. Open it before a long run, so that a bad path fails early. */
output *output_open(const char *path, problem *why);

/* There is no need to check each write: output_commit finds any that failed. */
FILE *output_stream(const output *file);

/* Makes output_commit wait until the bytes are on the disk, for a file that cannot be made again.
 */
void output_make_durable(output *file);

/* Puts the file in place and frees `file`. On failure the old file is as it was. */
bool output_commit(output *file, problem *why);

/* Frees `file` and leaves the old file as it was. Accepts NULL. */
void output_discard(output *file);

/* Opens, writes and commits. */
bool output_write(const char *path, const void *bytes, size_t size, problem *why);

#endif
