/* Channels get their roles with no options, from captures as untidy as real ones. */
#include "save.h"

#include "names.h"

static void save(const wave *bus, probes view)
{
    save_vcd("a.vcd", bus, &view);
}

static outcome assert_clean_replay(void)
{
    outcome run = replay("a.vcd");
    assert_status(run, 0);
    assert_test_picture();
    ck_assert_str_eq(faults(), "");
    return run;
}

START_TEST(names_give_roles)
{
    static const char *const names[][12] = {
        [ROLE_SCK] = {"Clk", "SCL", "SCK", "w_SPI_Clk", "epdSclk", "SPI1_SCK"},
        [ROLE_SDA] = {"MOSI", "SDA", "DIN", "SPI MOSI", "COPI"},
        [ROLE_CS] = {"nCS", "nCS1", "CS#", "CSB", "/CS", "rpi_CSN", "Chip Select", "NSS", "ECS"},
        [ROLE_DC] = {"D/nC", "D/C", "DC", "EPD_DC", "D/C#", "Data/Command"},
        [ROLE_RST] = {"nReset", "RES", "RST_N", "RES#", "r_Rst_L", "RSTN"},
        [ROLE_BUSY] = {"Busy", "BUSY_N", "nBUSY"},
        [ROLE_FCS] = {"MFCSB", "fcs"},
        [ROLE_VDD] = {"VDD", "VCC", "3V3"},
        [ROLE_OTHER] = {"MISO", "SD_CS", "SHD_N"},
        [ROLE_NONE] = {"Channel 3", "D0", "digital_2", "7", "EPD_Pin1", "nEnable"},
    };
    for (int plays = 0; plays <= ROLE_NONE; plays++) {
        for (const char *const *name = names[plays]; *name; name++) {
            int strength;
            ck_assert_msg((int)role_of_name(*name, &strength) == plays, "%s", *name);
        }
    }
}
END_TEST

static const char *const orders[] = {"012345", "543210", "304152", "251403", "4265310",
                                     "3120",   "1053",   "5301",   "20314"};

START_TEST(behaviour_gives_roles)
{
    const char *order = orders[_i];
    wave *bus = wave_new();
    bus->select_each_byte = _i % 2;
    save(wave_update(bus, 4000 * MS), unnamed_probes(order));
    outcome run = assert_clean_replay();
    for (int line = SCK; line <= BUSY; line++) {
        const char *probe = strchr(order, '0' + line);
        assert_contains(run.err, probe ? text_of("%s=Channel %td", role_names[line], probe - order)
                                       : text_of("%s=none", role_names[line]));
    }
}
END_TEST

static void foreign_traffic(wave *bus)
{
    wave_set(bus, SPARE, false);
    for (unsigned i = 0; i < 40; i++) {
        wave_bits(bus, i * 0x35 + 2, 8);
    }
    wave_wait(bus, US);
    wave_set(bus, SPARE, true);
    wave_wait(bus, 5 * US);
}

START_TEST(another_devices_traffic_is_passed_over)
{
    wave *bus = wave_new();
    foreign_traffic(bus);
    wave_set_up(bus);
    foreign_traffic(bus);
    wave_planes(bus);
    foreign_traffic(bus);
    wave_busy_command(bus, 0x12, 4000 * MS);
    foreign_traffic(bus);
    wave_shut_down(bus);
    save(bus, unnamed_probes(_i ? "6012345" : "30162"));
    assert_contains(assert_clean_replay().err, "another device's");
}
END_TEST

START_TEST(two_panels_are_ambiguous)
{
    wave *bus = wave_update(wave_new(), 100 * MS);
    for (size_t i = 0; i < bus->count; i++) {
        unsigned *levels = &bus->steps[i].levels;
        *levels = *levels >> CS & 1 ? *levels : (*levels | 1 << CS) & ~(1U << SPARE);
    }
    save(wave_update(bus, 100 * MS), unnamed_probes("0123456"));
    outcome run = replay("a.vcd");
    assert_status(run, 2);
    assert_contains(run.err, "ambiguous");
    assert_contains(run.err, "--map 'sck=Channel 0,sda=Channel 1,cs=Channel 2,dc=Channel 3'");
    assert_contains(run.err, "--map 'sck=Channel 0,sda=Channel 1,cs=Channel 6,dc=Channel 3'");
    assert_status(replay("a.vcd --map 'cs=Channel 2'"), 0);
    assert_test_picture();
}
END_TEST

START_TEST(map_overrules_names_and_is_checked)
{
    probes view = named_probes(6);
    view.channels[0] = SDA;
    view.channels[1] = SCK;
    save(wave_update(wave_new(), 100 * MS), view);
    assert_status(replay("a.vcd --map sck=din,sda=CLK"), 0);
    assert_test_picture();
    assert_contains(replay("a.vcd --map sck=SCLK").err, "no channel 'SCLK'. It has DIN, nCS");
    assert_contains(replay("a.vcd --map sck=CLK,sda=CLK").err, "cannot be both sck and sda");
    assert_status(replay("a.vcd --map colour=CLK"), 2);
    assert_status(replay("a.vcd --map sck=none"), 2);
}
END_TEST

/* With CS and without, on four wires and on three. */
START_TEST(capture_may_start_inside_a_word)
{
    static const char *const probed[] = {"012345", "01345", "01245", "0145"};
    wave *bus = wave_new();
    bus->three_wire = _i >= 2;
    uint8_t pixels[64];
    memset(pixels, 0x12, sizeof pixels);
    wave_command(bus, 0x13, pixels, sizeof pixels);
    wave_start_at(bus, bus->words[20].time_ns + 5 * US);
    save(wave_update(bus, 100 * MS), unnamed_probes(probed[_i]));
    assert_contains(assert_clean_replay().err, "starts inside a word");
}
END_TEST

START_TEST(capture_may_start_after_the_power_came_on)
{
    wave *bus = wave_update(wave_new(), 100 * MS);
    wave_start_at(bus, bus->words[5].time_ns - 100 * US);
    save(bus, named_probes(6));
    assert_contains(assert_clean_replay().err, "starts after the chip was set up");
}
END_TEST

START_TEST(chatter_as_the_supply_falls_is_passed_over)
{
    wave *bus = wave_update(wave_new(), 4000 * MS);
    wave_chatter(bus, 0x3f, 3000);
    save(bus, _i == 0 ? named_probes(6) : _i == 1 ? named_probes(4) : unnamed_probes("452013"));
    assert_contains(assert_clean_replay().err, "chatter");
}
END_TEST

START_TEST(firmware_that_cuts_words_short_is_not_excused)
{
    wave *bus = wave_new();
    wave_set_up(bus);
    for (int i = 0; i < 20; i++) {
        wave_wait(bus, 50 * US);
        wave_set(bus, CS, false);
        wave_bits(bus, 0x28, 7);
        wave_set(bus, CS, true);
    }
    save(bus, named_probes(6));
    assert_status(replay("a.vcd"), 1);
    assert_contains(faults(), "partial-word");
}
END_TEST

START_TEST(guess_copes_with_unusual_lengths)
{
    wave *bus = wave_new();
    bus->select_each_byte = _i;
    wave_set_up(bus);
    WAVE_COMMAND(bus, 0x00, 0x1f, 0x0d);
    WAVE_COMMAND(bus, 0x01, 0x03, 0x00, 0x2b, 0x2b);
    wave_own_luts(bus);
    wave_planes(bus);
    wave_busy_command(bus, 0x12, 500 * MS);
    wave_shut_down(bus);
    save_logic2_table("table.csv", bus, NULL);
    outcome run = EPDEMU("replay", "table.csv", "--panel", WAVE_PANEL, "--record", "guessed.epd");
    assert_status(run, 0);
    ck_assert(strcmp(listing_of(EPDEMU("decode", "--words", "guessed.epd")),
                     wave_listing(bus, true)) == 0);
}
END_TEST

START_TEST(panels_that_fit_are_named)
{
    save(wave_update(wave_new(), 100 * MS), named_probes(6));
    outcome run = EPDEMU("replay", "a.vcd");
    assert_status(run, 2);
    assert_contains(run.err, "the traffic fits: " WAVE_PANEL "\n");
    assert_contains(run.err, "--panel " WAVE_PANEL);
}
END_TEST

START_TEST(sample_captures_show_what_the_manual_says)
{
    assert_status(run_shell("epdemu replay '" SOURCE_DIR
                            "/traces/samples/clock.sr' --panel ed029tc1 --fail-on warning"),
                  0);
    outcome run =
        run_shell("epdemu replay '" SOURCE_DIR "/traces/samples/blank.sr' --panel ed029tc1");
    assert_status(run, 1);
    assert_contains(run.err, "sck=D3,sda=D0,cs=D4,dc=D1,rst=D5");
    assert_contains(run.err, "refresh-without-power");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_test(tests, names_give_roles);
    tcase_add_loop_test(tests, behaviour_gives_roles, 0, sizeof orders / sizeof orders[0]);
    tcase_add_loop_test(tests, another_devices_traffic_is_passed_over, 0, 2);
    tcase_add_test(tests, two_panels_are_ambiguous);
    tcase_add_test(tests, map_overrules_names_and_is_checked);
    tcase_add_loop_test(tests, capture_may_start_inside_a_word, 0, 4);
    tcase_add_test(tests, capture_may_start_after_the_power_came_on);
    tcase_add_loop_test(tests, chatter_as_the_supply_falls_is_passed_over, 0, 3);
    tcase_add_test(tests, firmware_that_cuts_words_short_is_not_excused);
    tcase_add_loop_test(tests, guess_copes_with_unusual_lengths, 0, 2);
    tcase_add_test(tests, sample_captures_show_what_the_manual_says);
    tcase_add_test(tests, panels_that_fit_are_named);
}
