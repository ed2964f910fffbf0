#include "program.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Check limits a message to 4 KiB. */
#define EXCERPT "%.1500s"

typedef struct kept {
    struct kept *next;
    void *memory;
    void (*release)(void *);
} kept;

static kept *kept_memory;
static char scratch[PATH_MAX];

void *keep_for_test(void *memory, void (*release)(void *))
{
    kept *entry = malloc(sizeof *entry);
    if (!entry || !memory) {
        abort();
    }
    *entry = (kept){kept_memory, memory, release};
    kept_memory = entry;
    return memory;
}

void scratch_enter(void)
{
    const char *folder = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/epdemu-test-XXXXXX", folder && *folder ? folder : "/tmp");
    ck_assert_msg(mkdtemp(scratch) && chdir(scratch) == 0, "no scratch folder: %s",
                  strerror(errno));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void scratch_leave(void)
{
    if (*scratch) {
        ck_assert_int_eq(chdir("/"), 0);
        ck_assert_int_eq(nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
        *scratch = '\0';
    }
    while (kept_memory) {
        kept *entry = kept_memory;
        kept_memory = entry->next;
        entry->release(entry->memory);
        free(entry);
    }
}

static const char *format_text(const char *format, va_list args)
    __attribute__((format(printf, 1, 0)));

static const char *format_text(const char *format, va_list args)
{
    char *text = NULL;
    ck_assert_int_ge(vasprintf(&text, format, args), 0);
    return keep_for_test(text, free);
}

const char *text_of(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *text = format_text(format, args);
    va_end(args);
    return text;
}

/* Reads all of a file, and closes it. */
static const char *read_stream(FILE *file, size_t *size)
{
    fseek(file, 0, SEEK_END);
    size_t length = ftell(file);
    rewind(file);
    char *bytes = keep_for_test(calloc(length + 1, 1), free);
    ck_assert_uint_eq(fread(bytes, 1, length, file), length);
    fclose(file);
    if (size) {
        *size = length;
    }
    return bytes;
}

outcome run_program(const char *const *argv, const char *input)
{
    FILE *streams[] = {tmpfile(), tmpfile(), tmpfile()};
    ck_assert(streams[0] && streams[1] && streams[2]);
    fputs(input ? input : "", streams[0]);
    rewind(streams[0]);
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        for (int fd = 0; fd < 3; fd++) {
            dup2(fileno(streams[fd]), fd);
            close(fileno(streams[fd]));
        }
        /* A sanitizer's usual status, 1, would pass for a finding. */
        setenv("ASAN_OPTIONS", "exitcode=99", 0);
        setenv("UBSAN_OPTIONS", "exitcode=99", 0);
        execvp(argv[0], (char *const *)argv);
        perror(argv[0]);
        _exit(127);
    }
    int status = 0;
    struct rusage usage;
    ck_assert_int_eq(wait4(child, &status, 0, &usage), child);
    fclose(streams[0]);
    outcome result = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                      .peak_kib = usage.ru_maxrss};
    result.out = read_stream(streams[1], &result.out_size);
    result.err = read_stream(streams[2], NULL);
    return result;
}

outcome run_shell(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const char *line = format_text(format, args);
    va_end(args);
    const char *with_path = text_of("PATH=\"${1%%/*}:$PATH\"; shift; %s", line);
    return run_program((const char *const[]){"sh", "-c", with_path, "sh", EPDEMU_PROGRAM, NULL},
                       NULL);
}

/* It uses none of Check's assertions, so that add_tests can call it. */
bool have_program(const char *name)
{
    const char *folder = getenv("PATH");
    while (folder && *folder) {
        char path[PATH_MAX];
        int length = (int)strcspn(folder, ":");
        snprintf(path, sizeof path, "%.*s/%s", length, folder, name);
        if (access(path, X_OK) == 0) {
            return true;
        }
        folder += length + (folder[length] == ':');
    }
    return false;
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file, "%s: %s", path, strerror(errno));
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

const char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "%s: %s", path, strerror(errno));
    return read_stream(file, size);
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool same_files(const char *a, const char *b)
{
    size_t a_size = 0, b_size = 0;
    const char *a_bytes = read_file(a, &a_size), *b_bytes = read_file(b, &b_size);
    return a_size == b_size && memcmp(a_bytes, b_bytes, a_size) == 0;
}

void check_status(outcome result, int expected, const char *file, int line)
{
    ck_assert_msg(result.status == expected,
                  "%s:%d: status %d, not %d, in %s\nstdout: " EXCERPT "\nstderr: " EXCERPT, file,
                  line, result.status, expected, scratch, result.out, result.err);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    ck_assert_msg(text && (strstr(text, part) != NULL) == wanted,
                  "%s:%d: \"" EXCERPT "\" is %s:\n" EXCERPT, file, line, part,
                  wanted ? "not in" : "in", text ? text : "(null)");
}
