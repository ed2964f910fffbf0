/* `epdemu replay`: pictures, the report, the summary and the exit status. */
#include "results.h"
#include "scripts.h"

#define ASLEEP DRAW "cmd 07 a5\ndelay 1s\ncmd 04\n" TOP_BLACK "cmd 12\n"
#define LEFT_ON PANEL WAKE TOP_BLACK REFRESH "delay 2min\n"

START_TEST(the_pictures_show_the_glass)
{
    write_text("a.epd", DRAW);
    outcome run = EPDEMU("replay", "a.epd", "--png", "look.png", "--ideal-png=ideal.png");
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "");
    assert_contains(run.err, "ed029tc1: 1 refresh in ");
    assert_contains(run.err, "No findings.");
    picture ideal = read_png("ideal.png"), look = read_png("look.png");
    ck_assert(ideal.width == 128 && ideal.height == 296 && look.width == 128 && look.height == 296);
    ck_assert_uint_eq(count_colour(ideal, 0x000000), HALF_THE_GLASS);
    ck_assert(pixel_at(ideal, 127, 147) == 0x000000 && pixel_at(ideal, 0, 148) == 0xffffff);
    ck_assert((pixel_at(look, 5, 5) & 0xff) < 100 && (pixel_at(look, 5, 290) & 0xff) > 200);
}

START_TEST(each_pixel_keeps_its_place_and_colour)
{
    write_text("a.epd", "panel gdew075c21\ncmd 01 37 00\ncmd 00 cf 08\ncmd 30 3a\ncmd 50 77\n"
                        "cmd 61 02 80 01 80\ncmd 04\nwait\ncmd 10 04 30 33*122877 34\n" REFRESH);
    assert_status(EPDEMU("replay", "a.epd", "--ideal-png", "a.png"), 0);
    picture ideal = read_png("a.png");
    ck_assert_mem_eq(ideal.rgb, ((uint32_t[]){0, 0xffff00, 0xffffff, 0, 0xffffff}), 20);
    ck_assert_uint_eq(pixel_at(ideal, 639, 383), 0xffff00);
}

START_TEST(the_report_tells_the_run)
{
    write_text("a.epd", PANEL WAKE FAST_LUTS TOP_BLACK REFRESH "cmd 40\nwait\nread 1\n" POWER_OFF
                                                               "cmd 07 a5\ndelay 1h\nexpect clean");
    assert_status(EPDEMU("replay", "a.epd", "--report", "r.json"), 0);
    const cJSON *report = read_report("r.json"), *refresh = report_busy(report, "refresh", 0);
    ck_assert(json_number(report, "format") == 1);
    ck_assert_str_eq(json_text(report, "panel"), "ed029tc1");
    ck_assert(json_number(refresh, "frames") == 33 && json_number(refresh, "frame_rate_hz") == 100);
    /* Real panels took 349.4 and 353.6 ms. */
    ck_assert_double_eq_tol(json_number(refresh, "end_ns") - json_number(refresh, "start_ns"),
                            351.5e6, 5e6);
    ck_assert(report_busy(report, "sleep", 0) && !report_busy(report, "sleep", 1));
    ck_assert_str_eq(json_text(report, "reads.0.bytes"), "19");
    ck_assert(json_number(report, "inks.black.pixels") == HALF_THE_GLASS);
    ck_assert(json_number(report, "inks.white.lab.0") > json_number(report, "inks.black.lab.0"));
    ck_assert(!json_at(report, "inks.red") && !json_at(report, "unchanged"));
    double time = 0, energy = 0;
    for (const cJSON *state = json_at(report, "energy_by_state")->child; state;
         state = state->next) {
        time += json_number(state, "time_ns");
        energy += json_number(state, "energy_uj");
    }
    ck_assert(time == json_number(report, "time_ns") && energy > 0);
    ck_assert_double_eq_tol(energy, json_number(report, "energy_uj"), 0.001);
    ck_assert(json_number(report, "energy_by_state.asleep.time_ns") >= 3600e9);
}

START_TEST(a_long_read_is_one_entry)
{
    write_text("a.epd", "panel htew075c21\ncmd 65 01\nflash 03 00 00 00 read 3000\n");
    assert_status(EPDEMU("replay", "a.epd", "--report", "r.json"), 0);
    ck_assert_uint_eq(strlen(json_text(read_report("r.json"), "reads.0.bytes")), 3 * 3000 - 1);
}

START_TEST(the_panel_finishes_after_the_input_ends)
{
    write_text("a.epd", PANEL WAKE TOP_BLACK "cmd 12");
    assert_status(EPDEMU("replay", "a.epd", "--ideal-png", "a.png"), 0);
    ck_assert_uint_eq(count_colour(read_png("a.png"), 0), HALF_THE_GLASS);
}

START_TEST(an_error_fails_the_run_and_still_leaves_the_outputs)
{
    write_text("a.epd", ASLEEP);
    outcome run = EPDEMU("replay", "a.epd", "--report", "r.json", "--png", "a.png");
    assert_status(run, 1);
    assert_contains(run.err, "a.epd:21: error: at ");
    assert_contains(run.err, "'epdemu explain ignored-while-asleep'");
    assert_lacks(run.err, "\x1b");
    const cJSON *finding = report_finding(read_report("r.json"), "ignored-while-asleep");
    ck_assert_str_eq(json_text(finding, "severity"), "error");
    ck_assert_str_eq(json_text(finding, "place"), "a.epd:21");
    assert_contains(run.err, json_text(finding, "message"));
    ck_assert(file_exists("a.png"));
}

START_TEST(the_user_chooses_which_findings_fail)
{
    write_text("error.epd", ASLEEP);
    write_text("warning.epd", LEFT_ON);
    write_text("expected.epd", ASLEEP "expect finding ignored-while-asleep\n");
    assert_status(EPDEMU("replay", "error.epd", "--fail-on", "never"), 0);
    assert_status(EPDEMU("replay", "error.epd", "--allow", "short-frame"), 1);
    assert_status(EPDEMU("replay", "error.epd", "--allow", "short-frame,IGNORED-WHILE-ASLEEP"), 0);
    assert_status(EPDEMU("replay", "expected.epd"), 0);
    assert_status(EPDEMU("replay", "warning.epd"), 0);
    ck_assert_str_eq(EPDEMU("replay", "warning.epd", "--quiet").err, "");
    outcome strict = EPDEMU("replay", "warning.epd", "--fail-on", "warning", "--quiet");
    assert_status(strict, 1);
    assert_contains(strict.err, "[booster-left-on");
    outcome allowed = EPDEMU("replay", "warning.epd", "--fail-on", "warning", "--allow",
                             "booster-left-on", "--report", "r.json");
    assert_status(allowed, 0);
    assert_contains(allowed.err, "apart from 1 allowed");
    ck_assert(cJSON_IsTrue(json_at(read_report("r.json"), "findings.0.allowed")));
}

START_TEST(a_failed_expectation_fails_the_run)
{
    write_text("a.epd", DRAW "expect pixel 0 0 white\nexpect pixel 0 0 black\n");
    outcome run = EPDEMU("replay", "a.epd", "--fail-on", "never");
    assert_status(run, 1);
    assert_contains(run.err, "a.epd:19: expected pixel 0 0 to be white, found black");
    assert_contains(run.err, "1 of 2 expectations failed");
}

START_TEST(an_unchanged_glass_is_explained)
{
    write_text("a.epd", PANEL WAKE TOP_BLACK POWER_OFF);
    outcome run = EPDEMU("replay", "a.epd", "--report", "r.json");
    assert_contains(run.err, "The glass is unchanged.");
    assert_contains(run.err, json_text(read_report("r.json"), "unchanged"));
}

START_TEST(colour_is_for_a_terminal_that_wants_it)
{
    write_text("a.epd", ASLEEP);
    const char *on_terminal = "script -qec 'epdemu replay a.epd' /dev/null";
    assert_contains(run_shell("TERM=xterm NO_COLOR= %s", on_terminal).out, "\x1b[1;31merror:");
    outcome plain = run_shell("TERM=xterm NO_COLOR=1 %s", on_terminal);
    assert_contains(plain.out, "error:");
    assert_lacks(plain.out, "\x1b");
}

static const cJSON *report_with(const char *script, const char *options)
{
    write_text("a.epd", script);
    assert_status(run_shell("epdemu replay a.epd --fail-on never --report r.json %s", options), 0);
    return read_report("r.json");
}

static double refresh_ns(const cJSON *report)
{
    const cJSON *refresh = report_busy(report, "refresh", 0);
    return json_number(refresh, "end_ns") - json_number(refresh, "start_ns");
}

START_TEST(options_overrule_the_script)
{
    const char *sense = PANEL "temp 20\n" WAKE "cmd 40\nwait\nread 1\n";
    ck_assert_str_eq(json_text(report_with(sense, ""), "reads.0.bytes"), "14");
    ck_assert_str_eq(json_text(report_with(sense, "--temp -5"), "reads.0.bytes"), "fb");
    ck_assert_str_eq(json_text(report_with(sense, "--panel HTEW0154T8"), "panel"), "htew0154t8");
    ck_assert(report_finding(report_with(DRAW, "--bus 3wire"), "bus-mode"));
    ck_assert(json_number(report_with(PANEL "delay 1h\n", "--until 90s"), "time_ns") == 90e9);
}

/* Each fault's option, then the statement that does the same, and what it leads to. */
static const char *const faults[][3] = {
    {"--busy-stuck low", "fault busy-stuck low", "wait-timeout"},
    {"--busy-stuck high", "fault busy-stuck high", "ignored-while-busy"},
    {"--power-cut-at 0.4s", "fault power-cut-at 0.4s", "refresh-interrupted"},
    {"--temp -20", "temp -20", "temperature-range"},
    {"--vcom -2.3V", "vcom -2.3V", "vcom-mismatch"},
};

START_TEST(faults_come_from_options_and_statements_alike)
{
    const char *body = WAKE "delay 100ms\n" FAST_LUTS TOP_BLACK REFRESH POWER_OFF;
    const cJSON *by_option = report_with(text_of(PANEL "%s", body), faults[_i][0]);
    const cJSON *by_statement = report_with(text_of(PANEL "%s\n%s", faults[_i][1], body), "");
    ck_assert(report_finding(by_option, faults[_i][2]));
    ck_assert(cJSON_Compare(json_at(by_option, "busy"), json_at(by_statement, "busy"), true));
}

START_TEST(the_other_faults_have_their_effects)
{
    double ratio =
        refresh_ns(report_with(DRAW, "")) / refresh_ns(report_with(DRAW, "--oscillator 5%"));
    ck_assert_double_eq_tol(ratio, 1.05, 0.001);
    const cJSON *whole = report_busy(report_with(DRAW, ""), "refresh", 0);
    const cJSON *cut = report_busy(report_with(DRAW, "--power-cut-at 1s"), "refresh", 0);
    ck_assert(json_number(cut, "end_ns") == 1e9 && !json_at(whole, "planned_end_ns"));
    ck_assert(json_number(cut, "planned_end_ns") == json_number(whole, "end_ns"));
    const char *low_power = PANEL WAKE "cmd 51\nwait\nread 1\n";
    ck_assert_str_eq(json_text(report_with(low_power, ""), "reads.0.bytes"), "01");
    ck_assert_str_eq(json_text(report_with(low_power, "--supply 2.4V"), "reads.0.bytes"), "00");
    const char *outside = PANEL WAKE "cmd 41 80\ncmd 40\nwait\nread 1\n";
    ck_assert_str_eq(json_text(report_with(outside, ""), "reads.0.bytes"), "19");
    ck_assert_str_ne(json_text(report_with(outside, "--no-sensor"), "reads.0.bytes"), "19");
    const char *colour = "panel htew075c21\ncmd 01 37 00\ncmd 00 cf 08\ncmd 04\nwait\n" REFRESH;
    ck_assert(report_finding(report_with(colour, "--no-flash"), "no-waveform"));
    /* SRAM outlasts a reset, but not a loss of the supply. */
    const char *kept = PANEL WAKE TOP_BLACK WAKE REFRESH;
    const char *black = "inks.black.pixels";
    ck_assert(json_number(report_with(kept, "--reset-cuts-supply 20ms"), black) == HALF_THE_GLASS);
    ck_assert(json_number(report_with(kept, "--reset-cuts-supply 5ms"), black) != HALF_THE_GLASS);
}

/* Opening the pipe waits for the program, which has then begun to catch signals. */
START_TEST(a_signal_still_leaves_the_outputs)
{
    write_text("a.epd", PANEL WAKE TOP_BLACK "repeat 1000000\ndata 00*3000\ncmd 12\nwait\nend\n");
    outcome run = run_shell("mkfifo pipe; epdemu replay a.epd --png pipe --report r.json & "
                            "exec 3< pipe; kill -TERM $!; cat <&3 > a.png; wait $!");
    assert_status(run, 1);
    assert_contains(run.err, "interrupted at ");
    ck_assert(read_png("a.png").width == 128 && json_number(read_report("r.json"), "format") == 1);
}

START_TEST(a_long_report_costs_no_memory)
{
    long peak[2];
    for (int i = 0; i < 2; i++) {
        write_text("a.epd", text_of(PANEL "repeat %d\ncmd 71\nread 1\nend\n", i ? 150000 : 1000));
        outcome run = EPDEMU("replay", "a.epd", "--report", "r.json");
        assert_status(run, 0);
        peak[i] = run.peak_kib;
    }
    ck_assert_str_eq(run_shell("grep -c bytes r.json").out, "150000\n");
    ck_assert_int_lt(peak[1] - peak[0], 2048);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, the_pictures_show_the_glass);
    tcase_add_test(tests, each_pixel_keeps_its_place_and_colour);
    tcase_add_test(tests, the_report_tells_the_run);
    tcase_add_test(tests, a_long_read_is_one_entry);
    tcase_add_test(tests, the_panel_finishes_after_the_input_ends);
    tcase_add_test(tests, an_error_fails_the_run_and_still_leaves_the_outputs);
    tcase_add_test(tests, the_user_chooses_which_findings_fail);
    tcase_add_test(tests, a_failed_expectation_fails_the_run);
    tcase_add_test(tests, an_unchanged_glass_is_explained);
    if (have_program("script")) {
        tcase_add_test(tests, colour_is_for_a_terminal_that_wants_it);
    }
    tcase_add_test(tests, options_overrule_the_script);
    tcase_add_loop_test(tests, faults_come_from_options_and_statements_alike, 0, COUNT(faults));
    tcase_add_test(tests, the_other_faults_have_their_effects);
    tcase_add_test(tests, a_signal_still_leaves_the_outputs);
    tcase_add_test(tests, a_long_report_costs_no_memory);
}
