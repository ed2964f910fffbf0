/* The sheets' command tables and serial timing tables: reset values, masks and limits. */
#include "host.h"

#define ON(chip) (1U << (chip))
#define ON_UC8151S (ON(UC8151) | ON(UC8151D))
#define ON_UC8159S (ON(UC8159) | ON(UC8159_HT))
#define ON_LATER (ON(UC8151D) | ON(UC8179) | ON(JD79686))
#define ON_TWO_PLANES (ON(UC8151) | ON(UC8176) | ON_LATER)
#define ON_ALL (ON(CHIPS) - 1)

/* `kept` is what remains of all ones: the "#" marks of the sheet's row. */
static const struct {
    unsigned chips;
    uint8_t code;
    const char *reset, *kept;
} rows[] = {
    {ON_UC8151S | ON(UC8176), 0x00, "0f", "ff"},
    {ON(UC8179), 0x00, "0f", "3f"},
    {ON(JD79686), 0x00, "cf 09", "ff 5f"},
    {ON(UC8159), 0x00, "07 00", "cf 80"},
    {ON(UC8159_HT), 0x00, "0f 00", "ef 10"},
    {ON(UC8154), 0x00, "0f", "df"},
    {ON_UC8151S | ON(UC8176), 0x01, "03 00 26 26 03", "03 07 3f 3f 3f"},
    {ON(UC8179), 0x01, "07 17 3a 3a 03", "17 17 3f 3f 3f"},
    {ON(JD79686), 0x01, "03 00 3f 3f 0f", "03 1f 3f 3f ff"},
    {ON(UC8159), 0x01, "08 01 05 05", "3f 03 3f 3f"},
    {ON(UC8159_HT), 0x01, "07 01 05 05", "37 03 3f 3f"},
    {ON(UC8154), 0x01, "03 00 08 08", "0f 03 1f 1f"},
    {ON_ALL & ~ON(JD79686), 0x03, "00", "30"},
    {ON(JD79686), 0x03, "00", "3c"},
    {ON_UC8151S | ON(UC8176), 0x06, "17 17 17", "ff ff 3f"},
    {ON(UC8179), 0x06, "17 17 17 17", "ff ff 3f bf"},
    {ON(JD79686), 0x06, "17 17 17 17 08 88", "ff ff 3f bf 0f ff"},
    {ON_UC8159S, 0x06, "00 00 00", "ff ff 3f"},
    {ON(UC8154), 0x06, "0f 0e 0d", "7f 7f 1f"},
    {ON_UC8159S, 0x13, "00", "07"}, /* IP_EN clears itself */
    {ON(UC8179), 0x15, "00", "30"},
    {ON(JD79686), 0x26, "00", "03"},
    {ON(UC8151D), 0x2a, "00 00", "3f 37"},
    {ON(UC8179), 0x2a, "00 00", "c0 ff"},
    {ON(JD79686), 0x2a, "00 00 00", "80 ff ff"},
    {ON(UC8179), 0x2b, "00 00 00", "03 c0 ff"},
    {ON_ALL & ~ON(UC8179) & ~ON(UC8154), 0x30, "3c", "3f"},
    {ON(UC8179), 0x30, "06", "0f"},
    {ON(UC8154), 0x30, "2a", "3f"},
    {ON(JD79686), 0x31, "01", "01"},
    {ON(JD79686), 0x32, "3c*8", "3f*8"},
    {(ON_TWO_PLANES | ON(UC8159)) & ~ON(JD79686), 0x41, "00", "8f"},
    {ON(JD79686), 0x41, "00", "bf"},
    {ON(UC8159_HT) | ON(UC8154), 0x41, "00", "80"},
    {ON_ALL, 0x42, "00 00 00", "ff ff ff"},
    {ON_TWO_PLANES & ~ON(UC8179), 0x50, "d7", "ff"},
    {ON(UC8179), 0x50, "31 07", "bb 0f"},
    {ON_UC8159S, 0x50, "f7", "ff"},
    {ON(UC8154), 0x50, "17", "3f"},
    {ON(UC8179), 0x52, "02", "0b"},
    {ON_ALL, 0x60, "22", "ff"},
    {ON_UC8151S, 0x61, "00 00 00", "f8 01 ff"},
    {ON(UC8176), 0x61, "00*4", "01 f8 01 ff"},
    {ON(UC8179), 0x61, "03 20 02 58", "03 f8 03 ff"},
    {ON(JD79686), 0x61, "00*4", "03 f8 03 ff"},
    {ON_UC8159S, 0x61, "00*4", "03 fe 01 ff"}, /* HRES "should be even" */
    {ON(UC8154), 0x61, "00 00 00", "fe 01 ff"},
    {ON(JD79686), 0x62, "00*4", "03 f8 13 ff"},
    {ON(UC8151D), 0x65, "00 00 00", "f8 01 ff"},
    {ON(UC8176), 0x65, "00*4", "01 f8 01 ff"},
    {ON(UC8179), 0x65, "00*4", "03 f8 03 ff"},
    {ON_UC8159S, 0x65, "00", "01"},
    {ON_ALL & ~ON(UC8154), 0x80, "10", "3f"},
    {ON(UC8154), 0x80, "10", "33"},
    {ON_UC8151S | ON(UC8176) | ON(UC8154), 0x82, "00", "3f"},
    {ON(UC8179), 0x82, "00", "7f"},
    {ON(JD79686), 0x82, "1f", "7f"},
    {ON_UC8159S, 0x82, "02", "7f"},
    {ON_UC8151S, 0x90, "00 07 00*4 01", "f8 ff 01 ff 01 ff 01"},
    {ON(UC8176), 0x90, "00 00 00 07 00*4 01", "01 f8 01 ff 01 ff 01 ff 01"},
    {ON(UC8179), 0x90, "00 00 03 1f 00 00 02 57 01", "03 f8 03 ff 03 ff 03 ff 01"},
    {ON(JD79686), 0x90, "00 00 00 07 00*5", "03 f8 03 ff 03 ff 03 ff 01"},
    {ON_TWO_PLANES, 0xe0, "00", "03"},
    {(ON_TWO_PLANES | ON(UC8159)) & ~ON(JD79686), 0xe3, "00", "ff"},
    {ON_LATER, 0xe4, "03", "03"},
    {ON_TWO_PLANES, 0xe5, "00", "ff"},
    {ON(UC8179) | ON(JD79686), 0xe7, "00", "ff"},
    {ON(JD79686), 0xe8, "00", "ff"},
};

static size_t assert_register(epdemu *panel, uint8_t code, const char *wanted)
{
    uint8_t bytes[16];
    size_t count = read_hex(wanted, bytes, sizeof bytes);
    const epdemu_register *found = epdemu_get_register(panel, code);
    ck_assert_msg(found && found->parameters >= (int)count &&
                      memcmp(found->value, bytes, count) == 0,
                  "%s: register %02x is not %s", epdemu_get_info(panel)->name, code, wanted);
    return count;
}

START_TEST(registers_reset_and_mask_as_the_command_table_says)
{
    epdemu *panel = open_blank(panel_of_chip[_i]);
    for (size_t i = 0; i < COUNT(rows); i++) {
        if (rows[i].chips & ON(_i)) {
            size_t count = assert_register(panel, rows[i].code, rows[i].reset);
            tell_chip(panel, text_of("04; %x ff*%zu", rows[i].code, count));
            assert_register(panel, rows[i].code, rows[i].kept);
            pulse_reset(panel);
            assert_register(panel, rows[i].code, rows[i].reset);
        }
    }
}
END_TEST

START_TEST(stored_settings_are_decoded)
{
    static const struct {
        int chip;
        const char *sent, *text;
    } cases[] = {
        {UC8151, "06 d7 17 3f",
         "phase A 40 ms at strength 3, phase B 10 ms at strength 3, phase C at strength 8"},
        {UC8154, "06 7f 0e 0d",
         "phase A 40 ms at strength 4, phase B 10 ms at strength 2, phase C at strength 2"},
        {UC8151, "e3 21", "VCOM pause 2 line(s), source pause 660 ns"},
        {JD79686, "e7 f6", "-10 C"},
        {UC8151D, "82 3b", "-3.05 V"},
        {UC8151D, "82 3c", "-3.00 V"},
        {UC8154, "82 3f", "-3.00 V"},
        {UC8159, "82 7f", "-4.00 V"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        epdemu *panel = open_panel(panel_of_chip[cases[i].chip]);
        uint8_t bytes[8];
        read_hex(cases[i].sent, bytes, sizeof bytes);
        tell_chip(panel, text_of("04; %s", cases[i].sent));
        ck_assert_str_eq(epdemu_get_register(panel, bytes[0])->text, cases[i].text);
    }
}
END_TEST

static bool faulted_at(int chip, double hertz, bool reading)
{
    epdemu *panel = open_panel(panel_of_chip[chip]);
    uint8_t flags;
    ck_assert(epdemu_set(panel, EPDEMU_CLOCK, hertz));
    epdemu_command(panel, 0x71, NULL, 0);
    if (reading) {
        epdemu_read(panel, &flags, 1);
    }
    return has_finding(panel, "spi-timing");
}

START_TEST(clock_cycles_are_100_ns_to_write_and_150_to_read)
{
    ck_assert(!faulted_at(_i, 1e9 / 100, false));
    ck_assert(faulted_at(_i, 1e9 / 98, false));
    ck_assert(!faulted_at(_i, 1e9 / 150, true));
    ck_assert(faulted_at(_i, 1e9 / 148, true));
}
END_TEST

/* D/C changes `hold` ns after the last rising edge of command 00. */
static bool faulted_for_hold(int chip, int hold)
{
    const unsigned selected = EPDEMU_PIN_RST | EPDEMU_PIN_FCS;
    epdemu *panel = open_panel(panel_of_chip[chip]);
    ck_assert(epdemu_set(panel, EPDEMU_SAMPLE_PERIOD, 0));
    for (int64_t edge = 0; edge < 16; edge++) {
        epdemu_set_pins(panel, 1000 + 500 * edge, selected | (edge % 2 ? EPDEMU_PIN_SCK : 0));
    }
    epdemu_set_pins(panel, epdemu_now(panel) + hold, selected | EPDEMU_PIN_SCK | EPDEMU_PIN_DC);
    return has_finding(panel, "spi-timing");
}

START_TEST(dc_is_held_where_the_sheet_asks)
{
    static const int least[CHIPS] = {
        [UC8151D] = 30, [UC8179] = 30, [UC8159] = 30, [UC8159_HT] = 30, [JD79686] = 20};
    ck_assert(!faulted_for_hold(_i, least[_i]));
    ck_assert(least[_i] == 0 || faulted_for_hold(_i, least[_i] - 1));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, registers_reset_and_mask_as_the_command_table_says, 0, CHIPS);
    tcase_add_test(tests, stored_settings_are_decoded);
    tcase_add_loop_test(tests, clock_cycles_are_100_ns_to_write_and_150_to_read, 0, CHIPS);
    tcase_add_loop_test(tests, dc_is_held_where_the_sheet_asks, 0, CHIPS);
}
