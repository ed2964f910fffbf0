/* The glass, as pictures, maps and single pixels. */
#include "emulator.h"

#include <string.h>

void epdemu_get_picture(epdemu *panel, uint32_t *rgb)
{
    glass_picture(glass_now(panel), panel->pixels, rgb);
}

void epdemu_get_ideal(epdemu *panel, uint8_t *inks)
{
    glass_ideal(glass_now(panel), panel->pixels, inks);
}

static void map_through(const epdemu *panel, const uint8_t *keys, const float *table, float *values)
{
    for (size_t i = 0; i < panel->pixels; i++) {
        values[i] = table[keys[i]];
    }
}

static void map_plane(epdemu *panel, int plane, float *values)
{
    static const uint8_t same[PIXEL_CODES] = {0, 1, 2, 3, 4, 5, 6, 7};
    const chip *ic = &panel->chip;
    int first_bits = ic->model->plane_bits[0];
    float table[PIXEL_CODES];
    for (int code = 0; code < PIXEL_CODES; code++) {
        table[code] = (float)(plane == 0 ? code & ((1 << first_bits) - 1) : code >> first_bits);
    }
    settings set;
    chip_settings(ic, &set);
    rect area = rect_overlap(area_on_glass(ic->model, &set, frame_area(ic->model, &set)),
                             (rect){0, 0, panel->info.width, panel->info.height});
    chip_scan(ic, &set, area, same, panel->scratch);
    map_through(panel, panel->scratch, table, values);
}

void epdemu_get_map(epdemu *panel, epdemu_map map, float *values)
{
    float volts[TRACKS];
    switch (map) {
    case EPDEMU_MAP_LIGHTNESS:
        glass_map(glass_now(panel), panel->pixels, GLASS_LIGHTNESS, values);
        break;
    case EPDEMU_MAP_GHOST:
        glass_map(glass_now(panel), panel->pixels, GLASS_GHOST, values);
        break;
    case EPDEMU_MAP_CHARGE:
        glass_map(glass_now(panel), panel->pixels, GLASS_CHARGE, values);
        break;
    case EPDEMU_MAP_VOLTS:
        for (int track = 0; track < TRACKS; track++) {
            volts[track] = (float)track_volts_now(panel, track);
        }
        map_through(panel, panel->tracks, volts, values);
        break;
    case EPDEMU_MAP_PLANE_1:
    case EPDEMU_MAP_PLANE_2:
        map_plane(panel, map == EPDEMU_MAP_PLANE_2, values);
        break;
    default:
        memset(values, 0, panel->pixels * sizeof *values);
    }
}

const epdemu_pixel *epdemu_get_pixel(epdemu *panel, int x, int y)
{
    const chip *ic = &panel->chip;
    bool inside = x >= 0 && y >= 0 && x < panel->info.width && y < panel->info.height;
    size_t index = inside ? (size_t)y * panel->info.width + x : panel->pixels;
    cell_view cell = glass_cell(glass_now(panel), index);
    settings set;
    chip_settings(ic, &set);
    rect sram = inside ? area_in_sram(ic->model, &set, (rect){x, y, 1, 1}) : (rect){0};
    int track = panel->tracks[index];
    panel->answers.pixel = (epdemu_pixel){
        .rgb = cell.rgb,
        .ink = (epdemu_ink)cell.ink,
        .lab = {cell.lab[0], cell.lab[1], cell.lab[2]},
        .black = cell.black,
        .colour = cell.colour,
        .remnant = cell.remnant,
        .charge = cell.charge,
        .volts = track_volts_now(panel, track),
        .sram = {sram.width > 0 ? chip_sram_code(ic, 0, sram.x, sram.y) : -1,
                 sram.width > 0 ? chip_sram_code(ic, 1, sram.x, sram.y) : -1},
        .lut = track != 0 ? track : -1,
    };
    return &panel->answers.pixel;
}

const epdemu_ink_total *epdemu_get_ink(epdemu *panel, epdemu_ink ink)
{
    static const char *const names[INK_COUNT] = {"white", "black", "red", "yellow"};
    if ((unsigned)ink >= INK_COUNT || !(panel->info.inks >> ink & 1)) {
        return NULL;
    }
    const glass *sheet = glass_now(panel);
    if (!panel->totals_valid) {
        glass_totals(sheet, panel->pixels, panel->totals);
        panel->totals_valid = true;
    }
    const ink_total *total = &panel->totals[ink];
    panel->answers.inks[ink] =
        (epdemu_ink_total){names[ink], total->cells, {total->lab[0], total->lab[1], total->lab[2]}};
    return &panel->answers.inks[ink];
}
