#include "../pgmspace.h"

/* avr-libc brings these in with it, and fonts and pictures count on that. */
#include <inttypes.h>
#include <stddef.h>
