/* Makers' own waveforms must do to our ink what they were written to do to theirs. */
#include "stored.h"

#include <stdio.h>

static stored_setup load(const char *path, const char *chip, bool black_white)
{
    static uint8_t image[MEMORY_BYTES];
    stored_setup setup = {
        .chip = chip_model_find(chip), .image = image, .black_white = black_white};
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fread(image, 1, sizeof image, file), setup.chip->memory->size);
    fclose(file);
    return setup;
}

START_TEST(uc8176_takes_every_ink_to_every_ink)
{
    stored_setup setup = _i == MONO ? load(SHARED_DIR "/waveforms/uc8176-mono.bin", "uc8176", true)
                                    : load(SHARED_DIR "/waveforms/uc8176-red.bin", "uc8176", false);
    for (int celsius = 0; celsius <= 50; celsius++) {
        setup.sensed_c = celsius;
        stored_worst worst = try_every_change(&setup, film_at(_i), celsius);
        /* At the warm end of its 10 C range the red's voltage passes our black's threshold. */
        double allowed = _i == RED && (celsius == 9 || celsius == 10) ? 7 : 2;
        ck_assert_msg(worst.distance < allowed && worst.ghost < 1,
                      "%d C: %g off colour, a ghost of %g", celsius, worst.distance, worst.ghost);
    }
}
END_TEST

/* This one does not flash: it trusts OLD. */
START_TEST(uc8179_changes_what_has_changed_and_pales_when_too_cold)
{
    stored_setup setup = load(SHARED_DIR "/waveforms/uc8179-mono.bin", "uc8179", true);
    for (int celsius = 0; celsius <= 50; celsius++) {
        setup.sensed_c = celsius;
        for (ink_id from = INK_WHITE; from <= INK_BLACK; from++) {
            for (ink_id to = INK_WHITE; to <= INK_BLACK; to++) {
                pulse_list list = read_stored(&setup, lut_for(&setup, to, from == INK_BLACK)).list;
                ck_assert_double_lt(
                    distance_from_ink(try_pulses(film_at(MONO), from, list, celsius), to), 3);
            }
        }
    }
    setup.sensed_c = 25;
    ck_assert_double_gt(
        try_pulses(film_at(MONO), INK_WHITE, read_stored(&setup, 0x23).list, 0).lab[0], 23);
}
END_TEST

void add_tests(TCase *tests)
{
    if (have_shared()) {
        tcase_add_loop_test(tests, uc8176_takes_every_ink_to_every_ink, MONO, YELLOW);
        tcase_add_test(tests, uc8179_changes_what_has_changed_and_pales_when_too_cold);
    }
}
