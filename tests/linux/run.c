/* `epdemu run`, with firmware in C. */
#include "picture.h"

#include <elf.h>
#include <sys/stat.h>

#define RUN(...) EPDEMU("run", RUN_OPTIONS, __VA_ARGS__)

static const char *const self_checks[] = {
    "spi-settings", "spi-sizes", "spi-reads", "gpio-nodes", "gpio-requests", "gpio-first-abi",
    "sleeps",       "timeouts",  "wakes",     "together",   "short-sleeps",  "timers",
};

START_TEST(devices_and_clocks_answer_as_on_a_board)
{
    outcome result = RUN("--", FIRMWARE, self_checks[_i]);
    assert_status(result, 0);
    ck_assert_str_eq(result.out, "done\n");
}

static const char *const ways_to_draw[][2] = {
    {"mode-0", "4wire"},     {"mode-3", "4wire"},       {"nine-bits", "3wire"},
    {"bit-banged", "4wire"}, {"from-a-child", "4wire"},
};

START_TEST(each_way_of_sending_draws)
{
    assert_status(RUN("--fail-on", "warning", "--bus", ways_to_draw[_i][1], "--", FIRMWARE,
                      ways_to_draw[_i][0]),
                  0);
    assert_top_half_black();
}

START_TEST(wrong_mode_or_select_draws_nothing)
{
    assert_contains(RUN("--", FIRMWARE, _i ? "mode-1" : "no-select").out, "done");
    ck_assert_uint_eq(count_colour(read_png("out.png"), 0x000000), 0);
}

START_TEST(select_may_be_tied_low)
{
    assert_status(RUN("--pins", "cs=none", "--", FIRMWARE, "no-select"), 0);
    assert_top_half_black();
}

START_TEST(supply_switch_left_off_draws_nothing)
{
    assert_contains(RUN("--pins", "pwr=18", "--", FIRMWARE, "mode-0").out, "done");
    ck_assert_uint_eq(count_colour(read_png("out.png"), 0x000000), 0);
}

START_TEST(edges_carry_the_panels_times)
{
    outcome result = RUN("--", FIRMWARE, "edges");
    assert_status(result, 0);
    assert_refreshes_took(result.out, 4, 1e-5);
}

START_TEST(polling_without_delay_ends_on_time)
{
    outcome result = RUN("--", FIRMWARE, "polls");
    assert_status(result, 0);
    assert_refreshes_took(result.out, 2, 1e-3);
}

START_TEST(one_thread_gives_the_same_report_every_time)
{
    assert_status(RUN("--", FIRMWARE, "polls"), 0);
    const char *first = read_file("out.json", NULL);
    assert_status(RUN("--", FIRMWARE, "polls"), 0);
    ck_assert(strcmp(first, read_file("out.json", NULL)) == 0);
}

START_TEST(recording_replays_to_the_same_glass)
{
    assert_status(RUN("--png", "a.png", "--record", "run.epd", "--", FIRMWARE, "mode-0"), 0);
    assert_status(EPDEMU("replay", "run.epd", "--png", "b.png"), 0);
    ck_assert_uint_eq(count_differences("a.png", "b.png"), 0);
}

static const struct {
    const char *name;
    int status;
    const char *message;
} endings[] = {
    {"crash", 1, "signal 11"},
    {"failure", 1, "exited with status 3"},
    {"poll-for-ever", 1, "wait-timeout"},
    {"poll-the-wrong-line", 1, "--pins busy=23"},
    {"miss-the-edge", 1, "wait-timeout"},
    {"interrupt-and-ignore", 0, ""},
};

START_TEST(any_ending_leaves_picture_and_report)
{
    outcome result = RUN("--", FIRMWARE, endings[_i].name);
    assert_status(result, endings[_i].status);
    assert_contains(result.err, endings[_i].message);
    assert_lacks(result.out, "done");
    assert_top_half_black();
    ck_assert_ptr_nonnull(report_busy(read_report("out.json"), "refresh", 0));
}

START_TEST(interrupted_firmware_may_tidy_up)
{
    assert_status(RUN("--", FIRMWARE, "interrupt-and-tidy"), 0);
    ck_assert_ptr_nonnull(report_busy(read_report("out.json"), "power-off", 0));
}

START_TEST(until_stops_firmware_and_keeps_its_output)
{
    outcome result = RUN("--until", "3s", "--", FIRMWARE, "tick-for-ever");
    assert_status(result, 0);
    ck_assert_str_eq(result.out, "drawing\ntick\ntick\n");
    assert_top_half_black();
}

START_TEST(shell_and_its_children_see_the_board)
{
    const char *line = "grep -c 'Raspberry Pi' /proc/cpuinfo; ls /dev | grep -c spidev; "
                       "cat /sys/module/spidev/parameters/bufsiz; sleep 1h & sleep 1h; wait";
    outcome result = RUN("--", "sh", "-c", line);
    assert_status(result, 0);
    ck_assert_str_eq(result.out, "1\n2\n4096\n");
    ck_assert_double_eq_tol(json_number(read_report("out.json"), "time_ns"), 3600e9, 1e9);
}

START_TEST(message_limit_is_explained_and_can_be_raised)
{
    const char *line =
        "epdemu run --panel ed029tc1 -- dd if=/dev/zero of=/dev/spidev0.1 bs=4736 count=1";
    outcome result = run_shell("%s", line);
    assert_status(result, 1);
    assert_contains(result.err, "4736 bytes with EMSGSIZE");
    assert_status(run_shell("EPDEMU_SPIDEV_BUFSIZ=65536 %s", line), 0);
    assert_status(run_shell("EPDEMU_SPIDEV_BUFSIZ=lots %s", line), 2);
}

START_TEST(scratch_folder_is_removed)
{
    assert_status(run_shell("mkdir t && TMPDIR=t epdemu run --panel ed029tc1 true && rmdir t"), 0);
}

/* The firmware with no request for a dynamic loader, or for another processor. */
static void write_changed_firmware(const char *path, bool foreign)
{
    size_t size;
    char *bytes = (char *)read_file(FIRMWARE, &size);
    Elf64_Ehdr *header = (Elf64_Ehdr *)bytes;
    Elf64_Phdr *segments = (Elf64_Phdr *)(bytes + header->e_phoff);
    for (int i = 0; i < header->e_phnum; i++) {
        segments[i].p_type = segments[i].p_type == PT_INTERP ? PT_NULL : segments[i].p_type;
    }
    header->e_machine = foreign ? EM_MIPS : header->e_machine;
    write_bytes(path, bytes, size);
    chmod(path, 0700);
}

static const char *const unreachable[][2] = {
    {"./static", "statically linked"},
    {"./script", "./static is statically linked"},
    {"./foreign", "another kind of processor"},
    {"sudo", "leave out sudo"},
    {"driver.py", "Type python3 driver.py"},
    {"static", "Type ./static"},
    {"./missing", "No such file"},
};

START_TEST(unreachable_program_is_refused_with_the_reason)
{
    write_changed_firmware("static", false);
    write_changed_firmware("foreign", true);
    write_text("script", "#! ./static\n");
    chmod("script", 0700);
    write_text("driver.py", "");
    outcome result = RUN("--", unreachable[_i][0]);
    assert_status(result, 2);
    assert_contains(result.err, unreachable[_i][1]);
    ck_assert(!file_exists("out.png"));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, devices_and_clocks_answer_as_on_a_board, 0, COUNT(self_checks));
    tcase_add_loop_test(tests, each_way_of_sending_draws, 0, COUNT(ways_to_draw));
    tcase_add_loop_test(tests, wrong_mode_or_select_draws_nothing, 0, 2);
    tcase_add_test(tests, select_may_be_tied_low);
    tcase_add_test(tests, supply_switch_left_off_draws_nothing);
    tcase_add_test(tests, edges_carry_the_panels_times);
    tcase_add_test(tests, polling_without_delay_ends_on_time);
    tcase_add_test(tests, one_thread_gives_the_same_report_every_time);
    tcase_add_test(tests, recording_replays_to_the_same_glass);
    tcase_add_loop_test(tests, any_ending_leaves_picture_and_report, 0, COUNT(endings));
    tcase_add_test(tests, interrupted_firmware_may_tidy_up);
    tcase_add_test(tests, until_stops_firmware_and_keeps_its_output);
    tcase_add_test(tests, shell_and_its_children_see_the_board);
    tcase_add_test(tests, message_limit_is_explained_and_can_be_raised);
    tcase_add_test(tests, scratch_folder_is_removed);
    tcase_add_loop_test(tests, unreachable_program_is_refused_with_the_reason, 0,
                        COUNT(unreachable));
}
