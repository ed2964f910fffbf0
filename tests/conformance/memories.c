/* Blank waveform memories, and dumps that do not fit. */
#include "host.h"

/* From the sheets; the UC8159's is the size of the one public dump. */
static const size_t sizes[UC8154] = {4096, 4096, 4096, 6144, 6144, 131072, 131072};

START_TEST(a_blank_memory_draws_nothing)
{
    epdemu *panel = open_blank(panel_of_chip[_i]);
    const epdemu_info *info = epdemu_get_info(panel);
    tell_chip(panel, info->flash_size > 0 ? "01 37 00; 00 0f 00; 10 00*153600" : "10 00*60000");
    tell_chip(panel, info->planes == 2 ? "13 00*60000; 04" : "04");
    epdemu_command(panel, 0x12, NULL, 0);
    ck_assert(epdemu_read_busy(panel));
    ck_assert(has_finding(panel, "no-waveform"));
    ck_assert_uint_eq(epdemu_get_ink(panel, EPDEMU_INK_WHITE)->pixels,
                      (size_t)info->width * (size_t)info->height);
    ck_assert_double_eq(epdemu_get_pixel(panel, 0, 0)->charge, 0);
}
END_TEST

START_TEST(a_dump_of_the_wrong_size_is_refused_with_the_size_expected)
{
    static const uint8_t zeros[131073];
    epdemu *panel = open_panel(panel_of_chip[_i]);
    bool flash = _i == UC8159 || _i == UC8159_HT;
    epdemu_memory kind = flash ? EPDEMU_MEMORY_FLASH : EPDEMU_MEMORY_OTP;
    const size_t wrong[] = {0, sizes[_i] - 1, sizes[_i] + 1};
    for (size_t i = 0; i < COUNT(wrong); i++) {
        ck_assert(!epdemu_load(panel, kind, zeros, wrong[i]));
        assert_contains(epdemu_error(panel), text_of("is %zu bytes", sizes[_i]));
    }
    ck_assert(
        !epdemu_load(panel, flash ? EPDEMU_MEMORY_OTP : EPDEMU_MEMORY_FLASH, zeros, sizes[_i]));
    tell_chip(panel, flash ? "01 37 00; 04; 12" : "04; 12");
    ck_assert(epdemu_get_waveform(panel)->stand_in);
    ck_assert_uint_gt(epdemu_get_waveform(panel)->frames, 0);
}
END_TEST

START_TEST(a_uc8154_has_no_memory_to_load)
{
    static const uint8_t zeros[4096];
    epdemu *panel = open_panel(panel_of_chip[UC8154]);
    ck_assert(!epdemu_load(panel, EPDEMU_MEMORY_OTP, zeros, sizeof zeros));
    ck_assert(!epdemu_load(panel, EPDEMU_MEMORY_FLASH, zeros, sizeof zeros));
    tell_chip(panel, "04; 12");
    ck_assert(has_finding(panel, "no-waveform"));
}
END_TEST

/* Every address, after the dummy byte that only the UC8179 lacks. */
START_TEST(rotp_reads_a_dump_back)
{
    static uint8_t dump[6144], back[6145];
    for (size_t i = 0; i < sizeof dump; i++) {
        dump[i] = (uint8_t)(i * 7 + i / 256);
    }
    epdemu *panel = open_panel(panel_of_chip[_i]);
    size_t dummy = _i != UC8179;
    load_memory(panel, dump, sizes[_i]);
    tell_chip(panel, "a2");
    epdemu_read(panel, back, sizes[_i] + dummy);
    ck_assert_mem_eq(back + dummy, dump, sizes[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, a_blank_memory_draws_nothing, 0, UC8154);
    tcase_add_loop_test(tests, a_dump_of_the_wrong_size_is_refused_with_the_size_expected, 0,
                        UC8154);
    tcase_add_test(tests, a_uc8154_has_no_memory_to_load);
    tcase_add_loop_test(tests, rotp_reads_a_dump_back, 0, JD79686 + 1);
}
