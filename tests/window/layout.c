/* The window for each shape of panel, at each size and density. */
#include "headless.h"
#include "parts.h"
#include "results.h"

#include <stdlib.h>

enum { FRAMES_OF_INPUT = 60 };

static app ui;
static display screen;

static void open_with(const char *panel, const char *script)
{
    write_text("a.epd", text_of("panel %s\n%s", panel, script));
    problem why;
    ck_assert_msg(headless_open(&ui, &screen, "a.epd", panel, &why), "%s", why.text);
}

/* With a waveform and a finding on any panel. */
static void open_on(const char *panel)
{
    open_with(panel, "cmd 01 37 00\ncmd 04\nwait\ncmd 10 0f*700\ncmd 12\ncmd 02\nwait\n");
}

static void draw(void)
{
    problem why;
    player_tick(&ui.head, 0, EPDEMU_NEVER);
    ck_assert_msg(display_draw(&screen, &ui, &why), "%s", why.text);
}

static bool overlap(box a, box b)
{
    return a.x + 1 < b.x + b.w && b.x + 1 < a.x + a.w && a.y + 1 < b.y + b.h && b.y + 1 < a.y + a.h;
}

static bool has_control(action what)
{
    for (int i = 0; i < ui.spot_count; i++) {
        if (ui.spots[i].what == what) {
            return true;
        }
    }
    return false;
}

static void check_controls(void)
{
    for (int i = 0; i < ui.spot_count; i++) {
        const hotspot *a = &ui.spots[i];
        bool button = a->what > DO_NOTHING && a->what < ON_GLASS && a->what != DO_FINDING;
        ck_assert(!button || (a->area.w >= 18 && a->area.h >= 18));
        for (const hotspot *b = ui.spots; button && b < a; b++) {
            ck_assert(b->what >= ON_GLASS || !overlap(a->area, b->area));
        }
    }
    ck_assert(has_control(DO_PLAY) && has_control(DO_HELP) && has_control(ON_TIMELINE));
    point needed = stage_extent(&ui, stage_fit(&ui, ui.stage.area));
    ck_assert(needed.x <= ui.stage.area.w + 0.5f && needed.y <= ui.stage.area.h + 0.5f);
}

static const char *const shapes[] = {"htew0154t8", "ed029tc1", "htew075c21", "depg0750rwf86bf30"};

START_TEST(the_glass_fits_and_no_controls_overlap)
{
    static const point sizes[] = {{640, 400}, {900, 620}, {1366, 700}, {700, 1000}, {1280, 936}};
    float scale = _i == 1 ? 1.5f : 1;
    setenv("EPDEMU_SCALE", text_of("%g", scale), 1);
    open_on(shapes[_i]);
    perform(&ui, DO_GO, EPDEMU_SECOND);
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        SDL_SetWindowSize(screen.window, (int)(sizes[i].x * scale), (int)(sizes[i].y * scale));
        perform(&ui, DO_VIEW, (int)i + 1);
        perform(&ui, DO_LIST, -1);
        draw();
        ck_assert_int_eq(ui.page.width, (int)(sizes[i].x * scale));
        check_controls();
    }
    ck_assert(has_control(ON_SCOPE) && has_control(ON_LIST));
    headless_close(&ui, &screen);
}
END_TEST

START_TEST(a_click_picks_the_same_pixel_at_any_turn_and_zoom)
{
    open_on("ed029tc1");
    perform(&ui, DO_VIEW, VIEW_PLANE_1);
    perform(&ui, DO_END, 0);
    for (int turn = 0; turn < 4; turn++) {
        /* Each byte sent was 0f: column 3 is clear and column 4 is set. */
        for (int x = 3; x <= 4; x++) {
            ui.stage.pick_x = x;
            ui.stage.pick_y = 20;
            ui.stage.picked = true;
            perform(&ui, DO_ZOOM, 0);
            draw();
            for (int i = 0; i < 3 + turn; i++) {
                perform(&ui, DO_ZOOM, 1);
            }
            draw();
            point place = stage_pick_place(&ui);
            ck_assert_uint_eq(ui.page.pixels[(int)place.y * ui.page.width + (int)place.x],
                              view_colour(VIEW_PLANE_1, x == 4));
            ui.stage.pick_x = ui.stage.pick_y = 0;
            stage_pick(&ui, place);
            ck_assert(ui.stage.pick_x == x && ui.stage.pick_y == 20);
        }
        perform(&ui, DO_ROTATE, 1);
    }
    headless_close(&ui, &screen);
}
END_TEST

static const char *const odd_runs[] = {
    "",
    "cmd 04\nwait\ncmd 12\ndelay 1s\nsupply 0V\ndelay 870000h\n",
    "cmd 00 bf\ncmd 22 66 ff ff ff ff ff\ncmd 04\nwait\ncmd 12\nrepeat 3000\ncmd 71\nread 1\nend\n",
    "clock 1Hz\ncmd 00 bf\ncmd 04\ncmd 12\ncmd 13 55*300\ncmd 07 a5\ncmd 12\n",
};

static int below(int limit)
{
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (int)((state >> 8) % (uint32_t)limit);
}

static SDL_Event any_event(void)
{
    static const SDL_Keycode keys[] = {SDLK_SPACE, SDLK_LEFT, SDLK_RIGHT, SDLK_UP,
                                       SDLK_DOWN,  SDLK_HOME, SDLK_END,   SDLK_n,
                                       SDLK_r,     SDLK_TAB,  SDLK_g,     SDLK_ESCAPE};
    static const Uint16 modifiers[] = {KMOD_NONE, KMOD_LSHIFT, KMOD_LCTRL};
    box area = ui.spots[below(ui.spot_count)].area;
    int x = (int)area.x + below((int)area.w + 1), y = (int)area.y + below((int)area.h + 1);
    switch (below(5)) {
    case 0:
        return (SDL_Event){
            .key = {SDL_KEYDOWN, .keysym = {.sym = keys[below(sizeof keys / sizeof *keys)],
                                            .mod = modifiers[below(3)]}}};
    case 1:
        return (SDL_Event){.motion = {SDL_MOUSEMOTION, .x = x, .y = y}};
    case 2:
        return (SDL_Event){.wheel = {SDL_MOUSEWHEEL, .y = below(41) - 10}};
    default:
        return (SDL_Event){.button = {below(2) ? SDL_MOUSEBUTTONDOWN : SDL_MOUSEBUTTONUP,
                                      .button = SDL_BUTTON_LEFT, .x = x, .y = y}};
    }
}

START_TEST(any_input_keeps_the_playhead_and_the_pick_within_the_run)
{
    open_with("ed029tc1", odd_runs[_i]);
    SDL_SetWindowSize(screen.window, 900, 600);
    for (int frame = 0; frame < FRAMES_OF_INPUT; frame++) {
        for (int i = 0; i < 12; i++) {
            SDL_Event event = any_event();
            handle_event(&ui, &event, 1);
            player_tick(&ui.head, EPDEMU_SECOND / 60, EPDEMU_NEVER);
        }
        ui.tips = true;
        draw();
        ck_assert_int_ge(player_time(&ui.head), 0);
        ck_assert_int_le(player_time(&ui.head), shown_history(&ui)->horizon_ns);
        ck_assert(ui.stage.pick_x < 128 && ui.stage.pick_y < 296);
    }
    headless_close(&ui, &screen);
}
END_TEST

START_TEST(a_file_dropped_on_the_window_is_started)
{
    open_on("ed029tc1");
    static SDL_Event drop = {.type = SDL_DROPFILE};
    drop.drop.file = SDL_strdup("a.epd"); /* its handler frees it */
    handle_event(&ui, &drop, 1);
    ck_assert_ptr_nonnull(ui.runs.next);
    headless_close(&ui, &screen);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, the_glass_fits_and_no_controls_overlap, 0, 4);
    tcase_add_test(tests, a_click_picks_the_same_pixel_at_any_turn_and_zoom);
    tcase_add_loop_test(tests, any_input_keeps_the_playhead_and_the_pick_within_the_run, 0, 4);
    tcase_add_test(tests, a_file_dropped_on_the_window_is_started);
}
