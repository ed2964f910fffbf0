/* Finds the installed parts relative to the running program, so that a tree can be moved. */
#ifndef EPDEMU_LOCATE_H
#define EPDEMU_LOCATE_H

/* The absolute path of `name` in libexec/epdemu/ or share/epdemu/, for the caller to free; NULL
 * if it is not there. These work from bin/ and from libexec/epdemu/ alike. */
char *locate_libexec(const char *name);
char *locate_data(const char *name);

#endif
