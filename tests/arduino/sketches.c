#include "sketches.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char folder[4096];

const char *common_folder(void)
{
    return folder;
}

void common_enter(void)
{
    const char *base = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/epdemu-common-XXXXXX", base && *base ? base : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    setenv("XDG_CACHE_HOME", folder, 1);
    setenv("HOME", folder, 1); /* away from the user's own libraries */
    unsetenv("CXXFLAGS");
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void common_leave(void)
{
    nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

void assert_glass(bool (*is_white)(int x, int y))
{
    picture glass = read_png("glass.png");
    int wrong = 0;
    for (int i = 0; i < glass.width * glass.height; i++) {
        wrong += glass.rgb[i] != (is_white(i % glass.width, i / glass.width) ? 0xffffffU : 0);
    }
    ck_assert_int_eq(glass.width, 128);
    ck_assert_int_eq(wrong, 0);
}

bool rings_are_white(int x, int y)
{
    return ((x - 64) * (x - 64) + (y - 148) * (y - 148)) / 1024 % 2;
}

bool stripes_are_white(int x, int y)
{
    (void)y;
    return x % 8 < 4;
}

double seconds_run(void)
{
    return json_number(read_report("report.json"), "time_ns") / 1e9;
}

void assert_refresh_took(double ms)
{
    const cJSON *refresh = report_busy(read_report("report.json"), "refresh", 0);
    double reported = (json_number(refresh, "end_ns") - json_number(refresh, "start_ns")) / 1e6;
    ck_assert_double_eq_tol(ms, reported, reported * 0.03);
}

void assert_language(const char *output)
{
    const char *expected = "";
    for (const char *line = read_file(SKETCHES "/Language/expected.txt", NULL); *line;) {
        size_t length = strcspn(line, "\n");
        expected = text_of("%s%.*s\r\n", expected, (int)length, line);
        line += length + 1;
    }
    ck_assert_str_eq(output, expected);
}
