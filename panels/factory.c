#include "panel.h"

#include <string.h>

void panel_factory_image(const panel_spec *spec, uint8_t *image, size_t size)
{
    (void)spec;
    memset(image, 0xff, size);
}
