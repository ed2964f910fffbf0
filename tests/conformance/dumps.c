/* Real OTP and flash dumps, through the pins. The figures are from the dumps' own notes. */
#include "host.h"

static epdemu *open_with_dump(const char *name, const char *file)
{
    size_t size;
    const char *bytes = read_file(text_of("%s/waveforms/%s", SHARED_DIR, file), &size);
    epdemu *panel = open_panel(name);
    load_memory(panel, (const uint8_t *)bytes, size);
    return panel;
}

/* Returns the BUSY period of the refresh. */
static epdemu_busy refresh_at(epdemu *panel, double celsius)
{
    ck_assert(epdemu_set(panel, EPDEMU_TEMPERATURE, celsius));
    tell_chip(panel, "04; 12");
    epdemu_busy busy = *epdemu_get_status(panel)->busy;
    ck_assert_str_eq(busy.cause, "refresh");
    tell_chip(panel, "02");
    return busy;
}

static double length_ms(epdemu_busy busy)
{
    return (double)(busy.end_ns - busy.start_ns) / 1e6;
}

typedef struct {
    int upper_c, frames;
    double hertz;
} range;

static const struct {
    const char *panel, *file;
    range ranges[10];
} uc8176_dumps[] = {
    /* The longest LUT sets the length, and one of the fifth range has 195 frames to the others'
       190. */
    {"gdew042t2",
     "uc8176-mono.bin",
     {{0, 400, 50},
      {5, 400, 50},
      {10, 250, 50},
      {20, 230, 50},
      {30, 195, 50},
      {40, 150, 50},
      {50, 146, 50},
      {125, 146, 50}}},
    {"gdew042z15",
     "uc8176-red.bin",
     {{5, 1921, 33.33},
      {10, 1868, 33.33},
      {15, 1827, 50},
      {20, 1602, 85.71},
      {25, 1435, 100},
      {30, 1371, 100},
      {35, 1357, 100},
      {40, 1343, 100},
      {125, 1343, 100}}},
};

START_TEST(uc8176_runs_the_frames_and_rate_of_each_range)
{
    epdemu *panel = open_with_dump(uc8176_dumps[_i].panel, uc8176_dumps[_i].file);
    const range *ranges = uc8176_dumps[_i].ranges;
    tell_chip(panel, "10 ff*15000; 13 ff*15000");
    for (int r = 0; ranges[r].frames > 0; r++) {
        const int ends[] = {r > 0 ? ranges[r - 1].upper_c + 1 : -20, ranges[r].upper_c};
        for (size_t end = 0; end < COUNT(ends); end++) {
            epdemu_busy busy = refresh_at(panel, ends[end]);
            ck_assert_int_eq(epdemu_get_waveform(panel)->range, r);
            ck_assert_uint_eq(busy.frames, ranges[r].frames);
            ck_assert_double_eq_tol(busy.frame_rate_hz, ranges[r].hertz, 0.01);
            ck_assert_double_eq_tol(length_ms(busy), (ranges[r].frames + 2) * 1e3 / ranges[r].hertz,
                                    10);
        }
    }
}
END_TEST

/* Nine bands, of 30 rows each: in `step` 0 band n is ink n / 3, and in step 1 ink n % 3. */
static int band_ink(int band, int step, int inks)
{
    return (step == 0 ? band / 3 : band % 3) % inks;
}

static void send_bands(epdemu *panel, int step, bool red)
{
    static uint8_t black_plane[15000], red_plane[15000];
    for (int i = 0; i < 15000; i++) {
        int ink = band_ink(i / 1500 % 9, step, 2 + red);
        black_plane[i] = ink == EPDEMU_INK_BLACK ? 0x00 : 0xff;
        red_plane[i] = ink == EPDEMU_INK_RED ? 0x00 : 0xff;
    }
    epdemu_command(panel, red ? 0x10 : 0x13, black_plane, sizeof black_plane);
    if (red) {
        epdemu_command(panel, 0x13, red_plane, sizeof red_plane);
    }
}

/* No PSR, TRES or CDI is sent: the dumps' own defaults give them. */
START_TEST(uc8176_takes_every_colour_to_every_colour)
{
    epdemu *panel = open_with_dump(uc8176_dumps[_i].panel, uc8176_dumps[_i].file);
    bool red = _i == 1;
    tell_chip(panel, "10 ff*15000");
    for (int celsius = 0; celsius <= (red ? 40 : 50); celsius += 5) {
        for (int step = 0; step < 2; step++) {
            send_bands(panel, step, red);
            refresh_at(panel, celsius);
            for (int band = 0; band < 9; band++) {
                ck_assert_msg((int)epdemu_get_pixel(panel, 200, band * 30)->ink ==
                                  band_ink(band, step, 2 + red),
                              "%d C, step %d: band %d is wrong", celsius, step, band);
            }
        }
    }
}
END_TEST

/* Timed on a HINK-E0583A51 by the dump's author. */
START_TEST(uc8179_takes_the_times_measured_on_its_panel)
{
    static const struct {
        int celsius;
        double ms;
    } measured[] = {{5, 1021}, {10, 980}, {15, 837}, {20, 817}, {30, 579}, {80, 575}};
    epdemu *panel = open_with_dump("gdew075t7", "uc8179-mono.bin");
    tell_chip(panel, "10 00*38880; 13 ff*38880");
    for (int forced = 0; forced < 2; forced++) {
        for (size_t i = 0; i < COUNT(measured); i++) {
            tell_chip(panel, text_of("e0 %x; e5 %x", forced << 1, measured[i].celsius));
            ck_assert_double_eq_tol(length_ms(refresh_at(panel, forced ? 25 : measured[i].celsius)),
                                    measured[i].ms, measured[i].ms * 0.02);
        }
    }
}
END_TEST

START_TEST(uc8159_runs_563_or_564_frames_in_every_range)
{
    epdemu *panel = open_with_dump(_i ? "htew075c21" : "gdew075c21", "uc8159-layout-acep.bin");
    unsigned ranges = 0;
    tell_chip(panel, "01 37 00; 00 cf 00; 10 33*134400");
    for (int celsius = 0; celsius <= 60; celsius += 2) {
        epdemu_busy busy = refresh_at(panel, celsius);
        ck_assert_msg(busy.frames == 563 || busy.frames == 564, "%d C", celsius);
        ck_assert_double_eq_tol(length_ms(busy), (double)(busy.frames + 2) * 20, 0.01);
        ranges |= 1U << epdemu_get_waveform(panel)->range;
    }
    /* Three of its boundaries are 33 C, so no temperature picks ranges 6 and 7. */
    ck_assert_uint_eq(ranges, 0x33f);
}
END_TEST

void add_tests(TCase *tests)
{
    if (have_shared()) {
        tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
        tcase_add_loop_test(tests, uc8176_runs_the_frames_and_rate_of_each_range, 0, 2);
        tcase_add_loop_test(tests, uc8176_takes_every_colour_to_every_colour, 0, 2);
        tcase_add_test(tests, uc8179_takes_the_times_measured_on_its_panel);
        tcase_add_loop_test(tests, uc8159_runs_563_or_564_frames_in_every_range, 0, 2);
    }
}
