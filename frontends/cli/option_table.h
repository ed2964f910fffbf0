/* Every option: what it takes, where it goes and what --help says of it. */
#ifndef EPDEMU_OPTION_TABLE_H
#define EPDEMU_OPTION_TABLE_H

#include "options.h"
#include "problem.h"

typedef struct option option;

struct option {
    const char *name;
    const char *value; /* its name in --help; NULL if the option takes none */
    unsigned group;
    bool (*take)(options *opts, const option *row, const char *text, problem *why);
    size_t place;        /* for `take`: the offset of a field, or an epdemu_setting */
    const char *heading; /* of --help, if the option starts one */
    const char *help;
};

/* Ends with a row that has no name. */
extern const option option_table[];

#endif
