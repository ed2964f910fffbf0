/* Files in and out: as people save them, wherever they keep them, and when they are wrong. */
#include "results.h"
#include "scripts.h"

#define PANEL_FILE SOURCE_DIR "/panels/builtin/ed029tc1.json"

static const char *const resavers[] = {
    "printf '\\357\\273\\277'; cat",
    "sed 's/$/\\r/' | iconv -t UTF-16",
    "iconv -t UTF-16BE",
    "tr '\\n' '\\r'",
    "tr ' ' '\\t'",
    "tr a-z A-Z",
    "sed 's/\\([0-9a-f][0-9a-f]\\) \\([0-9a-f]\\{2\\}\\)/\\1, 0x\\2/'",
    "printf '# caf\\351\\n'; cat",
};

START_TEST(a_script_reads_the_same_however_it_was_saved)
{
    write_text("a.epd", DRAW);
    assert_status(EPDEMU("replay", "a.epd", "--report", "a.json"), 0);
    assert_status(run_shell("(%s) < a.epd > saved.txt && LC_ALL=de_DE.UTF-8 "
                            "epdemu replay saved.txt --report b.json",
                            resavers[_i]),
                  0);
    ck_assert(same_files("a.json", "b.json"));
}

START_TEST(a_panel_file_is_found_beside_its_script)
{
    write_text("a.epd", "panel \"my #1 panel.json\"\n" WAKE TOP_BLACK REFRESH);
    assert_status(run_shell("mkdir sub; mv a.epd sub; sed 's/$/\\r/' '%s' | iconv -t UTF-16 > "
                            "'sub/my #1 panel.json'; epdemu replay sub/a.epd --ideal-png a.png",
                            PANEL_FILE),
                  0);
    ck_assert_uint_eq(count_colour(read_png("a.png"), 0), HALF_THE_GLASS);
    write_text("bad.json", "{\n\"name\": ,\n}\n");
    outcome run = EPDEMU("replay", "sub/a.epd", "--panel", "bad.json");
    assert_status(run, 2);
    assert_contains(run.err, "bad.json:2: ");
}

START_TEST(paths_may_hold_anything)
{
    const char *name = "-é \"it's\" $x %s\\.epd";
    write_text(name, PANEL "cmd 12\n");
    assert_status(EPDEMU("replay", "--report", "r é'.json", "--", name), 1);
    ck_assert_str_eq(json_text(read_report("r é'.json"), "findings.0.place"),
                     text_of("%s:2", name));
}

START_TEST(pipes_serve_as_input_and_output)
{
    write_text("a.epd", DRAW);
    assert_status(run_shell("epdemu replay a.epd --report a.json --png a.png && "
                            "cat a.epd | epdemu replay - --report /dev/stdout | cat > b.json && "
                            "cat a.epd | epdemu replay /dev/stdin --png - > b.png && "
                            "echo first > log && epdemu replay a.epd --report /dev/stdout >> log"),
                  0);
    ck_assert(same_files("a.json", "b.json") && same_files("a.png", "b.png"));
    assert_contains(read_file("log", NULL), "first\n{\"format\"");
}

static const char *const bad_runs[][2] = {
    {"absent.epd", "absent.epd: No such file"},
    {"late.epd", "late.epd:19: unknown statement 'wiat'; did you mean 'wait'?"},
    {"typo.epd", "typo.epd:1: unknown statement 'pannel'"},
    {"outside.epd", "outside.epd:19: pixel 128 0 is outside ed029tc1"},
    {"nameless.epd", "no panel is named"},
    {"unknown.epd", "unknown.epd:2: unknown panel 'ed029tc'; did you mean 'ed029tc1'?"},
    {"a.epd --panel absent.json", "absent.json: No such file"},
    {"a.epd --otp a.epd", "a.epd:"},
    {"a.epd --otp short.bin", "4096"},
    {"a.epd --flash short.bin", "short.bin: "},
    {"a.epd --report absent/r.json", "absent/r.json: cannot write: No such file"},
    {"a.epd --report a.epd", "a.epd: this is named as an input and as an output"},
    {"a.epd --report ./kept.png", "this is named as two outputs"},
};

START_TEST(a_bad_run_is_refused_and_spoils_nothing)
{
    write_text("a.epd", DRAW);
    write_text("late.epd", DRAW "wiat\n");
    write_text("typo.epd", "pannel ed029tc1\n");
    write_text("outside.epd", DRAW "expect pixel 128 0 white\n");
    write_text("nameless.epd", WAKE);
    write_text("unknown.epd", "\npanel ed029tc\n");
    write_bytes("short.bin", "\xa5\0\1", 3);
    write_text("kept.png", "good");
    outcome run = run_shell("epdemu replay --png kept.png --state new %s", bad_runs[_i][0]);
    assert_status(run, 2);
    assert_contains(run.err, bad_runs[_i][1]);
    assert_lacks(run.err, "refresh");
    ck_assert_str_eq(read_file("kept.png", NULL), "good");
    ck_assert(!file_exists("new") && strcmp(read_file("a.epd", NULL), DRAW) == 0);
}

START_TEST(a_full_disk_is_status_2)
{
    write_text("a.epd", PANEL "repeat 500\ncmd 71\nread 1\nend\n");
    write_text("r.json", "good");
    assert_status(run_shell("ulimit -f 4; epdemu replay a.epd --report r.json"), 2);
    ck_assert_str_eq(read_file("r.json", NULL), "good");
    outcome run = EPDEMU("replay", "a.epd", "--png", "/dev/full", "--state", "state");
    assert_status(run, 2);
    assert_contains(run.err, "/dev/full: cannot write: No space left on device");
    ck_assert(!file_exists("state"));
    assert_status(run_shell("epdemu panels > /dev/full"), 2);
}

START_TEST(a_blank_otp_draws_nothing_in_either_form)
{
    write_text("a.epd", DRAW "expect finding no-waveform\nexpect pixel 0 0 white\n");
    assert_status(
        run_shell("head -c 4096 /dev/zero | tr '\\0' '\\377' > otp.bin && "
                  "od -An -v -tx1 otp.bin > otp.txt && "
                  "epdemu replay a.epd --otp otp.bin && epdemu replay a.epd --otp otp.txt"),
        0);
}

START_TEST(the_state_carries_the_glass_and_the_chip)
{
    write_text("first.epd", DRAW "cmd 07 a5\n");
    write_text("deaf.epd", PANEL "cmd 04\nexpect finding ignored-while-asleep\n");
    write_text("wake.epd", PANEL WAKE POWER_OFF "expect pixel 0 0 black\nexpect clean\n");
    assert_status(EPDEMU("replay", "first.epd", "--state", "s"), 0);
    assert_status(EPDEMU("replay", "deaf.epd", "--state", "s"), 0);
    assert_status(EPDEMU("replay", "wake.epd", "--state", "s", "--report", "r.json"), 0);
    ck_assert(json_number(read_report("r.json"), "time_ns") < 1e9);
}

START_TEST(a_wrong_state_is_refused_and_left_alone)
{
    write_text("a.epd", DRAW);
    assert_status(EPDEMU("replay", "a.epd", "--state", "s"), 0);
    size_t size = 0;
    char *state = (char *)read_file("s", &size);
    state[size / 2] = (char)(state[size / 2] ^ (_i == 0));
    size = _i == 1 ? size - 1 : _i == 2 ? 0 : size;
    write_bytes("s", state, size);
    write_bytes("copy", state, size);
    outcome run =
        EPDEMU("replay", "a.epd", "--state", "s", "--panel", _i == 3 ? "htew0154t8" : "ed029tc1");
    assert_status(run, 2);
    assert_contains(run.err, "it is left as it is");
    ck_assert(same_files("s", "copy"));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, a_script_reads_the_same_however_it_was_saved, 0, COUNT(resavers));
    tcase_add_test(tests, a_panel_file_is_found_beside_its_script);
    tcase_add_test(tests, paths_may_hold_anything);
    tcase_add_test(tests, pipes_serve_as_input_and_output);
    tcase_add_loop_test(tests, a_bad_run_is_refused_and_spoils_nothing, 0, COUNT(bad_runs));
    tcase_add_test(tests, a_full_disk_is_status_2);
    tcase_add_test(tests, a_blank_otp_draws_nothing_in_either_form);
    tcase_add_test(tests, the_state_carries_the_glass_and_the_chip);
    tcase_add_loop_test(tests, a_wrong_state_is_refused_and_left_alone, 0, 4);
}
