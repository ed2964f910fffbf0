/* --gif, read back with giflib's decoder. */
#include "results.h"

#include <gif_lib.h>
#include <stdio.h>
#include <stdlib.h>

#define DEMO (SOURCE_DIR "/traces/samples/demo.epd")

typedef struct {
    picture last;
    int frames;
    double seconds; /* before the last frame */
    int shades;     /* how often the first pixel changed */
} animation;

static animation read_gif(const char *path)
{
    int error;
    GifFileType *gif = DGifOpenFileName(path, &error);
    ck_assert(gif && DGifSlurp(gif) == GIF_OK);
    uint32_t *rgb = keep_for_test(calloc((size_t)gif->SWidth * gif->SHeight, sizeof *rgb), free);
    animation film = {{gif->SWidth, gif->SHeight, rgb}, gif->ImageCount, 0, 0};
    for (int i = 0; i < gif->ImageCount; i++) {
        GraphicsControlBlock control;
        ck_assert_int_eq(DGifSavedExtensionToGCB(gif, i, &control), GIF_OK);
        ck_assert_int_ge(control.DelayTime, 2);
        film.seconds += i + 1 < gif->ImageCount ? control.DelayTime / 100.0 : 0;
        const GifImageDesc *part = &gif->SavedImages[i].ImageDesc;
        uint32_t before = rgb[0];
        for (int at = 0; at < part->Width * part->Height; at++) {
            int index = gif->SavedImages[i].RasterBits[at];
            GifColorType colour = part->ColorMap->Colors[index];
            if (index != control.TransparentColor) {
                rgb[(part->Top + at / part->Width) * gif->SWidth + part->Left + at % part->Width] =
                    (uint32_t)colour.Red << 16 | colour.Green << 8 | colour.Blue;
            }
        }
        film.shades += rgb[0] != before;
    }
    DGifCloseFile(gif, &error);
    return film;
}

static void assert_ends_on(animation film, const char *png)
{
    picture end = read_png(png);
    ck_assert(film.last.width == end.width && film.last.height == end.height);
    ck_assert_int_eq(memcmp(film.last.rgb, end.rgb, sizeof *end.rgb * end.width * end.height), 0);
}

START_TEST(it_shows_the_ink_moving_and_ends_on_the_png)
{
    assert_status(EPDEMU("replay", DEMO, "--gif", "a.gif", "--png", "a.png"), 0);
    animation film = read_gif("a.gif");
    assert_ends_on(film, "a.png");
    ck_assert_int_gt(film.shades, 10);
    assert_status(EPDEMU("replay", DEMO, "--png", "b.png"), 0);
    ck_assert(same_files("a.png", "b.png"));
}
END_TEST

static const char *slow_fade(const char *groups)
{
    /* 3 V moves the ink so slowly that it changes throughout. */
    return text_of("panel htew0154t8\ncmd 00 3f\ncmd 01 03 00 03 03 03\ncmd 61 98 00 98\n"
                   "cmd 30 3c\ncmd 50 97\ncmd 23 %s\ncmd 04\nwait\ncmd 10 ff*2888\n"
                   "cmd 13 00*2888\ncmd 12\nwait 1000h\ncmd 02\nwait\n",
                   groups);
}

START_TEST(a_refresh_takes_its_real_time_and_a_long_rest_does_not)
{
    write_text("a.epd", text_of("%sdelay 5h\n", slow_fade("40 32 00 00 00 01")));
    assert_status(EPDEMU("replay", "a.epd", "--gif", "a.gif"), 0);
    ck_assert_double_eq_tol(read_gif("a.gif").seconds, 50 / 50.0, 0.2);
}
END_TEST

START_TEST(hours_of_waveform_give_a_bounded_animation)
{
    write_text("a.epd", slow_fade("66 fd fb f1 ef ff 66 fd fb f1 ef ff"));
    EPDEMU("replay", "a.epd", "--gif", "a.gif", "--png", "a.png");
    animation film = read_gif("a.gif");
    ck_assert_int_le(film.frames, 1010);
    assert_ends_on(film, "a.png");
}
END_TEST

START_TEST(a_run_without_a_refresh_gives_one_picture)
{
    write_text("a.epd", "panel ed029tc1\n");
    assert_status(EPDEMU("replay", "a.epd", "--gif", "a.gif", "--png", "a.png"), 0);
    ck_assert_int_eq(read_gif("a.gif").frames, 1);
    assert_ends_on(read_gif("a.gif"), "a.png");
}
END_TEST

START_TEST(a_failure_leaves_the_old_file)
{
    write_text("a.gif", "old");
    write_text("a.epd", "panel ed029tc1\ncmd 04\nnonsense\n");
    assert_status(EPDEMU("replay", "a.epd", "--gif", "a.gif"), 2);
    ck_assert_str_eq(read_file("a.gif", NULL), "old");
    outcome full = EPDEMU("replay", DEMO, "--gif", "/dev/full");
    assert_status(full, 2);
    assert_contains(full.err, "/dev/full: ");
}
END_TEST

START_TEST(the_samples_raise_no_finding)
{
    const char *sample = _i ? SOURCE_DIR "/traces/samples/weather.epd" : DEMO;
    assert_status(EPDEMU("replay", sample, "--report", "a.json"), 0);
    ck_assert_int_eq(cJSON_GetArraySize(json_at(read_report("a.json"), "findings")), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, it_shows_the_ink_moving_and_ends_on_the_png);
    tcase_add_test(tests, a_refresh_takes_its_real_time_and_a_long_rest_does_not);
    tcase_add_test(tests, hours_of_waveform_give_a_bounded_animation);
    tcase_add_test(tests, a_run_without_a_refresh_gives_one_picture);
    tcase_add_test(tests, a_failure_leaves_the_old_file);
    tcase_add_loop_test(tests, the_samples_raise_no_finding, 0, 2);
}
