/* The frame memory: one or two planes of packed rows, as wide as the chip, first pixel in the top
 * bits. `written` has a byte for each of them, 0 while it still holds noise. */
#include "units.h"

#include <string.h>

int sram_stride(const chip_model *model, int plane)
{
    return model->sources * model->plane_bits[plane] / 8;
}

size_t sram_offset(const chip_model *model, int plane)
{
    return plane == 0 ? 0 : (size_t)sram_stride(model, 0) * model->gates;
}

size_t sram_size(const chip_model *model)
{
    return sram_offset(model, 1) + (size_t)sram_stride(model, 1) * model->gates;
}

int64_t sram_bytes_for(const chip_model *model, int plane, rect area)
{
    return ((int64_t)area.width * area.height * model->plane_bits[plane] + 7) / 8;
}

static bool inside(const chip_model *model, int64_t x, int64_t y)
{
    return x >= 0 && y >= 0 && x < model->sources && y < model->gates;
}

int chip_sram_code(const chip *ic, int plane, int x, int y)
{
    const chip_model *model = ic->model;
    int bits = model->plane_bits[plane];
    if (bits == 0 || !inside(model, x, y)) {
        return -1;
    }
    uint8_t byte =
        ic->sram[sram_offset(model, plane) + y * sram_stride(model, plane) + x * bits / 8];
    return byte >> (8 - bits - x * bits % 8) & ((1 << bits) - 1) & (PIXEL_CODES - 1);
}

void sram_begin_write(chip *ic, int plane)
{
    settings set;
    chip_settings(ic, &set);
    ic->plane[plane].area = ic->programming ? (rect){0} : active_area(ic, &set);
    if (ic->programming && plane == 0) {
        ic->program_count = 0;
    }
}

/* For rows that do not end on a byte, which a UC8154 allows. */
static void write_pixels(chip *ic, int plane, int64_t at, const uint8_t *bytes, int64_t count)
{
    const chip_model *model = ic->model;
    rect area = ic->plane[plane].area;
    int bits = model->plane_bits[plane], a_byte = 8 / bits;
    for (int64_t i = 0; i < count * a_byte; i++) {
        int64_t pixel = at * a_byte + i;
        int64_t x = area.x + pixel % area.width, y = area.y + pixel / area.width;
        if (inside(model, x, y) && y < area.y + area.height) {
            size_t index = sram_offset(model, plane) + y * sram_stride(model, plane) + x / a_byte;
            field from = {.shift = 8 - bits - i % a_byte * bits, .bits = bits};
            field to = {.shift = 8 - bits - x % a_byte * bits, .bits = bits};
            field_store(&to, &ic->sram[index], field_raw(&from, &bytes[i / a_byte]));
            ic->written[index] = 1;
        }
    }
}

static void write_rows(chip *ic, int plane, int at, const uint8_t *bytes, int count)
{
    const chip_model *model = ic->model;
    rect area = ic->plane[plane].area;
    int bits = model->plane_bits[plane], stride = sram_stride(model, plane);
    int row_bytes = area.width * bits / 8;
    while (count > 0) {
        int y = area.y + at / row_bytes, column = area.x * bits / 8 + at % row_bytes;
        int run = row_bytes - at % row_bytes;
        run = run < count ? run : count;
        int kept = stride - column < run ? stride - column : run;
        if (y < model->gates && kept > 0) {
            size_t index = sram_offset(model, plane) + (size_t)y * stride + column;
            memcpy(ic->sram + index, bytes, kept);
            memset(ic->written + index, 1, kept);
        }
        at += run;
        bytes += run;
        count -= run;
    }
}

void sram_write(chip *ic, int plane, const uint8_t *bytes, size_t count)
{
    rect area = ic->plane[plane].area;
    bool for_otp = ic->programming && plane == 0;
    int64_t at = ic->command.count;
    int64_t room =
        (for_otp ? ic->model->memory->size : sram_bytes_for(ic->model, plane, area)) - at;
    if (room <= 0) {
        return;
    }
    int taken = (int)((int64_t)count < room ? (int64_t)count : room);
    if (for_otp) {
        memcpy(ic->sram + at, bytes, taken);
        ic->program_count = (int)at + taken;
    } else if (area.width * ic->model->plane_bits[plane] % 8 == 0) {
        write_rows(ic, plane, (int)at, bytes, taken);
    } else {
        write_pixels(ic, plane, at, bytes, taken);
    }
    ic->plane[plane].filled |= !for_otp && taken == room;
}

void sram_end_write(chip *ic, int plane)
{
    plane_state *state = &ic->plane[plane];
    int64_t count = ic->command.count;
    rect covered = rect_overlap(state->area, state->short_area);
    if (count > 0 && count < sram_bytes_for(ic->model, plane, state->area)) {
        state->short_area = state->area;
        state->short_count = count;
    } else if (count > 0 && memcmp(&covered, &state->short_area, sizeof covered) == 0) {
        state->short_area = (rect){0};
    }
}

bool sram_data_flag(const chip *ic)
{
    bool one_plane = ic->model->plane_bits[1] == 0 ||
                     (ic->model->luts == LUT_TWO_STAGE && chip_field(ic, F_BWR));
    return ic->plane[0].filled && (one_plane || ic->plane[1].filled);
}

void sram_clear_flag(chip *ic)
{
    ic->plane[0].filled = ic->plane[1].filled = false;
}

/* SplitMix64, seeded by how often the memory has been lost. */
void sram_lose(chip *ic)
{
    size_t size = sram_size(ic->model);
    uint64_t state = (uint64_t)++ic->noise << 32;
    for (size_t at = 0; at < size; at += 8) {
        uint64_t mixed = state += 0x9e3779b97f4a7c15U;
        mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9U;
        mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebU;
        store_eight(ic->sram + at, mixed ^ mixed >> 31);
    }
    memset(ic->written, 0, size);
    memset(ic->plane, 0, sizeof ic->plane);
    ic->program_count = 0;
}

void sram_copy_new_to_old(chip *ic, rect area)
{
    const chip_model *model = ic->model;
    area = rect_overlap(area, (rect){0, 0, model->sources, model->gates});
    size_t new_plane = sram_offset(model, 1);
    for (int y = area.y; y < area.y + area.height; y++) {
        size_t index = (size_t)y * sram_stride(model, 0) + area.x / 8;
        memcpy(ic->sram + index, ic->sram + new_plane + index, area.width / 8);
        memcpy(ic->written + index, ic->written + new_plane + index, area.width / 8);
    }
}
