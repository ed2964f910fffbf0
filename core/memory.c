/* The chip's side of its OTP or flash: banks, temperature ranges, and programming. */
#include "units.h"

#include <math.h>
#include <string.h>

const uint8_t *memory_bank(const chip *ic)
{
    const memory_layout *layout = ic->model->memory;
    if (layout && layout->is_flash) {
        return ic->board.flash_fitted && !ic->flash.asleep ? ic->memory : NULL;
    }
    for (int i = 0; layout && i < layout->banks; i++) {
        const uint8_t *bank = ic->memory + layout->size / layout->banks * i;
        if (bank[0] == MEMORY_KEY) {
            return bank;
        }
    }
    return NULL;
}

static void pick_range(const memory_layout *layout, const uint8_t *bank, double celsius,
                       recipe *into)
{
    enum { LAST_BOUND = 0x7f };
    const uint8_t *bounds = bank + layout->bounds_at;
    const uint8_t *last = layout->is_flash ? NULL : memchr(bounds, LAST_BOUND, layout->ranges - 1);
    into->ranges = last ? (int)(last - bounds) + 1 : layout->ranges;
    into->from_c = -INFINITY;
    /* The comparison is in the bounds' own steps. */
    double counts = floor(celsius / layout->bound_step);
    for (into->range = 0; into->range < into->ranges - 1; into->range++) {
        int bound = bounds[into->range] - (bounds[into->range] & 0x80 ? 256 : 0);
        into->to_c = bound * layout->bound_step;
        if (layout->bound_above ? counts < bound : counts <= bound) {
            return;
        }
        into->from_c = into->to_c;
    }
    into->to_c = INFINITY;
}

/* Erased bytes would decode to hours of drive; nobody has reported a chip doing that. */
static bool is_erased(const uint8_t *bank, const stored_lut *lut, int range)
{
    const uint8_t *bytes = bank + lut->at + lut->stride * range;
    return bytes[0] == 0xff && memcmp(bytes, bytes + 1, lut->size - 1) == 0;
}

bool memory_load_range(chip *ic, recipe *into)
{
    const memory_layout *layout = ic->model->memory;
    const uint8_t *bank = memory_bank(ic);
    if (!bank) {
        no_waveform_reason unreadable = ic->board.flash_fitted ? FLASH_ASLEEP : FLASH_MISSING;
        tell(ic, (notice){NO_WAVEFORM, .a = layout->is_flash ? unreadable : OTP_BLANK});
        return false;
    }
    if (into->set.of[F_BWR] && ic->mono_memory) {
        bank = ic->mono_memory;
        not_modelled(ic, "black/white from OTP",
                     "This three-colour panel was refreshed from OTP in black/white mode. The "
                     "model has a stand-in waveform for that; a real panel's OTP may have none");
    }
    into->source = layout->is_flash ? FROM_FLASH : FROM_OTP;
    pick_range(layout, bank, waveform_temperature(ic), into);
    const range_layout *range = into->set.of[F_BWR] ? &layout->mono : &layout->colour;
    if (is_erased(bank, range->luts, into->range)) {
        tell(ic, (notice){NO_WAVEFORM, .a = layout->is_flash ? FLASH_BLANK : RANGE_EMPTY});
        return false;
    }
    for (const stored_field *entry = range->fields; entry->id != F_NONE; entry++) {
        if (!entry->for_host) {
            uint8_t byte = bank[entry->at + entry->stride * into->range];
            into->set.of[entry->id] = byte >> entry->shift & ((1U << entry->bits) - 1);
            into->set.of[F_PLL_SINGLE] &= entry->id != F_RATE_1;
        }
    }
    /* The range's LUTs pass through the LUT registers, and stay there. */
    for (const stored_lut *entry = range->luts; entry->size > 0; entry++) {
        uint8_t *lut = ic->lut[entry->code - FIRST_LUT];
        memset(lut, 0, LUT_BYTES);
        memcpy(lut, bank + entry->at + entry->stride * into->range, entry->size);
    }
    return true;
}

void memory_program(chip *ic)
{
    for (int i = 0; i < ic->program_count; i++) {
        ic->mono_memory = ic->memory[i] & ~ic->sram[i] ? NULL : ic->mono_memory;
        ic->memory[i] &= ic->sram[i];
    }
}
