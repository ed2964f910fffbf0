/* Which track each pixel code and the border get: the DDX and VBD tables of the sheets. A code is
 * the pixel's bits in plane 1, with its bit in plane 2 above them. */
#include "waveform.h"

enum { UNDRIVEN = 0 };

static void assign_mono(waveform *wave, const chip_model *model, unsigned ddx, unsigned vbd)
{
    static const uint8_t by_new_and_old[4] = {TRACK_WW, TRACK_BW, TRACK_WB, TRACK_BB};
    unsigned invert = ddx & 1 ? 3 : 0;
    wave->uses_old = !(model->new_only_mode && ddx & 2);
    for (unsigned code = 0; code < 4; code++) {
        unsigned black = code ^ invert;
        uint8_t by_new = black & 2 ? TRACK_WB : TRACK_BW;
        wave->track_of_code[code] = wave->uses_old ? by_new_and_old[black] : by_new;
    }
    bool own = model->border_lut;
    const uint8_t border[4] = {own ? wave->tracks - 1 : UNDRIVEN, TRACK_BW, TRACK_WB,
                               own ? TRACK_BB : UNDRIVEN};
    wave->border_track = border[vbd ^ invert];
}

static void assign_three_colours(waveform *wave, const chip_model *model, unsigned ddx,
                                 unsigned vbd)
{
    enum { RED = 1, WHITE, BLACK };
    for (unsigned code = 0; code < 4; code++) {
        unsigned bits = code ^ ddx;
        uint8_t plain = bits & 1 ? BLACK : WHITE;
        wave->track_of_code[code] = bits & 2 ? RED : plain;
    }
    const uint8_t border[4] = {model->border_lut ? wave->tracks - 1 : UNDRIVEN, RED, WHITE, BLACK};
    wave->border_track = border[ddx & 1 ? vbd ^ 3 : vbd];
}

static void assign_eight_colours(waveform *wave, unsigned ddx, unsigned vbd)
{
    static const uint8_t tracks[PIXEL_CODES] = {1, 3, 4, 2, 5, 6, 7, 8};
    unsigned invert = ddx & 1 ? 0 : 3;
    for (unsigned code = 0; code < PIXEL_CODES; code++) {
        wave->track_of_code[code] = tracks[code ^ invert];
    }
    wave->border_track = (vbd ^ invert) == 7 ? UNDRIVEN : tracks[vbd ^ invert];
}

/* The border gets black's waveform, by the sheet's pin list, and no red (assumed). */
static void assign_two_stages(waveform *wave, unsigned ddx)
{
    enum { WHITE = 1, BLACK, GREY_1, GREY_2 };
    static const uint8_t greys[4] = {BLACK, GREY_1, GREY_2, WHITE};
    unsigned red_1 = wave->from.set.of[F_BWR] ? 0 : 4;
    for (unsigned code = 0; code < PIXEL_CODES; code++) {
        unsigned bits = ddx & 1 ? code : code ^ 7;
        wave->track_of_code[code] = greys[bits & 3] + (bits & red_1);
    }
    wave->border_track = BLACK + red_1;
}

static bool swings(const lut_track *vcom)
{
    bool found = false;
    for (int g = 0; g < vcom->groups; g++) {
        for (int i = 0; i < vcom->group[g].phases; i++) {
            found |= vcom->group[g].level[i] != LEVEL_ZERO;
        }
    }
    return found;
}

/* A border that borrows a pixel's LUT needs a track of its own where their volts differ. */
static void tie_border_to_vcom(waveform *wave, const chip_model *model)
{
    bool own = model->border_lut && wave->border_track == wave->tracks - 1;
    if (!own && (swings(&wave->track[0]) || wave->from.set.of[F_BD_EN])) {
        lut_track *copy = &wave->track[wave->tracks];
        *copy = wave->track[wave->border_track];
        copy->name = "VBD";
        copy->title = "border, from a pixel's LUT";
        wave->border_track = (uint8_t)wave->tracks++;
        own = true;
    }
    wave->track[wave->border_track].at_vcom = own;
}

void assign_luts(waveform *wave, const chip_model *model)
{
    const uint16_t *set = wave->from.set.of;
    wave->uses_old = false;
    if (model->luts == LUT_EIGHT_PHASE) {
        assign_eight_colours(wave, set[F_DDX], set[F_VBD] & 7);
    } else if (model->luts == LUT_TWO_STAGE) {
        assign_two_stages(wave, set[F_DDX]);
    } else if (set[F_BWR]) {
        assign_mono(wave, model, set[F_DDX] & 3, set[F_VBD] & 3);
    } else {
        assign_three_colours(wave, model, set[F_DDX] & 3, set[F_VBD] & 3);
    }
    if (set[F_BDZ]) {
        wave->border_track = UNDRIVEN;
    }
    if (model->border_at_vcom && wave->border_track != UNDRIVEN) {
        tie_border_to_vcom(wave, model);
    }
}
