#include "chip_model.h"

#include "chips/table.h"

#include <string.h>

static const chip_model *const models[] = {
    &uc8151, &uc8151d, &uc8154, &uc8176, &uc8159, &uc8159_ht, &uc8179, &jd79686,
};

const chip_model *chip_model_at(size_t index)
{
    return index < sizeof models / sizeof models[0] ? models[index] : NULL;
}

const chip_model *chip_model_find(const char *key)
{
    for (size_t i = 0; chip_model_at(i); i++) {
        if (strcmp(models[i]->key, key) == 0) {
            return models[i];
        }
    }
    return NULL;
}

const command *model_command(const chip_model *model, uint8_t code)
{
    for (const command *const *table = model->tables; *table; table++) {
        for (const command *row = *table; row->name; row++) {
            if (row->code == code) {
                return row->action == DO_REMOVED ? NULL : row;
            }
        }
    }
    return NULL;
}

const field *command_field(const command *row, field_id id)
{
    for (const field *place = row->fields; place->id != F_NONE; place++) {
        if (place->id == id) {
            return place;
        }
    }
    return NULL;
}

static bool is_wide(const field *place)
{
    return place->shift + place->bits > 8;
}

static unsigned pair_at(const field *place, const uint8_t *parameters)
{
    unsigned high = is_wide(place) ? parameters[place->byte - 1] : 0;
    return high << 8 | parameters[place->byte];
}

unsigned field_raw(const field *place, const uint8_t *parameters)
{
    return pair_at(place, parameters) >> place->shift & ((1U << place->bits) - 1);
}

unsigned field_value(const field *place, const uint8_t *parameters)
{
    unsigned ignored = (1U << place->zeros) - 1;
    unsigned raw = field_raw(place, parameters);
    return place->id == F_HRED ? raw | ignored : raw & ~ignored;
}

void field_store(const field *place, uint8_t *parameters, unsigned value)
{
    unsigned mask = ((1U << place->bits) - 1) << place->shift;
    unsigned pair = (pair_at(place, parameters) & ~mask) | (value << place->shift & mask);
    parameters[place->byte] = (uint8_t)pair;
    if (is_wide(place)) {
        parameters[place->byte - 1] = (uint8_t)(pair >> 8);
    }
}

double scale_volts(const volt_scale *scale, unsigned code)
{
    return scale->base + scale->step * (code <= scale->top ? code : scale->others);
}

const volt_scale *model_meter(const chip_model *model)
{
    return model->vv.step > 0 ? &model->vv : &model->vcom;
}

bool model_pll_listed(const chip_model *model, unsigned pll)
{
    return model->rate_table || ((pll >> 3 & 7) != 0 && (pll & 7) != 0);
}

int64_t model_frame_ns(const chip_model *model, unsigned pll)
{
    if (model->rate_table) {
        int64_t hertz = model->rate_table[pll & 15];
        return (1000000000 + hertz / 2) / hertz;
    }
    int64_t m = pll >> 3 & 7 ? pll >> 3 & 7 : 1;
    int64_t n = pll & 7 ? pll & 7 : 1;
    if ((m << 3 | n) == model->odd_pll) {
        return (1000000000 + model->odd_hz / 2) / model->odd_hz;
    }
    return (model->pll_ns * n + m / 2) / m;
}
