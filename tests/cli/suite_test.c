/* `epdemu test`. */
#include "results.h"
#include "scripts.h"

#include <sys/stat.h>
#include <unistd.h>

#define ODD_NAME "s/c <&\"#é>.epd"

static void write_suite(void)
{
    mkdir("s", 0777);
    mkdir("s/b", 0777);
    ck_assert_int_eq(symlink("..", "s/b/loop"), 0);
    write_text("s/a.epd", DRAW "expect clean\n");
    write_text("s/b/expected.EPD", PANEL "cmd 12\nexpect finding refresh-without-power\n");
    write_text("s/b/unexpected.epd", PANEL "cmd 12\n");
    write_text(ODD_NAME, PANEL "expect pixel 1 2 black\n");
    write_text("s/notes.txt", "not a script");
}

START_TEST(a_folder_runs_in_order_on_any_number_of_cores)
{
    write_suite();
    outcome run = EPDEMU("test", "s", "--jobs", "1");
    assert_status(run, 1);
    assert_contains(run.out, "ok    s/a.epd\nok    s/b/expected.EPD\nFAIL  s/b/unexpected.epd\n"
                             "      s/b/unexpected.epd:2: error: ");
    assert_contains(run.out, ODD_NAME ":2: expected pixel 1 2 to be black, found white");
    assert_contains(run.out, "2 passed, 2 failed\n");
    ck_assert_str_eq(EPDEMU("test", "s/", "--jobs", "4").out, run.out);
    assert_contains(EPDEMU("test", "s", "--allow", "refresh-without-power").out, "3 passed");
}

START_TEST(shards_share_out_every_script_once)
{
    write_suite();
    outcome whole = run_shell("epdemu test s | grep '^[oF]' | sort");
    outcome shards = run_shell("for i in 1 2 3; do epdemu test s --shard $i/3; done | "
                               "grep '^[oF]' | sort");
    ck_assert_str_eq(shards.out, whole.out);
    assert_contains(EPDEMU("test", "s", "--shard", "1/2").out, "1 passed, 1 failed");
    assert_status(EPDEMU("test", "s", "--shard", "5/5"), 0);
}

START_TEST(what_cannot_be_run_is_status_2)
{
    write_suite();
    write_text("s/0.epd", PANEL "cmd xx\n");
    outcome run = EPDEMU("test", "s");
    assert_status(run, 2);
    assert_contains(run.out, "ERROR s/0.epd\n      s/0.epd:2: 'xx' is not a byte");
    assert_contains(run.out, "2 passed, 2 failed, 1 could not be run");
    mkdir("empty", 0777);
    assert_status(EPDEMU("test", "empty"), 2);
    assert_status(EPDEMU("test", "s/a.epd", "absent"), 2);
    assert_status(EPDEMU("test", "--junit", "s/a.epd", "s/b"), 2);
    assert_contains(read_file("s/a.epd", NULL), DRAW);
}

START_TEST(tap_has_a_plan_and_a_line_each)
{
    write_suite();
    ck_assert_str_eq(run_shell("epdemu test s --tap | grep -v '^# '").out,
                     "TAP version 13\n1..4\nok 1 - s/a.epd\nok 2 - s/b/expected.EPD\n"
                     "not ok 3 - s/b/unexpected.epd\nnot ok 4 - s/c <&\"\\#é>.epd\n");
}

START_TEST(an_xml_parser_reads_the_junit_file)
{
    write_suite();
    write_text("s/d.epd", "cmd \x1b]]>\n");
    assert_status(EPDEMU("test", "s", "--junit", "r.xml"), 2);
    outcome parsed = run_shell("PYTHONUTF8=1 python3 -c \"import xml.etree.ElementTree as x\n"
                               "s = x.parse('r.xml').find('testsuite')\n"
                               "print(s.get('tests'), s.get('failures'), s.get('errors'))\n"
                               "for c in s: print(c.get('name'), *[e.tag for e in c])\"");
    ck_assert_str_eq(parsed.out,
                     "5 2 1\ns/a.epd\ns/b/expected.EPD\ns/b/unexpected.epd failure\n" ODD_NAME
                     " failure\ns/d.epd error\n");
}

START_TEST(pictures_are_compared_and_updated)
{
    mkdir("s", 0777);
    write_text("s/a.epd", DRAW "expect image my picture.png\n");
    outcome missing = EPDEMU("test", "s");
    assert_status(missing, 2);
    assert_contains(missing.out, "--update");
    assert_contains(EPDEMU("test", "s", "--update").out, "updated s/my picture.png");
    ck_assert_uint_eq(count_colour(read_png("s/my picture.png"), 0), HALF_THE_GLASS);
    assert_lacks(EPDEMU("test", "s", "--update").out, "updated");
    assert_status(EPDEMU("replay", "s/a.epd"), 0);

    write_text("s/a.epd", PANEL WAKE "cmd 10 ff*4736\ncmd 13 00*17 70 00*2350 ff*2368\n" REFRESH
                                     "expect image my picture.png\n");
    outcome changed = EPDEMU("test", "s");
    assert_status(changed, 1);
    assert_contains(changed.out, "3 of 37,888 pixels different; the first, at 9 1, is white and "
                                 "should be black; see s/my picture.diff.png");
    picture difference = read_png("s/my picture.diff.png");
    ck_assert(count_colour(difference, 0xff00ff) == 3 && pixel_at(difference, 11, 1) == 0xff00ff);
    assert_contains(EPDEMU("test", "s", "--panel", "htew0154t8").out, "a glass of 152 x 152");
}

START_TEST(update_replaces_only_pictures)
{
    write_text("a.epd", PANEL "expect image notes.txt\n");
    write_text("notes.txt", "mine");
    assert_status(EPDEMU("test", "a.epd", "--update"), 2);
    ck_assert_str_eq(read_file("notes.txt", NULL), "mine");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, a_folder_runs_in_order_on_any_number_of_cores);
    tcase_add_test(tests, shards_share_out_every_script_once);
    tcase_add_test(tests, what_cannot_be_run_is_status_2);
    tcase_add_test(tests, tap_has_a_plan_and_a_line_each);
    if (have_program("python3")) {
        tcase_add_test(tests, an_xml_parser_reads_the_junit_file);
    }
    tcase_add_test(tests, pictures_are_compared_and_updated);
    tcase_add_test(tests, update_replaces_only_pictures);
}
