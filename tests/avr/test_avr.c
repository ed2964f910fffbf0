/* `epdemu avr`, on firmware built here with avr-gcc and Arduino's own core. */
#include "sketches.h"

#include <stdlib.h>

#define ARDUINO_AVR "/usr/share/arduino/hardware/arduino/avr"
#define FIRMWARE SOURCE_DIR "/tests/avr/firmware"

/* Debian's avr-gcc lacks DECIMAL_DIG in C++. */
#define ARDUINO_FLAGS                                                                \
    "-mmcu=atmega328p -Os -w -ffunction-sections -fdata-sections -DF_CPU=16000000L " \
    "-DARDUINO=10819 -DDECIMAL_DIG=9 -I" ARDUINO_AVR "/cores/arduino -I" ARDUINO_AVR \
    "/variants/standard -I" ARDUINO_AVR "/libraries/SPI/src"
#define CXX_FLAGS "-std=gnu++11 -fno-exceptions -fno-threadsafe-statics"

static void build_scene(const char *name)
{
    assert_status(run_shell("avr-gcc -mmcu=atmega328p -std=gnu11 -Os -DSCENE=%s '%s' -o a.elf",
                            name, FIRMWARE "/scenes.c"),
                  0);
}

static void build_sketch(const char *path, const char *prototypes)
{
    const char *core = text_of("%s/core.a", common_folder());
    if (!file_exists(core)) {
        assert_status(run_shell("c=" ARDUINO_AVR "/cores/arduino; "
                                "avr-gcc " ARDUINO_FLAGS " -c $c/wiring.c $c/wiring_digital.c "
                                "$c/hooks.c && avr-g++ " ARDUINO_FLAGS " " CXX_FLAGS " -c "
                                "$c/main.cpp $c/abi.cpp $c/Print.cpp $c/WString.cpp $c/WMath.cpp "
                                "$c/HardwareSerial.cpp $c/HardwareSerial0.cpp " ARDUINO_AVR
                                "/libraries/SPI/src/SPI.cpp && avr-ar rcs '%s' *.o",
                                core),
                      0);
    }
    write_text("a.cpp", text_of("#include <Arduino.h>\n%s\n%s", prototypes, read_file(path, NULL)));
    assert_status(run_shell("avr-g++ " ARDUINO_FLAGS " " CXX_FLAGS
                            " -Wl,--gc-sections a.cpp '%s' -o a.elf",
                            core),
                  0);
}

static outcome run_scene(const char *name)
{
    build_scene(name);
    return EPDEMU("avr", "a.elf", OUTPUTS, "--temp", "17");
}

START_TEST(a_sketch_draws_from_elf_and_from_hex)
{
    build_sketch(RINGS "/Rings.ino", "void command(byte); void data(byte); byte eightPixels(int, "
                                     "int); unsigned long waitWhileBusy();");
    outcome run = EPDEMU("avr", "a.elf", OUTPUTS, "--fail-on", "warning");
    assert_status(run, 0);
    assert_glass(rings_are_white);
    assert_refresh_took(strtod(run.out + strlen("The refresh took"), NULL));
    assert_lacks(run.err, "--pins");

    assert_status(run_shell("avr-objcopy -O ihex a.elf a.hex"), 0);
    assert_status(EPDEMU("avr", "a.hex", "--panel", "ed029tc1", "--report", "hex.json", "--pins",
                         "cs=PB2,dc=D9,rst=8,busy=pd7"),
                  0);
    ck_assert(same_files("report.json", "hex.json"));

    run = EPDEMU("avr", "a.elf", OUTPUTS, "--pins", "dc=8,rst=9");
    assert_contains(run.err, "--pins cs=PB2,dc=PB1,rst=PB0");
    run = EPDEMU("avr", "a.elf", OUTPUTS, "--pins", "busy=2");
    assert_status(run, 1);
    assert_contains(run.err, "busy=PD7");
}
END_TEST

START_TEST(arduinos_core_prints_what_ours_is_held_to)
{
    build_sketch(SKETCHES "/Language/Language.ino", "");
    assert_language(EPDEMU("avr", "a.elf", OUTPUTS).out);
}
END_TEST

/* simavr's own front end skips nothing. It shows a line in colour, with dots for its end. */
START_TEST(skipping_waits_changes_no_cycle)
{
    build_sketch(FIRMWARE "/Clock.ino", "");
    outcome plain = run_shell("simavr -m atmega328p -f 16000000 a.elf 2>&1 | "
                              "sed -n 's/.*\\[32m\\([0-9 ]*\\)\\.\\..*/\\1\\r/p'");
    ck_assert_int_gt(plain.out_size, 50);
    ck_assert_str_eq(EPDEMU("avr", "a.elf", OUTPUTS).out, plain.out);
}
END_TEST

START_TEST(pins_and_the_spi_unit_both_write_and_read)
{
    static const char *const scenes[] = {"by_hand", "by_unit", "mode_3"};
    outcome run = run_scene(scenes[_i]);
    assert_status(run, 0);
    ck_assert_str_eq(run.out, "17\n");
    assert_glass(stripes_are_white);
}
END_TEST

/* ATmega328P datasheet, "Relationship Between SCK and the Oscillator Frequency". */
START_TEST(a_byte_takes_eight_periods_of_its_clock)
{
    static const int dividers[] = {4, 16, 64, 128, 2, 8, 32, 64};
    char *text = (char *)run_scene("rates").out;
    for (int i = 0; i < 8; i++) {
        long overhead = strtol(text, &text, 10) - 8 * dividers[i];
        ck_assert_int_ge(overhead, 0);
        ck_assert_int_le(overhead, 12);
    }
    ck_assert_str_eq(text, "\n1\n");
}
END_TEST

START_TEST(mistakes_on_the_bus_are_found)
{
    assert_status(run_scene(_i ? "asleep" : "early_select"), 1);
    ck_assert_ptr_nonnull(
        report_finding(read_report("report.json"), _i ? "wait-timeout" : "partial-word"));
}
END_TEST

START_TEST(ten_minutes_pass_in_a_delay_or_asleep)
{
    outcome run = run_scene(_i ? "power_down" : "long_delay");
    assert_status(run, 0);
    ck_assert_str_eq(run.out, _i ? "75\n" : "42\n");
    /* The longest watchdog period is 1,048,576 cycles of 128 kHz. */
    ck_assert_double_eq_tol(seconds_run(), _i ? 75 * 8.192 : 600, 0.05);
    assert_status(EPDEMU("avr", "a.elf", OUTPUTS, "--until", "100s"), 0);
    ck_assert_double_eq_tol(seconds_run(), 100, 0.001);
}
END_TEST

START_TEST(busy_wakes_the_avr)
{
    ck_assert_str_eq(run_scene("busy_wakes").out, "1\n");
}
END_TEST

START_TEST(the_picture_outlasts_any_ending)
{
    static const char *const scenes[] = {"button", "watchdog", "crash"};
    outcome run = run_scene(scenes[_i]);
    assert_status(run, _i == 2);
    assert_contains(run.err, _i == 0 ? "15 minutes" : _i == 2 ? "wrote outside its RAM" : "");
    assert_glass(stripes_are_white);
}
END_TEST

START_TEST(a_jump_to_itself_ends_and_one_out_of_the_flash_crashes)
{
    write_bytes("a.bin", _i ? "\x01\xf6" : "\xff\xcf", 2); /* brne .-128; rjmp .-2 */
    assert_status(EPDEMU("avr", "a.bin", OUTPUTS), _i);
    ck_assert_double_lt(seconds_run(), 0.01);
}
END_TEST

START_TEST(wrong_calls_say_why)
{
    static const char *const calls[][2] = {
        {"epdemu avr nothing", "nothing: No such file"},
        {"epdemu avr /bin/sh", "not for an AVR"},
        {"echo text >a.ino; epdemu avr a.ino", "epdemu sketch"},
        {"head -c 200 a.elf >b.elf; epdemu avr b.elf", "b.elf: this ELF file is cut short"},
        {"head -n 5 a.hex >b.hex; epdemu avr b.hex", "no end record"},
        {"sed '3s/^:10/:11/' a.hex >b.hex; epdemu avr b.hex", "b.hex:3: "},
        {"epdemu avr a.hex --mcu attiny13", "bytes of flash"},
        {"epdemu avr a.hex --mcu atmega382p", "nearest is atmega3"},
        {"epdemu avr a.elf --pins cs=PA1", "no such port"},
        {"epdemu avr a.elf --pins cs=40", "no Arduino pin 40"},
    };
    build_scene("by_hand");
    assert_status(run_shell("avr-objcopy -O ihex -R .eeprom a.elf a.hex"), 0);
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        outcome run = run_shell("%s --panel ed029tc1", calls[i][0]);
        assert_status(run, 2);
        assert_contains(run.err, calls[i][1]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    if (!have_program("avr-gcc")) {
        return;
    }
    tcase_add_unchecked_fixture(tests, common_enter, common_leave);
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    if (file_exists(ARDUINO_AVR "/cores/arduino/Arduino.h")) {
        tcase_add_test(tests, a_sketch_draws_from_elf_and_from_hex);
        tcase_add_test(tests, arduinos_core_prints_what_ours_is_held_to);
        if (have_program("simavr")) {
            tcase_add_test(tests, skipping_waits_changes_no_cycle);
        }
    }
    tcase_add_loop_test(tests, pins_and_the_spi_unit_both_write_and_read, 0, 3);
    tcase_add_test(tests, a_byte_takes_eight_periods_of_its_clock);
    tcase_add_loop_test(tests, mistakes_on_the_bus_are_found, 0, 2);
    tcase_add_loop_test(tests, ten_minutes_pass_in_a_delay_or_asleep, 0, 2);
    tcase_add_test(tests, busy_wakes_the_avr);
    tcase_add_loop_test(tests, the_picture_outlasts_any_ending, 0, 3);
    tcase_add_loop_test(tests, a_jump_to_itself_ends_and_one_out_of_the_flash_crashes, 0, 2);
    tcase_add_test(tests, wrong_calls_say_why);
}
