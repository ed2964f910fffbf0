/* Assembles the stand-in waveforms into an OTP or a flash, through the chip's table of its layout.
 */
#include "../panel.h"
#include "encode.h"

#include <string.h>

enum { LAST_BOUND = 0x7f, REVISION = 0x01, SLOWEST_DIVISOR = 12 };

/* How far under black's threshold the colour's voltage stays, for the remnant. */
#define COLOUR_MARGIN_V 0.04

typedef struct {
    const panel_spec *spec;
    const chip_model *chip;
    bool black_white; /* else three colours */
    uint8_t *image;
} assembly;

/* A range, ready to be written. */
typedef struct {
    const recipe *source;
    unsigned pll, colour_code;
    plan waveform;
} range_image;

static double distance(double a, double b)
{
    return a > b ? a - b : b - a;
}

/* The highest code that gives no more than `volts`. */
static unsigned volt_code(const volt_scale *scale, double volts)
{
    unsigned code = 0;
    while (code < scale->top && scale_volts(scale, code + 1) <= volts) {
        code++;
    }
    return code;
}

/* Of equals the highest, which is the one that drivers use: 3a for 100 Hz and 3c for 50. */
static unsigned pll_code(const chip_model *chip, double hertz)
{
    unsigned best = 0;
    double least = 1e18;
    for (unsigned code = 0; code < (chip->rate_table ? 16U : 64U); code++) {
        double error = distance((double)model_frame_ns(chip, code), 1e9 / hertz);
        if (model_pll_listed(chip, code) && error <= least) {
            least = error;
            best = code;
        }
    }
    return best;
}

static unsigned highest_gate_code(const chip_model *chip)
{
    unsigned best = 0;
    for (unsigned code = 0; code < sizeof chip->gate_volts; code++) {
        best = chip->gate_volts[code] > chip->gate_volts[best] ? code : best;
    }
    return best;
}

/* Inferred from the time that power off takes after a factory refresh. The host sets a UC8159's
 * rate, so its waveforms are sized for the faster of the two that drivers use. */
static double usual_hertz(const chip_model *chip)
{
    bool fast = strcmp(chip->key, "uc8151") == 0 || strcmp(chip->key, "uc8176") == 0;
    return fast || chip->memory->is_flash ? 100 : 50;
}

static int range_count(const assembly *job)
{
    bool forced = strcmp(job->chip->key, "uc8179") == 0 ||
                  (strcmp(job->chip->key, "jd79686") == 0 && job->black_white);
    int count = AMBIENT_RANGES + (forced ? FORCED_RANGES : 0);
    while (!job->black_white && !recipe_ranges[count - 1].three) {
        count--;
    }
    return count;
}

static range_image plan_range(const assembly *job, const recipe_range *range)
{
    const chip_model *chip = job->chip;
    const film *material = job->spec->film;
    bool three = !job->black_white;
    range_image out = {
        .source = three                     ? range->three
                  : chip->memory->mono.luts ? range->mono
                                            : recipe_with_greys,
        .colour_code =
            volt_code(&chip->vdhr, film_fluid(material, range->warm_c).threshold - COLOUR_MARGIN_V),
    };
    plan_terms terms = {
        .cold = film_fluid(material, range->cold_c),
        .middle = film_fluid(material, (range->cold_c + range->warm_c) / 2.0),
        .rail_volts = scale_volts(&chip->vdh, chip->vdh.top),
        .colour_volts = scale_volts(&chip->vdhr, out.colour_code),
    };
    double length_s = job->spec->refresh_s * (three ? range->three_length : range->mono_length);
    /* Slower frames where a phase would not fit its counters, as in the makers' cold ranges. */
    for (int divisor = 2; divisor <= SLOWEST_DIVISOR; divisor++) {
        out.pll = pll_code(chip, usual_hertz(chip) * 2 / divisor);
        terms.frame_s = (double)model_frame_ns(chip, out.pll) / 1e9;
        terms.length_s = length_s > 0 ? length_s - chip->tail_frames * terms.frame_s : 0;
        out.waveform = plan_recipe(out.source, &terms);
        if (plan_longest_phase(&out.waveform) <= encode_phase_limit(chip->luts)) {
            break;
        }
    }
    return out;
}

static unsigned setting(const assembly *job, const range_image *range, field_id id)
{
    const chip_model *chip = job->chip;
    if (id == F_PLL || (id >= F_RATE_1 && id <= F_RATE_8)) {
        return range->pll;
    }
    switch (id) {
    case F_VGHL:
        return highest_gate_code(chip);
    case F_VDH:
        return chip->vdh.top;
    case F_VDL:
        return chip->vdl.top;
    case F_VDHR:
    case F_VDLR:
        return range->colour_code;
    case F_VDCS:
        return volt_code(&chip->vcom, chip->vcom.step / 2 - job->spec->vcom_v);
    default:
        return 0;
    }
}

static track track_of(const assembly *job, const range_image *range, uint8_t code)
{
    static const track by_pixel_code[] = {TO_BLACK,  TO_WHITE,  TO_DARK,   TO_LIGHT,
                                          TO_COLOUR, TO_COLOUR, TO_COLOUR, TO_COLOUR};
    static const track by_colour[] = {TO_WHITE, TO_COLOUR, TO_WHITE, TO_BLACK};
    if (code == VCOM_LUT || code == XON_LUT) {
        return TO_STAY;
    }
    int index = code - (VCOM_LUT + 1);
    if (job->chip->luts == LUT_EIGHT_PHASE) {
        return by_pixel_code[index];
    }
    return job->black_white ? range->source->by_change[index] : by_colour[index];
}

static void write_range(const assembly *job, const range_image *range, uint32_t index)
{
    /* One LUT serves every range, so it is as short as the shortest. */
    static const plan border = {1, {{1, {[TO_WHITE] = {{LEVEL_HIGH, 8}, {LEVEL_LOW, 8}}}}}};
    const chip_model *chip = job->chip;
    const memory_layout *memory = chip->memory;
    const range_layout *layout =
        job->black_white && memory->mono.luts ? &memory->mono : &memory->colour;
    for (const stored_field *f = layout->fields; f->id != F_NONE; f++) {
        job->image[f->at + f->stride * index] = 0;
    }
    for (const stored_field *f = layout->fields; f->id != F_NONE; f++) {
        job->image[f->at + f->stride * index] |= setting(job, range, f->id) << f->shift;
    }
    for (const stored_lut *lut = layout->luts; lut->size > 0; lut++) {
        uint8_t *bytes = &job->image[lut->at + lut->stride * index];
        bool is_border = chip->border_lut && lut->code == BORDER_LUT;
        encode_lut(is_border ? &border : &range->waveform,
                   is_border ? TO_WHITE : track_of(job, range, lut->code), chip->luts, lut->code,
                   bytes, lut->size);
    }
}

static void write_ranges(const assembly *job)
{
    const memory_layout *memory = job->chip->memory;
    int count = range_count(job);
    /* A flash has no way to close its list, so the last range fills the places left. */
    for (int index = 0; index < (memory->is_flash ? memory->ranges : count); index++) {
        const recipe_range *range = &recipe_ranges[index < count ? index : count - 1];
        range_image planned = plan_range(job, range);
        write_range(job, &planned, (uint32_t)index);
        if (index < memory->ranges - 1) {
            int bound = (int)(range->upper_c / memory->bound_step) + memory->bound_above;
            job->image[memory->bounds_at + (uint32_t)index] =
                index < count - 1 ? (uint8_t)bound : LAST_BOUND;
        }
    }
}

static void store(const command *row, uint8_t *parameters, field_id id, unsigned value)
{
    const field *place = command_field(row, id);
    if (place) {
        field_store(place, parameters, value);
    }
}

/* The chip's own reset values, but for the panel's size and colour mode: some drivers send neither.
 */
static void write_defaults(const assembly *job)
{
    const memory_layout *memory = job->chip->memory;
    job->image[memory->defaults_key_at] = MEMORY_KEY;
    for (const stored_default *entry = memory->defaults; entry->size > 0; entry++) {
        const command *row = model_command(job->chip, entry->code);
        uint8_t parameters[REGISTER_BYTES] = {0};
        if (row) {
            memcpy(parameters, row->reset, sizeof parameters);
            store(row, parameters, F_HRES, ((unsigned)job->spec->width + 7) / 8 * 8);
            store(row, parameters, F_VRES, (unsigned)job->spec->height);
            store(row, parameters, F_BWR, job->spec->film->colour == INK_WHITE);
        }
        const uint8_t *value = &parameters[entry->byte];
        if (entry->eighths) {
            job->image[entry->at] = (uint8_t)((value[0] << 8 | value[1]) >> 3);
        } else {
            memcpy(&job->image[entry->at], value, entry->size);
        }
    }
}

static void assemble(const panel_spec *spec, bool black_white, uint8_t *image, size_t size)
{
    assembly job = {spec, chip_model_find(spec->chip), black_white, image};
    const memory_layout *memory = job.chip->memory;
    memset(image, 0xff, size);
    if (!memory || size < memory->size) {
        return;
    }
    if (!memory->is_flash) {
        image[0] = MEMORY_KEY;
    }
    memset(&image[memory->revision_at], 0, memory->revision_size);
    image[memory->revision_at] = REVISION;
    write_ranges(&job);
    if (memory->defaults) {
        write_defaults(&job);
    }
}

void panel_factory_image(const panel_spec *spec, uint8_t *image, size_t size)
{
    assemble(spec, spec->film->colour == INK_WHITE, image, size);
}

bool panel_black_white_image(const panel_spec *spec, uint8_t *image, size_t size)
{
    const memory_layout *memory = chip_model_find(spec->chip)->memory;
    bool needed = spec->film->colour != INK_WHITE && memory && memory->mono.luts &&
                  memory->mono.luts != memory->colour.luts;
    if (needed) {
        assemble(spec, true, image, size);
    }
    return needed;
}
