/* The script language, through its own header. */
#include "program.h"
#include "script.h"

#include <stdlib.h>

static epdemu *panel;
static const char *replies, *failures;
static script_tally tally;
static problem why;

static epdemu *open_panel(void *user, const char *name, problem *cause)
{
    (void)user;
    epdemu_close(panel);
    panel = epdemu_open(name ? name : "ed029tc1", cause->text, sizeof cause->text);
    return panel;
}

static void note_reply(void *user, const char *line)
{
    (void)user;
    replies = text_of("%s%s|", replies, line);
}

static void note_failure(void *user, const char *message)
{
    (void)user;
    failures = text_of("%s%s\n", failures, message);
}

static const script_host plain_host = {
    .open = open_panel, .reply = note_reply, .failed = note_failure};

static void begin(void)
{
    scratch_enter();
    replies = failures = "";
}

static void end(void)
{
    epdemu_close(panel);
    panel = NULL;
    scratch_leave();
}

static void play_with(const script_host *host, const char *text)
{
    replies = failures = "";
    script *source = script_from_memory("t.epd", text, strlen(text), &why);
    ck_assert_msg(source && script_play(source, host, &tally, &why), "%s", why.text);
    script_free(source);
}

static void play(const char *text)
{
    play_with(&plain_host, text);
}

static const char *const mistakes[][2] = {
    {"panel ed029tc1\ndealy 1ms", "t.epd:2: unknown statement 'dealy'; did you mean 'delay'?"},
    {"cmd 04\npanel ed029tc1", "t.epd:2: 'panel' must be the first"},
    {"panel a\npanel b", "t.epd:2: the panel is already a"},
    {"panel", ":1: 'panel' needs a name"},
    {"cmd", ":1: 'cmd' needs at least one byte"},
    {"cmd 10*0", ":1: 'cmd' needs at least one byte"},
    {"\n# comment\ncmd 0g", ":3: '0g' is not a byte"},
    {"data 100", "'100' is not a byte"},
    {"data 0x", "'0x' is not a byte"},
    {"data ff*", "'ff*' needs a decimal count"},
    {"data ff*-1", "needs a decimal count"},
    {"data ff*0x10", "needs a decimal count"},
    {"cmd 70 read 2", "unexpected 'read'"},
    {"read 0", "'0' is not a count from 1"},
    {"flash", "'flash' needs a byte"},
    {"flash 03 read", "'read' needs a count"},
    {"delay 10", "'10' is not a time"},
    {"delay -1ms", "'-1ms' is not a time"},
    {"delay 1,500ms", "can be read in two ways"},
    {"wait forever", "'forever' is not a time"},
    {"clock 0Hz", "'0Hz' is not a frequency"},
    {"bus 5wire", "'5wire' is not 3wire or 4wire"},
    {"temp 300", "'300' is not a temperature from -60 to 125 C"},
    {"temp nan", "'nan' is not a temperature"},
    {"vcom 2.3V", "'2.3V' is not a voltage from -5V to 0V"},
    {"pin busy 1", "'busy' is not an input pin"},
    {"pin rst 2", "'2' is not a level"},
    {"pin rst 0 rst 1", "two levels at one instant"},
    {"fault smoke", "'smoke' cannot follow 'fault', which takes busy-stuck, power-cut-at"},
    {"fault oscillator 6%", "from -5% to 5%"},
    {"get", "'get' takes busy or time"},
    {"end", ":1: 'end' has no 'repeat'"},
    {"repeat 2\nrepeat 3\nend\n", ":1: 'repeat' has no 'end'"},
    {"repeat 2\nend now", ":2: unexpected 'now'"},
    {"expect busy 2s..1s", "ends before it starts"},
    {"expect busy 350ms", "a range such as"},
    {"expect pixel 1 2 green", "'green' is not an ink"},
    {"expect finding short-fame", "did you mean 'short-frame'?"},
    /* Each of these would run for days if it were let through. */
    {"data ff*16777217", "the limit of 16,777,216 bytes"},
    {"data ff*18446744073709551617", "the limit of 16,777,216 bytes"},
    {"repeat 100000001\nend", "the limit of 100,000,000"},
    {"repeat 100000\nrepeat 100000\nend\nend",
     ":2: the script would pass the limit of 200,000,000"},
    {"repeat 1000\ndata ff*16000000\nend", ":2: the script would pass the limit of 4,000,000,000"},
    {"repeat 2000000\ncmd 12\nend", "the limit of 1,000,000 refreshes"},
    {"clock 1Hz\nrepeat 100\ndata 00*16000000\nend", "the limit of 100 years"},
    {"delay 900000h", "the limit of 100 years"},
    {"repeat 1000\ndelay 900h\nend", "the limit of 100 years"},
};

START_TEST(mistakes_are_found_before_anything_runs)
{
    for (size_t i = 0; i < COUNT(mistakes); i++) {
        const char *text = mistakes[i][0];
        ck_assert_msg(!script_from_memory("t.epd", text, strlen(text), &why), "%s", text);
        assert_contains(why.text, mistakes[i][1]);
    }
}

START_TEST(nesting_has_a_limit)
{
    const char *text = "delay 1ms\n";
    for (int depth = 0; depth < 32; depth++) {
        text = text_of("repeat 1\n%send\n", text);
    }
    play(text);
    ck_assert_int_eq(epdemu_now(panel), EPDEMU_MILLISECOND);
    text = text_of("repeat 1\n%send\n", text);
    ck_assert_ptr_null(script_from_memory("t.epd", text, strlen(text), &why));
    assert_contains(why.text, "t.epd:33: loops nest deeper than the limit of 32");
}

START_TEST(bytes_may_be_written_in_many_ways)
{
    static const char *const ways[] = {"cmd 61 80 01 28", "CMD 0X61,0x80, 0x01,0x28,",
                                       "\tcmd\t61\u00a080 1 28 # \"a\" comment",
                                       "cmd 61\ndata 80 * 1 ff*0\ndata 01 28#"};
    for (size_t i = 0; i < COUNT(ways); i++) {
        play(ways[i]);
        ck_assert_mem_eq(epdemu_get_register(panel, 0x61)->value, "\x80\x01\x28", 3);
    }
}

START_TEST(statements_take_their_time_on_the_bus)
{
    play("clock 1MHz\ncmd 13 ff*9\nget time\nbus 3wire\ndata 00*10\nget time");
    int four_wire = 10 * 8 * 1000 + 3 * EPDEMU_SELECT_NS;
    int three_wire = 10 * 9 * 1000 + 3 * EPDEMU_SELECT_NS;
    ck_assert_str_eq(replies, text_of("%d|%d|", four_wire, four_wire + three_wire));
    ck_assert(epdemu_get_pins(panel) & EPDEMU_PIN_BS);
}

START_TEST(loops_multiply)
{
    play("repeat 3\ndelay 1s\nrepeat 0\ndelay 1h\nend\nrepeat 4\ndelay 1ms\nend\nget time\nend");
    ck_assert_str_eq(replies, "1004000000|2008000000|3012000000|");
}

START_TEST(the_bare_bus_statements_leave_select_to_the_script)
{
    play("spi 04\ndelay 1ms\nget busy\npin cs 0 dc 0\nspi 04\npin cs 1\ndelay 1ms\nget busy\n"
         "hurry\nget busy");
    ck_assert_str_eq(replies, "1|0|1|");
    play("bus 3wire\npin cs 0\nspi9 0 04\npin cs 1\ndelay 1ms\nget busy");
    ck_assert_str_eq(replies, "0|");
}

START_TEST(every_setting_is_read_back_as_it_was_written)
{
    static const double values[][2] = {
        [EPDEMU_TEMPERATURE] = {-10.25, 0.1},  [EPDEMU_SUPPLY] = {2.4, 0},
        [EPDEMU_GLASS_VCOM] = {-2.3, 0},       [EPDEMU_CLOCK] = {2.5e6, 3906250},
        [EPDEMU_HOST_WIRES] = {3, 4},          [EPDEMU_SAMPLE_PERIOD] = {125, -1},
        [EPDEMU_BUSY_STUCK] = {0, -1},         [EPDEMU_POWER_CUT_AT] = {1500000001, -1},
        [EPDEMU_OSCILLATOR_ERROR] = {-4.5, 0}, [EPDEMU_SENSOR_FITTED] = {0, 1},
        [EPDEMU_FLASH_FITTED] = {0, 1},        [EPDEMU_RESET_CUTS_SUPPLY] = {2e6, -1},
        [EPDEMU_JOINED_LATE] = {1, 0}};
    char text[200];
    for (int turn = 0; turn < 2; turn++) {
        for (int setting = 0; setting < (int)COUNT(values); setting++) {
            FILE *out = fmemopen(text, sizeof text, "w");
            fputs("panel htew075c21\n", out);
            script_write_setting(out, (epdemu_setting)setting, values[setting][turn]);
            fclose(out);
            play(text);
            ck_assert_msg(epdemu_get(panel, (epdemu_setting)setting) == values[setting][turn], "%s",
                          text);
        }
    }
}

START_TEST(runs_of_bytes_are_written_short)
{
    char text[64];
    FILE *out = fmemopen(text, sizeof text, "w");
    script_write_bytes(out, (const uint8_t *)"\x01\x02\x02\xff\xff\xff\xff\xff\x0a", 9);
    fclose(out);
    ck_assert_str_eq(text, " 01 02 02 ff*5 0a");
}

START_TEST(options_overrule_only_the_opening_settings)
{
    script_host host = plain_host;
    host.fixed_settings = 1U << EPDEMU_TEMPERATURE;
    play_with(&host, "pin rst 0\ndelay 1ms\npin rst 1\ntemp 5");
    ck_assert(epdemu_get(panel, EPDEMU_TEMPERATURE) == 25);
    play_with(&host, "cmd 71\ntemp 5");
    ck_assert(epdemu_get(panel, EPDEMU_TEMPERATURE) == 5);
}

START_TEST(a_deadline_cuts_a_wait_short_without_blame)
{
    script_host host = plain_host;
    host.deadline_ns = EPDEMU_SECOND;
    play_with(&host, "fault busy-stuck low\nwait\ndelay 1h\nget time");
    ck_assert_str_eq(replies, "1000000000|");
    ck_assert_ptr_null(epdemu_get_finding(panel, 0));
    play("fault busy-stuck low\nwait\nget time\nexpect finding wait-timeout");
    ck_assert_str_eq(replies, "120000000000|");
    ck_assert_str_eq(failures, "");
}

/* The sheet's sensor gives whole degrees in its first byte; power-off takes two frames at 50 Hz. */
START_TEST(expectations_hold_or_say_what_was_found)
{
    const char *start = "cmd 04\nwait\ncmd 40\nwait\nread 1\ncmd 02\nwait\n";
    play(text_of("%sexpect read 19\nexpect busy 39ms .. 41ms\nexpect busy high\n"
                 "expect pixel 127 295 white\nexpect clean",
                 start));
    ck_assert_str_eq(failures, "");
    ck_assert_int_eq(tally.expectations, 5);
    play(text_of("%sexpect read 19 00\nexpect busy 1s..2s\nexpect busy low\n"
                 "expect pixel 3 7 black\nexpect finding short-frame",
                 start));
    ck_assert_int_eq(tally.failures, 5);
    assert_contains(failures, "t.epd:8: expected to read 19 00, found 19\n");
    assert_contains(failures, "t.epd:9: expected BUSY for 1.000 s to 2.000 s, found 40.00 ms");
    assert_contains(failures, "t.epd:10: expected BUSY low, found it high");
    assert_contains(failures, "t.epd:11: expected pixel 3 7 to be black, found white");
    assert_contains(failures, "t.epd:12: expected the finding short-frame, found none");
}

START_TEST(findings_are_judged_at_the_end)
{
    play("expect clean\nexpect finding refresh-without-power\ncmd 12");
    ck_assert_int_eq(tally.failures, 1);
    assert_contains(failures, "t.epd:1: expected no error or warning, found refresh-without-power");
}

static bool give(script_player *player, const char *line)
{
    return script_player_line(player, keep_for_test(strdup(line), free), 1, &why);
}

START_TEST(a_stream_lives_on_after_a_bad_line)
{
    script_player *player = script_player_new("stream", &plain_host);
    ck_assert(!give(player, "panel nonesuch") && give(player, "panel htew0154t8"));
    ck_assert(give(player, "repeat 2") && !give(player, "delay 1") && give(player, "delay 1us"));
    ck_assert(!give(player, "expect pixel 152 0 white") && give(player, "get time"));
    ck_assert_str_eq(replies, "");
    ck_assert(!script_player_end(player, &why));
    ck_assert(give(player, "end") && !give(player, "end") && script_player_end(player, &why));
    ck_assert_str_eq(replies, "1000|2000|");
    script_player_free(player);
}

START_TEST(scripts_are_told_from_captures)
{
    static const char *const scripts[] = {"", "# only a comment\n", "pannel x\ncmd 04\n", "WAIT"};
    static const char *const others[] = {"clock,data\n0,1\n", "$timescale 1ns $end\n#0\n1!\n",
                                         "Time [s],Data,Clock\n0.1,0,1\n", "PK\3\4\24"};
    for (size_t i = 0; i < COUNT(scripts); i++) {
        ck_assert_msg(script_detect(scripts[i], strlen(scripts[i])), "%s", scripts[i]);
        ck_assert_msg(!script_detect(others[i], strlen(others[i])), "%s", others[i]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, mistakes_are_found_before_anything_runs);
    tcase_add_test(tests, nesting_has_a_limit);
    tcase_add_test(tests, bytes_may_be_written_in_many_ways);
    tcase_add_test(tests, statements_take_their_time_on_the_bus);
    tcase_add_test(tests, loops_multiply);
    tcase_add_test(tests, the_bare_bus_statements_leave_select_to_the_script);
    tcase_add_test(tests, every_setting_is_read_back_as_it_was_written);
    tcase_add_test(tests, runs_of_bytes_are_written_short);
    tcase_add_test(tests, options_overrule_only_the_opening_settings);
    tcase_add_test(tests, a_deadline_cuts_a_wait_short_without_blame);
    tcase_add_test(tests, expectations_hold_or_say_what_was_found);
    tcase_add_test(tests, findings_are_judged_at_the_end);
    tcase_add_test(tests, a_stream_lives_on_after_a_bad_line);
    tcase_add_test(tests, scripts_are_told_from_captures);
}
