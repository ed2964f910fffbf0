/* What the ink does, one cell at a time. */
#include "cells.h"
#include "ink/optics.h"

#include <math.h>

static const double swing = 65 - 13;

static double lightness(int film_index, ink_id from, pulse_list list, double celsius)
{
    return try_pulses(film_at(film_index), from, list, celsius).lab[0];
}

static void check_pigment(cell_view view, double black, double colour, double remnant)
{
    ck_assert_double_eq_tol(view.black, black, 1e-4);
    ck_assert_double_eq_tol(view.colour, colour, 1e-4);
    ck_assert_double_eq_tol(view.remnant, remnant, 1e-4);
}

/* The figures are those of the separate program in which the constants were fitted. */
START_TEST(pigment_moves_as_in_the_fit)
{
    check_pigment(try_pulses(film_at(MONO), INK_WHITE, PULSES({11, 0.32}), 25), 0.9621, 0, 0.0070);
    check_pigment(try_pulses(film_at(MONO), INK_WHITE, PULSES({11, 0.32}, {-11, 0.32}), 0), 0.1653,
                  0, 0);
    check_pigment(try_pulses(film_at(RED), INK_WHITE, PULSES({15, 0.3}, {-15, 0.1}, {4, 2}), 25),
                  0.3235, 0.7109, 0.0219);
    check_pigment(try_pulses(film_at(YELLOW), INK_WHITE, PULSES({4, 2}), 10), 0, 0.3949, 0.0160);
}
END_TEST

START_TEST(a_shorter_weaker_or_colder_pulse_is_paler)
{
    double usual = lightness(_i, INK_WHITE, PULSES({13, 0.25}), 25);
    ck_assert_double_gt(lightness(_i, INK_WHITE, PULSES({13, 0.15}), 25), usual + 2);
    ck_assert_double_gt(lightness(_i, INK_WHITE, PULSES({9, 0.25}), 25), usual + 2);
    ck_assert_double_gt(lightness(_i, INK_WHITE, PULSES({13, 0.25}), 5), usual + 2);
    ck_assert_double_gt(lightness(_i, INK_WHITE, PULSES({13, 0.25}), -25), 64);
}
END_TEST

/* One driver's author saw 32 greys from steps of 10 ms at 10 V. */
START_TEST(greys_come_in_order)
{
    uint32_t before = 256;
    for (int frames = 0; frames <= 32; frames += 8) {
        uint32_t grey =
            try_pulses(film_at(MONO), INK_WHITE, PULSES({10, frames * 0.01}), 25).rgb & 255;
        ck_assert_uint_le(grey + 10, before);
        before = grey;
    }
}
END_TEST

START_TEST(a_low_voltage_lifts_colour_and_shaking_does_not)
{
    const film *material = film_at(_i);
    ck_assert_double_lt(
        distance_from_ink(try_pulses(material, INK_WHITE, PULSES({3.2, 6}), 25), material->colour),
        0.5);
    pulse_list shake = PULSES({15, 0.05}, {-15, 0.05});
    shake.repeats = 30;
    ck_assert_double_lt(try_pulses(material, material->colour, shake, 25).colour, 0.01);
}
END_TEST

static double ghost_after_blinks(glass *cell, int blinks)
{
    cell_view white = {0};
    for (int i = 0; i < blinks; i++) {
        refresh_cell(cell, PULSES({11, 0.32}, {0, 0.03}), 25);
        white = refresh_cell(cell, PULSES({-11, 0.32}, {0, 0.03}), 25);
    }
    return (65 - white.lab[0]) / swing;
}

/* Photographs of one panel gave 11 %, and 0.51 of that after six more updates. */
START_TEST(ghosts_build_to_a_ninth_of_the_swing_and_fade)
{
    glass *cell = glass_create(film_at(MONO), 1);
    double first = ghost_after_blinks(cell, 1);
    double built = ghost_after_blinks(cell, 30);
    ck_assert_double_lt(first, 0.65 * built);
    ck_assert_double_eq_tol(built, 0.11, 0.01);

    cell_view view = {0};
    for (int i = 0; i < 6; i++) {
        view = refresh_cell(cell, PULSES({-11, 0.32}), 25);
    }
    ck_assert_double_eq_tol((65 - view.lab[0]) / swing / built, 0.51, 0.1);

    ghost_after_blinks(cell, 30);
    double before = 65 - built * swing;
    for (int i = 0; i < 3; i++) {
        view = refresh_cell(cell, PULSES({11, 0.6}, {-11, 0.6}, {11, 0.6}, {-11, 0.6}), 25);
        ck_assert_double_gt(view.lab[0], before);
        before = view.lab[0];
    }
    ck_assert_double_gt(before, 64);
    glass_destroy(cell);
}
END_TEST

START_TEST(one_way_drive_leaves_a_bias_for_days)
{
    glass *cell = glass_create(film_at(MONO), 1);
    for (int i = 0; i < 300; i++) {
        refresh_cell(cell, PULSES({-11, 0.32}), 25);
    }
    ck_assert_double_eq_tol(glass_worst_charge(cell, 1), 300 * 11 * 0.32, 0.1);
    ck_assert_double_lt(refresh_cell(cell, PULSES({11, 2}, {-11, 2}), 25).lab[0], 62.5);
    glass_rest(cell, 86400);
    ck_assert_double_lt(glass_cell(cell, 0).lab[0], 64);
    glass_rest(cell, 30 * 86400);
    ck_assert_double_gt(glass_cell(cell, 0).lab[0], 64.4);
    glass_destroy(cell);
}
END_TEST

START_TEST(absurd_pulses_leave_a_sane_cell)
{
    const double values[] = {0, -1, 1e-300, 1e300, -1e300, INFINITY, NAN, 15};
    glass *cell = glass_create(film_at(_i), 1);
    for (size_t n = 0; n < 512; n++) {
        cell_view view =
            refresh_cell(cell, PULSES({values[n % 8], values[n / 8 % 8]}), values[n / 64]);
        glass_rest(cell, values[n % 7]);
        uint8_t bytes[64];
        ck_assert(view.lab[0] >= 13 && view.lab[0] <= 65 &&
                  glass_load(cell, bytes, glass_save(cell, bytes, sizeof bytes)));
    }
    glass_destroy(cell);
}
END_TEST

START_TEST(own_exponential_agrees_with_the_library)
{
    for (int i = -4000; i < 1000; i += 7) {
        ck_assert_double_eq_tol(portable_exp(i / 100.0) / exp(i / 100.0), 1, 1e-9);
    }
    ck_assert_double_eq(portable_exp(0), 1);
}
END_TEST

/* By the formulas of CIE 1976 and sRGB, with white at 90 % and 55 % of black's luminance taken off.
 */
START_TEST(greys_are_shown_in_srgb)
{
    double glare = 0.55 * pow(29 / 116.0, 3);
    for (uint32_t step = 0; step <= 1023; step += 11) {
        double luminance = pow((65 - swing * step / 1023 + 16) / 116, 3);
        double linear = 0.9 * (luminance - glare) / (pow(81 / 116.0, 3) - glare);
        long expected = lround(255 * (1.055 * pow(linear, 1 / 2.4) - 0.055));
        ck_assert_uint_eq(optics_rgb(film_at(MONO), optics_shade(step / 1023.0F, 0)),
                          expected * 0x010101);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, pigment_moves_as_in_the_fit);
    tcase_add_loop_test(tests, a_shorter_weaker_or_colder_pulse_is_paler, 0, FILMS);
    tcase_add_test(tests, greys_come_in_order);
    tcase_add_loop_test(tests, a_low_voltage_lifts_colour_and_shaking_does_not, RED, FILMS);
    tcase_add_test(tests, ghosts_build_to_a_ninth_of_the_swing_and_fade);
    tcase_add_test(tests, one_way_drive_leaves_a_bias_for_days);
    tcase_add_loop_test(tests, absurd_pulses_leave_a_sane_cell, 0, FILMS);
    tcase_add_test(tests, own_exponential_agrees_with_the_library);
    tcase_add_test(tests, greys_are_shown_in_srgb);
}
