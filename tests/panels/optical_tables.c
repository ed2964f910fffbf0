/* The datasheets' optical tables, through the pins, with the stand-in waveforms and the OTP's own
 * defaults. */
#include "rig.h"

#include <math.h>
#include <string.h>

static const char *const names[] = {
    "ed029tc1",   "htew0154t8", "htew075c21", "gdew075c21", "depg0750rwf86bf30", "gdew029z10",
    "gdew029m06", "gdew042t2",  "gdew042z15", "gdew075t7",  "gdew075z08",
};

enum { MONO_INKS = 1 << EPDEMU_INK_WHITE | 1 << EPDEMU_INK_BLACK, WIDEST_ROW = 320 };

static void start(epdemu *panel, bool black_white)
{
    const epdemu_info *info = epdemu_get_info(panel);
    pulse_reset(panel);
    if (info->planes == 1) {
        SEND(panel, 0x01, 0x37, 0x00);
        SEND(panel, 0x00, 0xcf, 0x08);
        SEND(panel, 0x61, 0x02, 0x80, 0x01, 0x80);
    } else {
        SEND(panel, 0x00, black_white ? 0x1f : 0x0f);
    }
    if (strcmp(info->chip, "UC8151") == 0) {
        SEND(panel, 0x61, info->width, info->height >> 8, info->height & 0xff);
    }
    SEND(panel, 0x04);
    wait_ready(panel);
}

/* Stripes eight pixels wide, of white, black and colour in turn, down or across. At the reset value
 * of DDX a set bit is white in the black/white plane, and colour in the other. */
static void draw(epdemu *panel, int inks, bool across)
{
    const epdemu_info *info = epdemu_get_info(panel);
    const uint8_t codes[2][3] = {{0xff, 0x00, 0xff}, {0x00, 0x00, 0xff}};
    const uint8_t nibbles[3] = {0x33, 0x00, 0x44};
    size_t stripe = (size_t)info->bits_per_pixel;
    size_t size = (size_t)info->width / 8 * stripe;
    for (int plane = 0; plane < info->planes; plane++) {
        SEND(panel, plane == 0 ? 0x10 : 0x13);
        for (size_t y = 0; y < (size_t)info->height; y++) {
            uint8_t row[WIDEST_ROW];
            for (size_t i = 0; i < size; i++) {
                size_t ink = (across ? y / 8 : i / stripe) % (size_t)inks;
                row[i] = info->planes == 1 ? nibbles[ink] : codes[inks == 3 ? plane : 0][ink];
            }
            epdemu_data(panel, row, size);
        }
    }
    refresh(panel);
}

static double reflectance(double lightness_value)
{
    return pow((lightness_value + 16) / 116, 3);
}

/* The limits are DEPG0750's, which are the tightest, and so is the method: stripes over stripes. */
static void check_optics(epdemu *panel, int inks)
{
    draw(panel, inks, false);
    draw(panel, inks, true);
    double white = lightness(panel, 4, 4);
    double black = lightness(panel, 4, 12);
    ck_assert(white >= 62 && reflectance(white) >= 0.30);
    ck_assert(black <= 15 && reflectance(white) / reflectance(black) >= 15);
    for (int before = 0; before < inks; before++) {
        int x = 8 * before + 4;
        ck_assert_double_eq_tol(lightness(panel, x, 4), white, 1);
        ck_assert_double_eq_tol(lightness(panel, x, 12), black, 1);
        const epdemu_pixel *third = epdemu_get_pixel(panel, x, 20);
        if (inks == 3 && epdemu_get_info(panel)->inks >> EPDEMU_INK_RED & 1) {
            ck_assert(third->lab[0] >= 27 && third->lab[0] <= 32);
            ck_assert(third->lab[1] >= 36 && third->lab[1] <= 45);
        } else if (inks == 3) {
            ck_assert(third->ink == EPDEMU_INK_YELLOW && third->lab[2] >= 50);
        }
    }
    ck_assert_int_eq(count_findings(panel, EPDEMU_WARNING), 0);
}

START_TEST(panels_meet_them_from_cold_to_hot)
{
    const double temperatures[] = {0, 3, 23, 40};
    for (size_t i = 0; i < sizeof temperatures / sizeof *temperatures; i++) {
        epdemu *panel = open_panel(names[_i]);
        bool mono = epdemu_get_info(panel)->inks == MONO_INKS;
        epdemu_set(panel, EPDEMU_TEMPERATURE, temperatures[i]);
        start(panel, mono);
        check_optics(panel, mono ? 2 : 3);
    }
}
END_TEST

START_TEST(black_white_mode_clears_and_draws_on_colour_film)
{
    epdemu *panel = open_panel(_i ? "depg0750rwf86bf30" : "gdew075z08");
    start(panel, false);
    draw(panel, 3, false);
    start(panel, true);
    check_optics(panel, 2);
    ck_assert_double_lt(epdemu_get_pixel(panel, 20, 4)->lab[1], 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, panels_meet_them_from_cold_to_hot, 0, sizeof names / sizeof *names);
    tcase_add_loop_test(tests, black_white_mode_clears_and_draws_on_colour_film, 0, 2);
}
