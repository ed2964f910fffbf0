/* What the units of a chip call in one another. Not for the chip's owner. */
#ifndef EPDEMU_UNITS_H
#define EPDEMU_UNITS_H

#include "chip.h"

static inline void tell(chip *ic, notice news)
{
    ic->handler(ic->owner, &news);
}

/* Low byte first on every machine; compilers make one store of it. */
static inline void store_eight(uint8_t *to, uint64_t bytes)
{
    to[0] = (uint8_t)bytes;
    to[1] = (uint8_t)(bytes >> 8);
    to[2] = (uint8_t)(bytes >> 16);
    to[3] = (uint8_t)(bytes >> 24);
    to[4] = (uint8_t)(bytes >> 32);
    to[5] = (uint8_t)(bytes >> 40);
    to[6] = (uint8_t)(bytes >> 48);
    to[7] = (uint8_t)(bytes >> 56);
}

/* command.c */
void command_begin(chip *ic, uint8_t code);
void command_data(chip *ic, const uint8_t *bytes, size_t count);
bool command_swallows_data(const chip *ic);

/* reply.c: whether the command in hand answers, and with what next. */
bool command_replies(const chip *ic);
uint8_t reply_byte(const chip *ic);

/* registers.c */
void chip_store_field(chip *ic, field_id id, unsigned value);

/* sram.c */
int sram_stride(const chip_model *model, int plane);
size_t sram_offset(const chip_model *model, int plane);
void sram_begin_write(chip *ic, int plane);
void sram_write(chip *ic, int plane, const uint8_t *bytes, size_t count);
void sram_end_write(chip *ic, int plane);
bool sram_data_flag(const chip *ic);
void sram_clear_flag(chip *ic);
void sram_lose(chip *ic);
void sram_copy_new_to_old(chip *ic, rect area);

/* window.c: the area that a write or a refresh covers, with what is wrong with it reported. */
rect active_area(chip *ic, const settings *set);

/* power.c */
void power_request(chip *ic, operation wanted);
void power_reset_pin(chip *ic, bool level);
void power_soft_reset(chip *ic);

/* gaps.c */
void not_modelled(chip *ic, const char *topic, const char *text);
void check_command_gaps(chip *ic, const command *row);
void check_refresh_gaps(chip *ic);

/* refresh.c */
bool refresh_prepare(chip *ic);
void refresh_take_rails(chip *ic);
void refresh_finish(chip *ic);

/* memory.c */
const uint8_t *memory_bank(const chip *ic);
bool memory_load_range(chip *ic, recipe *into);
void memory_program(chip *ic);

/* sensors.c */
void sensors_power_up(chip *ic);
void sense_temperature(chip *ic);
double waveform_temperature(const chip *ic);
void sensor_write(chip *ic);
void sensor_read(chip *ic);
void sense_supply(chip *ic);
void sense_vcom(chip *ic);

#endif
