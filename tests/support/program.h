/* Runs programs as a user would, in a scratch folder. Any failure here fails the test. */
#ifndef EPDEMU_TESTS_PROGRAM_H
#define EPDEMU_TESTS_PROGRAM_H

#include "suite.h"

#include <stddef.h>
#include <string.h>

#ifndef COUNT
#define COUNT(array) (sizeof(array) / sizeof *(array))
#endif

/* Moves into a new empty folder. It is removed when the test passes and kept when it fails. Use it
 * as a fixture: tcase_add_checked_fixture(tests, scratch_enter, scratch_leave). */
void scratch_enter(void);
void scratch_leave(void);

/* Texts from this header hold until scratch_leave, and are not to be freed. */
typedef struct {
    int status; /* 128 + the signal, if one ended it */
    const char *out, *err;
    size_t out_size;
    long peak_kib; /* resident memory */
} outcome;

/* `argv` ends with NULL and its program is looked up on PATH. `input` may be NULL. */
outcome run_program(const char *const *argv, const char *input);

/* EPDEMU("replay", "a.epd", "--png", "a.png") */
#define EPDEMU(...) run_program((const char *const[]){EPDEMU_PROGRAM, __VA_ARGS__, NULL}, NULL)
#define EPDEMU_WITH_INPUT(input, ...) \
    run_program((const char *const[]){EPDEMU_PROGRAM, __VA_ARGS__, NULL}, input)

/* Runs a line of sh with `epdemu` on PATH. */
__attribute__((format(printf, 1, 2))) outcome run_shell(const char *format, ...);

bool have_program(const char *name);

__attribute__((format(printf, 1, 2))) const char *text_of(const char *format, ...);

void write_text(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t size);

/* The file's bytes and then a NUL. `size` may be NULL. */
const char *read_file(const char *path, size_t *size);

bool file_exists(const char *path);
bool same_files(const char *a, const char *b);

/* Frees `memory` with `release` at scratch_leave, and returns it. */
void *keep_for_test(void *memory, void (*release)(void *));

#define assert_status(result, expected) check_status(result, expected, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)

void check_status(outcome result, int expected, const char *file, int line);
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

#endif
