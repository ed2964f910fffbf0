/* The glass as bytes, all little-endian:
 *
 *     4    cells
 *     4    states in the palette, in the order of their first cells; 0 if there is no palette
 *     24   each state of the palette, or else of every cell: its fields as IEEE 754 singles
 *     ...  with a palette, runs of cells: the place in the palette, then the length less 1, each
 *          in groups of 7 bits, lowest first, with bit 7 set if more follow
 *
 * There is a palette whenever the different states are few enough to be shared.
 */
#include "sheet.h"

#include <string.h>

enum { WORD = 4, HEADER = 2 * WORD, STATE_SIZE = FIELD_COUNT * WORD };

typedef struct {
    uint32_t field[FIELD_COUNT];
} state_bits;

/* Only counts if `bytes` is NULL. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} writer;

typedef struct {
    const uint8_t *at, *end;
} reader;

static state_bits bits_of(ink_state state)
{
    state_bits bits;
    memcpy(&bits, &state, sizeof bits);
    return bits;
}

static bool same_bits(state_bits a, state_bits b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

/* The slot of the hash table that holds this state's values, or the empty one where they belong. */
static uint16_t *find_slot(const glass *sheet, size_t state)
{
    state_bits bits = bits_of(get_state(sheet->blocks, state));
    uint64_t hash = 0;
    for (int f = 0; f < FIELD_COUNT; f++) {
        hash = (hash ^ hash >> 29 ^ bits.field[f]) * UINT64_C(0x9e3779b97f4a7c15);
    }
    uint16_t *slots = sheet->scratch->save.slots;
    for (size_t i = hash >> 48;; i = (i + 1) % ((size_t)2 * SHARED_MOST)) {
        if (slots[i] == 0) {
            return &slots[i];
        }
        size_t other = sheet->scratch->save.palette[slots[i] - 1];
        if (same_bits(bits, bits_of(get_state(sheet->blocks, other)))) {
            return &slots[i];
        }
    }
}

/* Returns the palette's size, or 0 if there are too many different states. */
static size_t make_palette(const glass *sheet)
{
    memset(sheet->scratch->save.slots, 0, sizeof sheet->scratch->save.slots);
    size_t count = 0;
    for (size_t cell = 0; cell < sheet->cells; cell++) {
        size_t state = state_of(sheet, cell);
        if (sheet->shared && sheet->first_cell[state] != cell) {
            continue;
        }
        uint16_t *slot = find_slot(sheet, state);
        if (*slot == 0) {
            if (count == shared_limit(sheet)) {
                return 0;
            }
            sheet->scratch->save.palette[count++] = (uint32_t)state;
            *slot = (uint16_t)count;
        }
        if (sheet->shared) {
            sheet->scratch->save.place[state] = *slot - 1;
        }
    }
    return count;
}

static uint32_t place_of(const glass *sheet, size_t cell)
{
    return sheet->shared ? sheet->scratch->save.place[state_of(sheet, cell)]
                         : *find_slot(sheet, cell) - 1U;
}

static void put_byte(writer *out, uint32_t value)
{
    if (out->bytes) {
        out->bytes[out->size] = (uint8_t)value;
    }
    out->size++;
}

static void put_word(writer *out, uint32_t value)
{
    for (int i = 0; i < WORD; i++) {
        put_byte(out, value >> 8 * i);
    }
}

static void put_number(writer *out, uint32_t value)
{
    for (; value > 0x7f; value >>= 7) {
        put_byte(out, value | 0x80);
    }
    put_byte(out, value);
}

static size_t write_glass(const glass *sheet, size_t palette, writer out)
{
    put_word(&out, (uint32_t)sheet->cells);
    put_word(&out, (uint32_t)palette);
    for (size_t i = 0; i < (palette ? palette : sheet->cells); i++) {
        size_t state = palette ? sheet->scratch->save.palette[i] : i;
        state_bits bits = bits_of(get_state(sheet->blocks, state));
        for (int f = 0; f < FIELD_COUNT; f++) {
            put_word(&out, bits.field[f]);
        }
    }
    for (size_t cell = 0; palette && cell < sheet->cells;) {
        size_t first = cell++;
        uint32_t place = place_of(sheet, first);
        while (cell < sheet->cells && place_of(sheet, cell) == place) {
            cell++;
        }
        put_number(&out, place);
        put_number(&out, (uint32_t)(cell - first - 1));
    }
    return out.size;
}

size_t glass_save(const glass *sheet, uint8_t *bytes, size_t capacity)
{
    size_t palette = make_palette(sheet);
    size_t size = palette ? write_glass(sheet, palette, (writer){NULL, 0})
                          : HEADER + sheet->cells * STATE_SIZE;
    if (bytes && size <= capacity) {
        write_glass(sheet, palette, (writer){bytes, 0});
    }
    return size;
}

static uint32_t word_at(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static ink_state state_at(const uint8_t *at)
{
    ink_state state;
    for (size_t f = 0; f < FIELD_COUNT; f++) {
        uint32_t word = word_at(at + f * WORD);
        memcpy(&state.field[f], &word, sizeof word);
    }
    return state;
}

static bool get_number(reader *in, size_t *value)
{
    *value = 0;
    for (int shift = 0; shift < 28 && in->at < in->end; shift += 7) {
        *value |= (size_t)(*in->at & 0x7f) << shift;
        if (*in->at++ < 0x80) {
            return true;
        }
    }
    return false;
}

/* Checks the runs, and with `keep` gives the cells their states. */
static bool read_runs(glass *sheet, reader in, size_t palette, bool keep)
{
    size_t seen = 0;
    for (size_t cell = 0; cell < sheet->cells;) {
        size_t place;
        size_t more;
        if (!get_number(&in, &place) || !get_number(&in, &more) || place > seen ||
            place >= palette || more >= sheet->cells - cell) {
            return false;
        }
        if (keep && place == seen) {
            sheet->first_cell[place] = (uint32_t)cell;
        }
        seen += place == seen;
        for (size_t i = 0; keep && i <= more; i++) {
            put_index(sheet->state_of_cell, sheet->wide, cell + i, place);
        }
        cell += more + 1;
    }
    return seen == palette && in.at == in.end;
}

bool glass_load(glass *sheet, const uint8_t *bytes, size_t size)
{
    if (size < HEADER || word_at(bytes) != sheet->cells) {
        return false;
    }
    size_t palette = word_at(bytes + WORD);
    size_t states = palette ? palette : sheet->cells;
    if (palette > shared_limit(sheet) || (size - HEADER) / STATE_SIZE < states) {
        return false;
    }
    for (size_t i = 0; i < states; i++) {
        ink_state state = state_at(bytes + HEADER + i * STATE_SIZE);
        if (!same_bits(bits_of(state), bits_of(tidy_state(state)))) {
            return false;
        }
    }
    reader runs = {bytes + HEADER + states * STATE_SIZE, bytes + size};
    if (palette ? !read_runs(sheet, runs, palette, false) : runs.at != runs.end) {
        return false;
    }

    sheet->shared = palette > 0;
    sheet->wide = palette > NARROW_MOST;
    sheet->states = states;
    for (size_t i = 0; i < states; i++) {
        append_state(sheet->blocks, i, state_at(bytes + HEADER + i * STATE_SIZE));
    }
    return !palette || read_runs(sheet, runs, palette, true);
}
