/* The files of a sketch. */
#ifndef EPDEMU_ARDUINO_SKETCH_H
#define EPDEMU_ARDUINO_SKETCH_H

#include "problem.h"
#include "texts.h"

typedef struct {
    const char *name;
    const char *folder;        /* absolute, as are the paths below */
    text_list tabs;            /* the .ino files, the main one first */
    text_list sources;         /* its C and C++ files */
    text_list include_folders; /* where its headers are */
    text_list headers;
} sketch;

/* `path` is the sketch's folder, or a file in it. */
bool sketch_find(sketch *found, const char *path, problem *why);

/* The text of each tab, as UTF-8. */
bool sketch_read_tabs(const sketch *files, text_list *contents, problem *why);

#endif
