/* The table of commands in docs/chips.md says what the chips' own tables say. Its rows are
 * "| code | name | a cell for each chip | what is modelled |". */
#include "host.h"

#include <stdio.h>
#include <stdlib.h>

enum { CODE, NAME, FIRST_CHIP, COLUMNS = FIRST_CHIP + CHIPS, CELL_SIZE = 32 };

static const char *count_text(int count)
{
    return count < 0 ? "n" : text_of("%d", count);
}

/* "3", "n" or "r2", then "S" if only stored, then the evidence's letter unless it is a sheet. */
static const char *cell_for(const epdemu_register *row)
{
    const char *bytes =
        row->replies != 0 ? text_of("r%s", count_text(row->replies)) : count_text(row->parameters);
    bool from_sheet = strcmp(row->evidence, "datasheet") == 0;
    return text_of("%s%s%s%.*s", bytes, row->stored_only ? " S" : "", from_sheet ? "" : " ",
                   !from_sheet, row->evidence);
}

/* False if the line is not a row of that table. */
static bool split_row(const char *line, char cells[COLUMNS][CELL_SIZE])
{
    if (strncmp(line, "| ", 2) != 0 || strspn(line + 2, "0123456789abcdef") != 2 ||
        line[4] != ' ') {
        return false;
    }
    for (int column = 0; column < COLUMNS; column++) {
        ck_assert_msg(*line == '|', "a row ends early: %.60s", line);
        line += 1 + strspn(line + 1, " ");
        size_t length = strcspn(line, "|\n");
        snprintf(cells[column], CELL_SIZE, "%.*s", (int)(length - (length > 0)), line);
        line += length;
    }
    return true;
}

START_TEST(the_manual_lists_each_command_as_the_chip_has_it)
{
    epdemu *panel = open_panel(panel_of_chip[_i]);
    int listed[256] = {0};
    for (const char *line = read_file(SOURCE_DIR "/docs/chips.md", NULL); line;
         line = strchr(line + 1, '\n')) {
        char cells[COLUMNS][CELL_SIZE];
        if (split_row(line + 1, cells) && cells[FIRST_CHIP + _i][0]) {
            uint8_t code = (uint8_t)strtol(cells[CODE], NULL, 16);
            const epdemu_register *row = epdemu_get_register(panel, code);
            ck_assert_msg(row, "%s has no command %02x", panel_of_chip[_i], code);
            ck_assert_str_eq(cells[NAME], row->name);
            ck_assert_msg(strcmp(cells[FIRST_CHIP + _i], cell_for(row)) == 0,
                          "%s, command %02x: the manual should say \"%s\"", panel_of_chip[_i], code,
                          cell_for(row));
            listed[code]++;
        }
    }
    for (int code = 0; code < 256; code++) {
        ck_assert_msg(listed[code] == (epdemu_get_register(panel, (uint8_t)code) != NULL),
                      "%s: command %02x is listed %d times", panel_of_chip[_i], code, listed[code]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, the_manual_lists_each_command_as_the_chip_has_it, 0, CHIPS);
}
