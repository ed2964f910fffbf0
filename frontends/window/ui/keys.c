#include "keys.h"

const help_line help_lines[] = {
    {NULL, "TIME"},
    {"Space", "Play or pause"},
    {"Left, Right", "Step a frame"},
    {"Shift+Left, Right", "Step a command"},
    {"Up, Down", "Faster, slower"},
    {"Backspace", "Real time"},
    {"Home, End", "To the start, to the end"},
    {"N", "To the next finding"},
    {"Drag, scroll", "Seek, zoom the timeline"},
    {NULL, "RUN"},
    {"T, Shift+T", "5 °C warmer, colder"},
    {"F5", "Replay the file"},
    {"Save the file", "It replays by itself"},
    {"Drop a file", "Replay that one"},
    {NULL, "GLASS"},
    {"1 to 6", "Choose the view"},
    {"Click", "Inspect a pixel or the border"},
    {"Ctrl+arrows", "Inspect its neighbour"},
    {"+, -, scroll", "Zoom; drag to pan"},
    {"0, 9", "Fit, one pixel to a pixel"},
    {"R, Shift+R", "Rotate right, left"},
    {NULL, "WINDOW"},
    {"Tab", "Bus, registers or findings"},
    {"G", "Hide or show the instruments"},
    {"S", "Save a screenshot"},
    {"C", "Copy the readings"},
    {"H, ?, F1", "This help; Esc closes it"},
    {"Q", "Quit"},
    {NULL, NULL},
};

enum { PLAIN, SHIFT, CONTROL };

static const struct {
    SDL_Keycode key;
    int modifier;
    request asks;
} bindings[] = {
    {SDLK_SPACE, PLAIN, {DO_PLAY, 0}},
    {SDLK_LEFT, PLAIN, {DO_STEP_FRAME, -1}},
    {SDLK_RIGHT, PLAIN, {DO_STEP_FRAME, 1}},
    {SDLK_LEFT, SHIFT, {DO_STEP_COMMAND, -1}},
    {SDLK_RIGHT, SHIFT, {DO_STEP_COMMAND, 1}},
    {SDLK_UP, PLAIN, {DO_SPEED, 1}},
    {SDLK_DOWN, PLAIN, {DO_SPEED, -1}},
    {SDLK_BACKSPACE, PLAIN, {DO_SPEED, 0}},
    {SDLK_HOME, PLAIN, {DO_START, 0}},
    {SDLK_END, PLAIN, {DO_END, 0}},
    {SDLK_n, PLAIN, {DO_FINDING, -1}},
    {SDLK_t, PLAIN, {DO_WARM, 5}},
    {SDLK_t, SHIFT, {DO_WARM, -5}},
    {SDLK_F5, PLAIN, {DO_REPLAY, 0}},
    {SDLK_RIGHT, CONTROL, {DO_MOVE_PICK, 0}},
    {SDLK_DOWN, CONTROL, {DO_MOVE_PICK, 1}},
    {SDLK_LEFT, CONTROL, {DO_MOVE_PICK, 2}},
    {SDLK_UP, CONTROL, {DO_MOVE_PICK, 3}},
    {SDLK_r, PLAIN, {DO_ROTATE, 1}},
    {SDLK_r, SHIFT, {DO_ROTATE, -1}},
    {SDLK_TAB, PLAIN, {DO_LIST, -1}},
    {SDLK_g, PLAIN, {DO_GLASS_ONLY, 0}},
    {SDLK_s, PLAIN, {DO_SCREENSHOT, 0}},
    {SDLK_c, PLAIN, {DO_COPY, 0}},
    {SDLK_c, CONTROL, {DO_COPY, 0}},
    {SDLK_h, PLAIN, {DO_HELP, 0}},
    {SDLK_F1, PLAIN, {DO_HELP, 0}},
    {SDLK_ESCAPE, PLAIN, {DO_DISMISS, 0}},
    {SDLK_q, PLAIN, {DO_QUIT, 0}},
    {SDLK_q, CONTROL, {DO_QUIT, 0}},
    {SDLK_w, CONTROL, {DO_QUIT, 0}},
};

request key_request(const SDL_Keysym *key)
{
    int modifier = key->mod & KMOD_CTRL ? CONTROL : key->mod & KMOD_SHIFT ? SHIFT : PLAIN;
    /* A layout without Latin letters still has the keys where they are on a US one. */
    SDL_Keycode code = key->sym;
    if (code > 0x7f && key->scancode >= SDL_SCANCODE_A && key->scancode <= SDL_SCANCODE_Z) {
        code = SDLK_a + (key->scancode - SDL_SCANCODE_A);
    }
    for (size_t i = 0; i < sizeof bindings / sizeof *bindings; i++) {
        if (bindings[i].key == code && bindings[i].modifier == modifier &&
            !(key->mod & (KMOD_LALT | KMOD_GUI))) {
            return bindings[i].asks;
        }
    }
    return (request){DO_NOTHING, 0};
}

/* Digits and signs are taken as typed, since layouts differ in which of them need Shift. */
request typed_request(const char *text)
{
    if (text[0] >= '1' && text[0] < '1' + VIEW_COUNT) {
        return (request){DO_VIEW, text[0] - '1'};
    }
    switch (text[0]) {
    case '+':
    case '=':
        return (request){DO_ZOOM, 1};
    case '-':
        return (request){DO_ZOOM, -1};
    case '0':
        return (request){DO_ZOOM, 0};
    case '9':
        return (request){DO_TRUE_SIZE, 0};
    case '?':
        return (request){DO_HELP, 0};
    default:
        return (request){DO_NOTHING, 0};
    }
}
