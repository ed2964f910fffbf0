#include "source.h"

#include "files.h"
#include "peer.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void watch(source *runs, const char *path)
{
    free(runs->file);
    runs->file = *path && strcmp(path, "-") != 0 ? strdup(path) : NULL;
    if (runs->file && (stat(runs->file, &runs->played) != 0 ||
                       !(S_ISREG(runs->played.st_mode) || S_ISDIR(runs->played.st_mode)))) {
        free(runs->file); /* a pipe cannot be played again */
        runs->file = NULL;
    }
    runs->seen = runs->played;
}

bool source_open(source *runs, int socket)
{
    feed *run = feed_open(socket);
    *runs = (source){.first = run, .current = run};
    while (run && !run->shown && run->socket >= 0 && !run->trouble.text[0]) {
        struct pollfd wire = {.fd = socket, .events = POLLIN};
        poll(&wire, 1, -1);
        feed_receive(run);
    }
    if (!run || !run->shown) {
        return problem_set(&runs->trouble, "%s", run ? run->trouble.text : "out of memory");
    }
    watch(runs, run->strings[HELLO_FILE]);
    return true;
}

void source_close(source *runs)
{
    feed_close(runs->next);
    if (runs->current != runs->first) {
        feed_close(runs->current);
    }
    feed_close(runs->first);
    free(runs->file);
}

static void start(source *runs, const char *const *argv)
{
    feed_close(runs->next);
    runs->next = feed_start(argv);
    if (!runs->next) {
        problem_set(&runs->trouble, "cannot run %s: %s", argv[0], strerror(errno));
    }
}

void source_replay(source *runs, double celsius)
{
    if (!runs->file) {
        return;
    }
    const char *const *strings = runs->current->strings;
    const char *argv[FEED_STRINGS + 8] = {strings[HELLO_EPDEMU], "replay"};
    int count = 2;
    for (const char *const *word = strings + HELLO_FILE_OPTIONS; *word; word++) {
        if (!isnan(celsius) && strcmp(*word, "--temp") == 0 && word[1]) {
            word++;
        } else if (isnan(celsius) || strncmp(*word, "--temp=", strlen("--temp=")) != 0) {
            argv[count++] = *word;
        }
    }
    char temperature[32];
    if (!isnan(celsius)) {
        snprintf(temperature, sizeof temperature, "--temp=%g", celsius);
        argv[count++] = temperature;
    }
    argv[count++] = "--";
    argv[count] = runs->file;
    start(runs, argv);
}

void source_drop(source *runs, const char *path)
{
    /* A script names its own panel; a capture is taken to be of the one that is shown. */
    const char *const *strings = runs->current->strings;
    const char *argv[8] = {strings[HELLO_EPDEMU], "replay", "--window"};
    int count = 3;
    if (!path_has_suffix(path, ".epd")) {
        argv[count++] = "--panel";
        argv[count++] = strings[HELLO_PANEL];
    }
    argv[count++] = "--";
    argv[count] = path;
    start(runs, argv);
}

static bool same_version(const struct stat *a, const struct stat *b)
{
    return a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

/* By name and not by inotify: editors save by renaming, and shared folders send no events. A file
 * counts as saved once two looks agree. */
static void look_at_file(source *runs)
{
    struct stat now;
    if (!runs->file || wall_ns() < runs->next_look_ns) {
        return;
    }
    runs->next_look_ns = wall_ns() + SOURCE_LOOK_INTERVAL;
    if (stat(runs->file, &now) != 0) {
        return;
    }
    if (same_version(&now, &runs->seen) && !same_version(&now, &runs->played) && !runs->next) {
        runs->played = now;
        source_replay(runs, NAN);
    }
    runs->seen = now;
}

static void turn_to_next(source *runs)
{
    if (runs->current == runs->first) {
        runs->first->orders.stop = true;
    } else {
        feed_close(runs->current);
    }
    runs->current = runs->next;
    runs->next = NULL;
    const char *file = runs->current->strings[HELLO_FILE];
    if (!runs->file || strcmp(runs->file, file) != 0) {
        watch(runs, file);
    }
}

source_news source_poll(source *runs, bool hungry)
{
    source_news news = SOURCE_QUIET;
    look_at_file(runs);
    if (runs->first != runs->current) {
        feed_send_orders(runs->first);
        feed_receive(runs->first);
    }
    bool troubled = runs->current->trouble.text[0];
    if (hungry && feed_receive(runs->current)) {
        news = SOURCE_NEWS;
    }
    if (!troubled && runs->current->trouble.text[0]) {
        runs->trouble = runs->current->trouble;
    }
    if (runs->next && feed_receive(runs->next)) {
        if (runs->next->shown) {
            turn_to_next(runs);
            news = SOURCE_NEW_RUN;
        } else if (runs->next->socket < 0 || runs->next->trouble.text[0]) {
            runs->trouble = runs->next->trouble;
            feed_close(runs->next);
            runs->next = NULL;
        }
    }
    return runs->first->socket < 0 ? SOURCE_GONE : news;
}

int source_sockets(const source *runs, int sockets[SOURCE_SOCKETS])
{
    const feed *all[] = {runs->first, runs->current != runs->first ? runs->current : NULL,
                         runs->next};
    int count = 0;
    for (int i = 0; i < SOURCE_SOCKETS; i++) {
        if (all[i] && all[i]->socket >= 0) {
            sockets[count++] = all[i]->socket;
        }
    }
    return count;
}
