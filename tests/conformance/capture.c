/* The whole chain against a real shelf label's capture. */
#include "results.h"

/* The reference is the pixel data in SRAM order, with code 11 as white. The capture clears UD and
 * SHL, and its LUT for 11 ends on the positive rail, so the glass is that picture turned round
 * with black and white exchanged. The red comes from the second refresh, which replay assumes. */
START_TEST(a_uc8154_draws_the_zebra_and_its_star)
{
    const char *capture = SHARED_DIR "/captures/chroma29.dsl";
    outcome run = EPDEMU("replay", capture, "--panel", "chroma29", "--ideal-png", "glass.png");
    assert_status(run, 0);
    assert_contains(run.err, "[refresh-assumed]");
    picture data = read_png(SHARED_DIR "/captures/chroma29.png"), glass = read_png("glass.png");
    size_t wrong = 0;
    for (int y = 0; y < data.height; y++) {
        for (int x = 0; x < data.width; x++) {
            uint32_t sent = pixel_at(data, x, y);
            wrong += pixel_at(glass, data.width - 1 - x, data.height - 1 - y) !=
                     (sent == 0xff0000 ? sent : sent ^ 0xffffff);
        }
    }
    ck_assert_uint_gt(count_colour(data, 0xff0000), 0);
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

/* The capture's own refresh has KWR set: 448 frames by its LUT 20, and no red stage. */
START_TEST(the_captured_refresh_alone_draws_no_red)
{
    const char *capture = SHARED_DIR "/captures/chroma29.dsl";
    outcome run = EPDEMU("replay", capture, "--panel", "chroma29", "--as-captured", "--ideal-png",
                         "glass.png");
    assert_contains(run.err, "448 frames");
    assert_contains(run.err, "[colour-skipped]");
    ck_assert_uint_eq(count_colour(read_png("glass.png"), 0xff0000), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    if (have_shared()) {
        tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
        tcase_add_test(tests, a_uc8154_draws_the_zebra_and_its_star);
        tcase_add_test(tests, the_captured_refresh_alone_draws_no_red);
    }
}
