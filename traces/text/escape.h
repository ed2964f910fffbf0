/* Writes users' text so that it stays text. Bytes that are not UTF-8 become U+FFFD. */
#ifndef EPDEMU_ESCAPE_H
#define EPDEMU_ESCAPE_H

#include <stdio.h>

/* With the quotes. */
void write_json_string(FILE *out, const char *text);

/* Fit for an element or a quoted attribute. */
void write_xml_text(FILE *out, const char *text);

/* For a terminal or a one-line reply: control characters, line ends too, are written as \x1b. */
void write_printable(FILE *out, const char *text);

/* The length of the well-formed UTF-8 character at `text`, or 0. Stops at a NUL. */
int utf8_length(const char *text);

#endif
