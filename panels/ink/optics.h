/* From pigment to colour. `darkness` and `colour` are the shares of those pigments that show. */
#ifndef EPDEMU_OPTICS_H
#define EPDEMU_OPTICS_H

#include "film.h"

/* One axis of L*a*b*. Black hides colour, and colour hides white. */
static inline double optics_lab(const film *material, double darkness, double colour, int axis)
{
    double behind = colour * material->colour_lab[axis] + (1 - colour) * material->white_lab[axis];
    return darkness * material->black_lab[axis] + (1 - darkness) * behind;
}

const float *optics_ink_lab(const film *material, ink_id ink);

/* The shares, rounded more finely than 8-bit colour can show, as one number. Never UINT32_MAX. */
static inline uint32_t optics_shade(float darkness, float colour)
{
    return (uint32_t)(darkness * 1023 + 0.5F) << 10 | (uint32_t)(colour * 1023 + 0.5F);
}

/* 0xRRGGBB in sRGB, as an eye that has adapted to the panel sees it. */
uint32_t optics_rgb(const film *material, uint32_t shade);

#endif
