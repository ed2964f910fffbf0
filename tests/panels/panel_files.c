/* Panel files: the built-in ones, a user's own, and wrong ones. */
#include "cells.h"
#include "panel.h"

#include <stdio.h>
#include <string.h>

#define HEAD "{\"name\": \"mine\", \"chip\": \"uc8151\",\n"
#define SIZE "\"width\": 104, \"height\": 212"

static char error[400];

static panel_spec *parse(const char *text)
{
    return panel_parse(text, strlen(text), "my.json", error, sizeof error);
}

static const struct {
    const char *name, *chip;
    int width, height, film;
} promised[] = {
    {"ed029tc1", "uc8151", 128, 296, MONO},          {"htew0154t8", "uc8151", 152, 152, MONO},
    {"htew075c21", "uc8159-ht", 640, 384, RED},      {"gdew075c21", "uc8159", 640, 384, YELLOW},
    {"depg0750rwf86bf30", "jd79686", 800, 480, RED}, {"gdew029z10", "uc8151", 128, 296, RED},
    {"gdew029m06", "uc8151d", 128, 296, MONO},       {"gdew042t2", "uc8176", 400, 300, MONO},
    {"gdew042z15", "uc8176", 400, 300, RED},         {"gdew075t7", "uc8179", 800, 480, MONO},
    {"gdew075z08", "uc8179", 800, 480, RED},         {"chroma29", "uc8154", 128, 296, RED},
};

START_TEST(the_released_panels_are_there)
{
    for (size_t i = 0; i < COUNT(promised); i++) {
        panel_spec *spec = panel_builtin(promised[i].name);
        ck_assert_ptr_nonnull(spec);
        ck_assert_str_eq(spec->chip, promised[i].chip);
        ck_assert(spec->width == promised[i].width && spec->height == promised[i].height);
        ck_assert_ptr_eq(spec->film, film_at(promised[i].film));
        panel_free(spec);
    }
}
END_TEST

static void check_leads_to(const char *alias, const char *name)
{
    panel_spec *spec = panel_builtin(alias);
    ck_assert_msg(spec, "%s is unknown, or its file is wrong", alias);
    ck_assert_str_eq(spec->name, name);
    panel_free(spec);
}

START_TEST(every_name_and_alias_leads_to_its_own_panel)
{
    for (size_t i = 0; panel_builtin_name(i); i++) {
        check_leads_to(panel_builtin_name(i), panel_builtin_name(i));
        panel_spec *spec = panel_builtin(panel_builtin_name(i));
        for (const char *const *alias = spec->aliases; *alias; alias++) {
            check_leads_to(*alias, spec->name);
        }
        panel_spec *again = parse(panel_text(spec));
        ck_assert(again && again->power_on_ns == spec->power_on_ns);
        panel_free(again);
        panel_free(spec);
    }
    check_leads_to("ED029TC1", "ed029tc1");
    check_leads_to("Badger2040", "ed029tc1");
    check_leads_to("waveshare-2in9d", "ed029tc1");
    check_leads_to("gxepd2_420c", "gdew042z15");
    ck_assert(!panel_builtin("ed029") && !panel_builtin("ed029tc1x") && !panel_builtin(""));
}
END_TEST

static const char *const spellings[] = {
    HEAD SIZE "}",
    "\xef\xbb\xbf" HEAD SIZE "}\r\n",
    "{\r\n\t\"NAME\":\t\"mine\",\r\n\t\"CHIP\": \"UC8151\", \"FILM\": \"MONO\", \"WIDTH\": 104.0, "
    "\"HEIGHT\": 2.12E2}",
    "{\"name\": \"mine\", \"chip\": \"IL0373\", \"description\": \"Caf\xc3\xa9 \\u20ac\", " SIZE
    "}",
};

START_TEST(four_fields_are_enough_however_spelt)
{
    panel_spec *spec = parse(spellings[_i]);
    ck_assert_msg(spec, "%s", error);
    ck_assert_str_eq(spec->name, "mine");
    ck_assert_str_eq(spec->chip, "uc8151");
    ck_assert(spec->width == 104 && spec->height == 212 && spec->film == film_at(MONO));
    ck_assert(!spec->aliases[0] && spec->min_c == 0 && spec->max_c == 50 && spec->inches == 2);
    panel_free(spec);
}
END_TEST

START_TEST(figures_keep_their_units)
{
    panel_spec *spec = parse(
        HEAD SIZE ", \"power_on_ms\": 36.6, \"min_refresh_interval_s\": 180, \"refresh_ma\": 12}");
    ck_assert_uint_eq(spec->power_on_ns, 36600000);
    ck_assert_uint_eq(spec->min_refresh_interval_ns, 180000000000);
    ck_assert_double_eq(spec->on_ma, 3);
    panel_free(spec);
}
END_TEST

static const char *const mistakes[][2] = {
    {"", "1: the file is empty"},
    {"\n[1]", "2: a panel file is one JSON object"},
    {HEAD SIZE "\n\n", "2: not valid JSON: it ends too soon"},
    {HEAD SIZE "\n\"film\": \"red\"}", "3: not valid JSON"},
    {HEAD SIZE ",\n}\n", "2: not valid JSON: a comma"},
    {HEAD SIZE ",\n// note\n\"film\": \"red\"}", "3: not valid JSON: it has no comments"},
    {HEAD SIZE "}\n}", "3: not valid JSON"},
    {HEAD "\"width\": 8}", "1: \"height\" is missing"},
    {HEAD "\"evidence\": {\"widht\": \",\"},\n\"widht\": 8}",
     "3: unknown field \"widht\"; the fields are format,"},
    {HEAD SIZE ",\r\"WIDTH\": 8}", "3: \"width\" is given twice"},
    {HEAD "\"width\": 168, \"height\": 8}",
     "2: \"width\" is too large: the UC8151 has 160 source lines"},
    {HEAD "\"width\": 8,\r\n\"height\": 1e999}",
     "3: \"height\" is too large: the UC8151 has 296 gate lines"},
    {HEAD "\"width\": 0, \"height\": 8}", "2: \"width\" must be a number from 1 to 160"},
    {HEAD "\"width\": 8.5, \"height\": 8}", "2: \"width\" must be a whole number"},
    {HEAD "\"width\": \"8\", \"height\": 8}",
     "2: \"width\" must be a number from 1 to 160, without quotes"},
    {"{\"name\": \"a\",\n\"chip\": \"ssd1680\", " SIZE "}",
     "2: unknown chip \"ssd1680\"; the chips are uc8151,"},
    {"{\"name\": \"\", \"chip\": \"uc8151\", " SIZE "}", "1: \"name\" is empty"},
    {HEAD SIZE ",\n\"film\": \"blue\"}",
     "3: unknown film \"blue\"; the films are mono, red, yellow"},
    {HEAD SIZE ",\n\"description\": \"Caf\xe9\"}", "3: \"description\" must be one line of UTF-8"},
    {HEAD SIZE ",\n\"aliases\": [\"a\", 1]}", "3: \"aliases\" must be a list of names"},
    {HEAD SIZE ",\n\"evidence\": \"none\"}", "3: \"evidence\" must be an object"},
    {HEAD SIZE ",\n\"min_c\": 60}", "3: \"min_c\" must be less than \"max_c\""},
    {HEAD "\"future\": 1,\n\"format\": 2}", "3: this release reads panel files of format 1 only"},
};

START_TEST(a_mistake_gets_its_file_line_and_cause)
{
    ck_assert_ptr_null(parse(mistakes[_i][0]));
    char expected[sizeof error];
    snprintf(expected, sizeof expected, "my.json:%s", mistakes[_i][1]);
    error[strlen(expected)] = 0;
    ck_assert_str_eq(error, expected);
}
END_TEST

START_TEST(odd_input_is_refused)
{
    static char big[70000];
    memset(big, '[', sizeof big);
    ck_assert(!panel_parse(big, sizeof big, "f", error, sizeof error) &&
              strstr(error, "at most 65536 bytes"));
    ck_assert(!panel_parse(big, 60000, "f", error, sizeof error) &&
              strstr(error, "not valid JSON"));
    ck_assert(!panel_parse("{\0}\0", 4, "f", error, sizeof error) && strstr(error, "not UTF-8"));
    ck_assert(!panel_parse("{", 1, "a long name", error, 4) && strcmp(error, "a l") == 0);
    ck_assert(!panel_parse(NULL, 0, NULL, NULL, 10));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_released_panels_are_there);
    tcase_add_test(tests, every_name_and_alias_leads_to_its_own_panel);
    tcase_add_loop_test(tests, four_fields_are_enough_however_spelt, 0, COUNT(spellings));
    tcase_add_test(tests, figures_keep_their_units);
    tcase_add_loop_test(tests, a_mistake_gets_its_file_line_and_cause, 0, COUNT(mistakes));
    tcase_add_test(tests, odd_input_is_refused);
}
