/* Each format gives the words and the picture that were put into it, or a clear refusal. */
#include "save.h"

#include <stdio.h>

static saver *const raw_savers[] = {
    save_vcd,        save_logic2_csv, save_logic1_csv, save_sigrok_csv,
    save_dsview_csv, save_sigrok_v1,  save_sigrok_v2,  save_dsview,
    save_sal_v1,     save_sal_v2,     save_binary_v0,  save_binary_v1,
};
static saver *const table_savers[] = {save_logic2_table, save_packet_table, save_results_list,
                                      save_dsview_table};

static wave *short_wave(void)
{
    wave *bus = wave_new();
    WAVE_COMMAND(bus, 0x06, 0x17, 0x17, 0x17);
    WAVE_COMMAND(bus, 0x61, 0x80, 0x01, 0x28);
    WAVE_COMMAND(bus, 0x30, 0x3a);
    wave_wait(bus, 100 * US);
    return bus;
}

START_TEST(raw_format_gives_its_words_and_picture)
{
    wave *bus = wave_update(wave_new(), 10 * MS);
    probes view = named_probes(6);
    view.rate_hz = 1000000;
    raw_savers[_i]("capture", bus, &view);
    outcome words = EPDEMU("decode", "--words", "capture");
    ck_assert(strcmp(listing_of(words), wave_listing(bus, true)) == 0);
    assert_contains(words.out,
                    text_of("\n%lld d a5\n", (long long)bus->words[bus->word_count - 1].time_ns));
    assert_status(replay("capture"), 0);
    assert_test_picture();
    ck_assert_str_eq(faults(), "");
}
END_TEST

START_TEST(raw_format_with_three_wires_and_no_names)
{
    wave *bus = wave_new();
    bus->three_wire = true;
    probes view = unnamed_probes("51042");
    view.shift_ns = -70 * MS;
    view.rate_hz = 1000000;
    static saver *const savers[] = {save_vcd,    save_logic1_csv, save_sigrok_v2,
                                    save_dsview, save_sal_v2,     save_binary_v0};
    savers[_i]("capture", wave_update(bus, 20 * MS), &view);
    assert_status(replay("capture"), 0);
    assert_test_picture();
    ck_assert_str_eq(faults(), "");
}
END_TEST

START_TEST(table_gives_its_words_and_picture)
{
    wave *bus = wave_new();
    bus->three_wire = _i % 2;
    table_savers[_i / 2]("table", wave_update(bus, 4000 * MS), NULL);
    ck_assert(strcmp(listing_of(EPDEMU("decode", "--words", "table")),
                     wave_listing(bus, bus->three_wire)) == 0);
    outcome run = replay("table");
    assert_status(run, 0);
    ck_assert_int_eq(strstr(run.err, "is a guess") != NULL, !bus->three_wire);
    assert_test_picture();
    ck_assert_str_eq(faults(), "");
}
END_TEST

START_TEST(table_may_carry_dc_on_miso)
{
    wave *bus = short_wave();
    save_table_with_dc("table", bus, NULL);
    ck_assert_str_eq(listing_of(EPDEMU("decode", "--words", "table")), wave_listing(bus, true));
}
END_TEST

static const char *const resavings[] = {
    "tr ',.' ';,'",
    "tr , '\\t'",
    "printf '\\357\\273\\277'; sed 's/$/\\r/'",
    "tr ',.' '\\t,' | iconv -t UTF-16",
    "printf 'Panel capture, second try;;;;\\r\\n;;;;\\r\\n'; tr ',.' ';,'; printf ';;;;\\r\\n'",
    "sed 's/\"//g; s/[^,][^,]*/\"&\"/g; s/\\./,/'",
    "echo 'sep=;'; tr , ';' | tr '\\n' '\\r'",
    "tr a-z A-Z",
    "sed 's/$/,/'",
};

START_TEST(csv_saved_again_reads_the_same)
{
    static saver *const savers[] = {save_logic2_csv, save_dsview_csv, save_sigrok_csv,
                                    save_logic2_table};
    probes view = named_probes(6);
    for (size_t i = 0; i < COUNT(savers); i++) {
        savers[i]("clean", short_wave(), &view);
        outcome clean = EPDEMU("decode", "--words", "clean");
        outcome again = run_shell("(%s) <clean | epdemu decode --words -", resavings[_i]);
        assert_status(again, 0);
        assert_contains(clean.out, " 3a\n");
        ck_assert_str_eq(again.out, clean.out);
    }
}
END_TEST

START_TEST(csv_times_may_be_dates_across_midnight)
{
    FILE *out = fopen("dates.csv", "w");
    fputs("Time [s],SCK,MOSI,Spare\n2026-01-31T23:59:59.999999000+01:00,0,1,X\n", out);
    for (int i = 0; i < 16; i++) {
        fprintf(out, "2026-02-01T00:00:00.0000%02d000+01:00,%d,1,X\n", i, (i + 1) % 2);
    }
    fclose(out);
    ck_assert_str_eq(EPDEMU("decode", "--words", "dates.csv").out, "1000000000 - ff\n");
}
END_TEST

START_TEST(simulator_vcd_with_many_signals)
{
    FILE *out = fopen("sim.vcd", "w");
    fputs("$timescale\r\n 1 fs\r\n$end $scope module tb $end\n", out);
    for (int i = 0; i < 500; i++) {
        fprintf(out, "$var reg 1 n%d net_%d $end\n", i, i);
    }
    fputs("$var real 64 r level $end $scope module dut $end $var wire 4 #$ port [3:0] $end\n"
          "$var wire 1 0 tick $end $upscope $end $upscope $end $enddefinitions $end\n"
          "$comment #9 $end $dumpvars U0 bxx #$ r1.5 r $end\n#0 00\n",
          out);
    for (int i = 0; i < 8; i++) {
        fprintf(out, "#%d000000000000 b%s #$ 00 1n7\n#%d500000000000\nb1 0\n", i + 1,
                0xc5 >> (7 - i) & 1 ? "100" : "1", i + 1);
    }
    fclose(out);
    outcome run =
        EPDEMU("decode", "--words", "--map", "sck=dut.tick,sda=port[2],cs=none,dc=none", "sim.vcd");
    ck_assert_str_eq(run.out, "1500000 - c5\n");
    ck_assert_str_eq(run_shell("iconv -t UTF-16 sim.vcd | epdemu decode --words - --map "
                               "'sck=tick,sda=port[2],cs=none,dc=none'")
                         .out,
                     run.out);
}
END_TEST

START_TEST(truncated_file_plays_as_far_as_it_goes)
{
    static saver *const savers[] = {save_vcd, save_logic2_csv, save_sigrok_v1, save_sigrok_v2};
    wave *bus = wave_update(wave_new(), 100 * MS);
    wave_set_up(bus);
    wave_planes(bus);
    probes view = named_probes(6);
    savers[_i]("whole", bus, &view);
    size_t size;
    const char *bytes = read_file("whole", &size);
    for (size = size * 4 / 5; bytes[size - 1] != ',' && bytes[size - 1] != '#' && _i < 2;) {
        size--;
    }
    write_bytes("cut", bytes, size);
    outcome run = replay("cut");
    assert_status(run, 0);
    assert_contains(run.err, "truncated: it ends inside");
    assert_test_picture();
}
END_TEST

START_TEST(session_without_its_directory_is_read)
{
    static saver *const savers[] = {save_dsview, save_sal_v2};
    wave *bus = short_wave();
    probes view = named_probes(4);
    savers[_i]("whole", bus, &view);
    outcome run = run_shell("head -c -40 whole | epdemu decode --words -");
    ck_assert_str_eq(listing_of(run), wave_listing(bus, true));
    assert_contains(run.err, "truncated");
}
END_TEST

START_TEST(damaged_member_is_refused)
{
    probes view = named_probes(4);
    save_sigrok_v1("a.sr", short_wave(), &view);
    outcome run = run_shell("printf x | dd of=a.sr bs=1 seek=600 conv=notrunc 2>/dev/null; "
                            "epdemu decode --words a.sr");
    assert_status(run, 2);
    assert_contains(run.err, "a.sr: its member logic-1 is damaged");
}
END_TEST

#define VCD_HEAD "$timescale 1ns $end\n$var wire 1 ! sck $end\n$enddefinitions $end\n"

static const struct {
    const char *content, *message;
} refusals[] = {
    {"\x7f\x01\x0a\x01\x0a"
     "Data save2",
     "in: this is a Saleae Logic 1.x .logicdata file"},
    {"\x1f\x8b\x08 packed", "gunzip"},
    {"<SALEAE>", "give the folder"},
    {"PK\3\4 and no more", "truncated"},
    {"Dear diary,\ntoday the panel stayed blank.\n", "export the raw digital channels"},
    {"name,type,start_time,\"mosi\"\n\"SPI\",\"result\",1.5,\"H\"\n", "in:2: 'H' is not a number"},
    {"Time [s],A,B\n0,0,1\n1,0,high\n2,1,1\n", "in:3: 'high' is not a level of channel 'B'"},
    {"Time [s],A,B\n0,0,1\n2,1,1\n1,0,0\n", "in:4: '1' is earlier"},
    {"Time [s],A,B\n0,0,1\n1e30,1,1\n", "in:3: '1e30' is not a time"},
    {"Time [s],A,B\n0,0,1\n#DIV/0!,1,1\n", "in:3: '#DIV/0!' is not a time"},
    {"Time [s],A,B,DC\n0,0,1,n/a\n", "in:2: 'n/a' is not a level of channel 'DC'"},
    {"Time [s],A,B\n0,0,1\n1,1,1\n", "no channel has a word's worth of clock pulses"},
    {VCD_HEAD "#5 1!\n#4 0!\n", "in:5: '#4' is earlier"},
    {VCD_HEAD "#99999999999999999999999 1!\n",
     "in:4: '#99999999999999999999999' is past the limit"},
    {VCD_HEAD "#0 1!\n?!\n", "in:5: '?!' is neither"},
    {"$timescale 1 week $end\n", "in:1: the timescale is '1 week'"},
    {"$timescale 1 ns $end\n$var wire", "before $enddefinitions"},
};

START_TEST(bad_file_is_explained)
{
    write_text("in", refusals[_i].content);
    outcome run = replay("in");
    assert_status(run, 2);
    assert_contains(run.err, refusals[_i].message);
    ck_assert(!file_exists("out.png"));
}
END_TEST

START_TEST(too_many_channels_are_refused)
{
    save_zip("a.sr", (const char *[]){"metadata", "[device 1]\ncapturefile=a\nprobe65=A\n", NULL});
    assert_contains(replay("a.sr").err, "a.sr: more than the limit of 64 channels");
    outcome run = run_shell(
        "(printf 0.0; yes ,1 | head -n 65 | tr -d '\\n'; echo) >a.csv; epdemu decode a.csv");
    assert_status(run, 2);
    assert_contains(run.err, "a.csv: more than the limit of 64 channels");
}
END_TEST

START_TEST(too_much_to_unpack_is_refused_unread)
{
    probes view = named_probes(4);
    save_long_session("a.sr", short_wave(), &view, 20);
    size_t size;
    char *bytes = (char *)read_file("a.sr", &size);
    for (char *at = bytes; (at = memmem(at, size - (size_t)(at - bytes), "PK\1\2", 4)); at++) {
        at[27] = (char)0xf0; /* the top byte of the member's size */
    }
    write_bytes("a.sr", bytes, size);
    outcome run = replay("a.sr");
    assert_status(run, 2);
    assert_contains(run.err, "a.sr: it unpacks to more than the limit of 64 GiB");
}
END_TEST

START_TEST(memory_does_not_grow_with_length)
{
    wave *bus = wave_update(wave_new(), 100 * MS);
    probes view = named_probes(6);
    save_long_session("short.sr", bus, &view, 2);
    save_long_session("long.sr", bus, &view, 16);
    outcome small = EPDEMU("replay", "short.sr", "--panel", WAVE_PANEL);
    outcome large = EPDEMU("replay", "long.sr", "--panel", WAVE_PANEL, "--ideal-png", "out.png");
    assert_status(large, 0);
    assert_test_picture();
    ck_assert_int_lt(large.peak_kib, small.peak_kib + 8192);
}
END_TEST

START_TEST(capture_is_read_again_without_a_temporary_file)
{
    probes view = named_probes(6);
    save_vcd("a.vcd", wave_update(wave_new(), 100 * MS), &view);
    assert_status(run_shell("TMPDIR=/nonexistent epdemu replay a.vcd --panel " WAVE_PANEL
                            " --ideal-png out.png"),
                  0);
    assert_test_picture();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, raw_format_gives_its_words_and_picture, 0, COUNT(raw_savers));
    tcase_add_loop_test(tests, raw_format_with_three_wires_and_no_names, 0, 6);
    tcase_add_loop_test(tests, table_gives_its_words_and_picture, 0, 2 * COUNT(table_savers));
    tcase_add_test(tests, table_may_carry_dc_on_miso);
    tcase_add_loop_test(tests, csv_saved_again_reads_the_same, 0, COUNT(resavings));
    tcase_add_test(tests, csv_times_may_be_dates_across_midnight);
    tcase_add_test(tests, simulator_vcd_with_many_signals);
    tcase_add_loop_test(tests, truncated_file_plays_as_far_as_it_goes, 0, 4);
    tcase_add_loop_test(tests, session_without_its_directory_is_read, 0, 2);
    tcase_add_test(tests, damaged_member_is_refused);
    tcase_add_loop_test(tests, bad_file_is_explained, 0, COUNT(refusals));
    tcase_add_test(tests, too_many_channels_are_refused);
    tcase_add_test(tests, too_much_to_unpack_is_refused_unread);
    tcase_add_test(tests, memory_does_not_grow_with_length);
    tcase_add_test(tests, capture_is_read_again_without_a_temporary_file);
}
