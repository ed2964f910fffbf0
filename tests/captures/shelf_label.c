/* Captures of a UC8154 label, which draws in two refreshes, cut at either end. */
#include "save.h"

#include <string.h>

enum { GREY_BYTES = 9472, RED_BYTES = 4736, RED_PIXELS = 128 * 74 };
enum { PRIMED = 0xaa, UNPRIMED = 0xff }; /* the colour pixels' first plane: grey 2, or white */

/* One group. */
static void send_lut(wave *bus, uint8_t code, uint8_t first, uint8_t second, uint8_t repeats)
{
    wave_command(bus, code, (const uint8_t[15]){first, second, repeats}, 15);
}

/* The first quarter of the plane is `top`, and the rest ff. */
static void send_plane(wave *bus, uint8_t code, uint8_t top, size_t size)
{
    static uint8_t bytes[GREY_BYTES];
    memset(bytes, 0xff, size);
    memset(bytes, top, size / 4);
    wave_command(bus, code, bytes, size);
}

/* To the start of the first refresh, which takes (80 + 2) / 50 Hz. */
static wave *begin_update(uint8_t under_red, uint8_t red, bool three_wire)
{
    wave *bus = wave_new();
    bus->three_wire = three_wire;
    bus->steps[0].levels &= ~(1U << BUSY);
    wave_pulse(bus, RST, MS);
    wave_wait(bus, MS);
    WAVE_COMMAND(bus, 0x01, 0x07, 0x00, 0x08, 0x00);
    wave_busy_command(bus, 0x04, 16 * MS);
    WAVE_COMMAND(bus, 0x00, 0x9f);
    send_lut(bus, 0x20, 0x28, 0x28, 1);
    send_lut(bus, 0x21, 0x68, 0xa8, 1);
    send_lut(bus, 0x24, 0x68, 0xa8, 1);
    send_lut(bus, 0x26, 0x72, 0x00, 5);
    send_plane(bus, 0x10, under_red, GREY_BYTES);
    send_plane(bus, 0x13, red, RED_BYTES);
    wave_command(bus, 0x12, NULL, 0);
    wave_set(bus, BUSY, false);
    return bus;
}

/* (250 + 2) / 50 Hz. The rails come up later than a refresh without LUTs would last. */
static void second_refresh(wave *bus)
{
    send_lut(bus, 0x20, 0, 0, 0);
    send_lut(bus, 0x21, 0, 0, 0);
    send_lut(bus, 0x24, 0, 0, 0);
    WAVE_COMMAND(bus, 0x00, 0x8f);
    WAVE_COMMAND(bus, 0x01, 0x02, 0x00, 0x00, 0x00);
    wave_command(bus, 0x12, NULL, 0);
    wave_set(bus, BUSY, false);
    wave_wait(bus, 50 * MS);
    WAVE_COMMAND(bus, 0x01, 0x07, 0x00, 0x08, 0x00);
    wave_wait(bus, 4990 * MS);
    wave_set(bus, BUSY, true);
    wave_wait(bus, MS);
}

static void end_first_refresh(wave *bus)
{
    wave_wait(bus, 1640 * MS);
    wave_set(bus, BUSY, true);
    wave_wait(bus, 5 * MS);
}

static outcome play(const wave *bus, const char *options)
{
    probes view = named_probes(6);
    save_vcd("a.vcd", bus, &view);
    return replay(text_of("a.vcd --panel chroma29 %s", options));
}

static size_t red_pixels(void)
{
    return count_colour(read_png("out.png"), 0xff0000);
}

START_TEST(whole_capture_needs_no_assumption)
{
    wave *bus = begin_update(PRIMED, 0x00, false);
    end_first_refresh(bus);
    second_refresh(bus);
    assert_lacks(play(bus, "").err, "assumed");
    ck_assert_str_eq(faults(), "");
    ck_assert_uint_eq(red_pixels(), RED_PIXELS);
    ck_assert_ptr_null(report_busy(read_report("out.json"), "refresh", 2));
}
END_TEST

START_TEST(capture_cut_in_the_first_refresh_gets_the_second)
{
    wave *bus = begin_update(PRIMED, 0x00, _i);
    wave_wait(bus, 300 * MS);
    const char *recording = _i ? "b.epd" : "b.vcd";
    assert_contains(play(bus, text_of("--quiet --record %s", recording)).err, "is assumed");
    ck_assert_str_eq(faults(), "");
    ck_assert_uint_eq(red_pixels(), RED_PIXELS);
    ck_assert_str_eq(json_text(read_report("out.json"), "findings.0.rule"), "refresh-assumed");
    ck_assert_double_eq(json_number(report_busy(read_report("out.json"), "refresh", 1), "frames"),
                        250);
    assert_contains(read_file(recording, NULL), "What follows is assumed");
    assert_status(replay(text_of("%s --panel chroma29", recording)), 0);
    ck_assert_uint_eq(red_pixels(), RED_PIXELS);
    assert_lacks(EPDEMU("decode", "a.vcd", "--panel", "chroma29").out, "PSR 8f");
}
END_TEST

/* KWR set by mistake; a host that is seen to send no more; --until; a host that does not wait;
 * --as-captured. */
START_TEST(second_refresh_is_not_assumed_against_the_signs)
{
    wave *bus = begin_update(_i == 0 ? UNPRIMED : PRIMED, 0x00, false);
    if (_i == 1) {
        end_first_refresh(bus);
    } else if (_i == 3) {
        wave_wait(bus, 10 * MS);
        WAVE_COMMAND(bus, 0x00, 0x8f);
    }
    wave_wait(bus, 300 * MS);
    assert_lacks(play(bus, _i == 2   ? "--until 1500ms"
                           : _i == 4 ? "--as-captured"
                                     : "")
                     .err,
                 "assumed");
    ck_assert_str_eq(faults(), _i == 3 ? "ignored-while-busy colour-skipped " : "colour-skipped ");
    ck_assert_uint_eq(red_pixels(), 0);
}
END_TEST

START_TEST(picture_without_colour_has_one_refresh)
{
    wave *bus = begin_update(PRIMED, 0xff, false);
    wave_wait(bus, 300 * MS);
    assert_status(play(bus, ""), 0);
    ck_assert_str_eq(faults(), "");
    ck_assert_ptr_null(report_busy(read_report("out.json"), "refresh", 1));
}
END_TEST

/* The power is on, although PWR comes before any PON: with BUSY probed, and without. */
START_TEST(capture_of_the_second_refresh_alone_blames_no_firmware)
{
    wave *bus = wave_new();
    second_refresh(bus);
    outcome run = play(bus, _i ? "--map busy=none" : "");
    assert_contains(run.err, "unchanged. The refresh used LUTs that were sent before the capture");
    ck_assert_str_eq(faults(), "");
}
END_TEST

START_TEST(set_up_before_power_on_is_caught_without_a_reset)
{
    wave *bus = wave_new();
    bus->steps[0].levels &= ~(1U << BUSY);
    WAVE_COMMAND(bus, 0x00, 0x8f);
    WAVE_COMMAND(bus, 0x01, 0x07, 0x00, 0x08, 0x00);
    wave_busy_command(bus, 0x04, 16 * MS);
    assert_status(play(bus, _i ? "--map busy=none" : ""), 1);
    ck_assert_str_eq(faults(), "ignored-while-busy ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, whole_capture_needs_no_assumption);
    tcase_add_loop_test(tests, capture_cut_in_the_first_refresh_gets_the_second, 0, 2);
    tcase_add_loop_test(tests, second_refresh_is_not_assumed_against_the_signs, 0, 5);
    tcase_add_test(tests, picture_without_colour_has_one_refresh);
    tcase_add_loop_test(tests, capture_of_the_second_refresh_alone_blames_no_firmware, 0, 2);
    tcase_add_loop_test(tests, set_up_before_power_on_is_caught_without_a_reset, 0, 2);
}
