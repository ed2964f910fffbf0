#include "devices.h"

#include <dlfcn.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char folder[PATH_MAX / 2];

void *next_function(void **cache, const char *name)
{
    if (!*cache) {
        int saved = errno;
        /* Before glibc 2.36, dlsym gives the condition variables of 2002. */
        void *found =
            strncmp(name, "pthread_cond", 12) == 0 ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
        *cache = found ? found : dlsym(RTLD_NEXT, name);
        errno = saved;
    }
    return *cache;
}

/* Another library's constructor may call us before ours has run. */
bool on_board(void)
{
    static enum { UNTRIED, ABSENT, PRESENT } state;
    if (state == UNTRIED && environ) {
        int saved = errno;
        state = ABSENT;
        const char *path = getenv(BOARD_VARIABLE);
        if (path && strlen(path) < sizeof folder && link_attach()) {
            memcpy(folder, path, strlen(path) + 1);
            devices_start();
            state = PRESENT;
        }
        errno = saved;
    }
    return state == PRESENT;
}

__attribute__((constructor)) static void start(void)
{
    /* A shell may have redirected these to a device for us. */
    for (int fd = STDIN_FILENO; fd <= STDOUT_FILENO && on_board(); fd++) {
        device_find(fd);
    }
}

const char *board_folder(void)
{
    return folder;
}

void explain_once(topic about, const char *format, ...)
{
    if (atomic_fetch_or(&board()->explained, 1U << about) & 1U << about) {
        return;
    }
    char text[512];
    int saved = errno;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    dprintf(STDERR_FILENO, "epdemu: %s\n", text);
    errno = saved;
}
