/* sigrok-cli as the independent check: it decodes what we write, and we read what it converts. */
#include "save.h"

START_TEST(sigrok_decodes_our_vcd)
{
    write_text("a.epd",
               text_of("bus %dwire\ncmd 61 98 00 98\ncmd 13 00 ff 5a 81\ncmd 04\n", 4 - _i));
    assert_status(replay("a.epd --record a.vcd"), 0);
    outcome run = run_shell("sigrok-cli -I vcd:compress=1000 -i a.vcd -A spi=mosi-data -P "
                            "spi:clk=sck:mosi=sda:cs=cs:wordsize=%d | cut -d' ' -f2 | xargs",
                            8 + _i);
    ck_assert_str_eq(run.out, _i ? "61 198 100 198 13 100 1FF 15A 181 04\n"
                                 : "61 98 00 98 13 00 FF 5A 81 04\n");
}
END_TEST

static const char *const conversions[] = {
    "srzip", "vcd", "csv", "csv:time=true:label=channel", "csv:time=true:dedup=true",
};

/* At 1.5 MHz the period is no whole number of nanoseconds, and sigrok's CSV times drift. */
START_TEST(we_read_what_sigrok_converts)
{
    wave *bus = wave_update(wave_new(), 20 * MS);
    probes view = named_probes(6);
    view.rate_hz = 1500000;
    save_sigrok_v1("a.sr", bus, &view);
    assert_status(run_shell("sigrok-cli -i a.sr -O %s -o converted", conversions[_i]), 0);
    assert_status(replay("converted"), 0);
    assert_test_picture();
    ck_assert_str_eq(faults(), "");
    const cJSON *refresh = report_busy(read_report("out.json"), "refresh", 0);
    ck_assert_double_eq_tol(json_number(refresh, "captured_end_ns") -
                                json_number(refresh, "start_ns"),
                            20 * MS + 4 * US, 2 * US);
}
END_TEST

void add_tests(TCase *tests)
{
    if (have_program("sigrok-cli")) {
        tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
        tcase_add_loop_test(tests, sigrok_decodes_our_vcd, 0, 2);
        tcase_add_loop_test(tests, we_read_what_sigrok_converts, 0,
                            sizeof conversions / sizeof *conversions);
    }
}
