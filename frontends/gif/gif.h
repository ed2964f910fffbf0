/* --gif: the glass over a whole run, one image pixel per panel pixel. */
#ifndef EPDEMU_GIF_H
#define EPDEMU_GIF_H

#include "attach.h"

bool gif_attach(session *run);

#endif
