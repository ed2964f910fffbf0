/* Seeded traffic, sane and not, played in ways that must all end in the same state. */
#include "rig.h"

#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 32, HEIGHT = 24, STEPS = 150, SEEDS = 3, MOST_BYTES = 420, HALF_NS = 125 };

static const char *const chips[8][2] = {
    {"uc8151", "mono"},   {"uc8151d", "mono"},  {"uc8154", "red"},  {"uc8176", "red"},
    {"uc8159", "yellow"}, {"uc8159-ht", "red"}, {"uc8179", "mono"}, {"jd79686", "red"}};

typedef enum { WORDS, EDGES, THREE_WIRES, SHORT_STEPS, SAVED_AND_RESTORED, CLONED } manner;

typedef struct {
    epdemu *panel;
    manner how;
    uint64_t traffic, own; /* random streams: the same for every manner, and the manner's own */
    uint64_t replies;
} player;

static unsigned below(uint64_t *state, unsigned limit)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(*state >> 33) % limit;
}

static epdemu *small_panel(int chip)
{
    char text[200], error[200] = "";
    int size = snprintf(text, sizeof text,
                        "{\"format\": 1, \"name\": \"small\", \"chip\": \"%s\", \"film\": \"%s\", "
                        "\"width\": %d, \"height\": %d}",
                        chips[chip][0], chips[chip][1], WIDTH, HEIGHT);
    epdemu *panel = epdemu_open_json(text, size, "small.json", error, sizeof error);
    ck_assert_msg(panel, "%s", error);
    return keep_panel(panel);
}

static void pass(player *p, int64_t ns)
{
    for (int i = 0; p->how >= SHORT_STEPS && i < 4; i++) {
        int64_t part = ns / 1000 * below(&p->own, 500);
        epdemu_advance(p->panel, part);
        ns -= part;
        if (p->how == SHORT_STEPS) {
            lightness(p->panel, 0, 0);
        } else if (below(&p->own, 30) == 0 && p->how == CLONED) {
            p->panel = keep_panel(epdemu_clone(p->panel));
        } else if (below(&p->own, 30) == 0) {
            saved state = save(p->panel);
            pulse_reset(p->panel);
            ck_assert_msg(epdemu_restore(p->panel, state.bytes, state.size), "%s",
                          epdemu_error(p->panel));
        }
    }
    epdemu_advance(p->panel, ns);
}

/* What the header says a select and its words are, as single pins. */
static void by_edges(epdemu *panel, int code, const uint8_t *tx, uint8_t *rx, size_t count)
{
    epdemu_set_pin(panel, EPDEMU_PIN_DC, code < 0);
    epdemu_set_pin(panel, EPDEMU_PIN_CS, false);
    epdemu_advance(panel, EPDEMU_SELECT_NS);
    for (int i = code < 0 ? 0 : -1; i < (int)count; i++) {
        unsigned byte = i < 0 ? (unsigned)code : (tx ? tx[i] : 0xff), heard = 0;
        epdemu_set_pin(panel, EPDEMU_PIN_DC, i >= 0);
        for (int bit = 7; bit >= 0; bit--) {
            epdemu_set_pin(panel, EPDEMU_PIN_SDA, byte >> bit & 1);
            epdemu_advance(panel, HALF_NS);
            heard = heard << 1 | epdemu_read_sda(panel);
            epdemu_set_pin(panel, EPDEMU_PIN_SCK, true);
            epdemu_advance(panel, HALF_NS);
            epdemu_set_pin(panel, EPDEMU_PIN_SCK, false);
        }
        if (rx) {
            rx[i] = (uint8_t)heard;
        }
    }
    epdemu_advance(panel, EPDEMU_SELECT_NS);
    epdemu_set_pin(panel, EPDEMU_PIN_CS, true);
    epdemu_advance(panel, EPDEMU_SELECT_NS);
}

static void command(player *p, uint8_t code, const uint8_t *bytes, size_t count)
{
    if (p->how == EDGES) {
        by_edges(p->panel, code, bytes, NULL, count);
    } else {
        epdemu_command(p->panel, code, bytes, count);
    }
}

static void read_back(player *p, uint8_t code)
{
    uint8_t bytes[3];
    command(p, code, NULL, 0);
    if (p->how == EDGES) {
        by_edges(p->panel, -1, NULL, bytes, sizeof bytes);
    } else {
        epdemu_read(p->panel, bytes, sizeof bytes);
    }
    p->replies = p->replies * 16777619 + (bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
}

static void random_command(player *p, uint8_t code, size_t count, unsigned mask)
{
    uint8_t bytes[MOST_BYTES];
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(below(&p->traffic, 256) & mask);
    }
    command(p, code, bytes, count);
}

static void set_up(player *p)
{
    const epdemu_info *info = epdemu_get_info(p->panel);
    bool wide = epdemu_get_register(p->panel, 0x61)->parameters == 4;
    const uint8_t psr[2] = {0x03 | below(&p->traffic, 64) << 2, below(&p->traffic, 2) << 7};
    command(p, 0x00, psr, 2);
    command(p, 0x01, (const uint8_t[]){0x07}, 1);
    command(p, 0x61, (const uint8_t[]){0, WIDTH, 0, HEIGHT} + !wide, 3 + wide);
    command(p, 0x04, NULL, 0);
    pass(p, 200 * MS);
    for (uint8_t code = 0x20; code <= 0x25; code++) {
        random_command(p, code, 13, 0xc7);
    }
    random_command(p, 0x10, WIDTH * HEIGHT * info->bits_per_pixel / 8, 0xff);
    random_command(p, 0x13, info->planes == 2 ? WIDTH * HEIGHT / 8 : 0, 0xff);
    command(p, 0x12, NULL, 0);
}

static void step(player *p)
{
    static const uint8_t codes[] = {0x02, 0x04, 0x10, 0x11, 0x12, 0x12, 0x12, 0x13, 0x17, 0x30,
                                    0x41, 0x50, 0x82, 0x90, 0x91, 0x92, 0xe0, 0xe5, 0xbb};
    static const uint8_t reads[] = {0x11, 0x40, 0x43, 0x51, 0x70, 0x71, 0x81, 0xa2};
    unsigned choice = below(&p->traffic, 40);
    if (choice < 4) {
        epdemu_set_pin(p->panel, EPDEMU_PIN_RST, false);
        pass(p, MS);
        epdemu_set_pin(p->panel, EPDEMU_PIN_RST, true);
        pass(p, 2 * MS);
        set_up(p);
    } else if (choice < 5) {
        command(p, 0x07, (const uint8_t[]){0xa5}, 1);
    } else if (choice < 7) {
        epdemu_set(p->panel, EPDEMU_TEMPERATURE, below(&p->traffic, 40));
    } else if (choice < 11) {
        read_back(p, reads[below(&p->traffic, sizeof reads)]);
    } else if (choice < 24) {
        uint8_t code = codes[below(&p->traffic, sizeof codes)];
        random_command(p, code, below(&p->traffic, code == 0x10 || code == 0x13 ? MOST_BYTES : 10),
                       0x9f);
    } else {
        pass(p, (int64_t)below(&p->traffic, 100000) * (choice < 34 ? 7919 : 400009));
    }
}

static player play(int chip, unsigned seed, manner how)
{
    player p = {small_panel(chip), how, seed, seed + 1, 0};
    if (how == THREE_WIRES) {
        /* Nine bits at this rate take as long as eight at 4 MHz. */
        epdemu_set(p.panel, EPDEMU_CLOCK, 4.5e6);
        epdemu_set(p.panel, EPDEMU_HOST_WIRES, 3);
        epdemu_set_pin(p.panel, EPDEMU_PIN_BS, true);
    }
    set_up(&p);
    for (int i = 0; i < STEPS; i++) {
        step(&p);
    }
    return p;
}

static void compare(int chip, manner how)
{
    uint64_t refreshes = 0;
    for (unsigned seed = 1; seed <= SEEDS; seed++) {
        player plain = play(chip, seed, WORDS), other = play(chip, seed, how);
        bool times = how != THREE_WIRES;
        ck_assert_msg(digest(plain.panel, times) == digest(other.panel, times) &&
                          plain.replies == other.replies,
                      "%s differs with seed %u", chips[chip][0], seed);
        if (how >= SHORT_STEPS) {
            saved a = save(plain.panel), b = save(other.panel);
            ck_assert_uint_eq(a.size, b.size);
            ck_assert_mem_eq(a.bytes, b.bytes, a.size);
        }
        refreshes += epdemu_get_status(plain.panel)->refreshes;
    }
    ck_assert_uint_gt(refreshes, 5 * SEEDS);
}

START_TEST(edges_and_whole_words_agree)
{
    compare(_i, EDGES);
}
END_TEST

START_TEST(three_wires_and_four_agree)
{
    compare(_i, THREE_WIRES);
}
END_TEST

START_TEST(short_steps_and_looks_change_nothing)
{
    compare(_i, SHORT_STEPS);
}
END_TEST

START_TEST(saving_and_restoring_at_random_instants_changes_nothing)
{
    compare(_i, SAVED_AND_RESTORED);
}
END_TEST

START_TEST(a_clone_carries_on_the_same)
{
    compare(_i, CLONED);
}
END_TEST

static void follow(epdemu *panel, const epdemu_event *event, void *follower)
{
    (void)panel;
    epdemu_advance(follower, event->time_ns - epdemu_now(follower));
    if (event->kind == EPDEMU_EVENT_PINS) {
        epdemu_set_pins(follower, event->time_ns, event->levels);
    } else if (event->kind == EPDEMU_EVENT_SETTING) {
        epdemu_set(follower, event->code, event->value);
    } else {
        epdemu_transfer(follower, event->bytes, NULL, event->count);
    }
}

static int64_t interrupt(epdemu *panel, void *user)
{
    (void)user;
    return epdemu_now(panel) < SECOND ? epdemu_now(panel) + 37111 : EPDEMU_NEVER;
}

START_TEST(the_hosts_events_make_the_same_run_on_another_panel)
{
    player p = {small_panel(_i), WORDS, 7, 0, 0};
    epdemu *follower = small_panel(_i);
    epdemu_listen(p.panel, EPDEMU_EVENT_PINS | EPDEMU_EVENT_SETTING | EPDEMU_EVENT_TRANSFER, follow,
                  follower);
    epdemu_set_alarm(p.panel, 0, interrupt, NULL);
    set_up(&p);
    for (int i = 0; i < STEPS; i++) {
        step(&p);
    }
    epdemu_advance(follower, epdemu_now(p.panel) - epdemu_now(follower));
    ck_assert_uint_eq(digest(p.panel, true), digest(follower, true));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    add_for_each_chip(tests, edges_and_whole_words_agree);
    add_for_each_chip(tests, three_wires_and_four_agree);
    add_for_each_chip(tests, short_steps_and_looks_change_nothing);
    add_for_each_chip(tests, saving_and_restoring_at_random_instants_changes_nothing);
    add_for_each_chip(tests, a_clone_carries_on_the_same);
    add_for_each_chip(tests, the_hosts_events_make_the_same_run_on_another_panel);
}
