/* Declares a sketch's functions ahead of their use, as the Arduino IDE does. */
#ifndef EPDEMU_ARDUINO_PROTOTYPES_H
#define EPDEMU_ARDUINO_PROTOTYPES_H

#include "texts.h"

typedef struct {
    const char *text;
    int tab, line;               /* of the definition, where errors in it are to point */
    int before_tab, before_line; /* where it goes */
} prototype;

typedef struct {
    prototype *items;
    size_t count;
} prototype_list;

/* `preprocessed` is the whole sketch after the preprocessor, so that code which is switched off
 * declares nothing. Each prototype goes as late as it can, where the types in it are known. */
prototype_list prototypes_find(const char *preprocessed, const text_list *tabs);

/* The tabs as one C++ file whose #line directives lead back to them. */
const char *prototypes_join(const text_list *tabs, const text_list *contents,
                            const prototype_list *prototypes);

#endif
