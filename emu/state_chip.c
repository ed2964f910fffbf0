/* The chip's part of a saved state. Whatever passes these checks is safe to run. */
#include "state.h"

#include <epdemu.h>
#include <math.h>

enum { FAR = 4096 };
#define MANY (INT64_C(1) << 56)

void code_rect(codec *io, rect *area)
{
    CODE(io, area->x, 0, FAR);
    CODE(io, area->y, 0, FAR);
    CODE(io, area->width, 0, FAR);
    CODE(io, area->height, 0, FAR);
}

void code_past(codec *io, int64_t *time, int64_t now)
{
    CODE(io, *time, LONG_AGO, now);
}

void code_deadline(codec *io, int64_t *time)
{
    CODE(io, *time, LONG_AGO, NEVER);
    io->bad |= *time != NEVER && *time > EPDEMU_TIME_LIMIT + MANY;
}

static void code_shifter(codec *io, shifter *word, int most_bits)
{
    CODE(io, word->bits, 0, most_bits);
    CODE(io, word->in, 0, 0x1ff);
    CODE_FLAG(io, word->latched);
    CODE(io, word->out, -1, 0xff);
    CODE(io, word->out_bit, 0, 7);
}

static void code_port(codec *io, serial_port *port, int64_t now)
{
    CODE(io, port->pins, 0, PINS_ALL);
    code_shifter(io, &port->word, 8);
    code_shifter(io, &port->flash_word, 7);
    CODE_FLAG(io, port->reading);
    CODE(io, port->clocks, 0, MANY);
    CODE(io, port->framed_selects, 0, 2);
    CODE_FLAG(io, port->dc_used);
    CODE(io, port->broken, 0, UINT16_MAX);
    int64_t *times[] = {&port->cs_fell,    &port->cs_rose,     &port->sck_rose,
                        &port->sck_fell,   &port->sda_changed, &port->dc_changed,
                        &port->word_began, &port->word_ended};
    for (size_t i = 0; i < sizeof times / sizeof times[0]; i++) {
        code_past(io, times[i], now);
    }
}

static void code_registers(codec *io, chip *ic)
{
    command_in_hand *hand = &ic->command;
    CODE_FLAG(io, hand->open);
    CODE_FLAG(io, hand->announced);
    CODE(io, hand->code, 0, 0xff);
    CODE(io, hand->dropped, HEARD, DROPPED_HARMLESS);
    code_past(io, &hand->start_ns, ic->now);
    CODE(io, hand->count, 0, MANY);
    code_bytes(io, hand->bytes, sizeof hand->bytes, 0xff);

    code_bytes(io, (uint8_t *)ic->registers, sizeof ic->registers, 0xff);
    code_bytes(io, (uint8_t *)ic->lut, sizeof ic->lut, 0xff);
    bool *flags[] = {&ic->partial,   &ic->programming,    &ic->bandgap,         &ic->pof_flag,
                     &ic->stop_flag, &ic->stop_refreshed, &ic->history_unknown, &ic->maybe_on};
    for (size_t i = 0; i < sizeof flags / sizeof flags[0]; i++) {
        CODE_FLAG(io, *flags[i]);
    }
    io->bad |= (ic->programming && !ic->commands[0xa0]) || (ic->partial && !ic->commands[0x90]);
}

static void code_sensors(codec *io, sensor_state *sensors)
{
    CODE(io, sensors->sensed, INT16_MIN, INT16_MAX);
    CODE(io, sensors->read_back, 0, UINT16_MAX);
    CODE_FLAG(io, sensors->i2c_error);
    CODE(io, sensors->lm75_pointer, 0, 3);
    for (int i = 0; i < 4; i++) {
        CODE(io, sensors->lm75[i], 0, UINT16_MAX);
    }
    CODE_FLAG(io, sensors->low_power);
    CODE(io, sensors->measured_vcom, 0, 0xff);
}

static void code_recipe(codec *io, recipe *from, const chip *ic)
{
    int fields = (int)code_number(io, F_COUNT, 0, F_COUNT);
    for (int id = 0; id < F_COUNT; id++) {
        const command *row = ic->field_command[id];
        int64_t most = row ? (1 << command_field(row, id)->bits) - 1 : 0xff;
        unsigned absent = absent_field_value(ic->model, id);
        from->set.of[id] = id < fields ? code_number(io, from->set.of[id], 0, most) : absent;
        io->bad |= !row && from->set.of[id] != absent;
    }
    code_bytes(io, (uint8_t *)from->lut, sizeof from->lut, 0xff);
    CODE_FLAG(io, from->partial);
    CODE(io, from->live_frame, 0, RAILS_DEAD);
    CODE(io, from->source, FROM_REGISTERS, FROM_FLASH);
    CODE(io, from->range, -1, 0xff);
    CODE(io, from->ranges, 0, 0xff);
    CODE_REAL(io, from->from_c, -INFINITY, INFINITY);
    CODE_REAL(io, from->to_c, -INFINITY, INFINITY);
    CODE_REAL(io, from->oscillator, -5, 5);
}

static void code_sequencer(codec *io, chip *ic)
{
    CODE(io, ic->power, POWER_NONE, POWER_STATES - 1);
    CODE(io, ic->operation, OP_NONE, OP_COUNT - 1);
    code_past(io, &ic->operation_start, ic->now);
    code_deadline(io, &ic->operation_end);
    CODE(io, ic->queued, 0, QUEUE_LENGTH);
    code_bytes(io, ic->queue, ic->queued, OP_COUNT - 1);
    if (CODE_FLAG(io, ic->has_waveform)) {
        code_past(io, &ic->wave_start, ic->now);
        code_recipe(io, &ic->wave.from, ic);
    }
    if (!io->in || io->bad) {
        return;
    }
    if (ic->has_waveform) {
        waveform_build(&ic->wave, ic->model);
    }
    bool refreshing = ic->operation == OP_REFRESH;
    io->bad |= ic->operation_end <= ic->now ||
               (ic->operation == OP_NONE && ic->operation_end != NEVER) ||
               refreshing != (ic->power == POWER_REFRESHING) || (refreshing && !ic->has_waveform);
    io->bad |=
        !io->bad && refreshing &&
        ic->operation_end != ic->wave_start + waveform_time(&ic->wave, ic->wave.total_frames);
}

static void code_memories(codec *io, chip *ic)
{
    const memory_layout *layout = ic->model->memory;
    for (int i = 0; i < 2; i++) {
        plane_state *plane = &ic->plane[i];
        code_rect(io, &plane->area);
        CODE_FLAG(io, plane->filled);
        code_rect(io, &plane->short_area);
        CODE(io, plane->short_count, 0, FAR * FAR);
    }
    CODE(io, ic->noise, 0, UINT32_MAX);
    CODE(io, ic->program_count, 0, layout ? layout->size : 0);
    code_bytes(io, ic->sram, sram_size(ic->model), 0xff);
    code_bytes(io, ic->written, sram_size(ic->model), 1);
    code_bytes(io, ic->memory, layout ? layout->size : 0, 0xff);

    nor_flash *flash = &ic->flash;
    CODE_FLAG(io, flash->asleep);
    CODE_FLAG(io, flash->write_enabled);
    code_deadline(io, &flash->busy_until_ns);
    CODE(io, flash->opcode, 0, 0xff);
    CODE(io, flash->outcome, FLASH_HEARD, FLASH_WAS_LOCKED);
    CODE(io, flash->count, 0, 0xff);
    CODE(io, flash->address, 0, MEMORY_BYTES - 1);
    code_bytes(io, flash->page, sizeof flash->page, 0xff);
}

void code_chip(codec *io, chip *ic)
{
    CODE(io, ic->now, 0, EPDEMU_TIME_LIMIT);
    code_port(io, &ic->port, ic->now);
    code_registers(io, ic);
    code_sensors(io, &ic->sensors);
    code_sequencer(io, ic);
    code_memories(io, ic);
}
