/* The serial port, pin by pin. Limits are those of ED029TC1, section 7-3-3. */
#include "rig.h"

static void pin_after(epdemu *panel, int64_t ns, epdemu_pin pin, bool level)
{
    epdemu_advance(panel, ns);
    epdemu_set_pin(panel, pin, level);
}

/* Returns what was on the line just before each rising edge. In mode 3 the clock rests high. */
static unsigned clock_bits(epdemu *panel, unsigned value, int bits, bool mode_3)
{
    unsigned heard = 0;
    for (int bit = bits - 1; bit >= 0; bit--) {
        pin_after(panel, 0, EPDEMU_PIN_SCK, false);
        pin_after(panel, 100, EPDEMU_PIN_SDA, value >> bit & 1);
        heard = heard << 1 | epdemu_read_sda(panel);
        pin_after(panel, 100, EPDEMU_PIN_SCK, true);
        pin_after(panel, 200, EPDEMU_PIN_SCK, mode_3);
    }
    return heard;
}

static uint8_t pll_of(epdemu *panel)
{
    return epdemu_get_register(panel, 0x30)->value[0];
}

START_TEST(cs_may_stay_low_over_several_commands)
{
    bool mode_3 = _i;
    epdemu *panel = open_panel("ed029tc1");
    pin_after(panel, 0, EPDEMU_PIN_SCK, mode_3);
    pin_after(panel, 100, EPDEMU_PIN_CS, false);
    const uint8_t words[] = {0x30, 0x29, 0x40};
    for (size_t i = 0; i < sizeof words; i++) {
        pin_after(panel, 100, EPDEMU_PIN_DC, i == 1);
        clock_bits(panel, words[i], 8, mode_3);
    }
    pin_after(panel, 2 * MS, EPDEMU_PIN_DC, true);
    ck_assert_uint_eq(clock_bits(panel, 0xffff, 16, mode_3), 0x1900);
    ck_assert_uint_eq(pll_of(panel), 0x29);
    ck_assert_int_eq(count_findings(panel, EPDEMU_NOTE), 0);
}
END_TEST

START_TEST(a_reply_starts_when_cs_falls_and_changes_as_the_clock_falls)
{
    epdemu *panel = open_panel("ed029tc1");
    epdemu_set(panel, EPDEMU_TEMPERATURE, -60);
    SEND(panel, 0x40);
    wait_ready(panel);
    pin_after(panel, 0, EPDEMU_PIN_SDA, false);
    pin_after(panel, 0, EPDEMU_PIN_DC, true);
    ck_assert(!epdemu_read_sda(panel));
    pin_after(panel, 100, EPDEMU_PIN_CS, false);
    for (int bit = 7; bit >= 0; bit--) {
        ck_assert_int_eq(epdemu_read_sda(panel), 0xc4 >> bit & 1);
        pin_after(panel, 100, EPDEMU_PIN_SCK, true);
        ck_assert_int_eq(epdemu_read_sda(panel), 0xc4 >> bit & 1);
        pin_after(panel, 100, EPDEMU_PIN_SCK, false);
    }
}
END_TEST

START_TEST(three_wire_words_carry_their_own_dc)
{
    bool mode_3 = _i;
    epdemu *panel = open_panel("ed029tc1");
    pin_after(panel, 0, EPDEMU_PIN_BS, true);
    pin_after(panel, 0, EPDEMU_PIN_SCK, mode_3);
    pin_after(panel, 100, EPDEMU_PIN_CS, false);
    clock_bits(panel, 0x030 << 9 | 0x129, 18, mode_3);
    clock_bits(panel, 0x040, 9, mode_3);
    ck_assert_uint_eq(clock_bits(panel, 0x3ffff, 18, mode_3), 0x119 << 9 | 0x100);
    pin_after(panel, 100, EPDEMU_PIN_CS, true);
    ck_assert_uint_eq(pll_of(panel), 0x29);
    ck_assert_int_eq(count_findings(panel, EPDEMU_NOTE), 0);
}
END_TEST

START_TEST(cs_rising_drops_the_word_and_keeps_the_command)
{
    epdemu *panel = open_panel("ed029tc1");
    SEND(panel, 0x30);
    pin_after(panel, 0, EPDEMU_PIN_DC, true);
    pin_after(panel, 0, EPDEMU_PIN_CS, false);
    clock_bits(panel, 0x7f, 7, false);
    pin_after(panel, 100, EPDEMU_PIN_CS, true);
    epdemu_advance(panel, 100);
    ck_assert_uint_eq(pll_of(panel), 0x3c);
    assert_contains(finding_of(panel, "partial-word")->message, "after 7 of");
    epdemu_data(panel, (const uint8_t[]){0x29}, 1);
    ck_assert_uint_eq(pll_of(panel), 0x29);
}
END_TEST

START_TEST(traffic_for_another_device_is_not_heard)
{
    epdemu *panel = open_panel("ed029tc1");
    uint8_t bytes[64] = {0x04, 0x04, 0x04, 0x04};
    epdemu_transfer(panel, bytes, NULL, sizeof bytes);
    ck_assert_int_eq(epdemu_now(panel), 64 * 2000);
    ck_assert_str_eq(epdemu_get_status(panel)->power, "standby");
    assert_contains(epdemu_why_unchanged(panel), "CS is low");
}
END_TEST

START_TEST(either_wrong_strap_is_a_bus_mode_error)
{
    bool strapped_for_3 = _i;
    epdemu *panel = open_panel("gdew042t2");
    epdemu_set_pin(panel, EPDEMU_PIN_BS, strapped_for_3);
    epdemu_set(panel, EPDEMU_HOST_WIRES, strapped_for_3 ? 4 : 3);
    SEND(panel, 0x01, 0x03, 0x00, 0x2b, 0x2b);
    SEND(panel, 0x04);
    send_repeated(panel, 0x13, 0x00, 15000);
    SEND(panel, 0x12);
    ck_assert_str_eq(epdemu_get_finding(panel, 0)->rule->name, "bus-mode");
    ck_assert_ptr_null(finding_of(panel, "partial-word"));
}
END_TEST

START_TEST(an_8_bit_unit_may_pad_its_9_bit_words)
{
    epdemu *panel = open_panel("ed029tc1");
    epdemu_set_pin(panel, EPDEMU_PIN_BS, true);
    const unsigned words[] = {0x030, 0x129};
    for (size_t i = 0; i < COUNT(words); i++) {
        pin_after(panel, 100, EPDEMU_PIN_CS, false);
        clock_bits(panel, words[i] << 7, 16, false);
        pin_after(panel, 100, EPDEMU_PIN_CS, true);
    }
    ck_assert_uint_eq(pll_of(panel), 0x29);
    ck_assert_int_eq(count_findings(panel, EPDEMU_WARNING), 0);
}
END_TEST

typedef struct {
    const char *broken;
    int css, high, low, setup, csh, chw;
} bus_times;

static const bus_times timings[] = {
    {NULL, 60, 35, 65, 30, 65, 40},   {NULL, 60, 65, 35, 35, 65, 40},
    {"tcss", 59, 50, 50, 40, 65, 40}, {"tscycw", 60, 50, 49, 40, 65, 40},
    {"tshw", 60, 34, 66, 40, 65, 40}, {"tslw", 60, 66, 34, 34, 66, 40},
    {"tsds", 60, 50, 50, 29, 65, 40}, {"tsdh", 60, 50, 60, 81, 65, 40},
    {"tcsh", 60, 50, 50, 40, 64, 40}, {"tchw", 60, 50, 50, 40, 65, 39},
};

/* Sends 55 twice, each bit `setup` before its rising edge. */
static void send_timed(epdemu *panel, bus_times t)
{
    for (int word = 0; word < 2; word++) {
        unsigned pins = EPDEMU_PIN_RST | EPDEMU_PIN_FCS;
        int64_t rise = epdemu_now(panel) + t.chw + t.css;
        epdemu_set_pins(panel, rise - t.css, pins);
        for (int bit = 0; bit < 8; bit++, rise += t.high + t.low) {
            epdemu_set_pins(panel, rise, pins | EPDEMU_PIN_SCK);
            unsigned next = bit < 7 ? pins ^ EPDEMU_PIN_SDA : pins;
            int64_t change = rise + t.high + t.low - t.setup;
            if (change < rise + t.high) {
                epdemu_set_pins(panel, change, next | EPDEMU_PIN_SCK);
                pins = next;
            }
            epdemu_set_pins(panel, rise + t.high, pins);
            epdemu_set_pins(panel, bit < 7 ? change : rise + t.csh,
                            bit < 7 ? next : next | EPDEMU_PIN_CS);
            pins = next;
        }
    }
}

START_TEST(each_serial_limit_is_checked_to_the_nanosecond)
{
    epdemu *panel = open_panel("ed029tc1");
    epdemu_set(panel, EPDEMU_SAMPLE_PERIOD, 0);
    send_timed(panel, timings[_i]);
    const epdemu_finding *found = finding_of(panel, "spi-timing");
    ck_assert_int_eq(found != NULL, timings[_i].broken != NULL);
    if (found) {
        assert_contains(found->message, timings[_i].broken);
        assert_lacks(found->message, "Also");
    }
}
END_TEST

START_TEST(coarse_samples_prove_only_what_they_can)
{
    epdemu *panel = open_panel("ed029tc1");
    epdemu_set(panel, EPDEMU_SAMPLE_PERIOD, 40);
    send_timed(panel, (bus_times){NULL, 25, 48, 48, 10, 48, 10});
    ck_assert_ptr_null(finding_of(panel, "spi-timing"));
    send_timed(panel, (bus_times){NULL, 60, 42, 42, 42, 65, 40});
    assert_contains(finding_of(panel, "spi-timing")->message, "tscycw");
}
END_TEST

START_TEST(reads_have_a_slower_limit_than_writes)
{
    epdemu *panel = open_panel("ed029tc1");
    uint8_t flags;
    epdemu_set(panel, EPDEMU_CLOCK, 10e6);
    SEND(panel, 0x71);
    ck_assert_ptr_null(finding_of(panel, "spi-timing"));
    epdemu_read(panel, &flags, 1);
    assert_contains(finding_of(panel, "spi-timing")->message, "tscycr");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, cs_may_stay_low_over_several_commands, 0, 2);
    tcase_add_test(tests, a_reply_starts_when_cs_falls_and_changes_as_the_clock_falls);
    tcase_add_loop_test(tests, three_wire_words_carry_their_own_dc, 0, 2);
    tcase_add_test(tests, cs_rising_drops_the_word_and_keeps_the_command);
    tcase_add_test(tests, traffic_for_another_device_is_not_heard);
    tcase_add_loop_test(tests, either_wrong_strap_is_a_bus_mode_error, 0, 2);
    tcase_add_test(tests, an_8_bit_unit_may_pad_its_9_bit_words);
    tcase_add_loop_test(tests, each_serial_limit_is_checked_to_the_nanosecond, 0, COUNT(timings));
    tcase_add_test(tests, coarse_samples_prove_only_what_they_can);
    tcase_add_test(tests, reads_have_a_slower_limit_than_writes);
}
