/* Findings that scripts cannot show: polls of BUSY, faults, causes, and whose driver it is. */
#include "rig.h"

static epdemu *refreshing(void)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 1, 200);
    SEND(panel, 0x12);
    return panel;
}

/* Polls every 10 ms while BUSY is at `level`, as many drivers do: with a status command. */
static void poll_while(epdemu *panel, bool level, int64_t at_most)
{
    int64_t end = epdemu_now(panel) + at_most;
    while (epdemu_read_busy(panel) == level && epdemu_now(panel) < end) {
        SEND(panel, 0x71);
        epdemu_advance(panel, 10 * MS);
    }
}

START_TEST(a_patient_wait_raises_nothing)
{
    epdemu *panel = refreshing();
    poll_while(panel, false, 60 * SECOND);
    SEND(panel, 0x02);
    ck_assert_int_eq(count_findings(panel, EPDEMU_NOTE), 0);
}
END_TEST

START_TEST(giving_up_is_the_cause_of_what_follows)
{
    epdemu *panel = refreshing();
    poll_while(panel, false, SECOND);
    SEND(panel, 0x02);
    ck_assert_str_eq(epdemu_get_finding(panel, 0)->rule->name, "wait-timeout");
    ck_assert_str_eq(finding_of(panel, "ignored-while-busy")->cause->name, "wait-timeout");
}
END_TEST

START_TEST(taking_low_for_ready_is_named)
{
    epdemu *panel = refreshing();
    poll_while(panel, true, SECOND);
    SEND(panel, 0x02);
    assert_contains(finding_of(panel, "ignored-while-busy")->message, "wrong sense");
    ck_assert_ptr_null(finding_of(panel, "wait-timeout"));
}
END_TEST

static void count_event(epdemu *panel, const epdemu_event *event, void *count)
{
    (void)panel;
    (void)event;
    ++*(int *)count;
}

START_TEST(waiting_for_ever_stalls_and_says_why)
{
    bool asleep = _i;
    epdemu *panel = open_panel("ed029tc1");
    int stalls = 0;
    epdemu_listen(panel, EPDEMU_EVENT_STALL, count_event, &stalls);
    SEND(panel, 0x07, asleep ? 0xa5 : 0x00);
    while (stalls == 0 && epdemu_now(panel) < 200 * SECOND) {
        epdemu_read_busy(panel);
        epdemu_advance(panel, 100 * MS);
    }
    ck_assert_int_eq(epdemu_now(panel) / SECOND, 120);
    assert_contains(finding_of(panel, "wait-timeout")->message,
                    asleep ? "deep sleep" : "wrong sense");
}
END_TEST

START_TEST(a_stuck_busy_pin_leaves_the_chip_working)
{
    bool level = _i;
    epdemu *panel = refreshing();
    epdemu_set(panel, EPDEMU_BUSY_STUCK, level);
    ck_assert_int_eq(epdemu_wait(panel, 5 * SECOND), level);
    SEND(panel, 0x02);
    epdemu_finish(panel);
    assert_contains(epdemu_get_finding(panel, 0)->message, level ? "stuck high" : "stuck low");
    ck_assert_int_eq(epdemu_get_pixel(panel, 0, 0)->ink, EPDEMU_INK_BLACK);
}
END_TEST

START_TEST(a_timed_power_cut_stops_the_ink_and_loses_sram)
{
    epdemu *panel = refreshing();
    int64_t cut = epdemu_now(panel) + 55 * MS;
    epdemu_set(panel, EPDEMU_POWER_CUT_AT, (double)cut);
    ck_assert_int_eq(epdemu_next_event(panel), cut);
    epdemu_advance(panel, 10 * SECOND);
    ck_assert_int_eq(finding_of(panel, "refresh-interrupted")->time_ns, cut);
    ck_assert_double_gt(lightness(panel, 0, 0), 30);
    ck_assert_double_lt(lightness(panel, 0, 0), 60);
    epdemu_set(panel, EPDEMU_SUPPLY, 3.3);
    int ones = 0;
    for (int x = 0; x < 96; x++) {
        ones += epdemu_get_pixel(panel, x, 0)->sram[1];
    }
    ck_assert(ones > 24 && ones < 72);
}
END_TEST

START_TEST(only_a_long_reset_drains_such_a_board)
{
    bool drains = _i;
    epdemu *panel = ready_mono();
    epdemu_set(panel, EPDEMU_RESET_CUTS_SUPPLY, (double)(drains ? 5 * MS : 15 * MS));
    pulse_reset(panel);
    SEND(panel, 0x00, 0x9f);
    SEND(panel, 0x04);
    refresh(panel);
    ck_assert_int_eq(finding_of(panel, "short-frame") != NULL, drains);
}
END_TEST

START_TEST(dropped_bytes_are_summed_and_commands_counted)
{
    epdemu *panel = open_panel("gdew075t7");
    epdemu_advance(panel, 12400 * MS);
    SEND(panel, 0x07, 0xa5);
    epdemu_set_place(panel, "main.c", 40);
    send_repeated(panel, 0x10, 0xff, 48000);
    epdemu_set_place(panel, "main.c", 41);
    send_repeated(panel, 0x13, 0xff, 48000);
    const epdemu_finding *found = finding_of(panel, "ignored-while-asleep");
    assert_contains(found->message, "96,002 bytes ignored: asleep since 12.4 s.");
    ck_assert_uint_eq(found->count, 2);
    ck_assert_str_eq(found->place, "main.c:40");
}
END_TEST

START_TEST(drops_that_lose_nothing_are_no_error)
{
    epdemu *panel = open_panel("gdew075t7");
    epdemu_set_pin(panel, EPDEMU_PIN_RST, false);
    SEND(panel, 0x00);
    pulse_reset(panel);
    for (int i = 0; i < 2; i++) {
        SEND(panel, 0x02);
        SEND(panel, 0x07, 0xa5);
    }
    ck_assert_int_eq(count_findings(panel, EPDEMU_WARNING), 0);
    epdemu_set_pin(panel, EPDEMU_PIN_RST, false);
    SEND(panel, 0x00, 0x1f);
    assert_contains(finding_of(panel, "ignored-while-busy")->message, "RST is low");
}
END_TEST

/* Each sends its set-up, a black frame of its own size, and a refresh. */
static void uc8151_driver(epdemu *panel)
{
    SEND(panel, 0x01, 0x03, 0x00, 0x2b, 0x2b, 0x03);
    SEND(panel, 0x00, 0x1f);
    SEND(panel, 0x61, 0x80, 0x01, 0x28);
    send_repeated(panel, 0x10, 0xff, 4736);
    send_repeated(panel, 0x13, 0x00, 4736);
}

static void uc8176_driver(epdemu *panel)
{
    SEND(panel, 0x06, 0x17, 0x17, 0x17);
    SEND(panel, 0x61, 0x01, 0x90, 0x01, 0x2c);
    send_repeated(panel, 0x10, 0xff, 15000);
    send_repeated(panel, 0x13, 0x00, 15000);
}

static void uc8159_driver(epdemu *panel)
{
    SEND(panel, 0x01, 0x37, 0x00);
    SEND(panel, 0x00, 0xcf, 0x08);
    SEND(panel, 0x61, 0x02, 0x80, 0x01, 0x80);
    send_repeated(panel, 0x10, 0x00, 122880);
}

static void uc8179_driver(epdemu *panel)
{
    SEND(panel, 0x01, 0x07, 0x07, 0x3f, 0x3f);
    SEND(panel, 0x61, 0x03, 0x20, 0x01, 0xe0);
    SEND(panel, 0x15, 0x00);
    SEND(panel, 0x50, 0x10, 0x07);
    send_repeated(panel, 0x13, 0xff, 48000);
}

static void jd79686_driver(epdemu *panel)
{
    SEND(panel, 0x4d, 0x55);
    SEND(panel, 0x00, 0xcf, 0x0d);
    send_repeated(panel, 0x10, 0x00, 48000);
    send_repeated(panel, 0x13, 0x00, 48000);
}

static void ssd1680_driver(epdemu *panel)
{
    SEND(panel, 0x12);
    SEND(panel, 0x11, 0x03);
    SEND(panel, 0x44, 0x00, 0x0f);
    SEND(panel, 0x45, 0x00, 0x00, 0x27, 0x01);
    SEND(panel, 0x4e, 0x00);
    SEND(panel, 0x4f, 0x00, 0x00);
    send_repeated(panel, 0x24, 0x00, 4736);
}

static void half_frame_driver(epdemu *panel)
{
    SEND(panel, 0x01, 0x37, 0x00);
    SEND(panel, 0x61, 0x02, 0x80, 0x01, 0x80);
    send_repeated(panel, 0x10, 0x00, 30720);
}

/* Another chip's driver may have mistakes of its own. */
static void uc8159_driver_with_two_planes(epdemu *panel)
{
    SEND(panel, 0x06, 0xc7, 0xcc, 0x28);
    uc8159_driver(panel);
    send_repeated(panel, 0x13, 0xff, 30720);
}

static void uc8151_driver_with_half_a_frame(epdemu *panel)
{
    SEND(panel, 0x01, 0x03, 0x00, 0x2b, 0x2b, 0x03);
    SEND(panel, 0x61, 0x80, 0x01, 0x28);
    send_repeated(panel, 0x10, 0xff, 2368);
    send_repeated(panel, 0x13, 0x00, 2368);
}

static void uc8151_driver_without_tres(epdemu *panel)
{
    SEND(panel, 0x06, 0x17, 0x17, 0x17);
    SEND(panel, 0x00, 0x9f);
    send_repeated(panel, 0x13, 0x00, 4736);
}

static const struct {
    void (*driver)(epdemu *);
    const char *panel, *named;
} pairs[] = {
    {uc8151_driver, "gdew042t2", "UC8151"},
    {uc8151_driver, "htew075c21", "UC8151"},
    {uc8151_driver, "chroma29", "UC8151"},
    {uc8151_driver, "gdew029m06", NULL},
    {uc8176_driver, "ed029tc1", "UC8176"},
    {uc8176_driver, "gdew075c21", "UC8176"},
    {uc8159_driver, "gdew075z08", "UC8159"},
    {uc8159_driver, "ed029tc1", "UC8159"},
    {uc8159_driver, "gdew042z15", "UC8159"},
    {uc8159_driver, "gdew075c21", NULL},
    {uc8179_driver, "htew075c21", "UC8179"},
    {uc8179_driver, "gdew042t2", "UC8179"},
    {jd79686_driver, "gdew075c21", "JD79686"},
    {jd79686_driver, "gdew075z08", NULL},
    {ssd1680_driver, "ed029tc1", "SSD16"},
    {ssd1680_driver, "gdew075t7", "SSD16"},
    {half_frame_driver, "htew075c21", NULL},
    {uc8159_driver_with_two_planes, "gdew042t2", "UC8159"},
    {uc8151_driver_without_tres, "depg0750rwf86bf30", "UC8151"},
    {uc8151_driver_without_tres, "htew0154t8", NULL},
    {uc8159_driver_with_two_planes, "depg0750rwf86bf30", "UC8159"},
    {uc8159_driver_with_two_planes, "ed029tc1", "UC8159"},
    {uc8159_driver_with_two_planes, "htew075c21", NULL},
    {uc8151_driver_with_half_a_frame, "gdew075c21", "UC8151"},
    {uc8151_driver_with_half_a_frame, "gdew029m06", NULL},
};

START_TEST(another_chips_driver_is_named_first)
{
    epdemu *panel = open_panel(pairs[_i].panel);
    pairs[_i].driver(panel);
    SEND(panel, 0x04);
    epdemu_advance(panel, SECOND);
    SEND(panel, 0x12);
    epdemu_finish(panel);
    ck_assert_int_eq(finding_of(panel, "wrong-controller") != NULL, pairs[_i].named != NULL);
    if (pairs[_i].named) {
        ck_assert_str_eq(epdemu_get_finding(panel, 0)->rule->name, "wrong-controller");
        assert_contains(epdemu_get_finding(panel, 0)->message, pairs[_i].named);
    }
}
END_TEST

START_TEST(unchanged_glass_always_has_a_reason)
{
    assert_contains(epdemu_why_unchanged(open_panel("ed029tc1")), "Nothing was sent");
    epdemu *panel = ready_mono();
    assert_contains(epdemu_why_unchanged(panel), "DRF");
    load_pulse(panel, 0, 0, 20);
    refresh(panel);
    assert_contains(epdemu_why_unchanged(panel), "hardly drive");
    load_pulse(panel, 0, 2, 20);
    refresh(panel);
    assert_contains(epdemu_why_unchanged(panel), "already showed");
    load_pulse(panel, 0, 1, 5);
    refresh(panel);
    ck_assert_ptr_null(epdemu_why_unchanged(panel));
    for (int level = 1; level <= 2; level++) {
        load_pulse(panel, 0, level, 100);
        refresh(panel);
    }
    assert_contains(epdemu_why_unchanged(panel), "ends as it began");
}
END_TEST

START_TEST(the_reason_for_unchanged_glass_is_the_true_one)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 0, 20);
    SEND(panel, 0x23, 0x40, 20, 0, 0, 0, 1);
    refresh(panel);
    assert_contains(epdemu_why_unchanged(panel), "OLD and NEW were the same");
    send_repeated(panel, 0x13, 0x00, MONO_BYTES);
    epdemu_set(panel, EPDEMU_TEMPERATURE, -40);
    refresh(panel);
    assert_contains(epdemu_why_unchanged(panel), "too cold");
    SEND(panel, 0x00, 0xaf);
    refresh(panel);
    assert_contains(epdemu_why_unchanged(panel), "three-colour mode");
}
END_TEST

START_TEST(a_refresh_that_waits_for_power_can_be_interrupted)
{
    epdemu *panel = open_panel("ed029tc1");
    SEND(panel, 0x04);
    SEND(panel, 0x12);
    if (_i) {
        pulse_reset(panel);
    } else {
        epdemu_set(panel, EPDEMU_SUPPLY, 0);
    }
    assert_contains(finding_of(panel, "refresh-interrupted")->message, "waiting for the power-on");
}
END_TEST

START_TEST(what_follows_a_waiting_deep_sleep_is_reported_lost)
{
    epdemu *panel = ready_mono();
    SEND(panel, 0x02);
    SEND(panel, 0x07, 0xa5);
    SEND(panel, 0x71);
    ck_assert_int_eq(count_findings(panel, EPDEMU_NOTE), 0);
    SEND(panel, 0x04);
    SEND(panel, 0x12);
    ck_assert_uint_eq(finding_of(panel, "ignored-while-asleep")->count, 2);
}
END_TEST

START_TEST(a_strap_that_changes_later_is_a_wrong_bus_mode)
{
    epdemu *panel = ready_mono();
    epdemu_set_pin(panel, EPDEMU_PIN_BS, true);
    SEND(panel, 0x12);
    ck_assert_str_eq(epdemu_get_finding(panel, 0)->rule->name, "bus-mode");
}
END_TEST

START_TEST(a_window_that_wraps_into_the_chip_is_invalid)
{
    epdemu *panel = open_panel("gdew042t2");
    SEND(panel, 0x91);
    SEND(panel, 0x90, 0x00, 0x00, 0x03, 0x1f, 0x00, 0x00, 0x00, 0x0f, 0x01);
    SEND(panel, 0x13, 0x00);
    const char *message = finding_of(panel, "window-invalid")->message;
    assert_contains(message, "last column, 799,");
    assert_contains(message, "takes 287");
}
END_TEST

START_TEST(each_cure_fits_its_cause)
{
    epdemu *panel = open_panel("gdew042t2");
    epdemu_set_pin(panel, EPDEMU_PIN_CS, false);
    epdemu_set_pin(panel, EPDEMU_PIN_CS, true);
    epdemu_advance(panel, 10);
    epdemu_set(panel, EPDEMU_SENSOR_FITTED, 0);
    epdemu_set(panel, EPDEMU_SUPPLY, 5);
    SEND(panel, 0x65, 0x00, 0x10, 0x00, 0x00);
    SEND(panel, 0x41, 0x80);
    SEND(panel, 0x04);
    refresh(panel);
    assert_contains(finding_of(panel, "spi-timing")->message, "between those two edges");
    assert_contains(finding_of(panel, "resolution-mismatch")->message, "GSST (65) to (0, 0)");
    assert_contains(finding_of(panel, "unmodelled")->message, "none is fitted");
    assert_contains(finding_of(panel, "unmodelled")->message, "a high supply");
}
END_TEST

START_TEST(a_booster_that_is_shut_down_draws_standby_current)
{
    epdemu *panel = ready_mono();
    SEND(panel, 0x00, 0xbd);
    double before = epdemu_get_status(panel)->energy_uj;
    epdemu_advance(panel, 1000 * SECOND);
    SEND(panel, 0x00, 0xbf);
    /* The sheet's 5 uA at 3.3 V. */
    ck_assert_double_eq_tol(epdemu_get_status(panel)->energy_uj - before, 16500, 1);
}
END_TEST

START_TEST(a_note_on_a_command_names_the_line_that_sent_it)
{
    epdemu *panel = open_panel("ed029tc1");
    epdemu_set_place(panel, "init.epd", 1);
    SEND(panel, 0x61, 0x80);
    epdemu_set_place(panel, "init.epd", 2);
    SEND(panel, 0x30, 0x3a, 0x00);
    epdemu_set_place(panel, NULL, 0);
    epdemu_finish(panel);
    ck_assert_str_eq(finding_of(panel, "short-parameters")->place, "init.epd:1");
    ck_assert_str_eq(finding_of(panel, "surplus-data")->place, "init.epd:2");
}
END_TEST

START_TEST(every_rule_is_explained_and_found_in_any_case)
{
    size_t count = 0;
    for (const epdemu_rule *rule; (rule = epdemu_get_rule(count)); count++) {
        ck_assert(*rule->summary && *rule->explanation && *rule->cure);
    }
    ck_assert_uint_eq(count, 29);
    ck_assert_str_eq(epdemu_find_rule("Short-Frame")->name, "short-frame");
    ck_assert_ptr_null(epdemu_find_rule("short"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, a_patient_wait_raises_nothing);
    tcase_add_test(tests, giving_up_is_the_cause_of_what_follows);
    tcase_add_test(tests, taking_low_for_ready_is_named);
    tcase_add_loop_test(tests, waiting_for_ever_stalls_and_says_why, 0, 2);
    tcase_add_loop_test(tests, a_stuck_busy_pin_leaves_the_chip_working, 0, 2);
    tcase_add_test(tests, a_timed_power_cut_stops_the_ink_and_loses_sram);
    tcase_add_loop_test(tests, only_a_long_reset_drains_such_a_board, 0, 2);
    tcase_add_test(tests, drops_that_lose_nothing_are_no_error);
    tcase_add_test(tests, dropped_bytes_are_summed_and_commands_counted);
    tcase_add_loop_test(tests, another_chips_driver_is_named_first, 0, COUNT(pairs));
    tcase_add_test(tests, unchanged_glass_always_has_a_reason);
    tcase_add_test(tests, the_reason_for_unchanged_glass_is_the_true_one);
    tcase_add_loop_test(tests, a_refresh_that_waits_for_power_can_be_interrupted, 0, 2);
    tcase_add_test(tests, what_follows_a_waiting_deep_sleep_is_reported_lost);
    tcase_add_test(tests, a_strap_that_changes_later_is_a_wrong_bus_mode);
    tcase_add_test(tests, a_window_that_wraps_into_the_chip_is_invalid);
    tcase_add_test(tests, each_cure_fits_its_cause);
    tcase_add_test(tests, a_booster_that_is_shut_down_draws_standby_current);
    tcase_add_test(tests, a_note_on_a_command_names_the_line_that_sent_it);
    tcase_add_test(tests, every_rule_is_explained_and_found_in_any_case);
}
