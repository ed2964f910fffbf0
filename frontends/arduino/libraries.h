/* Finds the Arduino library that has a header. */
#ifndef EPDEMU_ARDUINO_LIBRARIES_H
#define EPDEMU_ARDUINO_LIBRARIES_H

#include "texts.h"

/* Adds `folder` to `libraries` if it is a library, and the libraries in it if it is a folder of
 * them or a sketchbook. A library is known by the folder that has its headers. */
void libraries_add(text_list *libraries, const char *folder);

/* Adds those that a sketch can use unasked: the library whose example it is, and its neighbours;
 * those in or beside the sketch's folder; and those of the user's sketchbook. */
void libraries_add_usual(text_list *libraries, const char *sketch_folder);

/* The library with `header`, or NULL. Of several, it is the first that is named after the header,
 * else the first. The first `preferred` libraries come before all others. */
const char *libraries_find(const text_list *libraries, size_t preferred, const char *header);

/* Adds the files that the Arduino IDE would compile. */
void library_sources(const char *library, text_list *sources);

#endif
