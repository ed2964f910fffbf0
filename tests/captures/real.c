/* Other people's captures, against the decodes of an independent tool. */
#include "wave.h"

#include <stdlib.h>
#include <zlib.h>

#define CAPTURES SHARED_DIR "/captures/"

static void check_row(char *row)
{
    const char *file = strsep(&row, "\t"), *options = strsep(&row, "\t");
    const char *listing =
        listing_of(run_shell("epdemu decode --words %s '" CAPTURES "%s'", options, file));
    size_t words = strlen(listing) / 4, commands = 0;
    uLong crc = 0;
    for (const char *word = listing; *word; word += 4) {
        commands += *word == 'c';
        crc = crc32(crc, &(uint8_t){(uint8_t)strtoul(word + 1, NULL, 16)}, 1);
    }
    int shown = 4 * (words < 6 ? (int)words : 6) - 1;
    ck_assert_str_eq(
        text_of("%s %zu\t%zu\t%08lx\t%.*s", file, words, commands, crc, shown, listing),
        text_of("%s %s", file, row));
}

START_TEST(every_expected_decode)
{
    char *rest = strchr(read_file(CAPTURES "expected.tsv", NULL), '\n') + 1;
    int rows = 0;
    for (char *row; (row = strsep(&rest, "\n")) && *row; rows++) {
        check_row(row);
    }
    ck_assert_int_ge(rows, 17);
}
END_TEST

START_TEST(files_without_a_row)
{
    assert_status(run_shell("epdemu decode --words '" CAPTURES "vcd_aldec.vcd'"), 0);
    assert_status(run_shell("epdemu decode --words '" CAPTURES "vcd_ghdl.vcd'"), 0);
    assert_contains(replay("'" CAPTURES "logic2_table_ascii.csv'").err, "hexadecimal and export");
    assert_contains(replay("'" CAPTURES "mhoc401_partial.logicdata'").err, "Export Data");
}
END_TEST

START_TEST(real_roles_are_found_without_names)
{
    outcome run = run_shell("sed '1s/.*/Time[s], A, B, C, D, E, F, G/' '" CAPTURES
                            "mhoc201_poweron.csv' | epdemu decode --words -");
    assert_contains(run.err, "sck=F,sda=B,cs=E,dc=none,rst=C,busy=G");
}
END_TEST

START_TEST(real_busy_times_survive_the_chatter)
{
    outcome run = run_shell("epdemu decode --panel gdew029m06 '" CAPTURES "solum29_384x168.sal'");
    assert_contains(run.out, "captured BUSY 147.1 ms");
    assert_contains(run.out, "captured BUSY 23.03 s");
    assert_contains(run.out, "captured BUSY 82.");
    assert_lacks(run.out, "partial-word");
    assert_lacks(run.out, "ignored-while");
}
END_TEST

START_TEST(shelf_label_is_paired_with_the_model)
{
    outcome run =
        run_shell("epdemu replay --panel chroma29 --ideal-png out.png --report out.json '" CAPTURES
                  "chroma29.dsl'");
    assert_status(run, 0);
    ck_assert_str_eq(faults(), "");
    const cJSON *power_on = report_busy(read_report("out.json"), "power-on", 0);
    ck_assert_double_eq_tol(json_number(power_on, "captured_end_ns") -
                                json_number(power_on, "start_ns"),
                            16140 * US, 10 * US);
}
END_TEST

void add_tests(TCase *tests)
{
    if (have_shared()) {
        tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
        tcase_add_test(tests, every_expected_decode);
        tcase_add_test(tests, shelf_label_is_paired_with_the_model);
        tcase_add_test(tests, files_without_a_row);
        tcase_add_test(tests, real_roles_are_found_without_names);
        tcase_add_test(tests, real_busy_times_survive_the_chatter);
    }
}
