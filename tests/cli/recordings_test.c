/* What real drivers send ends on the picture that they meant, with no error. */
#include "results.h"

#include <glob.h>

enum { LEAST_GREY_STEP = 10 };

static glob_t recordings;

/* Every pixel of each grey that was meant is clearly lighter than all of the next darker one. */
static void check_greys(picture meant, picture look)
{
    int darkest[256], lightest[256], greys = 0;
    for (int grey = 0; grey < 256; grey++) {
        darkest[grey] = 256;
        lightest[grey] = -1;
    }
    for (int i = 0; i < meant.width * meant.height; i++) {
        int grey = (int)(meant.rgb[i] >> 8 & 0xff), seen = (int)(look.rgb[i] >> 8 & 0xff);
        darkest[grey] = seen < darkest[grey] ? seen : darkest[grey];
        lightest[grey] = seen > lightest[grey] ? seen : lightest[grey];
    }
    for (int grey = 0, below = -LEAST_GREY_STEP; grey < 256; grey++) {
        if (lightest[grey] >= 0) {
            ck_assert_int_ge(darkest[grey], below + LEAST_GREY_STEP);
            below = lightest[grey];
            greys++;
        }
    }
    ck_assert_int_eq(greys, 4);
}

START_TEST(a_recording_ends_on_its_picture)
{
    const char *script = recordings.gl_pathv[_i];
    const char *meant = text_of("%.*s.png", (int)strlen(script) - 4, script);
    bool greys = strstr(script, "grey4");
    assert_status(EPDEMU("replay", script, greys ? "--png" : "--ideal-png", "a.png"), 0);
    if (greys) {
        check_greys(read_png(meant), read_png("a.png"));
    } else {
        size_t wrong = count_differences(meant, "a.png");
        ck_assert_msg(wrong == 0, "%s: %zu pixels are wrong", script, wrong);
    }
}

void add_tests(TCase *tests)
{
    if (have_shared() && glob(SHARED_DIR "/recordings/*.epd", 0, NULL, &recordings) == 0) {
        tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
        tcase_add_loop_test(tests, a_recording_ends_on_its_picture, 0, (int)recordings.gl_pathc);
    }
}
