/* The mistakes of failures/, made again on every other panel and in other ways. */
#include "drivers.h"
#include "program.h"

#include <epdemu.h>

#define FIRST_KEPT "{top} black\n{bottom} white\n"
#define BLANK "{top} white\n{bottom} white\n"
#define CLOCKS(count) "repeat " #count "\ndelay 1us\npin sck 1\ndelay 1us\npin sck 0\nend\n"

/* The rule that is raised, or "clean"; then the script. */
static const char *const mistakes[][2] = {
    {"clean", "{wake}{top black}{refresh}{off}{sleep}delay 24h\n" FIRST_KEPT},
    {"clean", "bus 3wire\n{wake}{top black}{refresh}{off}" FIRST_KEPT},
    {"clean", "{wake}cmd 04\nwait\ncmd 92\n{bottom black}data ff*9000\n{top black}cmd 12\n"
              "repeat 50\ncmd 71\ndelay 10ms\nend\nwait\n{off}{off}" FIRST_KEPT},
    {"booster-left-on", "{wake}{top black}{refresh}delay 61s\n{off}" FIRST_KEPT},
    {"booster-left-on", "{wake}delay 2h\n"},
    {"ignored-while-busy",
     "{wake}{top black}cmd 12\ndelay 1ms\n{bottom black}cmd 12\ndelay 50s\n{off}" FIRST_KEPT},
    {"wait-timeout", "{wake}{top black}cmd 12\nwait 1s\ncmd 02\ndelay 50s\n" FIRST_KEPT},
    {"wait-timeout", "{wake}{off}{sleep}wait\n"},
    {"spi-timing", "clock 40MHz\n{wake}{top black}{refresh}{off}" FIRST_KEPT},
    {"partial-word", "{wake}pin dc 0 cs 0\n" CLOCKS(7) "delay 1us\npin cs 1\n"},
    {"dc-unstable",
     "{wake}pin dc 0 cs 0\n" CLOCKS(3) "delay 1us\npin dc 1\n" CLOCKS(5) "delay 1us\npin cs 1\n"},
    {"sleep-while-powered", "{wake}{top black}{refresh}{sleep}"},
    {"no-waveform", "{wake}cmd 65 01\n{flash} b9\ncmd 65 00\n{top black}{refresh}{off}" BLANK},
    {"no-waveform", "{wake}{registers}{top black}{refresh}{off}" BLANK},
    {"short-frame", "{wake}{half sent}{refresh}{off}{top} black\n"},
    {"ignored-while-asleep", "{wake}{top black}{refresh}{off}{sleep}delay 5min\ncmd 04\n"
                             "delay 200ms\n{bottom black}cmd 12\ndelay 50s\n" FIRST_KEPT},
    {"stale-old-plane", "{wake}{top black}{refresh}{off}{sleep}delay 5min\n{wake}{fast}"
                        "{mono bottom black}{refresh}{off}{top} black\n{bottom} black\n"},
    {"wrong-controller", "{reset}{foreign}{refresh}{off}"},
    {"temperature-range", "temp -10\n{wake}{top black}{refresh}{off}"},
    {"temperature-range", "temp 70\n{wake}{top black}{refresh}{off}"},
    {"refresh-interrupted", "{wake}{top black}cmd 12\ndelay 1s\nsupply 0V\ndelay 1s\n"},
    {"refresh-interrupted", "{wake}{top black}cmd 12\ndelay 1s\n{reset}"},
    {"resolution-mismatch", "{wake}{small}{refresh}{off}{top} black\n{bottom} white\n"
                            "expect pixel 120 20 white\n"},
    {"bus-mode", "pin bs 1\n{reset}{setup}cmd 04\ndelay 200ms\n{top black}cmd 12\ndelay 50s\n"},
    {"bus-mode",
     "bus 3wire\npin bs 0\n{reset}{setup}cmd 04\ndelay 200ms\n{top black}cmd 12\ndelay 50s\n"},
    {"dc-imbalance",
     "# one way\n{wake}{fast}{mono top black}repeat 400\n{refresh}delay 1s\nend\n{off}"},
    /* An OTP brings its own unit's VCOM. With register LUTs or a flash, the host's counts. */
    {"vcom-mismatch", "vcom -2.3V\n{wake}{fast}cmd 82 08\n{mono top black}{refresh}{off}"},
    {"vcom-mismatch",
     "vcom -1.2V\n{wake}cmd 65 01\n{flash} ab\ncmd 65 00\n{top black}{refresh}{off}"},
    {"refresh-without-power",
     "{wake}{off}{sleep}delay 1s\n{reset}{setup}{top black}cmd 12\ndelay 50s\n" BLANK},
    {"refresh-without-power", "{wake}{top black}{off}cmd 12\ndelay 50s\n" BLANK},
    {"window-invalid", "{wake}{top black}{backward window}{refresh}cmd 92\n{off}"},
    {"window-unaligned", "{wake}{bottom black}{odd window}{window's data}{refresh}cmd 92\n{off}"
                         "expect pixel 1 20 black\nexpect pixel 16 20 white\n"},
};

START_TEST(each_mistake_is_found_on_this_panel)
{
    for (size_t i = 0; i < COUNT(mistakes); i++) {
        const char *rule = mistakes[i][0], *script = driver_script(_i, mistakes[i][1]);
        if (script) {
            write_text(text_of("%s-%zu-%s.epd", driver_panel(_i), i, rule),
                       text_of("panel %s\n%sexpect %s%s\n", driver_panel(_i), script,
                               epdemu_find_rule(rule) ? "finding " : "", rule));
        }
    }
    outcome run = run_shell("epdemu test . > log; status=$?; grep -v ^ok log; exit $status");
    assert_status(run, 0);
}

void add_tests(TCase *tests)
{
    int panels = 0;
    while (driver_panel(panels)) {
        panels++;
    }
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, each_mistake_is_found_on_this_panel, 0, panels);
}
