/* `epdemu sketch`, as a user runs it. */
#include "sketches.h"

#include <stdlib.h>
#include <sys/stat.h>

static const char scenes[] = SKETCHES "/Scenes";
#define SCENE(name, ...) EPDEMU_WITH_INPUT(name "\n", "sketch", scenes, __VA_ARGS__)

START_TEST(the_example_draws_and_times_its_refresh)
{
    const char *example = RINGS;
    outcome run = EPDEMU("sketch", example, OUTPUTS, "--fail-on", "warning");
    assert_status(run, 0);
    assert_glass(rings_are_white);
    assert_refresh_took(strtod(run.out + strlen("The refresh took"), NULL));
    assert_lacks(run.err, "--pins");
}
END_TEST

START_TEST(the_core_prints_what_arduinos_own_does)
{
    const char *sketch = SKETCHES "/Language/Language.ino";
    outcome run = EPDEMU("sketch", sketch, OUTPUTS);
    assert_status(run, 0);
    assert_language(run.out);
    assert_lacks(run.err, "Language.ino:");
}
END_TEST

START_TEST(the_spi_unit_and_bare_pins_both_write_and_read)
{
    outcome run =
        _i ? SCENE("by hand", OUTPUTS, "--temp", "17") : SCENE("unit", OUTPUTS, "--temp", "17");
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "17\r\n");
    assert_glass(stripes_are_white);
    assert_lacks(run.err, "--pins");
}
END_TEST

START_TEST(delays_and_clock_watching_take_panel_time)
{
    outcome run = SCENE("ten minutes", OUTPUTS);
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "600000\r\n");
    ck_assert_double_eq_tol(seconds_run(), 605, 5);
}
END_TEST

START_TEST(a_sketch_that_has_finished_ends_with_its_last_deed)
{
    outcome run = _i ? SCENE("halt", OUTPUTS) : SCENE("delays", OUTPUTS);
    assert_status(run, 0);
    assert_contains(run.err, _i ? "endless loop" : "alone for 2 hours");
    assert_glass(stripes_are_white);
    ck_assert_double_lt(seconds_run(), 10);
}
END_TEST

START_TEST(an_hourly_update_is_waited_for)
{
    assert_status(SCENE("hourly", OUTPUTS), 0);
    const cJSON *third = report_busy(read_report("report.json"), "refresh", 2);
    ck_assert_double_eq_tol(json_number(third, "start_ns") / 1e9, 7200, 1);
}
END_TEST

START_TEST(until_sets_the_end)
{
    outcome run =
        _i ? SCENE("ticks", OUTPUTS, "--until", "3h") : SCENE("", OUTPUTS, "--until", "3h");
    assert_status(run, 0);
    ck_assert_double_eq_tol(seconds_run(), 10800, 0.01);
    ck_assert_double_eq_tol((double)run.out_size / strlen("tick\r\n"), _i ? 10795 : 0, 5);
}
END_TEST

START_TEST(deep_sleep_restarts_the_sketch_and_keeps_its_memories)
{
    outcome run = SCENE("wakes", OUTPUTS);
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "0 255 1 0\n1 40 1 1\n2 41 1 2\n");
    assert_glass(stripes_are_white);
}
END_TEST

START_TEST(busy_can_interrupt)
{
    outcome run = SCENE("interrupt", OUTPUTS);
    assert_status(run, 0);
    assert_refresh_took(strtod(run.out, NULL));
}
END_TEST

START_TEST(a_frame_memory_answers_beside_the_panel)
{
    outcome run = SCENE("memory", OUTPUTS);
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "8\r\n");
    assert_glass(stripes_are_white);
    assert_lacks(run.err, "--pins");
}
END_TEST

START_TEST(the_data_folder_is_a_write_protected_file_system)
{
    ck_assert_str_eq(SCENE("files", OUTPUTS).out, "numbers.txt 8 456 0");
}
END_TEST

START_TEST(a_crash_leaves_the_picture_and_names_the_line)
{
    outcome run = SCENE("crash", OUTPUTS);
    assert_status(run, 1);
    assert_glass(stripes_are_white);
    if (have_program("addr2line")) {
        outcome line = run_shell("grep -n 'the crash' '%s/Scenes.ino'", scenes);
        assert_contains(run.err, text_of("Scenes.ino:%d", atoi(line.out)));
    }
}
END_TEST

START_TEST(an_interrupt_from_the_user_leaves_the_picture)
{
    outcome run =
        run_shell("mkfifo out; echo 'for ever' >in; epdemu sketch '%s' --panel ed029tc1 "
                  "--ideal-png glass.png <in >out & read -r line <out; kill -TERM $!; wait $!",
                  scenes);
    ck_assert_int_le(run.status, 1);
    assert_glass(stripes_are_white);
}
END_TEST

START_TEST(a_wait_for_ever_times_out)
{
    assert_status(SCENE("asleep", OUTPUTS), 1);
    ck_assert_ptr_nonnull(report_finding(read_report("report.json"), "wait-timeout"));
}
END_TEST

START_TEST(wrong_pins_are_worked_out)
{
    outcome run = SCENE("other pins", OUTPUTS);
    assert_status(run, 1);
    assert_contains(run.err, "--pins cs=5,dc=17,rst=16,busy=4");
    ck_assert_ptr_nonnull(report_finding(read_report("report.json"), "wait-timeout"));
    assert_status(SCENE("other pins", OUTPUTS, "--pins", "cs=5,dc=A3,rst=D16,busy=4"), 0);
    assert_glass(stripes_are_white);

    assert_contains(SCENE("no reset", OUTPUTS).err, "add rst=none");
    assert_contains(SCENE("swapped", OUTPUTS).err, "--pins cs=10,dc=8,rst=9,busy=7");
    assert_contains(SCENE("by hand", OUTPUTS, "--pins", "sck=2,sda=3").err, "sck=13,sda=11");
}
END_TEST

static void make_library(void)
{
    assert_status(run_shell("mkdir -p \"l'i \\\"b\\\" \\$é\"/Shapes/src/deep 's k#é/Tabs' && "
                            "ln -s l*/Shapes library && ln -s s*/Tabs sketch"),
                  0);
    write_text("library/library.properties", "name=Shapes\n");
    write_text("library/src/Shapes.h", "struct Square { static int sides(); };\n");
    write_text("library/src/deep/Square.cpp", "#include <Shapes.h>\n#include <Counts.h>\n"
                                              "int Square::sides() { return four(); }\n");
    write_text("library/src/Unused.cpp", "#error for another board\n");
    const char *counts = text_of("%s/Arduino/libraries/Counts", common_folder());
    assert_status(run_shell("mkdir -p '%s/utility'", counts), 0);
    write_text(text_of("%s/Counts.h", counts), "extern \"C\" int four();\n");
    write_text(text_of("%s/utility/sums.c", counts), "int four(void) { return 4; }\n");
}

START_TEST(libraries_are_found_and_only_changes_are_rebuilt)
{
    make_library();
    write_text("sketch/Tabs.ino", "\xef\xbb\xbf#include <arduino.h>\r\n#include <Shapes.h>\r\n"
                                  "#include \"extra.h\"\r\n"
                                  "void setup() { show(); }\r\nvoid loop() {}");
    write_text("sketch/a tab.ino", "int show() { Serial.print(Square::sides() + EXTRA); }\n"
                                   "#if 0\nvoid show(Unknown u) {}\n#endif\n");
    write_text("sketch/extra.h", "#define EXTRA 10\n");
#define RUN_TABS EPDEMU("sketch", "sketch", "--library", "library", "--panel", "ed029tc1")
    outcome run = RUN_TABS;
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "14");
    ck_assert_str_eq(run_shell("ls -A sketch/ | wc -l").out, "3\n");

    assert_status(run_shell("touch sketch/* library/src/*"), 0);
    assert_lacks(RUN_TABS.err, "building");

    write_text("sketch/extra.h", "#define EXTRA 20\n");
    run = RUN_TABS;
    ck_assert_str_eq(run.out, "24");
    assert_contains(run.err, "compiled 1 of");
}
END_TEST

START_TEST(errors_point_at_the_users_lines)
{
    ck_assert_int_eq(mkdir("Bad", S_IRWXU), 0);
    write_text("Bad/Bad.ino", "void setup() { later(); }\nvoid loop() {\n  missing();\n}\n");
    write_text("Bad/more.ino", "\n\n\nvoid later() { 1 = 2; }\n");
    outcome run = EPDEMU("sketch", "Bad", OUTPUTS);
    assert_status(run, 2);
    assert_contains(run.err, "/Bad/Bad.ino:3:3: error");
    assert_contains(run.err, "/Bad/more.ino:4:");
    ck_assert(!file_exists("glass.png"));

    write_text("Bad/more.ino", "\n#include <Nowhere.h>\n");
    run = EPDEMU("sketch", "Bad", OUTPUTS);
    assert_status(run, 2);
    assert_contains(run.err, "/Bad/more.ino:2:");
    assert_contains(run.err, "no library has Nowhere.h");
}
END_TEST

START_TEST(wrong_calls_say_why)
{
    static const char *const calls[][2] = {
        {"epdemu sketch nothing", "nothing: No such file"},
        {"epdemu sketch .", "no .ino file"},
        {"touch a.hex; epdemu sketch a.hex", "epdemu avr"},
        {"touch a.ino; epdemu sketch . --board due", "uno, mega"},
        {"touch a.ino; epdemu sketch . --library none", "not a folder"},
        {"touch a.ino; epdemu sketch . --pins dc=300", "254"},
        {"touch a.ino; CXX=no-such-compiler epdemu sketch .", "no-such-compiler"},
    };
    outcome run = run_shell("%s --panel ed029tc1", calls[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, calls[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    if (!have_program("c++")) {
        return;
    }
    tcase_add_unchecked_fixture(tests, common_enter, common_leave);
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, the_example_draws_and_times_its_refresh);
    tcase_add_test(tests, the_core_prints_what_arduinos_own_does);
    tcase_add_loop_test(tests, the_spi_unit_and_bare_pins_both_write_and_read, 0, 2);
    tcase_add_test(tests, delays_and_clock_watching_take_panel_time);
    tcase_add_loop_test(tests, a_sketch_that_has_finished_ends_with_its_last_deed, 0, 2);
    tcase_add_test(tests, an_hourly_update_is_waited_for);
    tcase_add_loop_test(tests, until_sets_the_end, 0, 2);
    tcase_add_test(tests, deep_sleep_restarts_the_sketch_and_keeps_its_memories);
    tcase_add_test(tests, busy_can_interrupt);
    tcase_add_test(tests, a_frame_memory_answers_beside_the_panel);
    tcase_add_test(tests, the_data_folder_is_a_write_protected_file_system);
    tcase_add_test(tests, a_crash_leaves_the_picture_and_names_the_line);
    tcase_add_test(tests, an_interrupt_from_the_user_leaves_the_picture);
    tcase_add_test(tests, a_wait_for_ever_times_out);
    tcase_add_test(tests, wrong_pins_are_worked_out);
    tcase_add_test(tests, libraries_are_found_and_only_changes_are_rebuilt);
    tcase_add_test(tests, errors_point_at_the_users_lines);
    tcase_add_loop_test(tests, wrong_calls_say_why, 0, 7);
}
