/* The glass as PNG files. */
#ifndef EPDEMU_PICTURE_H
#define EPDEMU_PICTURE_H

#include "problem.h"

#include <epdemu.h>

#include <stdio.h>

/* The colour of each epdemu_ink in the ideal picture. */
extern const uint32_t ideal_colours[4];

/* Each is false if out of memory. A failed write shows on the stream. */
bool picture_write(FILE *out, epdemu *panel);
bool picture_write_ideal(FILE *out, epdemu *panel);
bool picture_write_rgb(FILE *out, const uint32_t *rgb, int width, int height);

typedef enum {
    IMAGE_MATCHES,
    IMAGE_UPDATED,
    IMAGE_DIFFERS,
    IMAGE_UNUSABLE, /* the file cannot be read, or with `update` written */
} image_verdict;

/* Compares the ideal picture with the PNG at `path`. Where they differ, it writes a difference
 * image beside that file, or with `update` replaces the file. Unless they match, it says what
 * happened in `message`. */
image_verdict image_expect(epdemu *panel, const char *path, bool update, problem *message);

#endif
