#include "console.h"

#include "escape.h"
#include "problem.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *console_colour(FILE *stream, console_style style)
{
    static const char *const codes[] = {
        [PLAIN] = "\x1b[0m",     [BOLD] = "\x1b[1m",     [RED] = "\x1b[1;31m",
        [YELLOW] = "\x1b[1;33m", [GREEN] = "\x1b[1;32m", [CYAN] = "\x1b[1;36m",
        [DIM] = "\x1b[2m"};
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    bool refused = (no_colour && *no_colour) || (terminal && strcmp(terminal, "dumb") == 0);
    return refused || !isatty(fileno(stream)) ? "" : codes[style];
}

void complain(const char *format, ...)
{
    problem message;
    va_list args;
    va_start(args, format);
    vsnprintf(message.text, sizeof message.text, format, args);
    va_end(args);
    fprintf(stderr, "%sepdemu:%s ", console_colour(stderr, RED), console_colour(stderr, PLAIN));
    complain_at(message.text);
}

void complain_at(const char *message)
{
    /* A message may quote a file, whose escape sequences must not reach the terminal. */
    for (const char *line = message; *line;) {
        problem part;
        int length = (int)strcspn(line, "\n");
        problem_set(&part, "%.*s", length, line);
        write_printable(stderr, part.text);
        fputc('\n', stderr);
        line += length + (line[length] == '\n');
    }
}

void write_wrapped(FILE *out, const char *text, int column, int indent, int width)
{
    for (bool first = true; *(text += strspn(text, " ")); first = false) {
        int length = (int)strcspn(text, " ");
        if (!first && column + 1 + length > width) {
            fprintf(out, "\n%*s", indent, "");
            column = indent;
        } else if (!first) {
            column += fprintf(out, " ");
        }
        column += fprintf(out, "%.*s", length, text);
        text += length;
    }
    fputc('\n', out);
}

const char *severity_name(epdemu_severity severity)
{
    return severity == EPDEMU_ERROR ? "error" : severity == EPDEMU_WARNING ? "warning" : "note";
}

console_style severity_style(epdemu_severity severity)
{
    return severity == EPDEMU_ERROR ? RED : severity == EPDEMU_WARNING ? YELLOW : CYAN;
}
