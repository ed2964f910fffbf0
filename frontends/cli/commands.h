/* The commands of `epdemu`. To add one: define its `command` beside its code, name it in
 * COMMANDS below, and link its library to `epdemu_program` in its own CMakeLists.txt:
 *
 *     target_link_libraries(serve PUBLIC epdemu_session)
 *     target_link_libraries(epdemu_program PRIVATE serve)
 */
#ifndef EPDEMU_COMMANDS_H
#define EPDEMU_COMMANDS_H

#include "options.h"

enum { ANY_OPERANDS = 1 << 30 };

typedef struct {
    const char *name;
    const char *operands; /* for the usage line: "FILE" */
    int min_operands, max_operands;
    unsigned option_groups;           /* OPTIONS_... */
    int (*main)(const options *opts); /* returns the exit status */
    const char *summary;              /* one line, for `epdemu --help` */
    const char *help;                 /* a paragraph or two, for `epdemu NAME --help` */
    const char *examples; /* whole command lines, each indented by two and ended by \n */
} command;

/* X(NAME) stands for `const command NAME_command`. --help lists them in this order. */
// clang-format off
#define COMMANDS(X) \
    X(replay) \
    X(decode) \
    \
    X(test) \
    X(run) \
    X(serve) \
    \
    /* sketches and AVR binaries */ \
    X(sketch) \
    X(avr) \
    X(lut) \
    \
    X(panels) \
    X(explain)
// clang-format on

#define DECLARE_COMMAND(name) extern const command name##_command;
COMMANDS(DECLARE_COMMAND)

#endif
