/* Every command of every chip is heard in some script, and every script checks something. */
#include "host.h"
#include "results.h"
#include "script.h"

#include <glob.h>

typedef struct {
    const char *folder;
    bool heard[256];
} coverage;

static void note_command(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    coverage *so_far = user;
    so_far->heard[event->code] |= !event->dropped;
}

static epdemu *open_listening(void *user, const char *name, problem *why)
{
    (void)why;
    coverage *so_far = user;
    ck_assert_pstr_eq(name, so_far->folder);
    epdemu *panel = open_panel(name);
    ck_assert(epdemu_listen(panel, EPDEMU_EVENT_COMMAND, note_command, so_far));
    return panel;
}

static void play_folder(coverage *so_far)
{
    glob_t found;
    const char *pattern = text_of("%s/tests/conformance/%s/*.epd", SOURCE_DIR, so_far->folder);
    ck_assert_msg(glob(pattern, 0, NULL, &found) == 0, "%s has no scripts", so_far->folder);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        problem why;
        script_tally tally;
        script *source = script_load(found.gl_pathv[i], &why);
        ck_assert_msg(source, "%s", why.text);
        script_host host = {.user = so_far, .open = open_listening};
        ck_assert_msg(script_play(source, &host, &tally, &why), "%s", why.text);
        ck_assert_msg(tally.expectations > 0, "%s expects nothing", found.gl_pathv[i]);
        script_free(source);
    }
    globfree(&found);
}

static const char *chip_key(const char *panel)
{
    return json_text(read_report(text_of("%s/panels/builtin/%s.json", SOURCE_DIR, panel)), "chip");
}

START_TEST(every_command_has_a_script)
{
    coverage so_far = {0};
    const char *key = chip_key(panel_of_chip[_i]);
    for (size_t i = 0; (so_far.folder = epdemu_builtin(i)); i++) {
        if (strcmp(chip_key(so_far.folder), key) == 0) {
            play_folder(&so_far);
        }
    }
    epdemu *panel = open_panel(panel_of_chip[_i]);
    for (int code = 0; code < 256; code++) {
        const epdemu_register *row = epdemu_get_register(panel, (uint8_t)code);
        ck_assert_msg(!row || so_far.heard[code], "no script for the %s sends %s (%02x)", key,
                      row ? row->name : "", code);
    }
}
END_TEST

START_TEST(every_chip_is_in_the_suite)
{
    for (size_t i = 0; epdemu_builtin(i); i++) {
        bool listed = false;
        for (int chip = 0; chip < CHIPS; chip++) {
            listed |= strcmp(chip_key(epdemu_builtin(i)), chip_key(panel_of_chip[chip])) == 0;
        }
        ck_assert_msg(listed, "the chip of %s is not in host.c", epdemu_builtin(i));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, every_command_has_a_script, 0, CHIPS);
    tcase_add_test(tests, every_chip_is_in_the_suite);
}
