#include "problem.h"

#include <stdarg.h>
#include <stdio.h>

bool problem_set(problem *why, const char *format, ...)
{
    /* The arguments may point into the old text. */
    problem fresh;
    va_list args;
    va_start(args, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, args);
    va_end(args);
    *why = fresh;
    return false;
}

bool problem_place(problem *why, const char *file, long line)
{
    if (line > 0) {
        return problem_set(why, "%s:%ld: %s", file, line, why->text);
    }
    return problem_set(why, "%s: %s", file, why->text);
}
