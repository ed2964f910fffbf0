/* The real panel in a capture against the model: BUSY, read-back and serial timing. */
#include "save.h"

static outcome play(const wave *bus, int probed)
{
    probes view = named_probes(probed);
    save_vcd("a.vcd", bus, &view);
    return replay("a.vcd");
}

static wave *ready_to_refresh(bool own_luts)
{
    wave *bus = wave_new();
    wave_set_up(bus);
    if (own_luts) {
        wave_own_luts(bus);
    }
    wave_planes(bus);
    return bus;
}

static const struct {
    int64_t captured_ms;
    const char *faults;
} lengths[] = {{500, ""}, {478, ""}, {522, ""}, {465, "busy-mismatch "}, {540, "busy-mismatch "}};

START_TEST(computed_busy_is_held_to_five_percent)
{
    wave *bus = ready_to_refresh(true);
    wave_busy_command(bus, 0x12, lengths[_i].captured_ms * MS);
    int64_t rise_ns = bus->steps[bus->count - 1].time_ns;
    wave_shut_down(bus);
    assert_status(play(bus, 6), 0);
    ck_assert_str_eq(faults(), lengths[_i].faults);
    assert_test_picture();
    const cJSON *refresh = report_busy(read_report("out.json"), "refresh", 0);
    ck_assert_int_eq((int64_t)json_number(refresh, "captured_end_ns"), rise_ns);
}
END_TEST

/* Quicker and slower than the stand-in, with BUSY and without. */
START_TEST(factory_waveform_may_take_any_time)
{
    assert_status(play(wave_update(wave_new(), (_i % 2 ? 30000 : 1500) * MS), _i < 2 ? 6 : 4), 0);
    ck_assert_str_eq(faults(), "");
    assert_test_picture();
    ck_assert_ptr_nonnull(report_busy(read_report("out.json"), "power-off", 0));
}
END_TEST

/* While the stand-in runs; after it, by the captured BUSY; and too soon for any panel. */
START_TEST(host_that_does_not_wait_is_caught)
{
    wave *bus = ready_to_refresh(false);
    wave_command(bus, 0x12, NULL, 0);
    wave_set(bus, BUSY, false);
    wave_wait(bus, (_i == 0 ? 3000 : _i == 1 ? 20000 : 100) * MS);
    wave_command(bus, 0x02, NULL, 0);
    wave_wait(bus, 1000 * MS);
    wave_set(bus, BUSY, true);
    assert_status(play(bus, _i < 2 ? 6 : 4), 1);
    assert_contains(faults(), "ignored-while-busy");
    ck_assert_ptr_null(report_busy(read_report("out.json"), "power-off", 0));
}
END_TEST

START_TEST(refresh_that_the_real_panel_never_ran)
{
    wave *bus = ready_to_refresh(false);
    wave_command(bus, 0x12, NULL, 0);
    wave_wait(bus, 10 * MS);
    wave_shut_down(bus);
    assert_contains(play(bus, 6).err, "stayed high");
    ck_assert_str_eq(faults(), "busy-mismatch ");
}
END_TEST

START_TEST(command_at_the_very_rise_of_busy_is_taken)
{
    wave *bus = ready_to_refresh(false);
    wave_command(bus, 0x12, NULL, 0);
    wave_set(bus, BUSY, false);
    wave_wait(bus, MS);
    wave_set(bus, CS, _i == 0); /* some hosts select the chip and then wait */
    wave_wait(bus, 20000 * MS);
    wave_set(bus, BUSY, true);
    wave_shut_down(bus);
    play(bus, 6);
    ck_assert_str_eq(faults(), "");
    ck_assert_ptr_nonnull(report_busy(read_report("out.json"), "power-off", 0));
}
END_TEST

START_TEST(glitch_on_busy_is_not_its_end)
{
    wave *bus = ready_to_refresh(true);
    wave_command(bus, 0x12, NULL, 0);
    wave_pulse(bus, BUSY, 100 * MS);
    wave_wait(bus, 100);
    wave_pulse(bus, BUSY, 400 * MS);
    wave_wait(bus, MS);
    wave_shut_down(bus);
    play(bus, 6);
    ck_assert_str_eq(faults(), "");
}
END_TEST

START_TEST(reset_that_was_not_probed_ends_deep_sleep)
{
    wave *bus = wave_new();
    wave_set_up(bus);
    wave_command(bus, 0x02, NULL, 0);
    WAVE_COMMAND(bus, 0x07, 0xa5);
    wave_wait(bus, 30 * MS);
    outcome run = play(wave_update(bus, 4000 * MS), 4);
    assert_contains(run.err, "a reset is assumed");
    ck_assert_str_eq(faults(), "");
    assert_test_picture();
}
END_TEST

START_TEST(supply_channel_cuts_the_power)
{
    wave *bus = ready_to_refresh(true);
    wave_command(bus, 0x12, NULL, 0);
    wave_set(bus, BUSY, false);
    wave_wait(bus, 100 * MS);
    wave_set(bus, SPARE, false);
    wave_wait(bus, 1000 * MS);
    probes view = named_probes(7);
    view.names[SPARE] = "VDD";
    save_vcd("a.vcd", bus, &view);
    assert_status(replay("a.vcd"), 1);
    ck_assert_str_eq(faults(), "refresh-interrupted ");
}
END_TEST

START_TEST(real_read_back_stands_beside_the_models)
{
    wave *bus = wave_new();
    wave_set_up(bus);
    wave_busy_command(bus, 0x40, 5 * MS);
    wave_set(bus, DC, true);
    wave_set(bus, CS, false);
    wave_bits(bus, 0x1380, 16);
    wave_set(bus, CS, true);
    wave_shut_down(bus);
    assert_contains(play(bus, 6).err, "captured 13 80, model 19 00");
    const cJSON *report = read_report("out.json");
    ck_assert_str_eq(json_text(report, "reads.0.bytes"), "19 00");
    ck_assert_str_eq(json_text(report, "reads.0.captured_bytes"), "13 80");
    assert_contains(EPDEMU("decode", "a.vcd", "--panel", WAVE_PANEL).out, "; captured 13 80\n");
}
END_TEST

/* The sheet allows a 100 ns clock. At 24 MHz one that is just legal shows cycles of 83 ns. */
static const struct {
    int64_t half_ns, rate_hz;
    const char *faults;
} clocks[] = {{50, 24000000, ""}, {50, 50000000, ""}, {25, 200000000, "spi-timing "}};

START_TEST(timing_is_faulted_only_where_proved)
{
    wave *bus = wave_new();
    bus->half_ns = clocks[_i / 2].half_ns;
    for (int i = 0; i < 20; i++) {
        WAVE_COMMAND(bus, 0x06, 0x17, 0x17, 0x17);
    }
    probes view = named_probes(4);
    view.rate_hz = clocks[_i / 2].rate_hz;
    (_i % 2 ? save_logic2_csv : save_sigrok_v1)("capture", bus, &view);
    assert_status(replay("capture"), 0);
    ck_assert_str_eq(faults(), clocks[_i / 2].faults);
}
END_TEST

START_TEST(slow_sampling_is_named)
{
    static const int64_t rates[] = {800000, 610000, 330000};
    wave *bus = wave_new();
    bus->select_each_byte = _i % 2;
    probes view = _i < 3 ? named_probes(6) : unnamed_probes("012345");
    view.rate_hz = rates[_i % 3];
    save_sigrok_v1("a.sr", wave_update(bus, 100 * MS), &view);
    outcome run = replay("a.sr");
    assert_status(run, 2);
    assert_contains(run.err, "sampled too slowly");
}
END_TEST

START_TEST(decode_lists_things_in_order)
{
    wave *bus = ready_to_refresh(true);
    wave_busy_command(bus, 0x12, 600 * MS);
    for (int i = 0; i < 50; i++) {
        wave_command(bus, 0x71, NULL, 0);
    }
    wave_shut_down(bus);
    play(bus, 6);
    outcome run = EPDEMU("decode", "a.vcd");
    assert_status(run, 0);
    const char *rest = run.out;
    for (const char *const *part =
             (const char *[]){"RST low", "04 PON", "PLL 3a: 100 Hz", "2,888", "12 DRF", "48 frames",
                              "busy-mismatch", "49 more times", "02 POF", NULL};
         *part; part++) {
        assert_contains(rest, *part);
        rest = strstr(rest, *part);
    }
    assert_contains(run.out, "captured BUSY 600.0 ms");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, computed_busy_is_held_to_five_percent, 0, 5);
    tcase_add_loop_test(tests, factory_waveform_may_take_any_time, 0, 4);
    tcase_add_loop_test(tests, host_that_does_not_wait_is_caught, 0, 3);
    tcase_add_test(tests, refresh_that_the_real_panel_never_ran);
    tcase_add_loop_test(tests, command_at_the_very_rise_of_busy_is_taken, 0, 2);
    tcase_add_test(tests, glitch_on_busy_is_not_its_end);
    tcase_add_test(tests, reset_that_was_not_probed_ends_deep_sleep);
    tcase_add_test(tests, supply_channel_cuts_the_power);
    tcase_add_test(tests, real_read_back_stands_beside_the_models);
    tcase_add_loop_test(tests, timing_is_faulted_only_where_proved, 0, 6);
    tcase_add_loop_test(tests, slow_sampling_is_named, 0, 6);
    tcase_add_test(tests, decode_lists_things_in_order);
}
