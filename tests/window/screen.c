/* The real window under Xvfb, driven with keys and clicks. */
#include "desktop.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define DEMO SOURCE_DIR "/traces/samples/demo.epd"
enum { FINDING_YELLOW = 0xf5cf58 };

/* Bands of white, black and red, from new glass: all pixels of an ink end up alike. */
static const char bands[] = "panel depg0750rwf86bf30\ncmd 00 cf 0d\ncmd 61 03 20 01 e0\ncmd 04\n"
                            "wait\ncmd 10 ff*16000 00*100 0f*15900 ff*16000\n"
                            "cmd 13 00*32000 ff*16000\ncmd 12\nwait\ncmd 02\nwait\n";

static void check_pixel(const cJSON *report, int left, int top, int x, int y, const char *ink,
                        const char *sram)
{
    click(left + x, top + y);
    const char *readings = await_readings(text_of("Pixel %d, %d: %s\n", x, y, ink));
    assert_contains(readings, sram);
    char *numbers = strstr(readings, "L*a*b*") + strlen("L*a*b*");
    for (int i = 0; i < 3; i++) {
        ck_assert_double_eq_tol(strtod(numbers, &numbers),
                                json_number(report, text_of("inks.%s.lab.%d", ink, i)), 0.11);
    }
}

START_TEST(the_glass_and_the_inspector_agree_with_the_report)
{
    write_text("a.epd", bands);
    desktop_start("replay a.epd --window --speed max --png a.png --report a.json");
    await_file("a.json");
    const cJSON *report = read_report("a.json");
    await_readings(text_of("JD79686 at %.0f ns\n", json_number(report, "time_ns")));
    int left, top;
    press("Escape");
    await_picture(read_png("a.png"), 1, &left, &top);
    check_pixel(report, left, top, 0, 0, "white", "10: 1  13: 0");
    check_pixel(report, left, top, 403, 200, "black", "10: 0  13: 0");
    check_pixel(report, left, top, 404, 200, "white", "10: 1  13: 0");
    check_pixel(report, left, top, 799, 479, "red", "10: 1  13: 1");
    click(left - 2, top + 50);
    assert_contains(await_readings("Border: "),
                    text_of("%.1f mJ", json_number(report, "energy_uj") / 1e3));

    /* Back over POF to the refresh command, and then frame by frame. */
    press("shift+Left shift+Left Right Right Right");
    const cJSON *refresh = report_busy(report, "refresh", 0);
    const char *readings = await_readings(text_of(" of %.0f\n", json_number(refresh, "frames")));
    assert_contains(readings, "refreshing");
    assert_contains(readings, "low, busy");
    assert_contains(readings, text_of("%.4g Hz", json_number(refresh, "frame_rate_hz")));

    press("Home");
    click(left + 403, top + 200);
    assert_contains(await_readings("Pixel 403, 200: white"), " at 0 ns");
    ck_assert(desktop_running());
    press("q");
    ck_assert_int_eq(desktop_status(), 0);
}
END_TEST

static picture turned_right(picture image)
{
    uint32_t *rgb = keep_for_test(malloc(sizeof *rgb * image.width * image.height), free);
    for (int y = 0; y < image.height; y++) {
        for (int x = 0; x < image.width; x++) {
            rgb[x * image.height + image.height - 1 - y] = pixel_at(image, x, y);
        }
    }
    return (picture){image.height, image.width, rgb};
}

START_TEST(it_zooms_turns_and_takes_a_screenshot)
{
    desktop_start("replay '" DEMO "' --window --png a.png");
    press("End");
    await_file("a.png");
    int left, top;
    picture glass = read_png("a.png");
    press("Escape 9");
    await_picture(glass, 1, &left, &top);
    press("r 9 plus plus");
    await_picture(turned_right(glass), 2, &left, &top);
    write_text("epdemu-1.png", "an earlier one");
    press("s");
    await_file("epdemu-2.png");
    ck_assert_uint_ge(count_colour(read_png("epdemu-2.png"), glass.rgb[0]),
                      4 * count_colour(glass, glass.rgb[0]));
    ck_assert_str_eq(read_file("epdemu-1.png", NULL), "an earlier one");
    desktop_signal(SIGINT);
    ck_assert_int_eq(desktop_status(), 0);
}
END_TEST

static const char *one_colour(const char *byte)
{
    return text_of("panel htew0154t8\ncmd 00 1f\ncmd 61 98 00 98\ncmd 50 97\ncmd 04\nwait\n"
                   "cmd 10 ff*2888\ncmd 13 %s*2888\ncmd 12\nwait\ncmd 02\nwait\n",
                   byte);
}

START_TEST(a_script_that_is_saved_again_replays)
{
    write_text("a.epd", one_colour("00"));
    desktop_start("replay a.epd --window --speed max");
    await_readings("Pixel 76, 76: black");
    write_text("a.epd", "panel htew0154t8\ncmd zz\n");
    while (!strstr(read_file("errors", NULL), "a.epd:2: ")) {
        pause_briefly();
    }
    /* As editors save. */
    write_text("a.new", one_colour("ff"));
    ck_assert_int_eq(rename("a.new", "a.epd"), 0);
    await_readings("10: 1  13: 1");
    press("shift+t shift+t");
    await_readings("15 °C");
}
END_TEST

/* False if there is no block of `rgb` at least this large. */
static bool find_block(uint32_t rgb, int width, int height, int *x, int *y)
{
    picture all = desktop_screen();
    for (*y = all.height - height; *y >= 0; --*y) {
        for (*x = 0; *x + width <= all.width; ++*x) {
            int i = 0;
            while (i < width * height &&
                   (all.rgb[(*y + i / width) * all.width + *x + i % width] & 0xffffff) == rgb) {
                i++;
            }
            if (i == width * height) {
                return true;
            }
        }
    }
    return false;
}

START_TEST(a_click_on_a_finding_goes_to_it_and_marks_its_pixels)
{
    write_text("a.epd", "panel htew0154t8\ncmd 00 1f\ncmd 61 98 00 98\ncmd 04\nwait\n"
                        "cmd 10 ff*2888\ncmd 13 00*1444\ndelay 2s\ncmd 12\nwait\ncmd 02\nwait\n");
    desktop_start("replay a.epd --window --speed max --report a.json");
    await_file("a.json");
    const cJSON *report = read_report("a.json");
    await_readings(text_of(" at %.0f ns", json_number(report, "time_ns")));
    int x, y;
    ck_assert(!find_block(FINDING_YELLOW, 152, 2, &x, &y));
    while (!find_block(FINDING_YELLOW, 4, 4, &x, &y)) { /* the lowest is on the timeline */
        pause_briefly();
    }
    click(x + 2, y + 2);
    await_readings(
        text_of(" at %.0f ns", json_number(report_finding(report, "short-frame"), "time_ns")));
    while (!find_block(FINDING_YELLOW, 152, 2, &x, &y)) {
        pause_briefly();
    }
}
END_TEST

START_TEST(it_answers_while_a_live_host_is_blocked)
{
    desktop_start("serve --panel htew0154t8 --window --speed max --report a.json");
    press("t");
    await_readings("30 °C");
    desktop_feed(strchr(one_colour("00"), '\n') + 1);
    await_readings("Pixel 76, 76: black");
    /* Closing it ends a host that is still waiting for input. */
    press("q");
    ck_assert_int_eq(desktop_status(), 0);
    ck_assert_ptr_nonnull(report_busy(read_report("a.json"), "refresh", 0));
}
END_TEST

START_TEST(without_a_display_or_a_font_it_says_so)
{
    outcome result = run_shell("unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER; "
                               "XDG_RUNTIME_DIR=$PWD epdemu replay '" DEMO "' --window");
    assert_status(result, 2);
    assert_contains(result.err, "no display");
    assert_contains(result.err, "--png");

    write_text("fonts.conf", "<fontconfig><cachedir>cache</cachedir></fontconfig>\n");
    result = run_shell("FONTCONFIG_FILE=$PWD/fonts.conf epdemu replay '" DEMO "' --window");
    assert_status(result, 2);
    assert_contains(result.err, "no font");

    result = run_shell("LD_DEBUG=libs epdemu replay '" DEMO "' --png a.png --gif a.gif");
    assert_contains(result.err, "libc.so");
    assert_lacks(result.err, "SDL");
}
END_TEST

void add_tests(TCase *tests)
{
    if (!have_program("Xvfb") || !have_program("xdotool")) {
        return;
    }
    tcase_add_checked_fixture(tests, desktop_enter, desktop_leave);
    tcase_add_test(tests, the_glass_and_the_inspector_agree_with_the_report);
    tcase_add_test(tests, it_zooms_turns_and_takes_a_screenshot);
    tcase_add_test(tests, a_script_that_is_saved_again_replays);
    tcase_add_test(tests, a_click_on_a_finding_goes_to_it_and_marks_its_pixels);
    tcase_add_test(tests, it_answers_while_a_live_host_is_blocked);
    tcase_add_test(tests, without_a_display_or_a_font_it_says_so);
}
