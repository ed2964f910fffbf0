/* Messages on standard error: in colour on a terminal, unless NO_COLOR is set. */
#ifndef EPDEMU_CONSOLE_H
#define EPDEMU_CONSOLE_H

#include <epdemu.h>

#include <stdio.h>

typedef enum { PLAIN, BOLD, RED, YELLOW, GREEN, CYAN, DIM } console_style;

/* The escape sequence that starts `style` on `stream`, or "" where there is to be no colour. */
const char *console_colour(FILE *stream, console_style style);

/* Prints "epdemu: MESSAGE" and a new line. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

/* Prints a message that begins with its own place, as "file:line: cause" does. */
void complain_at(const char *message);

/* Prints a paragraph from `column` on, folded at `width`, with later lines indented. */
void write_wrapped(FILE *out, const char *text, int column, int indent, int width);

const char *severity_name(epdemu_severity severity);
console_style severity_style(epdemu_severity severity);

#endif
