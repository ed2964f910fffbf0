/* The gate and source drivers: which pixel of the glass each bit of SRAM reaches, and when. */
#include "units.h"

#include <string.h>

enum { MOST_SOURCES = 800 };

/* A byte for each bit, top bit first: ff where it is set. */
static uint64_t spread(uint8_t bits)
{
    return (bits * 0x8040201008040201U >> 7 & 0x0101010101010101U) * 0xff;
}

static void look_up_row(const chip *ic, int y, const uint8_t *table, uint8_t *row)
{
    const chip_model *model = ic->model;
    int stride = sram_stride(model, 0);
    const uint8_t *first = ic->sram + (size_t)y * stride;
    if (model->plane_bits[0] == 1) {
        const uint8_t *second = first + sram_offset(model, 1);
        const uint64_t each = 0x0101010101010101U;
        uint64_t t0 = table[0] * each, t1 = table[1] * each;
        uint64_t t2 = table[2] * each, t3 = table[3] * each;
        for (int i = 0; i < stride; i++) {
            uint64_t low = spread(first[i]), high = spread(second[i]);
            store_eight(row + 8 * i,
                        (~high & ((t0 & ~low) | (t1 & low))) | (high & ((t2 & ~low) | (t3 & low))));
        }
    } else if (model->plane_bits[0] == 4) {
        for (int i = 0; i < stride; i++) {
            row[2 * i] = table[first[i] >> 4 & 7];
            row[2 * i + 1] = table[first[i] & 7];
        }
    } else {
        for (int x = 0; x < model->sources; x++) {
            row[x] =
                table[(chip_sram_code(ic, 0, x, y) & 3) | (chip_sram_code(ic, 1, x, y) & 1) << 2];
        }
    }
}

void chip_scan(const chip *ic, const settings *set, rect area, const uint8_t table[PIXEL_CODES],
               uint8_t *pixels)
{
    int width = ic->board.width;
    memset(pixels, 0, (size_t)width * ic->board.height);
    rect sram = area_in_sram(ic->model, set, area);
    uint8_t row[MOST_SOURCES] = {0};
    for (int i = 0; i < sram.height; i++) {
        look_up_row(ic, sram.y + i, table, row);
        int gate = area.y + (set->of[F_UD] ? i : sram.height - 1 - i);
        uint8_t *out = pixels + (size_t)gate * width + area.x;
        if (set->of[F_SHL]) {
            memcpy(out, row + sram.x, sram.width);
        } else {
            for (int x = 0; x < sram.width; x++) {
                out[x] = row[sram.x + sram.width - 1 - x];
            }
        }
    }
}

static rect clipped_to_glass(const chip *ic, rect sram)
{
    return rect_overlap(area_on_glass(ic->model, &ic->wave.from.set, sram),
                        (rect){0, 0, ic->board.width, ic->board.height});
}

/* Outside the window the sources do not drive, whether or not PT_SCAN scans there (assumed). */
rect chip_driven_area(const chip *ic)
{
    const recipe *from = &ic->wave.from;
    return clipped_to_glass(ic, from->partial ? window_area(&from->set)
                                              : frame_area(ic->model, &from->set));
}

rect chip_scanned_area(const chip *ic, int rows)
{
    return clipped_to_glass(ic, (rect){0, 0, ic->model->sources, rows});
}

/* A frame has the same lines at any resolution (measured). Data starts 17 - CDI lines into it. */
uint64_t chip_frame(const chip *ic, int *rows)
{
    const waveform *wave = &ic->wave;
    int64_t elapsed = ic->now - ic->wave_start;
    uint64_t frame = waveform_frame(wave, elapsed);
    *rows = 0;
    if (frame < wave->total_frames && elapsed > 0) {
        int64_t into = elapsed - waveform_time(wave, frame);
        int line = (int)(into * ic->model->frame_lines / waveform_period(wave, frame));
        int scanned = line - (17 - (wave->from.set.of[F_CDI] & 15));
        int height = frame_area(ic->model, &wave->from.set).height;
        *rows = scanned < 0 ? 0 : (scanned < height ? scanned : height);
    }
    return frame;
}
