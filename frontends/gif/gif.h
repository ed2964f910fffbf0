/* --gif: the glass over a whole run, one image pixel per panel pixel. */
#ifndef EPDEMU_GIF_H
#define EPDEMU_GIF_H

#include <epdemu.h>
#include <stdio.h>

typedef struct gif_recorder gif_recorder;

/* Follows `panel` and writes to `file`, which stays the caller's. NULL if out of memory. */
gif_recorder *gif_start(epdemu *panel, FILE *file);

/* Writes the glass as it is now as the last picture, and frees the recorder. False if any write
 * failed. */
bool gif_finish(gif_recorder *gif);

#endif
