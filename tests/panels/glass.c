/* Sharing, vectors, saving and every other shortcut must change no result. */
#include "ink/sheet.h"
#include "reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Not a whole number of blocks or tiles. Its states are shared for the first five refreshes only.
 */
enum { CELLS = 2203, PROGRAMS = 4, PULSES_MOST = 12, REFRESHES = 9, SAVED_MOST = 8 + 24 * CELLS };

#define FRAME_S 0.01

typedef struct {
    pulse pulses[PROGRAMS][PULSES_MOST];
    pulse_list lists[PROGRAMS];
    uint8_t program_of_cell[CELLS];
    double celsius, rest_s;
} refresh;

static refresh story[REFRESHES];

static unsigned random_below(unsigned limit)
{
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(seed >> 33) % limit;
}

static void invent_story(void)
{
    static const double levels[] = {0, 0, 11, -11, 15, -15, 22, -22, 3.4, 5.2, -0.7};
    for (refresh *r = story; r < story + REFRESHES; r++) {
        for (int p = 0; p < PROGRAMS; p++) {
            r->lists[p] = (pulse_list){r->pulses[p], random_below(PULSES_MOST + 1), 0};
            for (int i = 0; i < PULSES_MOST; i++) {
                r->pulses[p][i] =
                    (pulse){levels[random_below(COUNT(levels))], FRAME_S * random_below(40)};
            }
        }
        for (int cell = 0; cell < CELLS; cell++) {
            r->program_of_cell[cell] = (uint8_t)random_below(PROGRAMS);
        }
        r->celsius = random_below(55) - 5.0;
        r->rest_s = random_below(50000);
    }
}

static void play(glass *sheet, const refresh *r, size_t first_cell)
{
    glass_rest(sheet, r->rest_s);
    drive_lists(sheet, &r->program_of_cell[first_cell], r->lists, PROGRAMS, r->celsius);
}

static glass *after(int film_index, int refreshes)
{
    glass *sheet = glass_create(film_at(film_index), CELLS);
    for (int i = 0; i < refreshes; i++) {
        play(sheet, &story[i], 0);
    }
    return sheet;
}

static bool same_glass(const glass *a, const glass *b)
{
    static uint8_t bytes[2][SAVED_MOST];
    size_t size = glass_save(a, bytes[0], SAVED_MOST);
    return size <= SAVED_MOST && size == glass_save(b, bytes[1], SAVED_MOST) &&
           memcmp(bytes[0], bytes[1], size) == 0;
}

static bool same_view(cell_view a, cell_view b)
{
    return colour_distance(a.lab, b.lab) == 0 && a.rgb == b.rgb && a.ink == b.ink &&
           a.black == b.black && a.colour == b.colour && a.remnant == b.remnant &&
           a.charge == b.charge;
}

START_TEST(agrees_with_the_plain_equations_frame_by_frame)
{
    glass *sheet = after(_i, REFRESHES);
    for (size_t cell = 0; cell < CELLS; cell += 7) {
        plain_pixel pixel = FRESH_PIXEL;
        for (const refresh *r = story; r < story + REFRESHES; r++) {
            const pulse_list *list = &r->lists[r->program_of_cell[cell]];
            plain_rest(&pixel, r->rest_s);
            for (const pulse *p = list->pulses; p < list->pulses + list->count; p++) {
                for (long frame = lround(p->seconds / FRAME_S); frame > 0; frame--) {
                    plain_frame(&pixel, film_at(_i), p->volts, FRAME_S, r->celsius);
                }
            }
        }
        double lab[3];
        plain_lab(&pixel, film_at(_i), lab);
        cell_view view = glass_cell(sheet, cell);
        ck_assert_double_eq_tol(view.black, pixel.black, 1e-3);
        ck_assert_double_eq_tol(view.colour, pixel.colour, 1e-3);
        ck_assert_double_eq_tol(view.charge, pixel.charge, 1e-3);
        ck_assert_double_lt(colour_distance(view.lab, lab), 0.25);
    }
    glass_destroy(sheet);
}
END_TEST

START_TEST(a_cell_among_others_has_the_bits_of_one_alone)
{
    glass *alone = glass_create(film_at(_i), 1);
    for (int refreshes = 2; refreshes <= REFRESHES; refreshes += REFRESHES - 2) {
        glass *sheet = after(_i, refreshes);
        ck_assert(sheet->shared == (refreshes == 2));
        for (size_t cell = 0; cell < CELLS; cell++) {
            glass_preset(alone, INK_WHITE);
            for (int i = 0; i < refreshes; i++) {
                play(alone, &story[i], cell);
            }
            ck_assert(same_view(glass_cell(sheet, cell), glass_cell(alone, 0)));
        }
        glass_destroy(sheet);
    }
    glass_destroy(alone);
}
END_TEST

START_TEST(every_kernel_gives_the_same_bits)
{
    glass *usual = after(_i, REFRESHES);
    for (size_t k = 0; ink_kernel_at(k); k++) {
        glass *sheet = after(_i, 0);
        sheet->kernel = ink_kernel_at(k);
        for (int i = 0; i < REFRESHES; i++) {
            play(sheet, &story[i], 0);
        }
        ck_assert(same_glass(sheet, usual));
        for (size_t cell = 0; cell < CELLS; cell++) {
            ck_assert(same_view(glass_cell(sheet, cell), glass_cell(usual, cell)));
        }
        glass_destroy(sheet);
    }
    glass_destroy(usual);
}
END_TEST

START_TEST(a_pulse_at_a_time_gives_the_same_bits)
{
    glass *sheet = after(_i, 0);
    for (const refresh *r = story; r < story + REFRESHES; r++) {
        glass_rest(sheet, r->rest_s);
        for (size_t i = 0; i < PULSES_MOST; i++) {
            pulse_list lists[PROGRAMS];
            for (int p = 0; p < PROGRAMS; p++) {
                lists[p] = (pulse_list){&r->pulses[p][i], i < r->lists[p].count, 0};
            }
            drive_lists(sheet, r->program_of_cell, lists, PROGRAMS, r->celsius);
        }
    }
    glass *whole = after(_i, REFRESHES);
    ck_assert(same_glass(sheet, whole));
    glass_destroy(sheet);
    glass_destroy(whole);
}
END_TEST

START_TEST(skipping_idle_pulses_changes_no_bit)
{
    glass *skipped = after(MONO, REFRESHES);
    glass *stepped = after(MONO, REFRESHES);
    const uint8_t all[CELLS] = {0};
    drive_lists(skipped, all, &PULSES({0, 5}, {15, 200}, {0, 5}), 1, 25);
    drive_lists(stepped, all, &PULSES({1e-300, 5}, {15, 200}, {1e-300, 5}), 1, 25);
    ck_assert(same_glass(skipped, stepped));
    ck_assert_double_lt(glass_cell(skipped, 0).black, 0.5);
    glass_destroy(skipped);
    glass_destroy(stepped);
}
END_TEST

START_TEST(saving_and_copying_change_nothing)
{
    static uint8_t bytes[SAVED_MOST];
    glass *saved = after(RED, _i);
    glass *loaded = after(RED, REFRESHES - _i);
    glass *copied = after(RED, REFRESHES - _i);
    size_t size = glass_save(saved, NULL, 0);
    ck_assert_uint_eq(glass_save(saved, bytes, size), size);
    ck_assert(glass_load(loaded, bytes, size));
    glass_copy(copied, saved);
    for (int i = _i; i < REFRESHES; i++) {
        ck_assert_double_eq(glass_worst_charge(loaded, 3), glass_worst_charge(saved, 3));
        play(saved, &story[i], 0);
        play(loaded, &story[i], 0);
        play(copied, &story[i], 0);
        ck_assert(same_glass(loaded, saved) && same_glass(copied, saved));
    }
    glass_destroy(saved);
    glass_destroy(loaded);
    glass_destroy(copied);
}
END_TEST

START_TEST(equal_cells_save_alike_however_they_are_held)
{
    glass *fresh = after(MONO, 0);
    glass *split = after(MONO, 0);
    const pulse_list none[PROGRAMS] = {{0}};
    for (int i = 0; i < REFRESHES; i++) {
        drive_lists(split, story[i].program_of_cell, none, PROGRAMS, 25);
        ck_assert(same_glass(fresh, split));
    }
    ck_assert(!split->shared);
    ck_assert_uint_lt(glass_save(split, NULL, 0), 40);
    glass_destroy(fresh);
    glass_destroy(split);
}
END_TEST

START_TEST(damaged_bytes_are_refused_or_sane)
{
    static uint8_t bytes[SAVED_MOST + 1];
    glass *original = after(RED, _i ? REFRESHES : 2);
    glass *sheet = after(RED, 0);
    size_t size = glass_save(original, bytes, SAVED_MOST);
    ck_assert(!glass_load(sheet, bytes, size - 1) && !glass_load(sheet, bytes, size + 1) &&
              !glass_load(sheet, bytes, 0));
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
        size_t at = trial < 8 ? (size_t)trial : random_below((unsigned)size);
        uint8_t flip = (uint8_t)(1 + random_below(255));
        glass_copy(sheet, original);
        bytes[at] ^= flip;
        if (glass_load(sheet, bytes, size)) {
            play(sheet, &story[0], 0);
            ck_assert(isfinite(glass_worst_charge(sheet, CELLS)));
        } else {
            ck_assert(same_glass(sheet, original));
            refused++;
        }
        bytes[at] ^= flip;
    }
    ck_assert_int_gt(refused, 20);
    glass_destroy(original);
    glass_destroy(sheet);
}
END_TEST

START_TEST(every_view_agrees_with_the_cells)
{
    /* Sized exactly, so that the sanitizer sees a write past the end. */
    size_t count = _i % 2 ? CELLS - 1 : 5;
    uint32_t *rgb = malloc(count * sizeof *rgb);
    uint8_t *inks = malloc(count);
    float *maps[3];
    glass *sheet = after(RED, _i);
    for (int quantity = 0; quantity < 3; quantity++) {
        maps[quantity] = malloc(count * sizeof(float));
        glass_map(sheet, count, quantity, maps[quantity]);
    }
    glass_picture(sheet, count, rgb);
    glass_ideal(sheet, count, inks);
    ink_total totals[INK_COUNT];
    glass_totals(sheet, count, totals);

    static const double ink_lightness[] = {65, 13, 28};
    double worst = 0;
    double lightness[INK_COUNT] = {0};
    size_t counts[INK_COUNT] = {0};
    for (size_t cell = 0; cell < count; cell++) {
        cell_view view = glass_cell(sheet, cell);
        ck_assert(view.rgb == rgb[cell] && view.ink == inks[cell] &&
                  maps[GLASS_LIGHTNESS][cell] == (float)view.lab[0] &&
                  maps[GLASS_GHOST][cell] == (float)(view.lab[0] - ink_lightness[view.ink]) &&
                  maps[GLASS_CHARGE][cell] == view.charge);
        ck_assert(distance_from_ink(view, view.ink) <=
                  fmin(distance_from_ink(view, INK_WHITE), distance_from_ink(view, INK_RED)));
        worst = fmax(worst, fabs(view.charge));
        lightness[view.ink] += view.lab[0];
        counts[view.ink]++;
    }
    ck_assert_double_eq(glass_worst_charge(sheet, count), worst);
    for (int ink = INK_WHITE; ink <= INK_RED; ink++) {
        ck_assert_uint_eq(totals[ink].cells, counts[ink]);
        ck_assert_double_eq_tol(totals[ink].lab[0],
                                counts[ink] ? lightness[ink] / counts[ink] : ink_lightness[ink],
                                1e-6);
    }
    for (int quantity = 0; quantity < 3; quantity++) {
        free(maps[quantity]);
    }
    free(rgb);
    free(inks);
    glass_destroy(sheet);
}
END_TEST

static size_t give_pulses(void *user, int program, pulse *pulses, size_t capacity)
{
    (void)program;
    pulse_list *left = user;
    if (left->repeats == 0 || capacity < left->count) {
        return 0;
    }
    left->repeats--;
    memcpy(pulses, left->pulses, left->count * sizeof *pulses);
    return left->count;
}

/* Pulses that wipe out the past, and two kinds that move the pigment only part way. */
START_TEST(the_estimate_for_endless_luts_is_close)
{
    const pulse_list lists[] = {PULSES({15, 0.05}, {-15, 0.06}), PULSES({2, 0.005}, {-2, 0.005}),
                                PULSES({6, 0.005}, {-5, 0.005})};
    const size_t repeats[] = {500, 500, 100};
    const uint8_t all[CELLS] = {0};
    pulse_list list = lists[_i];
    list.repeats = repeats[_i];
    glass *exact = after(RED, REFRESHES);
    glass *estimated = after(RED, REFRESHES);
    drive_lists(exact, all, &list, 1, 25);
    sheet_assign(estimated, all, 1);
    sheet_estimate(estimated, &(program_reader){give_pulses, &list, 0, film_fluid(film_at(RED), 25),
                                                3, false});
    for (size_t cell = 0; cell < CELLS; cell++) {
        cell_view a = glass_cell(exact, cell);
        cell_view b = glass_cell(estimated, cell);
        ck_assert_double_lt(colour_distance(a.lab, b.lab), _i == 0 ? 0.1 : 3);
        ck_assert_double_eq_tol(a.charge, b.charge, 0.01);
    }
    glass_destroy(exact);
    glass_destroy(estimated);
}
END_TEST

/* Cell by cell this would be 70,000 million steps. */
START_TEST(a_million_pulses_end_when_all_cells_differ)
{
    enum { MANY = 70000 };
    static uint8_t program_of_cell[MANY];
    glass *sheet = glass_create(film_at(MONO), MANY);
    for (int bit = 0; bit < 17; bit++) {
        for (int cell = 0; cell < MANY; cell++) {
            program_of_cell[cell] = cell >> bit & 1;
        }
        drive_lists(sheet, program_of_cell, (pulse_list[]){PULSES({11, 0.1}), PULSES({-11, 0.1})},
                    2, 25);
    }
    memset(program_of_cell, 0, MANY);
    pulse_list endless = PULSES({-15, 0.5}, {15, 0.5});
    endless.repeats = 500000;
    drive_lists(sheet, program_of_cell, &endless, 1, 25);
    ink_total totals[INK_COUNT];
    glass_totals(sheet, MANY, totals);
    ck_assert_uint_eq(totals[INK_BLACK].cells, MANY);
    ck_assert_double_eq_tol(glass_worst_charge(sheet, MANY), 17 * 1.1, 0.01);
    glass_destroy(sheet);
}
END_TEST

void add_tests(TCase *tests)
{
    invent_story();
    tcase_add_loop_test(tests, agrees_with_the_plain_equations_frame_by_frame, 0, FILMS);
    tcase_add_loop_test(tests, a_cell_among_others_has_the_bits_of_one_alone, 0, FILMS);
    tcase_add_loop_test(tests, every_kernel_gives_the_same_bits, 0, FILMS);
    tcase_add_loop_test(tests, a_pulse_at_a_time_gives_the_same_bits, 0, FILMS);
    tcase_add_test(tests, skipping_idle_pulses_changes_no_bit);
    tcase_add_loop_test(tests, saving_and_copying_change_nothing, 0, REFRESHES);
    tcase_add_test(tests, equal_cells_save_alike_however_they_are_held);
    tcase_add_loop_test(tests, damaged_bytes_are_refused_or_sane, 0, 2);
    tcase_add_loop_test(tests, every_view_agrees_with_the_cells, 0, REFRESHES);
    tcase_add_loop_test(tests, the_estimate_for_endless_luts_is_close, 0, 3);
    tcase_add_test(tests, a_million_pulses_end_when_all_cells_differ);
}
