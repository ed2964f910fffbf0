/* Numbers, times and escaping. */
#include "escape.h"
#include "nearest.h"
#include "program.h"
#include "units.h"

#include <stdlib.h>

START_TEST(times_are_exact)
{
    static const struct {
        const char *text;
        int64_t ns;
    } cases[] = {{"0", 0},
                 {"7ns", 7},
                 {"1.5us", 1500},
                 {"2µs", 2000},
                 {"0.1ms", 100000},
                 {"349,4 MS", 349400000},
                 {".5s", 500000000},
                 {"1e3ms", 1000000000},
                 {"1.5min", 90000000000},
                 {"2H", 7200000000000},
                 {"4000000000.000000001s", 4000000000000000001}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        int64_t ns = -1;
        ck_assert_msg(parse_time(cases[i].text, &ns), "%s", cases[i].text);
        ck_assert_int_eq(ns, cases[i].ns);
        ck_assert(parse_time(format_exact_time(ns).text, &ns));
        ck_assert_int_eq(ns, cases[i].ns);
    }
}

START_TEST(wrong_times_are_refused)
{
    static const char *const cases[] = {"",
                                        "10",
                                        "ms",
                                        "-1ms",
                                        "1m",
                                        "1ms2",
                                        "nans",
                                        "infs",
                                        "1e999s",
                                        "1300000h",
                                        "1..2ms",
                                        "0x10ms",
                                        "99999999999999999999ns"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        int64_t ns = 0;
        ck_assert_msg(!parse_time(cases[i], &ns), "%s", cases[i]);
    }
}

START_TEST(quantities_take_their_units)
{
    double value = 0;
    ck_assert(parse_frequency("4MHz", &value) && value == 4e6);
    ck_assert(parse_frequency("2,5 mhz", &value) && value == 2.5e6);
    ck_assert(parse_frequency("500k", &value) && value == 5e5);
    ck_assert(parse_frequency("16000000", &value) && value == 16e6);
    ck_assert(!parse_frequency("0Hz", &value) && !parse_frequency("4Mbit", &value));
    ck_assert(parse_quantity("-2.3V", "V", &value) && value == -2.3);
    ck_assert(parse_quantity("−10 °C", "C", &value) && value == -10);
    ck_assert(!parse_quantity("3A", "V", &value) && !parse_number("1e400", &value));
}

START_TEST(integers_do_not_overflow)
{
    int64_t value = 0;
    ck_assert(parse_integer("9223372036854775807", 0, INT64_MAX, &value) && value == INT64_MAX);
    ck_assert(!parse_integer("9223372036854775808", 0, INT64_MAX, &value));
    ck_assert(!parse_integer("18446744073709551617", 0, INT64_MAX, &value));
    ck_assert(!parse_integer("1.0", 0, 9, &value) && !parse_integer("", 0, 9, &value));
    ck_assert_str_eq(scan_scaled("-0.0000000125;1", 9, &value), ";1");
    ck_assert_int_eq(value, -13);
}

START_TEST(figures_read_well)
{
    ck_assert_str_eq(format_time(999).text, "999 ns");
    ck_assert_str_eq(format_time(349400000).text, "349.4 ms");
    ck_assert_str_eq(format_time(999990000).text, "1.000 s");
    ck_assert_str_eq(format_time(-12400000000).text, "-12.40 s");
    ck_assert_str_eq(format_time(7200000000000).text, "2.000 h");
    ck_assert_str_eq(format_count(999).text, "999");
    ck_assert_str_eq(format_count(UINT64_MAX).text, "18,446,744,073,709,551,615");
}

static const char *escaped(void (*write)(FILE *, const char *), const char *text)
{
    char *result = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&result, &size);
    write(out, text);
    fclose(out);
    return keep_for_test(result, free);
}

START_TEST(text_stays_text)
{
    const char *text = "<é>&\"\\\n\x1b\xff\xed\xa0\x80";
    ck_assert_str_eq(escaped(write_json_string, text), "\"<é>&\\\"\\\\\\n\\u001b����\"");
    ck_assert_str_eq(escaped(write_xml_text, text), "&lt;é&gt;&amp;&quot;\\&#10;�����");
    ck_assert_str_eq(escaped(write_printable, text), "<é>&\"\\\\x0a\\x1b����");
}

START_TEST(only_near_words_are_suggested)
{
    static const char *const cases[][2] = {
        {"dealy", "delay"}, {"REPAET", "repeat"}, {"cdm", "cmd"}, {"banana", NULL}, {"x", NULL}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        nearest search = {.typed = cases[i][0]};
        nearest_offer(&search, "cmd");
        nearest_offer(&search, "delay");
        nearest_offer(&search, "repeat");
        ck_assert_pstr_eq(search.best, cases[i][1]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, times_are_exact);
    tcase_add_test(tests, wrong_times_are_refused);
    tcase_add_test(tests, quantities_take_their_units);
    tcase_add_test(tests, integers_do_not_overflow);
    tcase_add_test(tests, figures_read_well);
    tcase_add_test(tests, text_stays_text);
    tcase_add_test(tests, only_near_words_are_suggested);
}
