/* `epdemu run`, with firmware on Debian's Python libraries. */
#include "picture.h"

#include <stdlib.h>

#define PYTHON "/usr/bin/python3"
#define CLIENT(name) EPDEMU("run", RUN_OPTIONS, "--", PYTHON, clients, name)

static const char clients[] = SOURCE_DIR "/tests/linux/firmware/clients.py";

static const char *const drawing[] = {"libgpiod", "periphery", "gpiozero_polling",
                                      "gpiozero_events", "rpi_gpio"};
static const char *const waiting[] = {"waits", "computation", "network"};

START_TEST(client_draws_and_times_the_refresh)
{
    outcome result = CLIENT(drawing[_i]);
    assert_status(result, 0);
    assert_top_half_black();
    assert_refreshes_took(result.out, 1, 0.03);
    ck_assert_int_eq(report_count(read_report("out.json"), "warning"), 0);
}

START_TEST(waits_end_when_they_should)
{
    outcome result = CLIENT(waiting[_i]);
    assert_status(result, 0);
    assert_lacks(result.err, "Traceback");
}

START_TEST(waiting_for_an_event_that_never_comes_is_reported)
{
    assert_status(CLIENT("gpiozero_hang"), 1);
    ck_assert_ptr_nonnull(report_finding(read_report("out.json"), "wait-timeout"));
    assert_top_half_black();
}

void add_tests(TCase *tests)
{
    if (system(PYTHON " -c 'import gpiod, gpiozero, periphery, spidev' 2>/dev/null") != 0) {
        return;
    }
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, client_draws_and_times_the_refresh, 0, COUNT(drawing));
    tcase_add_loop_test(tests, waits_end_when_they_should, 0, COUNT(waiting));
    tcase_add_test(tests, waiting_for_an_event_that_never_comes_is_reported);
}
