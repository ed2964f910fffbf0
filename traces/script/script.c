/* A script file is read twice, to check it and to play it, so that its length costs no memory. */
#include "player.h"

#include "files.h"
#include "lines.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINES_TO_DETECT = 20 };

struct script {
    char *name;
    int fd; /* or -1, and then: */
    const void *bytes;
    size_t size;
    off_t offset;
    statement farthest[2]; /* the `expect pixel` with the largest x, and the largest y */
};

bool script_detect(const void *head, size_t size)
{
    lines *reader = lines_from_memory("", head, size);
    byte_store store = {.counts_only = true};
    int understood = 0, others = 0;
    for (char *line;
         reader && !understood && others < LINES_TO_DETECT && (line = lines_next(reader, NULL));) {
        statement step;
        problem why;
        bool parsed = statement_parse(line, &step, &store, &why);
        understood += parsed && step.kind != DO_NOTHING && step.kind != DO_END;
        others += !parsed;
    }
    bool is_script = reader && !lines_error(reader) && (understood || !others);
    free(store.bytes);
    lines_close(reader);
    return is_script;
}

static ptrdiff_t read_on(void *user, void *buffer, size_t capacity)
{
    script *source = user;
    ptrdiff_t count = pread(source->fd, buffer, capacity, source->offset);
    source->offset += count > 0 ? count : 0;
    return count;
}

static lines *read_from_start(script *source, problem *why)
{
    source->offset = 0;
    lines *reader = source->fd >= 0 ? lines_from_source(source->name, read_on, source)
                                    : lines_from_memory(source->name, source->bytes, source->size);
    if (!reader) {
        problem_set(why, "%s: out of memory", source->name);
    }
    return reader;
}

static bool check(script *source, problem *why)
{
    lines *reader = read_from_start(source, why);
    byte_store store = {.counts_only = true};
    outline so_far = {0};
    bool ok = reader != NULL;
    for (char *line; ok && (line = lines_next(reader, NULL));) {
        statement step;
        ok = statement_parse(line, &step, &store, why);
        step.line = lines_number(reader);
        ok =
            (ok && outline_add(&so_far, &step, why)) || problem_place(why, source->name, step.line);
        if (step.x > source->farthest[0].x) {
            source->farthest[0] = step;
        }
        if (step.y > source->farthest[1].y) {
            source->farthest[1] = step;
        }
    }
    if (ok && lines_error(reader)) {
        ok = problem_set(why, "%s", lines_error(reader));
    } else if (ok && so_far.depth > 0) {
        problem_set(why, "'repeat' has no 'end'");
        ok = problem_place(why, source->name, so_far.opened_at[so_far.depth]);
    }
    free(store.bytes);
    lines_close(reader);
    return ok;
}

/* Takes over `fd`. */
static script *load(const char *name, int fd, const void *bytes, size_t size, problem *why)
{
    script *source = malloc(sizeof *source);
    if (!source) {
        problem_set(why, "%s: out of memory", name);
        if (fd >= 0) {
            close(fd);
        }
        return NULL;
    }
    *source = (script){.name = strdup(name), .fd = fd, .bytes = bytes, .size = size};
    if (!(source->name ? check(source, why) : problem_set(why, "%s: out of memory", name))) {
        script_free(source);
        return NULL;
    }
    return source;
}

script *script_load(const char *path, problem *why)
{
    int fd = file_open_seekable(path, why);
    return fd < 0 ? NULL : load(path, fd, NULL, 0, why);
}

script *script_from_descriptor(const char *name, int fd, problem *why)
{
    int own = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (own < 0) {
        problem_set(why, "%s: too many open files", name);
        return NULL;
    }
    return load(name, own, NULL, 0, why);
}

script *script_from_memory(const char *name, const void *bytes, size_t size, problem *why)
{
    return load(name, -1, bytes, size, why);
}

void script_free(script *source)
{
    if (!source) {
        return;
    }
    if (source->fd >= 0) {
        close(source->fd);
    }
    free(source->name);
    free(source);
}

static bool check_places(const script *source, const epdemu *panel, problem *why)
{
    for (int i = 0; i < 2; i++) {
        if (!expect_check_place(panel, &source->farthest[i], why)) {
            return problem_place(why, source->name, source->farthest[i].line);
        }
    }
    return true;
}

static bool play_lines(const script *source, lines *reader, script_player *player, problem *why)
{
    const script_host *host = &player->host;
    for (char *line; (line = lines_next(reader, NULL));) {
        bool was_open = player->panel != NULL;
        if (!script_player_line(player, line, lines_number(reader), why)) {
            return problem_place(why, source->name, player->failed_line);
        }
        if (player->panel && !was_open && !check_places(source, player->panel, why)) {
            return false;
        }
        if (player->panel && player->outline.depth == 0 && host->stopped &&
            host->stopped(host->user)) {
            break;
        }
    }
    if (lines_error(reader)) {
        return problem_set(why, "%s", lines_error(reader));
    }
    return script_player_end(player, why) || problem_place(why, source->name, 0);
}

bool script_play(script *source, const script_host *host, script_tally *tally, problem *why)
{
    lines *reader = read_from_start(source, why);
    script_player *player = script_player_new(source->name, host);
    bool ok = reader && player ? play_lines(source, reader, player, why)
                               : problem_set(why, "%s: out of memory", source->name);
    *tally = player ? player->tally : (script_tally){0};
    script_player_free(player);
    lines_close(reader);
    return ok;
}
