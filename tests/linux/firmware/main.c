#include "firmware.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void require(bool holds, const char *text, const char *file, int line)
{
    if (!holds) {
        fprintf(stderr, "%s:%d: not so: %s (errno: %s)\n", file, line, text, strerror(errno));
        exit(1);
    }
}

int main(int argc, char **argv)
{
    const firmware_case *lists[] = {clock_cases, ending_cases, gpio_cases, spi_cases};
    for (size_t i = 0; argc == 2 && i < sizeof lists / sizeof(void *); i++) {
        for (const firmware_case *each = lists[i]; each->name; each++) {
            if (strcmp(each->name, argv[1]) == 0) {
                each->run();
                puts("done");
                return 0;
            }
        }
    }
    fputs("there is no such case\n", stderr);
    return 2;
}
