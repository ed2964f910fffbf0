/* The panel's surroundings and faults as text, shared by statements and command-line options. */
#ifndef EPDEMU_SCRIPT_SETTINGS_H
#define EPDEMU_SCRIPT_SETTINGS_H

#include "problem.h"

#include <epdemu.h>

/* Reads a value as it is typed: "2.4V", "high", "3%", "off". False with the bare cause. */
bool setting_parse(epdemu_setting setting, const char *text, double *value, problem *why);

/* The setting that a statement makes: ("temp", "") or ("fault", "no-flash"). If there is none,
 * false with the names that can follow `keyword`. */
bool setting_find(const char *keyword, const char *name, epdemu_setting *setting, problem *why);

/* A time, or false with the bare cause. */
bool read_time(const char *text, int64_t *ns, problem *why);

#endif
