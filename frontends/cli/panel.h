/* Opens the panel that the user named, with the dumps and settings that the options give. */
#ifndef EPDEMU_CLI_PANEL_H
#define EPDEMU_CLI_PANEL_H

#include "options.h"
#include "problem.h"

/* Whether `name` is that of a JSON file, not of a built-in panel. */
bool panel_is_file(const char *name);

/* An unknown name's error suggests the nearest. That for NULL asks for --panel. */
epdemu *panel_open(const char *name, problem *why);

/* Loads --otp and --flash. */
bool panel_load_dumps(epdemu *panel, const options *opts, problem *why);

/* Makes the settings of --temp, --bus and the faults. */
bool panel_configure(epdemu *panel, const options *opts, problem *why);

#endif
