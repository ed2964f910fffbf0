/* The stand-in waveforms, read back out of the OTP or flash bytes. */
#include "panel.h"
#include "stored.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static uint8_t image[MEMORY_BYTES];
static const film *material;

/* Takes the spec over. */
static stored_setup burn(panel_spec *spec, double host_hz)
{
    ck_assert_ptr_nonnull(spec);
    const chip_model *chip = chip_model_find(spec->chip);
    material = spec->film;
    panel_factory_image(spec, image, sizeof image);
    panel_free(spec);
    return (stored_setup){chip, image, material->colour == INK_WHITE, 25, host_hz, 0};
}

static cell_view result(const stored_setup *setup, ink_id from, uint8_t code, double celsius)
{
    return try_pulses(material, from, read_stored(setup, code).list, celsius);
}

/* The DEPG0750 sheet allows white to be 3 L* under its typical figure, black 2 over and red 1
 * under, and gives 1 L* of ghost. */
static void check_whole_range(stored_setup setup, double max_c, const char *name)
{
    /* The ends of each range of five degrees. */
    for (int edge = 0; edge <= max_c; edge += 5) {
        const double offsets[] = {0, 0.49, 0.99, 1};
        for (size_t i = 0; i < COUNT(offsets); i++) {
            setup.sensed_c = edge + offsets[i];
            stored_worst worst = try_every_change(&setup, material, setup.sensed_c);
            ck_assert_msg(worst.distance < 1 && worst.ghost < 1 && worst.net_vs < 0.05,
                          "%s, %s film, at %g C: %g off colour, a ghost of %g, %g V s net", name,
                          material->name, setup.sensed_c, worst.distance, worst.ghost,
                          worst.net_vs);
        }
    }
}

/* Takes the spec over. */
static void check_panel(panel_spec *spec)
{
    static uint8_t other[MEMORY_BYTES];
    char name[64];
    snprintf(name, sizeof name, "%s", spec->name);
    double max_c = spec->max_c;
    bool has_other = panel_black_white_image(spec, other, sizeof other);
    stored_setup setup = burn(spec, 100);
    if (!setup.chip->memory) {
        ck_assert(image[0] == 0xff && !has_other);
        return;
    }
    check_whole_range(setup, max_c, name);
    if (setup.chip->memory->is_flash) {
        setup.host_hz = 50;
        check_whole_range(setup, max_c, name);
    }
    if (has_other) {
        setup.image = other;
        setup.black_white = true;
        check_whole_range(setup, max_c, name);
    }
}

START_TEST(built_in_panels_take_every_ink_to_every_ink)
{
    for (size_t i = 0; panel_builtin_name(i); i++) {
        check_panel(panel_builtin(panel_builtin_name(i)));
    }
}
END_TEST

START_TEST(so_does_any_film_on_any_chip_at_any_length)
{
    const int lengths[] = {1, 60};
    for (size_t i = 0; chip_model_at(i); i++) {
        for (size_t n = 0; n < COUNT(lengths); n++) {
            char text[200];
            const char *key = chip_model_at(i)->key;
            snprintf(text, sizeof text,
                     "{\"name\": \"%s\", \"chip\": \"%s\", \"film\": \"%s\", \"refresh_s\": %d, "
                     "\"width\": 8, \"height\": 8}",
                     key, key, film_at(_i)->name, lengths[n]);
            check_panel(panel_parse(text, strlen(text), "", NULL, 0));
        }
    }
}
END_TEST

/* From the datasheets, and within 2 % of GxEPD2's timings. */
static const struct {
    const char *name;
    double host_hz, sensed_c, least_s, most_s;
} times[] = {
    {"htew0154t8", 0, 25, 6, 8},
    {"gdew075c21", 100, 25, 15, 20},
    {"depg0750rwf86bf30", 0, 23, 19.6, 20.4},
    {"htew075c21", 50, 25, 30.5, 31.7},
    {"gdew029z10", 0, 25, 14.55, 15.14},
    {"gdew029m06", 0, 25, 3.46, 3.6},
    {"gdew042t2", 0, 25, 4.56, 4.75},
    {"gdew042z15", 0, 25, 15.46, 16.09},
    {"gdew075t7", 0, 25, 4.03, 4.19},
    {"gdew075z08", 0, 25, 16.79, 17.48},
    {"gdew075t7", 0, 0x5a, 1.14, 1.19},
    {"gdew075t7", 0, 0x6e, 0.426, 0.444},
};

START_TEST(refreshes_take_the_real_panels_time_and_longer_in_the_cold)
{
    stored_setup setup = burn(panel_builtin(times[_i].name), times[_i].host_hz);
    setup.sensed_c = times[_i].sensed_c;
    double seconds = read_stored(&setup, 0x22).seconds;
    ck_assert_double_ge(seconds, times[_i].least_s);
    ck_assert_double_le(seconds, times[_i].most_s);
    setup.sensed_c = 3;
    ck_assert_double_gt(read_stored(&setup, 0x22).seconds, 1.8 * seconds);
}
END_TEST

START_TEST(a_factory_refresh_clears_the_ghost_of_fast_updates)
{
    for (size_t i = 0; panel_builtin_name(i); i++) {
        stored_setup setup = burn(panel_builtin(panel_builtin_name(i)), 100);
        if (!setup.chip->memory) {
            continue;
        }
        glass *cell = glass_create(material, 1);
        for (int n = 0; n < 100; n++) {
            refresh_cell(cell, PULSES({n % 2 ? -11 : 11, 0.32}), 25);
        }
        ck_assert_double_lt(glass_cell(cell, 0).lab[0], 61);
        pulse_list white = read_stored(&setup, lut_for(&setup, INK_WHITE, false)).list;
        ck_assert_double_gt(refresh_cell(cell, white, 25).lab[0], 64);
        glass_destroy(cell);
    }
}
END_TEST

START_TEST(a_wrong_vcom_or_temperature_weakens_the_colour)
{
    stored_setup setup =
        burn(panel_builtin(_i % 2 ? "gdew075c21" : "htew075c21"), _i < 2 ? 50 : 100);
    cell_view good = result(&setup, INK_WHITE, 0x25, 25);
    double chroma = hypot(good.lab[1], good.lab[2]);
    cell_view cold = result(&setup, INK_BLACK, 0x25, -10);
    ck_assert_double_lt(hypot(cold.lab[1], cold.lab[2]), 0.8 * chroma);
    for (int sign = -1; sign <= 1; sign += 2) {
        setup.vcom_error = 0.7 * sign;
        cell_view wrong = result(&setup, INK_WHITE, 0x25, 25);
        ck_assert_double_lt(hypot(wrong.lab[1], wrong.lab[2]), 0.9 * chroma);
        setup.vcom_error = 0.1 * sign;
        ck_assert_double_lt(colour_distance(result(&setup, INK_WHITE, 0x25, 25).lab, good.lab), 5);
    }
}
END_TEST

START_TEST(frost_is_beyond_the_coldest_range)
{
    stored_setup setup = burn(panel_builtin("ed029tc1"), 0);
    setup.sensed_c = -10;
    ck_assert_double_gt(result(&setup, INK_WHITE, 0x23, -10).lab[0], 18);
}
END_TEST

static void check_greys(const stored_setup *setup, const uint8_t codes[4])
{
    for (int i = 0; i < 4; i++) {
        ck_assert_double_eq_tol(result(setup, INK_BLACK, codes[i], 25).lab[0], 65 - i * 52 / 3.0,
                                5);
        ck_assert_double_eq_tol(read_stored(setup, codes[i]).net_vs, 0, 1e-6);
    }
}

START_TEST(forced_temperatures_select_the_fast_waveforms_and_greys)
{
    stored_setup setup = burn(panel_builtin("gdew075t7"), 0);
    setup.sensed_c = 0x5a;
    stored_worst worst = try_every_change(&setup, material, 25);
    ck_assert(worst.distance < 2 && worst.net_vs < 1e-6);

    setup.sensed_c = 0x5f;
    check_greys(&setup, (const uint8_t[]){0x21, 0x22, 0x23, 0x24});

    setup.sensed_c = 0x6e;
    ck_assert_double_lt(distance_from_ink(result(&setup, INK_BLACK, 0x22, 25), INK_WHITE), 2);
    ck_assert_double_lt(distance_from_ink(result(&setup, INK_WHITE, 0x23, 25), INK_BLACK), 2);
    ck_assert(read_stored(&setup, 0x21).list.count == 1 &&
              read_stored(&setup, 0x24).list.count == 1);

    setup = burn(panel_builtin("gdew075z08"), 0);
    for (int forced = 0x5a; forced <= 0x6e; forced += 5) {
        setup.sensed_c = forced;
        ck_assert_double_lt(try_every_change(&setup, material, 25).distance, 1);
        ck_assert_double_lt(read_stored(&setup, 0x22).seconds, 12);
    }
}
END_TEST

/* The addresses are those of the chips' sheets. */
START_TEST(the_rest_of_the_memory_is_in_place)
{
    stored_setup setup = burn(panel_builtin("htew075c21"), 100);
    check_greys(&setup, (const uint8_t[]){0x22, 0x24, 0x23, 0x21});
    ck_assert_uint_ne(image[25000], 0xff);
    ck_assert_uint_eq(image[25600], 0x1e); /* -1.5 V */
    for (int range = 0; range < 10; range++) {
        ck_assert(image[25616 + range] == 0x3a && image[23000 + 200 * range + 1] == 0xff);
    }

    burn(panel_builtin("gdew029m06"), 0);
    ck_assert(image[0] == 0xa5 && image[0x0b] == 0xa5 && image[0x800] == 0xff);
    ck_assert_mem_eq(&image[0x14], "\x80\x01\x28", 3);

    burn(panel_builtin("gdew075t7"), 0);
    ck_assert_mem_eq(&image[0x16], "\x64\x01\xe0", 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, built_in_panels_take_every_ink_to_every_ink);
    tcase_add_loop_test(tests, so_does_any_film_on_any_chip_at_any_length, 0, FILMS);
    tcase_add_loop_test(tests, refreshes_take_the_real_panels_time_and_longer_in_the_cold, 0,
                        COUNT(times));
    tcase_add_test(tests, a_factory_refresh_clears_the_ghost_of_fast_updates);
    tcase_add_loop_test(tests, a_wrong_vcom_or_temperature_weakens_the_colour, 0, 4);
    tcase_add_test(tests, frost_is_beyond_the_coldest_range);
    tcase_add_test(tests, forced_temperatures_select_the_fast_waveforms_and_greys);
    tcase_add_test(tests, the_rest_of_the_memory_is_in_place);
}
