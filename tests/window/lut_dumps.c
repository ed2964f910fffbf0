/* epdemu lut on real dumps, against the frames that their authors' listings give for each range. */
#include "results.h"

#include <stdlib.h>

static const struct {
    const char *call;
    int frames[11]; /* ends with 0 */
    int slack;
} dumps[] = {
    {"uc8176-mono.bin --panel gdew042t2", {400, 400, 250, 230, 195, 150, 146, 146}, 0},
    {"uc8176-red.bin --panel gdew042z15",
     {1921, 1868, 1827, 1602, 1435, 1371, 1357, 1343, 1343},
     0},
    {"uc8179-mono.bin --panel gdew075t7", {45, 43, 36, 35, 29, 34, 78, 136}, 0},
    /* The bounds of two of its ten ranges leave them empty. */
    {"uc8159-layout-acep.bin", {563, 563, 563, 563, 563, 563, 563, 563}, 1},
};

START_TEST(each_range_has_its_frames)
{
    outcome result = run_shell("epdemu lut '%s'/waveforms/%s", SHARED_DIR, dumps[_i].call);
    assert_status(result, 0);
    assert_lacks(result.out, "stand-in");
    const char *text = result.out;
    for (const int *frames = dumps[_i].frames; *frames; frames++) {
        text = strstr(text, "Waveform ");
        ck_assert_ptr_nonnull(text);
        text = strchr(text, ':');
        long found = strtol(text + 1, NULL, 10);
        ck_assert_int_ge(found, *frames);
        ck_assert_int_le(found, *frames + dumps[_i].slack);
    }
    assert_lacks(text, "Waveform ");
}
END_TEST

void add_tests(TCase *tests)
{
    if (have_shared()) {
        tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
        tcase_add_loop_test(tests, each_range_has_its_frames, 0, sizeof dumps / sizeof *dumps);
    }
}
