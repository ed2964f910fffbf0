/* Saved states: their frame, their refusal, and a new run on a used panel. */
#include "rig.h"

#include <zlib.h>

enum { FORMAT_AT = sizeof "epdemu state\n" - 1 };

static void seal(saved state)
{
    uLong crc = crc32(0, state.bytes, state.size - 4);
    for (int i = 0; i < 4; i++) {
        state.bytes[state.size - 4 + i] = (uint8_t)(crc >> 8 * i);
    }
}

static epdemu *black_mono(void)
{
    epdemu *panel = ready_mono();
    load_pulse(panel, 0, 1, 40);
    refresh(panel);
    return panel;
}

static void assert_refused(saved state, const char *why)
{
    epdemu *panel = ready_mono();
    uint64_t before = digest(panel, true);
    ck_assert(!epdemu_restore(panel, state.bytes, state.size));
    assert_contains(epdemu_error(panel), why);
    ck_assert_uint_eq(digest(panel, true), before);
}

START_TEST(the_checksum_is_zlibs)
{
    saved state = save(black_mono());
    seal(state);
    ck_assert(epdemu_restore(open_panel("ed029tc1"), state.bytes, state.size));
}
END_TEST

START_TEST(a_damaged_state_is_refused)
{
    saved state = save(black_mono());
    for (size_t size = 0; size < state.size; size += 1 + size) {
        assert_refused((saved){state.bytes, size}, "damaged");
    }
    state.bytes[state.size / 2] ^= 1;
    assert_refused(state, "checksum");
    state.size -= 10;
    seal(state);
    assert_refused(state, "damaged");
}
END_TEST

START_TEST(a_newer_state_or_another_panels_is_refused)
{
    assert_refused(save(open_panel("gdew029z10")), "another panel: gdew029z10");
    saved state = save(black_mono());
    state.bytes[FORMAT_AT]++;
    seal(state);
    assert_refused(state, "newer release");
}
END_TEST

START_TEST(a_small_buffer_is_not_overrun)
{
    epdemu *panel = black_mono();
    saved state = save(panel);
    state.bytes[state.size - 1] = 0x5a;
    ck_assert_uint_eq(epdemu_save(panel, state.bytes, state.size - 1), state.size);
    ck_assert_uint_eq(state.bytes[state.size - 1], 0x5a);
}
END_TEST

START_TEST(a_new_run_keeps_the_glass_and_the_sleeping_chip)
{
    epdemu *first = black_mono();
    SEND(first, 0x07, 0xa5);
    epdemu_advance(first, 100 * SECOND);
    saved state = save(first);
    epdemu *panel = open_panel("ed029tc1");
    ck_assert(epdemu_restore(panel, state.bytes, state.size));
    epdemu_new_run(panel);
    ck_assert_int_eq(epdemu_now(panel), 0);
    ck_assert_ptr_null(epdemu_get_finding(panel, 0));
    ck_assert_double_eq(epdemu_get_status(panel)->energy_uj, 0);
    ck_assert_double_eq(lightness(panel, 9, 9), lightness(first, 9, 9));
    ck_assert_double_gt(epdemu_get_pixel(panel, 9, 9)->charge, 4);
    SEND(panel, 0x04);
    assert_contains(finding_of(panel, "ignored-while-asleep")->message, "an earlier run");
    assert_contains(epdemu_why_unchanged(panel), "ignored-while-asleep");
    state = save(panel);
    ck_assert(epdemu_restore(first, state.bytes, state.size));
}
END_TEST

START_TEST(a_state_holds_the_flash_as_programmed)
{
    epdemu *panel = open_panel("htew075c21"), *other = open_panel("htew075c21");
    SEND(panel, 0x65, 0x01);
    epdemu_flash(panel, (const uint8_t[]){0x06}, 1, NULL, 0);
    epdemu_flash(panel, (const uint8_t[]){0x02, 0x01, 0xf0, 0x00, 0x42}, 5, NULL, 0);
    epdemu_advance(panel, SECOND);
    saved state = save(panel);
    ck_assert(epdemu_restore(other, state.bytes, state.size));
    uint8_t byte;
    epdemu_flash(other, (const uint8_t[]){0x03, 0x01, 0xf0, 0x00}, 4, &byte, 1);
    ck_assert_uint_eq(byte, 0x42);
}
END_TEST

/* Saved one second into the factory refresh of an htew0154t8 at 10 C, with its top half black. */
START_TEST(a_state_of_each_released_format_carries_on)
{
    size_t size;
    const char *bytes =
        read_file(text_of(SOURCE_DIR "/tests/emu/states/format-%d.state", _i), &size);
    epdemu *panel = open_panel("htew0154t8");
    ck_assert_msg(epdemu_restore(panel, (const uint8_t *)bytes, size), "%s", epdemu_error(panel));
    ck_assert_double_eq(epdemu_get(panel, EPDEMU_TEMPERATURE), 10);
    ck_assert_str_eq(epdemu_get_status(panel)->power, "refreshing");
    epdemu_finish(panel);
    ck_assert_int_eq(epdemu_get_pixel(panel, 151, 75)->ink, EPDEMU_INK_BLACK);
    ck_assert_int_eq(epdemu_get_pixel(panel, 0, 76)->ink, EPDEMU_INK_WHITE);
    ck_assert_uint_eq(epdemu_get_ink(panel, EPDEMU_INK_BLACK)->pixels, 152 * 76);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, a_state_of_each_released_format_carries_on, 1, 3);
    tcase_add_test(tests, the_checksum_is_zlibs);
    tcase_add_test(tests, a_damaged_state_is_refused);
    tcase_add_test(tests, a_newer_state_or_another_panels_is_refused);
    tcase_add_test(tests, a_small_buffer_is_not_overrun);
    tcase_add_test(tests, a_new_run_keeps_the_glass_and_the_sleeping_chip);
    tcase_add_test(tests, a_state_holds_the_flash_as_programmed);
}
