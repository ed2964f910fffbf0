/* What the tests of `epdemu sketch` and `epdemu avr` share. */
#ifndef EPDEMU_TESTS_SKETCHES_H
#define EPDEMU_TESTS_SKETCHES_H

#include "results.h"

#define SKETCHES SOURCE_DIR "/tests/arduino/sketches"
#define RINGS SOURCE_DIR "/frontends/arduino/example/Rings"

#define OUTPUTS "--panel", "ed029tc1", "--ideal-png", "glass.png", "--report", "report.json"

/* A folder for what all of a program's tests can use, and the fixtures that make and remove it.
 * It is also the cache folder. */
const char *common_folder(void);
void common_enter(void);
void common_leave(void);

/* Checks every pixel of glass.png. */
void assert_glass(bool (*is_white)(int x, int y));
bool rings_are_white(int x, int y);

/* The picture of bytes f0. */
bool stripes_are_white(int x, int y);

/* The time at the end of report.json. */
double seconds_run(void);

/* Checks that `ms` is within 3 % of the first refresh in report.json. */
void assert_refresh_took(double ms);

/* Checks the output of the sketch Language. */
void assert_language(const char *output);

#endif
