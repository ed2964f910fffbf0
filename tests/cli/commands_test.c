/* The command line itself, and the commands that only list. */
#include "program.h"

#include <epdemu.h>

static const char *const wrong_calls[][2] = {
    {"", "Usage: epdemu COMMAND"},
    {"repaly a.epd", "did you mean 'replay'?"},
    {"--png a.png replay", "a command comes before '--png'"},
    {"replay", "'replay' needs FILE"},
    {"replay a b", "unexpected argument 'b'"},
    {"replay a --ideal_png b", "did you mean --ideal-png?"},
    {"replay a --junit b", "'replay' does not take --junit"},
    {"replay a --png", "--png needs a value"},
    {"replay a --png --window", "--png needs a value"},
    {"replay a --png=", "--png: the value is empty"},
    {"replay a --window=1", "--window takes no value"},
    {"replay a --temp warm", "--temp: 'warm' is not a temperature"},
    {"replay a --until 5", "--until: '5' is not a time"},
    {"replay a --speed 0", "--speed: '0' is neither"},
    {"replay a --fail-on note", "'note' is not error, warning or never"},
    {"replay a --allow spi-timming", "did you mean 'spi-timing'?"},
    {"test a --shard 3/2", "'3/2' is not I/N"},
    {"test a --jobs 0", "'0' is not a count"},
    {"explain bus_mod", "did you mean 'bus-mode'?"},
};

START_TEST(a_wrong_call_says_what_is_wrong)
{
    outcome run = run_shell("epdemu %s", wrong_calls[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, wrong_calls[_i][1]);
    ck_assert_str_eq(run.out, "");
}

START_TEST(every_command_has_help_with_examples_and_a_place_in_the_manual)
{
    const char *manual = read_file(SOURCE_DIR "/docs/commands.md", NULL);
    const char *line = strstr(EPDEMU("--help").out, "Commands:\n");
    int commands = 0;
    for (line = strchr(line, '\n') + 1; *line == ' '; line = strchr(line, '\n') + 1, commands++) {
        const char *name = text_of("%.*s", (int)strcspn(line + 2, " "), line + 2);
        outcome help = EPDEMU(name, "--help");
        assert_status(help, 0);
        assert_contains(strstr(help.out, "Examples:\n"), text_of("epdemu %s", name));
        assert_contains(manual, text_of("`epdemu %s", name));
        for (const char *option = help.out; (option = strstr(option, "\n  --")); option += 3) {
            assert_contains(manual, text_of("`%.*s", (int)strcspn(option + 3, " "), option + 3));
        }
    }
    ck_assert_int_ge(commands, 4);
    ck_assert_str_eq(EPDEMU("--version").out, text_of("epdemu %s\n", epdemu_version()));
}

START_TEST(the_program_loads_no_window_library)
{
    outcome libraries = run_shell("ldd '%s'", EPDEMU_PROGRAM);
    assert_contains(libraries.out, "libc.so");
    assert_lacks(libraries.out, "SDL");
}

/* A search, a panel that it finds, and one that it does not. */
static const char *const searches[][3] = {
    {"uc8159", "gdew075c21", "ed029tc1"},
    {"IL0373", "htew0154t8", "htew075c21"},
    {"296x128", "ed029tc1", "htew0154t8"},
    {"'800 x 480'", "depg0750rwf86bf30", "gdew075c21"},
    {"7.5 inch red", "htew075c21", "gdew075c21"},
    {"'2.9\"'", "ed029tc1", "htew0154t8"},
    {"'Badger 2040'", "ed029tc1", "htew075c21"},
    {"GxEPD2_290_T5", "ed029tc1", "htew0154t8"},
};

START_TEST(panels_are_found_by_what_users_know)
{
    outcome run = run_shell("epdemu panels %s | grep -v '^ '", searches[_i][0]);
    assert_contains(run.out, searches[_i][1]);
    assert_lacks(run.out, searches[_i][2]);
}

START_TEST(panels_lists_them_all_or_the_nearest)
{
    outcome all = EPDEMU("panels");
    for (size_t i = 0; epdemu_builtin(i); i++) {
        assert_contains(all.out, epdemu_builtin(i));
    }
    outcome none = EPDEMU("panels", "badgr2040");
    assert_status(none, 1);
    assert_contains(none.err, "did you mean 'badger2040' (ed029tc1)?");
    assert_contains(EPDEMU("panels", "SSD1680").err, "no SSD16xx");
}

START_TEST(every_rule_is_explained_and_the_manual_is_current)
{
    outcome list = EPDEMU("explain");
    for (size_t i = 0; epdemu_get_rule(i); i++) {
        assert_contains(list.out, epdemu_get_rule(i)->name);
    }
    outcome one = run_shell("epdemu explain SHORT-FRAME | tr '\\n' ' '");
    assert_contains(one.out, "short-frame (warning)");
    assert_contains(one.out, epdemu_find_rule("short-frame")->cure);
    ck_assert_msg(strcmp(EPDEMU("explain", "--markdown").out,
                         read_file(SOURCE_DIR "/docs/findings.md", NULL)) == 0,
                  "out of date: run 'epdemu explain --markdown > docs/findings.md'");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, a_wrong_call_says_what_is_wrong, 0, COUNT(wrong_calls));
    tcase_add_test(tests, every_command_has_help_with_examples_and_a_place_in_the_manual);
    tcase_add_test(tests, the_program_loads_no_window_library);
    tcase_add_loop_test(tests, panels_are_found_by_what_users_know, 0, COUNT(searches));
    tcase_add_test(tests, panels_lists_them_all_or_the_nearest);
    tcase_add_test(tests, every_rule_is_explained_and_the_manual_is_current);
}
