/* The window's hold on a run, with no drawing: following it, pacing it and going back in it. */
#include "player.h"
#include "results.h"
#include "source.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#define DEMO (SOURCE_DIR "/traces/samples/demo.epd")
#define START(...) start((const char *[]){EPDEMU_PROGRAM, __VA_ARGS__, "--window", "--quiet", NULL})
enum { PIXELS = 128 * 296 };

static source runs;
static player head;

static void wait_for_news(void)
{
    int sockets[SOURCE_SOCKETS];
    struct pollfd watched[SOURCE_SOCKETS];
    int count = source_sockets(&runs, sockets);
    for (int i = 0; i < count; i++) {
        watched[i] = (struct pollfd){sockets[i], POLLIN, 0};
    }
    poll(watched, (nfds_t)count, 5);
}

static void tick(void)
{
    wait_for_news();
    feed *before = runs.current;
    source_poll(&runs, true);
    if (runs.current != before) {
        player_start(&head, runs.current);
    }
    player_tick(&head, 0, EPDEMU_NEVER);
}

static void start(const char *const *argv)
{
    feed *run = feed_start(argv);
    ck_assert_ptr_nonnull(run);
    runs = (source){.first = run, .current = run};
    while (!run->shown) {
        ck_assert_msg(run->socket >= 0, "%s", run->trouble.text);
        wait_for_news();
        feed_receive(run);
    }
    head.speed = 1;
    player_start(&head, run);
    player_go(&head, 0);
}

static void settle(void)
{
    do {
        tick();
    } while (player_moving(&head));
}

static void play_to_end(void)
{
    head.speed = 0;
    head.paused = false;
    do {
        tick();
    } while (!player_at_end(&head) || runs.current->socket >= 0);
}

static epdemu *shown(void)
{
    return runs.current->shown->panel;
}

static void assert_glass_is(const uint32_t *expected)
{
    static uint32_t glass[PIXELS];
    epdemu_get_picture(shown(), glass);
    ck_assert_int_eq(memcmp(glass, expected, sizeof glass), 0);
}

static void finish(void)
{
    source_close(&runs);
    scratch_leave();
}

static const char *const recordings[] = {NULL, "a.vcd"};

START_TEST(it_ends_on_the_glass_and_the_periods_of_the_run)
{
    const char *file = recordings[_i] ? recordings[_i] : DEMO;
    if (recordings[_i]) {
        assert_status(EPDEMU("replay", DEMO, "--record", file), 0);
    }
    START("replay", file, "--panel", "ed029tc1", "--temp", "12", "--png", "a.png", "--report",
          "a.json");
    play_to_end();
    assert_glass_is(read_png("a.png").rgb);
    const cJSON *report = read_report("a.json");
    const history *past = &runs.current->past;
    ck_assert_int_eq(player_time(&head), json_number(report, "time_ns"));
    ck_assert_int_eq(past->busy.count, cJSON_GetArraySize(json_at(report, "busy")));
    for (int i = 0; i < past->busy.count; i++) {
        ck_assert_int_eq(history_busy(past, i).end_ns,
                         json_number(report, text_of("busy.%d.end_ns", i)));
    }
}
END_TEST

/* Each update has a pulse of its own length, so that no two moments look alike. */
static void write_updates(int count)
{
    FILE *out = fopen("a.epd", "w");
    fputs("panel ed029tc1\ncmd 00 bf\ncmd 61 80 01 28\ncmd 04\ndelay 200ms\ncmd 10 00*4736\n", out);
    for (int i = 0; i < count; i++) {
        for (int lut = 0x20; lut <= 0x24; lut++) {
            fprintf(out, "cmd %x %02x %02x 00 00 00 01\n", lut,
                    lut == 0x20 ? 0
                    : lut & 1   ? 0x40
                                : 0x80,
                    2 + i % 7);
        }
        fprintf(out, "cmd 13 %02x*4736\ncmd 12\ndelay 250ms\n", i * 37 & 0xff);
    }
    fclose(out);
}

static int64_t keep_picture(epdemu *panel, void *user)
{
    epdemu_get_picture(panel, user);
    return EPDEMU_NEVER;
}

/* The same through the library, with a look at the glass at `time_ns`. */
static void picture_at(int count, int64_t time_ns, uint32_t *rgb)
{
    static uint8_t plane[4736];
    epdemu *panel = epdemu_open("ed029tc1", NULL, 0);
    epdemu_set_alarm(panel, time_ns, keep_picture, rgb);
    epdemu_command(panel, 0x00, (const uint8_t[]){0xbf}, 1);
    epdemu_command(panel, 0x61, (const uint8_t[]){0x80, 0x01, 0x28}, 3);
    epdemu_command(panel, 0x04, NULL, 0);
    epdemu_advance(panel, 200 * EPDEMU_MILLISECOND);
    epdemu_command(panel, 0x10, memset(plane, 0, sizeof plane), sizeof plane);
    for (int i = 0; i < count && epdemu_now(panel) <= time_ns; i++) {
        for (uint8_t lut = 0x20; lut <= 0x24; lut++) {
            uint8_t group[] = {lut == 0x20 ? 0 : lut & 1 ? 0x40 : 0x80, 2 + i % 7, 0, 0, 0, 1};
            epdemu_command(panel, lut, group, sizeof group);
        }
        epdemu_command(panel, 0x13, memset(plane, i * 37 & 0xff, sizeof plane), sizeof plane);
        epdemu_command(panel, 0x12, NULL, 0);
        epdemu_advance(panel, 250 * EPDEMU_MILLISECOND);
    }
    epdemu_close(panel);
}

START_TEST(going_back_shows_what_the_library_had_then)
{
    enum { UPDATES = 40 };
    static uint32_t expected[PIXELS];
    write_updates(UPDATES);
    START("replay", "a.epd");
    play_to_end();
    ck_assert_int_gt(runs.current->shown->checkpoint_count, 2);
    static const int moments_ms[] = {9611, 301, 5493, 5444, 10100, 2331, 7030, 243};
    for (size_t i = 0; i < sizeof moments_ms / sizeof *moments_ms; i++) {
        player_go(&head, moments_ms[i] * EPDEMU_MILLISECOND);
        settle();
        picture_at(UPDATES, moments_ms[i] * EPDEMU_MILLISECOND, expected);
        assert_glass_is(expected);
    }
}
END_TEST

START_TEST(a_long_run_keeps_a_bounded_number_of_states)
{
    write_text("a.epd", "panel ed029tc1\nrepeat 1500\ncmd 04\nwait\ncmd 02\nwait\nend\n");
    START("replay", "a.epd");
    play_to_end();
    const follower *back = runs.current->shown;
    ck_assert_int_le(back->checkpoint_count, FOLLOWER_CHECKPOINTS);
    ck_assert_int_ge(back->checkpoint_count, FOLLOWER_CHECKPOINTS / 2);
    ck_assert_int_eq(runs.current->past.commands.count, 3000);
    player_go(&head, history_busy(&runs.current->past, 3).start_ns + 1);
    settle();
    ck_assert_str_eq(epdemu_get_status(shown())->power, "powering-off");
}
END_TEST

START_TEST(stepping_holds_the_run_and_takes_a_command_at_a_time)
{
    write_text("a.epd", "panel ed029tc1\ncmd 30 3a\ndelay 1h\ncmd 30 3c\ncmd 30 39\ndelay 100h\n");
    START("replay", "a.epd");
    static const struct {
        int direction, pll;
    } steps[] = {{1, 0x3a}, {1, 0x3c}, {1, 0x39}, {-1, 0x3c}, {-1, 0x3a}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        player_step_command(&head, steps[i].direction);
        settle();
        ck_assert_int_eq(epdemu_get_register(shown(), 0x30)->value[0], steps[i].pll);
    }
    ck_assert(!runs.current->past.ended);
    int64_t before = player_time(&head);
    player_step_frame(&head, 1);
    settle();
    ck_assert_int_eq(player_time(&head) - before, 10 * EPDEMU_MILLISECOND); /* 3a is 100 Hz */
}
END_TEST

START_TEST(pixel_data_ends_with_its_last_byte)
{
    write_text("a.epd",
               "panel ed029tc1\nclock 1MHz\ncmd 13 00*999\ndelay 5s\ncmd 30\ndelay 1s\ndata 3a\n");
    START("replay", "a.epd");
    play_to_end();
    const history *past = &runs.current->past;
    ck_assert_double_eq_tol(history_command(past, 0).end_ns, 1000 * 8e3, 2e3);
    ck_assert_int_gt(history_command(past, 1).end_ns, 6 * EPDEMU_SECOND);
}
END_TEST

START_TEST(the_run_keeps_to_the_speed)
{
    write_text("a.epd", "panel ed029tc1\ndelay 1h\n");
    START("replay", "a.epd");
    head.speed = 4;
    head.paused = false;
    while (runs.current->past.horizon_ns < 400 * EPDEMU_MILLISECOND) {
        tick();
    }
    player_tick(&head, 100 * EPDEMU_MILLISECOND, EPDEMU_NEVER);
    ck_assert_int_eq(player_time(&head), 400 * EPDEMU_MILLISECOND);
    ck_assert_int_lt(runs.current->past.horizon_ns, 2 * EPDEMU_SECOND);
}
END_TEST

START_TEST(a_change_of_temperature_reaches_the_run_and_stays_in_its_past)
{
    write_text("a.epd", "panel ed029tc1\ndelay 2s\ncmd 40\nwait\nread 1\n");
    START("replay", "a.epd", "--report", "a.json");
    player_go(&head, EPDEMU_SECOND);
    settle();
    runs.current->orders.celsius = 7;
    runs.current->orders.celsius_serial++;
    play_to_end();
    ck_assert_str_eq(json_text(read_report("a.json"), "reads.0.bytes"), "07");
    ck_assert_double_eq(epdemu_get(shown(), EPDEMU_TEMPERATURE), 7);
    player_go(&head, EPDEMU_SECOND / 2);
    settle();
    ck_assert_double_eq(epdemu_get(shown(), EPDEMU_TEMPERATURE), 25);
}
END_TEST

START_TEST(findings_that_only_the_host_sees_arrive)
{
    write_text("a.epd", "panel ed029tc1\ncmd 07 a5\ncmd 04\nwait 3s\n");
    START("replay", "a.epd", "--report", "a.json");
    play_to_end();
    const cJSON *report = read_report("a.json");
    const history *past = &runs.current->past;
    ck_assert_ptr_nonnull(report_finding(report, "wait-timeout"));
    ck_assert_int_eq(past->finding_count, cJSON_GetArraySize(json_at(report, "findings")));
    for (int i = 0; i < past->finding_count; i++) {
        ck_assert_str_eq(past->findings[i].message,
                         json_text(report_finding(report, past->findings[i].rule), "message"));
    }
}
END_TEST

static void await_replay(void)
{
    while (runs.next) {
        tick();
    }
}

START_TEST(a_dropped_file_takes_over_unless_it_is_bad)
{
    write_text("bad.epd", "panel nosuch\n");
    write_text("-good one.epd", "panel htew0154t8\ndelay 1s\n");
    START("replay", DEMO);
    source_drop(&runs, "bad.epd");
    await_replay();
    assert_contains(runs.trouble.text, "bad.epd:1: ");
    ck_assert_ptr_eq(runs.current, runs.first);

    source_drop(&runs, "-good one.epd");
    await_replay();
    ck_assert_int_eq(epdemu_get_info(shown())->width, 152);
    ck_assert(runs.first->orders.stop);
}
END_TEST

START_TEST(a_replay_keeps_the_options_and_writes_no_files)
{
    write_text("a.epd", "cmd 30 3a\n");
    START("replay", "--png=a.png", "a.epd", "--report", "a.json", "--panel", "htew0154t8", "--temp",
          "9", "--state", "a.state");
    play_to_end();
    assert_status(run_shell("rm a.png a.json a.state"), 0);
    runs.file = strdup("a.epd");
    for (int celsius = 14; celsius <= 19; celsius += 5) {
        source_replay(&runs, celsius);
        await_replay();
        play_to_end();
        ck_assert_int_eq(epdemu_get_info(shown())->width, 152);
        ck_assert_double_eq(epdemu_get(shown(), EPDEMU_TEMPERATURE), celsius);
    }
    ck_assert_str_eq(run_shell("ls").out, "a.epd\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, finish);
    tcase_add_loop_test(tests, it_ends_on_the_glass_and_the_periods_of_the_run, 0, 2);
    tcase_add_test(tests, going_back_shows_what_the_library_had_then);
    tcase_add_test(tests, a_long_run_keeps_a_bounded_number_of_states);
    tcase_add_test(tests, stepping_holds_the_run_and_takes_a_command_at_a_time);
    tcase_add_test(tests, pixel_data_ends_with_its_last_byte);
    tcase_add_test(tests, the_run_keeps_to_the_speed);
    tcase_add_test(tests, a_change_of_temperature_reaches_the_run_and_stays_in_its_past);
    tcase_add_test(tests, findings_that_only_the_host_sees_arrive);
    tcase_add_test(tests, a_dropped_file_takes_over_unless_it_is_bad);
    tcase_add_test(tests, a_replay_keeps_the_options_and_writes_no_files);
}
