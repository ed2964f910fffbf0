/* BUSY times against the datasheet and real panels, and what volts, time and cold do to the ink. */
#include "rig.h"

/* ED029TC1, section 6 (18), by M and then N. */
static const int printed_hz[7][7] = {{29, 14, 10, 7, 6, 5, 4},      {57, 29, 19, 14, 11, 10, 8},
                                     {86, 43, 29, 21, 17, 14, 12},  {114, 57, 38, 29, 23, 19, 16},
                                     {150, 72, 48, 36, 29, 24, 20}, {171, 86, 57, 43, 34, 29, 24},
                                     {200, 100, 67, 50, 40, 33, 29}};

START_TEST(all_49_pll_codes_give_the_printed_rate)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 0, 98);
    for (int m = 1; m <= 7; m++) {
        for (int n = 1; n <= 7; n++) {
            SEND(panel, 0x30, m << 3 | n);
            double hertz = 100 * 1e9 / (double)refresh(panel);
            /* The sheet prints 71.4 as 72; the UC8159's has 71. */
            ck_assert_double_eq_tol(hertz, printed_hz[m - 1][n - 1], m == 5 && n == 2 ? 0.6 : 0.5);
        }
    }
}
END_TEST

/* Timed on real panels by GxEPD2's author, and published in its drivers' headers. */
static const struct {
    int frames, pll;
    double ms;
} measured[] = {{152, 0x3a, 1525.6}, {33, 0x3a, 349.4}, {33, 0x3a, 353.6},  {33, 0x3c, 704.9},
                {26, 0x3a, 283.6},   {120, 0x3a, 1229}, {80, 0x3c, 1635.3}, {17, 0x3c, 380.9}};

START_TEST(busy_is_within_2_percent_of_real_panels)
{
    epdemu *panel = ready_mono();
    SEND(panel, 0x30, measured[_i].pll);
    load_pulse(panel, 0, 1, measured[_i].frames);
    ck_assert_double_eq_tol((double)refresh(panel) / MS, measured[_i].ms, measured[_i].ms * 0.02);
}
END_TEST

START_TEST(a_fast_oscillator_shortens_busy)
{
    epdemu *panel = ready_mono();
    ck_assert(epdemu_set(panel, EPDEMU_OSCILLATOR_ERROR, 5));
    ck_assert(!epdemu_set(panel, EPDEMU_OSCILLATOR_ERROR, 5.1));
    load_pulse(panel, 0, 1, 103);
    ck_assert_double_eq_tol((double)refresh(panel) / MS, 1000, 0.001);
}
END_TEST

static double black_after(int frames, int vdh, double celsius)
{
    epdemu *panel = ready_mono();
    epdemu_set(panel, EPDEMU_TEMPERATURE, celsius);
    SEND(panel, 0x01, 0x03, 0x00, vdh, 0x2b, 0x03);
    load_pulse(panel, 0, 1, frames);
    refresh(panel);
    return lightness(panel, 5, 5);
}

START_TEST(less_time_voltage_or_warmth_gives_a_paler_black)
{
    double full = black_after(32, 0x2b, 25);
    ck_assert_double_lt(full, 20);
    ck_assert_double_gt(black_after(16, 0x2b, 25), full + 3);
    ck_assert_double_gt(black_after(32, 0x12, 25), full + 3);
    ck_assert_double_gt(black_after(32, 0x2b, 5), full + 3);
}
END_TEST

START_TEST(vcom_alone_moves_the_ink_as_a_source_would)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 2, 0, 32);
    refresh(panel);
    ck_assert_double_eq(lightness(panel, 5, 5), black_after(32, 0x2b, 25));
}
END_TEST

static double after_cut(int frames)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 1, 32);
    SEND(panel, 0x12);
    epdemu_advance(panel,
                   epdemu_get_waveform(panel)->start_ns + 10 * MS * frames - epdemu_now(panel));
    pulse_reset(panel);
    return lightness(panel, 0, 0);
}

/* A frame is 316 lines, and with CDI at 7 the first row is line 10. */
START_TEST(a_reset_in_mid_frame_leaves_the_first_rows_one_frame_ahead)
{
    bool upwards = _i;
    epdemu *panel = ready_mono();
    SEND(panel, 0x00, upwards ? 0xbf : 0xb7);
    load_pulse(panel, 0, 1, 32);
    SEND(panel, 0x12);
    int64_t cut =
        epdemu_get_waveform(panel)->start_ns + 50 * MS + 10 * MS * (10 + 100) / 316 + 1000;
    epdemu_advance(panel, cut - epdemu_now(panel));
    ck_assert_uint_eq(epdemu_get_status(panel)->frame, 5);
    ck_assert_int_eq(epdemu_get_status(panel)->line, 100);
    pulse_reset(panel);
    ck_assert_double_lt(after_cut(6), after_cut(5) - 1);
    ck_assert_double_eq(lightness(panel, 7, upwards ? 99 : 196), after_cut(6));
    ck_assert_double_eq(lightness(panel, 7, upwards ? 100 : 195), after_cut(5));
    ck_assert_ptr_nonnull(finding_of(panel, "refresh-interrupted"));
}
END_TEST

START_TEST(the_next_event_is_when_busy_rises)
{
    epdemu *panel = ready_mono();
    ck_assert_int_eq(epdemu_next_event(panel), EPDEMU_NEVER);
    load_pulse(panel, 0, 1, 10);
    SEND(panel, 0x12);
    epdemu_advance(panel, epdemu_next_event(panel) - 1 - epdemu_now(panel));
    ck_assert(!epdemu_read_busy(panel));
    epdemu_advance(panel, 1);
    ck_assert(epdemu_read_busy(panel));
}
END_TEST

START_TEST(a_hurried_refresh_still_gives_the_whole_waveform)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 1, 32);
    SEND(panel, 0x12);
    epdemu_hurry(panel);
    ck_assert(epdemu_read_busy(panel));
    ck_assert_double_eq(lightness(panel, 5, 5), black_after(32, 0x2b, 25));
}
END_TEST

/* 7 groups of 255 passes of 4 x 255 frames, at 200/49 Hz. */
START_TEST(the_longest_uc8151_lut_runs_for_five_days)
{
    epdemu *panel = ready_mono();
    SEND(panel, 0x30, 0x0f);
    uint8_t lut[42];
    memset(lut, 0xff, sizeof lut);
    for (size_t i = 0; i < sizeof lut; i += 6) {
        lut[i] = 0x66;
    }
    epdemu_command(panel, 0x21, lut, sizeof lut);
    SEND(panel, 0x12);
    epdemu_finish(panel);
    ck_assert_double_eq_tol((double)epdemu_now(panel) / SECOND, (7 * 255 * 1020 + 2) * 0.245, 0.1);
    ck_assert_int_eq(epdemu_get_pixel(panel, 0, 0)->ink, EPDEMU_INK_WHITE);
}
END_TEST

START_TEST(the_clock_stops_at_its_limit)
{
    epdemu *panel = ready_mono();
    epdemu_advance(panel, EPDEMU_NEVER);
    load_pulse(panel, 0, 1, 10);
    SEND(panel, 0x12);
    epdemu_finish(panel);
    ck_assert_int_eq(epdemu_now(panel), EPDEMU_TIME_LIMIT);
}
END_TEST

/* ED029TC1, section 7-2: 26.4 mW in a refresh, 16.5 uW in standby, 0.4 uA asleep. */
START_TEST(energy_follows_the_datasheets_currents)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 1, 98);
    double before = epdemu_get_status(panel)->energy_uj;
    refresh(panel);
    ck_assert_double_eq_tol(epdemu_get_status(panel)->energy_uj - before, 26400, 1);
    SEND(panel, 0x02);
    wait_ready(panel);
    for (int asleep = 0; asleep < 2; asleep++) {
        before = epdemu_get_status(panel)->energy_uj;
        epdemu_advance(panel, 1000 * SECOND);
        ck_assert_double_eq_tol(epdemu_get_status(panel)->energy_uj - before, asleep ? 1320 : 16500,
                                1);
        SEND(panel, 0x07, 0xa5);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, all_49_pll_codes_give_the_printed_rate);
    tcase_add_loop_test(tests, busy_is_within_2_percent_of_real_panels, 0, COUNT(measured));
    tcase_add_test(tests, a_fast_oscillator_shortens_busy);
    tcase_add_test(tests, less_time_voltage_or_warmth_gives_a_paler_black);
    tcase_add_test(tests, vcom_alone_moves_the_ink_as_a_source_would);
    tcase_add_loop_test(tests, a_reset_in_mid_frame_leaves_the_first_rows_one_frame_ahead, 0, 2);
    tcase_add_test(tests, the_next_event_is_when_busy_rises);
    tcase_add_test(tests, a_hurried_refresh_still_gives_the_whole_waveform);
    tcase_add_test(tests, the_longest_uc8151_lut_runs_for_five_days);
    tcase_add_test(tests, the_clock_stops_at_its_limit);
    tcase_add_test(tests, energy_follows_the_datasheets_currents);
}
