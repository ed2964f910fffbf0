/* A small working driver for each panel, as named pieces of script. */
#ifndef EPDEMU_TESTS_DRIVERS_H
#define EPDEMU_TESTS_DRIVERS_H

#include <stddef.h>

/* The name of each panel that has a driver, then NULL. */
const char *driver_panel(size_t index);

/* Fills each {piece} of `outline` in for that panel. NULL if its chip lacks one of them. The text
 * holds until scratch_leave. The pieces are listed in drivers.c. */
const char *driver_script(size_t index, const char *outline);

#endif
