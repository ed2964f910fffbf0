/* Which LUT the border and each grey gets: the CDI and DTM1 tables of the sheets. LUT 20 + n is
 * high for n frames, so the charge that a pixel gains names its LUT. */
#include "host.h"

#include <math.h>

static double rail_volts(int chip)
{
    static const double by_default[CHIPS] = {10, 14, 10, 14, 15, 15, 15, 15};
    return by_default[chip];
}

static epdemu *open_with_counted_luts(int chip)
{
    epdemu *panel = open_for_luts(chip);
    int luts = chip == UC8159 || chip == UC8159_HT ? 8 : 4 + (chip == UC8179);
    send_pulse(panel, chip, 0x20, 0, 8);
    for (int n = 1; n <= luts; n++) {
        send_pulse(panel, chip, 0x20 + n, 1, n);
    }
    return panel;
}

static const struct {
    unsigned chips;
    const char *psr;
    const char *cdi;  /* first bytes, in the order of the sheet's table */
    const char *luts; /* 00 for floating */
} borders[] = {
    {1 << UC8151 | 1 << UC8151D | 1 << UC8176 | 1 << JD79686, "bf", "07 47 87 c7 17 57 97 d7",
     "00 22 23 00 00 23 22 00"},
    {1 << UC8151 | 1 << UC8151D | 1 << UC8176 | 1 << JD79686, "af", "07 47 87 c7 17 57 97 d7",
     "00 22 23 24 24 23 22 00"},
    {1 << UC8179, "3f", "00 10 20 30 01 11 21 31 91", "25 22 23 24 24 23 22 25 00"},
    {1 << UC8179, "2f", "00 10 20 30 01 11 21 31 91", "25 22 23 24 24 23 22 25 00"},
    {1 << UC8159 | 1 << UC8159_HT, "2f", "17 37 57 77 97 b7 d7 f7", "21 23 24 22 25 26 27 00"},
    {1 << UC8159 | 1 << UC8159_HT, "2f", "07 27 47 67 87 a7 c7 e7", "22 24 23 21 00 27 26 25"},
    {1 << UC8154, "9f", "17 07 37", "22 22 00"},
};

START_TEST(the_border_gets_the_lut_of_the_table)
{
    epdemu *panel = open_with_counted_luts(_i);
    double a_frame = rail_volts(_i) / 50;
    int tried = 0;
    for (size_t row = 0; row < COUNT(borders); row++) {
        uint8_t cdi[16], luts[16];
        size_t count = borders[row].chips >> _i & 1 ? read_hex(borders[row].cdi, cdi, 16) : 0;
        read_hex(borders[row].luts, luts, sizeof luts);
        for (size_t i = 0; i < count; i++, tried++) {
            double before = epdemu_get_pixel(panel, -1, -1)->charge;
            tell_chip(panel, text_of("00 %s; 61 00 08 00 08; 50 %x; 12", borders[row].psr, cdi[i]));
            long n = lround((epdemu_get_pixel(panel, -1, -1)->charge - before) / a_frame);
            ck_assert_msg((n ? 0x20 + n : 0) == luts[i], "%s, PSR %s, CDI %02x: LUT %lx, not %x",
                          panel_of_chip[_i], borders[row].psr, cdi[i], 0x20 + n, luts[i]);
        }
    }
    ck_assert_int_gt(tried, 0);
}
END_TEST

START_TEST(each_grey_gets_its_own_pulse)
{
    static const struct {
        int chip;
        const char *data, *luts;
    } cases[] = {
        {UC8159, "50 17; 10 01 23 45 67", "21 23 24 22 25 26 27 28"},
        {UC8159_HT, "50 07; 10 01 23 45 67", "22 24 23 21 28 27 26 25"},
        {UC8154, "50 17; 10 1b", "22 23 24 21"},
        {UC8154, "50 07; 10 1b", "21 24 23 22"},
        {UC8151, "50 17; 10 50; 13 30", "24 23 22 21"},
    };
    for (size_t c = 0; c < COUNT(cases); c++) {
        epdemu *panel = open_with_counted_luts(cases[c].chip);
        uint8_t luts[8];
        double lightness[9] = {0};
        size_t count = read_hex(cases[c].luts, luts, sizeof luts);
        tell_chip(panel, text_of("%s; 12", cases[c].data));
        for (size_t x = 0; x < count; x++) {
            const epdemu_pixel *pixel = epdemu_get_pixel(panel, (int)x, 0);
            int frames = luts[x] - 0x20;
            ck_assert_double_eq_tol(pixel->charge, frames * rail_volts(cases[c].chip) / 50, 1e-3);
            lightness[frames] = pixel->lab[0];
        }
        for (int frames = 1; frames < 4; frames++) {
            ck_assert_double_gt(lightness[frames], lightness[frames + 1]);
        }
    }
}
END_TEST

/* The data starts 17 - CDI lines into a frame of 316 lines, or of 620 on the UC8179. */
START_TEST(cdi_delays_the_first_line)
{
    static const struct {
        int chip, lines;
        const char *cdi;
        int interval;
    } cases[] = {{UC8151, 316, "50 d0", 17}, {UC8151, 316, "50 df", 2},
                 {UC8176, 316, "50 d7", 10}, {UC8179, 620, "50 31 0f", 2},
                 {UC8159, 500, "50 f7", 10}, {UC8154, 320, "50 10", 17}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        epdemu *panel = open_with_counted_luts(cases[i].chip);
        tell_chip(panel, cases[i].cdi);
        epdemu_command(panel, 0x12, NULL, 0);
        epdemu_advance(panel, (int64_t)(100.5 * 20e6 / cases[i].lines));
        ck_assert_int_eq(epdemu_get_status(panel)->line, 100 - cases[i].interval);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, the_border_gets_the_lut_of_the_table, 0, CHIPS);
    tcase_add_test(tests, each_grey_gets_its_own_pulse);
    tcase_add_test(tests, cdi_delays_the_first_line);
}
