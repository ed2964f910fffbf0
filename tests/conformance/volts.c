/* The voltage tables of each sheet's PWR, as the volts across a pixel and across the border. */
#include "host.h"

enum { REST, HIGH, LOW, COLOUR, LOW_COLOUR, FLOATING = 3 };

/* In the first frame of a refresh, at the top left pixel or, with -1, the border. */
static double volts_at(epdemu *panel, int place)
{
    epdemu_command(panel, 0x12, NULL, 0);
    epdemu_advance(panel, EPDEMU_MILLISECOND);
    double volts = epdemu_get_pixel(panel, place, place)->volts;
    ck_assert(epdemu_wait(panel, 10 * EPDEMU_SECOND));
    return volts;
}

/* The first pixel gets LUT 21. */
static epdemu *open_on_lut_21(int chip)
{
    epdemu *panel = open_for_luts(chip);
    tell_chip(panel, chip == UC8159 || chip == UC8159_HT ? "10 00" : "10 ff");
    if (epdemu_get_info(panel)->planes == 2 && chip != UC8154) {
        tell_chip(panel, "13 ff");
    }
    return panel;
}

static const struct {
    int chip;
    const char *pwr;
    int source, vcom;
    double volts;
} rails[] = {
    {UC8151, "03", HIGH, REST, 10},
    {UC8151, "03", LOW, REST, -10},
    {UC8151, "03", COLOUR, REST, 3},
    {UC8151, "03 00 00", HIGH, REST, 2.4},
    {UC8151, "03 00 2b 07", HIGH, LOW, 11 + 3.8},
    {UC8151, "03 00 3f 3f", LOW, HIGH, -22},
    {UC8151, "03 00 26 26 2c", COLOUR, REST, 11},
    {UC8151, "03 04", REST, HIGH, -16}, /* VCOM_HV shows the gate rails */
    {UC8151, "03 07", REST, LOW, 13},
    {UC8151, "03", HIGH, FLOATING, 0},
    {UC8151D, "03", HIGH, REST, 14},
    {UC8151D, "03 00 00 00", LOW, REST, -6.4},
    {UC8151D, "03 00 3f", HIGH, REST, 15},
    {UC8151D, "03 00 26 26 3f", COLOUR, REST, 11},
    {UC8151D, "03 04", REST, HIGH, -20},
    {UC8151D, "03 07", REST, LOW, 17},
    {UC8176, "03", HIGH, REST, 10},
    {UC8176, "03 00 3f 18", HIGH, LOW, 11 + 7.2},
    {UC8176, "03 00 26 26 0c", COLOUR, REST, 4.8},
    {UC8176, "03 05", REST, HIGH, -15},
    {UC8179, "07", HIGH, REST, 14},
    {UC8179, "07 17 3f 00", HIGH, LOW, 15 + 2.4},
    {UC8179, "07", COLOUR, REST, 3},
    {UC8179, "07 17 3a 3a 3f", COLOUR, REST, 15},
    {UC8179, "03", COLOUR, REST, 0}, /* VSR_EN */
    {JD79686, "03", HIGH, REST, 15},
    {JD79686, "03 00 3f 03", LOW, REST, -3},
    {JD79686, "03", COLOUR, REST, 5.4},
    {JD79686, "03 00 3f 3f 85", COLOUR, REST, 2.9}, /* OPTEN */
    {JD79686, "03 00 3f 3f fe", COLOUR, REST, 15},
    {JD79686, "03 10", REST, HIGH, -20},
    {JD79686, "03 1a", REST, LOW, 10},
    {JD79686, "03 1d", REST, LOW, 9},
    {JD79686, "03 1f", REST, LOW, 7},
    {UC8159, "37", HIGH, LOW, 30},
    {UC8159, "37", COLOUR, REST, 4},
    {UC8159, "37 00 00 3c", COLOUR, REST, 3},
    {UC8159, "37 00 00 3c", LOW_COLOUR, REST, -15},
    {UC8159, "37", 7, LOW, 0},
    {UC8159_HT, "07", LOW, REST, -15},
    {UC8159_HT, "07", LOW_COLOUR, REST, -4},
    {UC8159_HT, "07 01 03", COLOUR, REST, 3.6},
    {UC8154, "03", HIGH, REST, 15},
    {UC8154, "03", LOW, HIGH, -30},
    {UC8154, "03", FLOATING, HIGH, 0},
};

START_TEST(a_pixel_gets_its_source_rail_less_vcom)
{
    int chip = rails[_i].chip;
    epdemu *panel = open_on_lut_21(chip);
    tell_chip(panel, text_of("01 %s", rails[_i].pwr));
    send_pulse(panel, chip, 0x20, rails[_i].vcom, 1);
    send_pulse(panel, chip, 0x21, rails[_i].source, 1);
    ck_assert_double_eq_tol(volts_at(panel, 0), rails[_i].volts, 1e-9);
}
END_TEST

START_TEST(uc8154_red_luts_have_rails_of_their_own)
{
    static const struct {
        const char *pwr;
        double high, low;
    } cases[] = {
        {"03 00 08 08", 4, -4},  {"03 00 00 1c", 2.4, -8},  {"03 00 1d 1f", 4, -4},
        {"07 00 1c 00", 8, -15}, {"0b 00 00 00", 15, -2.4}, {"0f 00 00 00", 15, -15},
    };
    epdemu *panel = open_for_luts(UC8154);
    tell_chip(panel, "00 8f; 10 ff; 13 00");
    for (size_t i = 0; i < COUNT(cases); i++) {
        tell_chip(panel, text_of("01 %s", cases[i].pwr));
        send_pulse(panel, UC8154, 0x26, HIGH, 1);
        ck_assert_double_eq_tol(volts_at(panel, 0), cases[i].high, 1e-9);
        send_pulse(panel, UC8154, 0x26, LOW, 1);
        ck_assert_double_eq_tol(volts_at(panel, 0), cases[i].low, 1e-9);
    }
}
END_TEST

START_TEST(st_chv_swings_vcom_to_the_gate_rails_in_its_groups)
{
    epdemu *panel = open_on_lut_21(_i == 0 ? UC8151 : UC8176);
    tell_chip(panel, "20 40 01 00 00 00 01 00*36 00 02");
    ck_assert_double_eq_tol(volts_at(panel, 0), -10, 1e-9);
    tell_chip(panel, "20 40 01 00 00 00 01 00*36 00 01");
    ck_assert_double_eq_tol(volts_at(panel, 0), -16, 1e-9);
}
END_TEST

/* UC8179 datasheet, (2) PWR and (20) LUTBD; DEPG0750 section 7, (27) CDI. */
START_TEST(the_later_chips_tie_the_border_to_vcom)
{
    static const struct {
        int chip;
        const char *setup;
        int code, level;
        double volts;
    } cases[] = {
        {UC8179, "01 07 17 3f 26; 50 31", 0x25, REST, 0},
        {UC8179, "01 07 17 3f 26; 50 31", 0x25, HIGH, 15 + 10},
        {UC8179, "01 17 17 3f 26; 50 31", 0x25, HIGH, 10}, /* BD_EN */
        {UC8179, "01 17 17 3f 26; 50 31", 0x25, LOW, -15},
        {UC8179, "01 17 17 3f 26; 50 21", 0x22, LOW, -15},
        {UC8179, "01 07 17 3f 26; 50 21", 0x22, REST, 0},
        {JD79686, "50 97", 0x22, REST, 0},
        {JD79686, "50 97", 0x22, HIGH, 30},
        {UC8151, "50 97", 0x22, REST, 10},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        epdemu *panel = open_for_luts(cases[i].chip);
        tell_chip(panel, cases[i].setup);
        send_pulse(panel, cases[i].chip, 0x20, LOW, 1);
        send_pulse(panel, cases[i].chip, cases[i].code, cases[i].level, 1);
        ck_assert_double_eq_tol(volts_at(panel, -1), cases[i].volts, 1e-9);
    }
}
END_TEST

START_TEST(gates_under_the_sources_are_a_gap_in_the_model)
{
    epdemu *panel = open_on_lut_21(UC8179);
    send_pulse(panel, UC8179, 0x21, HIGH, 1);
    tell_chip(panel, "01 07 14 3f 3f; 12");
    ck_assert(!has_finding(panel, "unmodelled"));
    tell_chip(panel, "01 07 13; 12"); /* from 17 V to 12 V */
    ck_assert(has_finding(panel, "unmodelled"));
}
END_TEST

START_TEST(uc8154_drives_nothing_until_its_rails_follow)
{
    epdemu *panel = open_on_lut_21(UC8154);
    send_pulse(panel, UC8154, 0x21, HIGH, 10);
    tell_chip(panel, "01 02");
    epdemu_command(panel, 0x12, NULL, 0);
    epdemu_advance(panel, 70 * EPDEMU_MILLISECOND);
    ck_assert_double_eq(epdemu_get_pixel(panel, 0, 0)->volts, 0);
    epdemu_command(panel, 0x01, (const uint8_t[]){0x03, 0x00, 0x08, 0x08}, 4);
    epdemu *copy = epdemu_clone(panel);
    epdemu_finish(copy);
    epdemu_finish(panel);
    ck_assert_double_eq(epdemu_get_pixel(copy, 0, 0)->charge,
                        epdemu_get_pixel(panel, 0, 0)->charge);
    epdemu_close(copy);
    /* Frames 4 to 9, of 20 ms each. */
    ck_assert_double_eq_tol(epdemu_get_pixel(panel, 0, 0)->charge, 6 * 0.02 * 15, 1e-3);
    ck_assert(!has_finding(panel, "refresh-without-power"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, a_pixel_gets_its_source_rail_less_vcom, 0, COUNT(rails));
    tcase_add_test(tests, uc8154_red_luts_have_rails_of_their_own);
    tcase_add_loop_test(tests, st_chv_swings_vcom_to_the_gate_rails_in_its_groups, 0, 2);
    tcase_add_test(tests, the_later_chips_tie_the_border_to_vcom);
    tcase_add_test(tests, gates_under_the_sources_are_a_gap_in_the_model);
    tcase_add_test(tests, uc8154_drives_nothing_until_its_rails_follow);
}
