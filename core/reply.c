/* What the chip sends back. */
#include "units.h"

bool command_replies(const chip *ic)
{
    const command *row = ic->commands[ic->command.code];
    return ic->command.open && ic->command.dropped == HEARD && row && row->replies != 0;
}

static uint8_t status_flags(const chip *ic)
{
    bool on = ic->power == POWER_ON || ic->power == POWER_REFRESHING;
    return ic->partial << 6 | ic->sensors.i2c_error << 5 | (ic->operation != OP_SENSOR) << 4 |
           sram_data_flag(ic) << 3 | on << 2 | ic->pof_flag << 1 | !chip_is_busy(ic);
}

static uint8_t revision(const chip *ic, uint32_t index)
{
    const memory_layout *layout = ic->model->memory;
    if (!layout || index >= layout->revision_size) {
        return ic->model->chip_revision;
    }
    const uint8_t *bank = memory_bank(ic);
    return bank ? bank[layout->revision_at + index] : 0xff;
}

uint8_t reply_byte(const chip *ic)
{
    const command *row = ic->commands[ic->command.code];
    const sensor_state *sensors = &ic->sensors;
    int64_t count = ic->command.count;
    /* Reading on past the end starts again (assumed). */
    uint32_t index = row->replies > 0 ? (uint32_t)(count % row->replies) : 0;
    switch (row->action) {
    case DO_DATA_STOP:
        return ic->stop_flag << 7;
    case DO_TEMPERATURE:
        return (uint8_t)((unsigned)sensors->sensed >> (index == 0 ? 8 : 0));
    case DO_SENSOR_READ:
        return (uint8_t)((unsigned)sensors->read_back >> (index == 0 ? 8 : 0));
    case DO_LOW_POWER:
        /* The JD79686's second byte has a bit for each rail that is up. */
        return index == 0 ? !sensors->low_power : (chip_high_voltage(ic) ? 0xf0 : 0);
    case DO_GLASS_CHECK:
        return 1;
    case DO_VCOM_VALUE:
        return (uint8_t)sensors->measured_vcom;
    case DO_STATUS:
        return status_flags(ic);
    case DO_REVISION:
        return revision(ic, index);
    case DO_READ_OTP:
        count -= !ic->model->memory->no_dummy;
        return count < 0 ? 0 : ic->memory[count % ic->model->memory->size];
    default:
        return 0;
    }
}
