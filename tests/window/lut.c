/* epdemu lut. The figures are worked out by hand from the LUT bytes and the datasheets' formats. */
#include "results.h"

#include <stdio.h>

/* At 100 Hz and 11 V. LUTWB: 3 x (10 frames at VDH, 5 at VDL) nets 1.65 V s of 4.95. */
static const char script[] =
    "panel ed029tc1\ncmd 00 bf\ncmd 01 03 00 2b 2b 03\ncmd 30 3a\ncmd 61 80 01 28\ncmd 50 97\n"
    "cmd 20 00 2d 00 00 00 01\ncmd 21 00 2d 00 00 00 01\ncmd 22 60 14 14 00 00 01\n"
    "cmd 23 60 0a 05 00 00 03\ncmd 24 00 2d 00 00 00 01\ncmd 04\nwait\n"
    "cmd 10 ff*4736\nrepeat 3\ncmd 13 00*4736\ncmd 12\nwait\nend\n"
    "cmd 30 3c\ncmd 12\nwait\n";

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

START_TEST(it_prints_phases_length_and_balance_once_for_each_waveform)
{
    write_text("a.epd", script);
    const char *file = _i ? "a.vcd" : "a.epd";
    assert_status(EPDEMU("replay", "a.epd", "--record", "a.vcd"), 0);
    outcome result = EPDEMU("lut", file, "--panel", "ed029tc1");
    assert_status(result, 0);
    ck_assert_int_eq(occurrences(result.out, "Waveform "), 2);
    assert_contains(result.out, "45 frames at 100 Hz, 470.0 ms\n  used by 3 refreshes");
    assert_contains(result.out, "45 frames at 50 Hz, 940.0 ms\n  used by 1 refresh,");
    assert_contains(result.out, "45 frames, net +1.65 V s of 4.95, unbalanced towards black\n"
                                "    group  1,   3 x: +11 V for 10, -11 V for 5\n");
    assert_contains(result.out, "40 frames, net +0.00 V s of 4.40, DC-balanced\n");
}
END_TEST

START_TEST(it_shows_the_repeats_of_states)
{
    /* 2 x (3 x (4 + 5) + 1 x 6) frames. */
    write_text("a.epd", "panel depg0750rwf86bf30\ncmd 00 ef\ncmd 20 02 04 05 06 00 03 01\n"
                        "cmd 24 02 44 85 06 00 03 01\ncmd 04\nwait\ncmd 12\nwait\n");
    outcome result = EPDEMU("lut", "a.epd");
    assert_contains(result.out, ": 66 frames at");
    assert_contains(result.out, "2 x: 3 x (0 V for 4, 0 V for 5), 0 V for 6\n");
}
END_TEST

static const char *const panels[] = {"ed029tc1", "htew0154t8", "htew075c21", "gdew075c21",
                                     "depg0750rwf86bf30"};

START_TEST(a_panel_alone_gives_every_range_of_its_stand_ins)
{
    outcome result = EPDEMU("lut", "--panel", panels[_i]);
    assert_status(result, 0);
    int count = occurrences(result.out, "(stand-in)") + occurrences(result.out, "never runs");
    ck_assert_int_gt(count, 2);
    for (int range = 1; range <= count; range++) {
        assert_contains(result.out, text_of("range %d of %d,", range, count));
    }
    assert_lacks(result.out, "unbalanced");
}
END_TEST

START_TEST(the_plot_is_xml_whatever_the_file_is_called)
{
    write_text("<a&\"b>.epd", script);
    assert_status(EPDEMU("lut", "<a&\"b>.epd", "--svg", "a.svg"), 0);
    outcome parsed =
        run_shell("python3 -c \"import xml.etree.ElementTree as E; r = E.parse('a.svg'); "
                  "print(r.find('{*}text').text, len(r.findall('.//{*}path')), "
                  "len(r.findall('.//{*}polyline')))\"");
    /* Two waveforms of five LUTs, four of which act on two inks. */
    ck_assert_str_eq(parsed.out, "<a&\"b>.epd on ed029tc1 10 16\n");
}
END_TEST

START_TEST(a_bad_dump_is_refused_with_the_reason)
{
    static uint8_t blank[4096];
    write_bytes("blank.bin", memset(blank, 0xff, sizeof blank), sizeof blank);
    write_bytes("short.bin", blank, 1000);
    write_text("a.svg", "old");
    static const char *const cases[][2] = {
        {"blank.bin --panel ed029tc1", "blank"},
        {"short.bin --panel ed029tc1", "1000"},
        {"short.bin", "1000 bytes"},
        {"missing.bin", "missing.bin: "},
        {"a.svg", "as an input and as an output"},
        {"", "--panel"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome result = run_shell("epdemu lut %s --svg a.svg", cases[i][0]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][1]);
        ck_assert_str_eq(read_file("a.svg", NULL), "old");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, it_prints_phases_length_and_balance_once_for_each_waveform, 0, 2);
    tcase_add_test(tests, it_shows_the_repeats_of_states);
    tcase_add_loop_test(tests, a_panel_alone_gives_every_range_of_its_stand_ins, 0, 5);
    tcase_add_test(tests, the_plot_is_xml_whatever_the_file_is_called);
    tcase_add_test(tests, a_bad_dump_is_refused_with_the_reason);
}
