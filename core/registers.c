/* The register file. It keeps the bytes as sent; masks apply when a field is read. */
#include "units.h"

#include <string.h>

void chip_init(chip *ic, const chip_model *model, notice_handler *handler, void *owner)
{
    ic->model = model;
    ic->handler = handler;
    ic->owner = owner;
    for (const command *const *table = model->tables; *table; table++) {
        for (const command *row = *table; row->name; row++) {
            ic->commands[row->code] = model_command(model, row->code);
        }
    }
    for (int code = 0; code < 256; code++) {
        const command *row = ic->commands[code];
        for (int i = 0; row && row->fields[i].id != F_NONE; i++) {
            ic->field_command[row->fields[i].id] = row;
        }
    }
    chip_clear_port(ic);
    ic->operation_end = NEVER;
}

unsigned chip_field(const chip *ic, field_id id)
{
    const command *row = ic->field_command[id];
    return row ? field_value(command_field(row, id), ic->registers[row->code])
               : absent_field_value(ic->model, id);
}

void chip_store_field(chip *ic, field_id id, unsigned value)
{
    const command *row = ic->field_command[id];
    if (row) {
        field_store(command_field(row, id), ic->registers[row->code], value);
    }
}

void chip_settings(const chip *ic, settings *set)
{
    for (int id = 0; id < F_COUNT; id++) {
        set->of[id] = (uint16_t)chip_field(ic, id);
    }
}

static void load_otp_defaults(chip *ic)
{
    const memory_layout *layout = ic->model->memory;
    const uint8_t *bank = memory_bank(ic);
    if (!bank || !layout->defaults || bank[layout->defaults_key_at] != MEMORY_KEY) {
        return;
    }
    for (const stored_default *entry = layout->defaults; entry->size > 0; entry++) {
        uint8_t *target = &ic->registers[entry->code][entry->byte];
        if (entry->eighths) {
            target[0] = bank[entry->at] >> 5 & 3;
            target[1] = (uint8_t)(bank[entry->at] << 3);
        } else {
            memcpy(target, bank + entry->at, entry->size);
        }
    }
    chip_store_field(ic, F_SHD_N, 1);
    chip_store_field(ic, F_RST_N, 1);
}

void chip_default_registers(chip *ic)
{
    for (int code = 0; code < 256; code++) {
        if (ic->commands[code]) {
            memcpy(ic->registers[code], ic->commands[code]->reset, REGISTER_BYTES);
        }
    }
    memset(ic->lut, 0, sizeof ic->lut);
    load_otp_defaults(ic);
}
