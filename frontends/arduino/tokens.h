/* Splits a preprocessor's output into tokens that know their file and line. */
#ifndef EPDEMU_ARDUINO_TOKENS_H
#define EPDEMU_ARDUINO_TOKENS_H

#include "texts.h"

typedef struct {
    const char *text;
    int length;
    int tab; /* index of its file among the sketch's tabs; -1 for any other file */
    int line;
    bool starts_line;
    bool is_word;
} token;

typedef struct {
    token *items;
    size_t count;
} token_list;

/* The tokens from the first line of the first tab on. They point into `text`. Two-character
 * operators other than `::` and `->` come as two tokens. Numbers and commas inside braces are left
 * out: pictures have millions. */
token_list tokens_scan(const char *text, const text_list *tabs);

bool token_is(const token *item, const char *text);

#endif
