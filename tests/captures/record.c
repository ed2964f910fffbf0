/* What --record writes replays to the same glass and the same findings. */
#include "save.h"

#define SET_UP "cmd 04\nwait\ncmd 00 1f\ncmd 61 98 00 98\ncmd 50 97\n"
#define PLANES "cmd 10 ff*2888\ncmd 13 0f*1444 c3*1444\n"
#define BIT(level) "pin sda " #level "\npin sck 1\npin sck 0\n"

static const char *const scripts[] = {
    SET_UP PLANES "cmd 12\nwait\ncmd 40\nwait\nread 2\ncmd 02\nwait\ncmd 07 a5\n",
    "bus 3wire\nclock 1MHz\n" SET_UP PLANES "cmd 12\nwait\ncmd 71\nread 1\ncmd 02\n",
    SET_UP PLANES "cmd 12\ndelay 700ms\npin rst 0\ndelay 1ms\npin rst 1\n",
    SET_UP PLANES "cmd 12\ndelay 50ms\ncmd 02\nwait\n",
    SET_UP PLANES "cmd 12\ndelay 700ms\nsupply 0V\ndelay 1s\n",
    "fault power-cut-at 800ms\n" SET_UP PLANES "cmd 12\ndelay 2s\n",
    "clock 25MHz\n" SET_UP PLANES "cmd 12\nwait\n",
    SET_UP PLANES "pin cs 0\npin dc 0\n" BIT(1) BIT(0) "pin cs 1\npin cs 0\n" BIT(0) BIT(0) BIT(0)
        BIT(1) BIT(0) BIT(0) BIT(1) BIT(0) "pin cs 1\nwait\n",
};

START_TEST(recording_replays_the_same)
{
    const char *recording = _i % 2 ? "again.vcd" : "again.epd";
    write_text("first.epd", scripts[_i / 2]);
    outcome first = replay(text_of("first.epd --png first.png --record %s", recording));
    const char *first_faults = faults();
    assert_status(replay(text_of("%s --png again.png", recording)), first.status);
    ck_assert_str_eq(faults(), first_faults);
    ck_assert_uint_eq(count_differences("first.png", "again.png"), 0);
}
END_TEST

START_TEST(capture_becomes_a_script_to_read)
{
    wave *bus = wave_new();
    bus->select_each_byte = true;
    probes view = named_probes(6);
    save_vcd("a.vcd", wave_update(bus, 1500 * MS), &view);
    assert_status(replay("a.vcd --temp 30 --png first.png --record a.epd"), 0);
    const char *text = read_file("a.epd", NULL);
    assert_contains(text, "\ncmd 61 98 00 98\n");
    assert_contains(text, "\ncmd 10 ff*2888\n");
    assert_contains(text, "\ntemp 30");
    assert_status(EPDEMU("replay", "a.epd", "--png", "again.png", "--ideal-png", "out.png"), 0);
    assert_test_picture();
    ck_assert_uint_eq(count_differences("first.png", "again.png"), 0);
}
END_TEST

START_TEST(flash_traffic_is_recorded)
{
    write_text("a.epd", "panel gdew075c21\ncmd 65 01\nflash b9\ncmd 65 00\ncmd 01 37 00\ncmd 04\n"
                        "wait\ncmd 12\nwait\n");
    const char *recording = _i ? "b.vcd" : "b.epd";
    assert_contains(EPDEMU("replay", "a.epd", "--record", recording).err, "no-waveform");
    assert_contains(EPDEMU("replay", recording, "--panel", "gdew075c21").err, "no-waveform");
}
END_TEST

/* That release recorded a wait wherever its own BUSY rose, as it did after a UC8154's POF. */
START_TEST(recording_of_release_1_0_waits_as_it_did)
{
    const char *body = "panel chroma29\ncmd 04\nwait\ncmd 02\nwait\ncmd 05\nwait\n";
    write_text("old.epd", text_of("# Recorded by epdemu 1.0.0\r\n%s", body));
    write_text("typed.epd", body);
    assert_status(EPDEMU("replay", "old.epd", "--report", "out.json"), 0);
    /* Power on, two frames at 50 Hz, and PMES. */
    ck_assert_double_eq_tol(json_number(read_report("out.json"), "time_ns"), 57.14e6, 0.05e6);
    assert_contains(EPDEMU("replay", "typed.epd").err, "wait-timeout");
}
END_TEST

START_TEST(vcd_has_the_six_signals)
{
    write_text("a.epd", "cmd 04\nwait\n");
    assert_status(replay("a.epd --record a.vcd"), 0);
    ck_assert_str_eq(run_shell("awk '/^.var/ {printf \"%%s \", $5}' a.vcd").out,
                     "sck sda cs dc rst busy ");
}
END_TEST

START_TEST(failed_run_keeps_the_old_recording)
{
    write_text("a.vcd", "precious");
    write_text("in", "no capture");
    assert_status(replay("in --record a.vcd"), 2);
    ck_assert_str_eq(read_file("a.vcd", NULL), "precious");
    write_text("a.epd", "cmd 04\n");
    assert_status(replay("a.epd --record missing/a.vcd"), 2);
    assert_status(replay("a.epd --record a.sr"), 2);
}
END_TEST

START_TEST(words_of_a_script_need_no_panel)
{
    outcome run = EPDEMU_WITH_INPUT("clock 1MHz\ncmd 30 3a\n", "decode", "--words", "-");
    ck_assert_str_eq(listing_of(EPDEMU_WITH_INPUT("cmd 61,1,0,1\n", "decode", "--words", "-")),
                     "c61 d01 d00 d01 ");
    /* 100 ns of CS, then half a period to each word's first clock. */
    ck_assert_str_eq(run.out, "600 c 30\n8600 d 3a\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, recording_replays_the_same, 0,
                        2 * (sizeof scripts / sizeof *scripts));
    tcase_add_test(tests, capture_becomes_a_script_to_read);
    tcase_add_loop_test(tests, flash_traffic_is_recorded, 0, 2);
    tcase_add_test(tests, recording_of_release_1_0_waits_as_it_did);
    tcase_add_test(tests, vcd_has_the_six_signals);
    tcase_add_test(tests, failed_run_keeps_the_old_recording);
    tcase_add_test(tests, words_of_a_script_need_no_panel);
}
