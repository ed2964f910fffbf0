/* Builds a sketch, its libraries and our Arduino core into a program for this computer. */
#ifndef EPDEMU_ARDUINO_BUILD_H
#define EPDEMU_ARDUINO_BUILD_H

#include "compile.h"

/* `work` comes with its cache open and its files, flags and available libraries filled in. Returns
 * the program's path, or NULL once the compiler's messages and the cause have been printed. */
const char *build_sketch(compilation *work, bool quiet);

#endif
