/* The internal temperature sensor, the LM75 on the I2C pins, the supply monitor and the VCOM
 * meter. Temperatures are 16-bit words of 1/256 C, which is how both sensors return them. */
#include "units.h"

#include <math.h>

enum { LM75_TEMPERATURE, LM75_CONFIGURATION, LM75_HYSTERESIS, LM75_LIMIT };

static int as_word(double celsius, double step)
{
    double word = floor(celsius / step + 1e-9) * step * 256;
    return (int)fmax(-128 * 256, fmin(word, (128 - step) * 256));
}

static int signed_bits(unsigned value, int bits)
{
    return (int)value - (int)(value >> (bits - 1) & 1) * (1 << bits);
}

void sensors_power_up(chip *ic)
{
    ic->sensors = (sensor_state){.lm75 = {[LM75_HYSTERESIS] = 75 * 256, [LM75_LIMIT] = 80 * 256}};
}

/* With nothing there, the pull-ups read as all ones (assumed). */
static int lm75_read(chip *ic, int pointer)
{
    ic->sensors.i2c_error = !ic->board.sensor_fitted;
    if (ic->sensors.i2c_error) {
        return -1;
    }
    return pointer == LM75_TEMPERATURE ? as_word(ic->board.celsius, 0.125)
                                       : ic->sensors.lm75[pointer];
}

void sense_temperature(chip *ic)
{
    const chip_model *model = ic->model;
    if (chip_field(ic, F_TSE)) {
        unsigned eleven_bits = (unsigned)lm75_read(ic, LM75_TEMPERATURE) & 0xffe0;
        ic->sensors.sensed = signed_bits(eleven_bits, 16);
        if (ic->sensors.i2c_error) {
            not_modelled(ic, "a missing sensor",
                         "TSE (41) selects the external sensor, and none is fitted. The model "
                         "reads -0.1 C, which picks a waveform for the cold; no sheet says what a "
                         "real chip reads. Check the I2C error bit of FLG (71), and clear TSE");
        }
        return;
    }
    double offset = signed_bits(chip_field(ic, F_TO), 4) * model->offset_step +
                    chip_field(ic, F_TO_FINE) * 0.25;
    ic->sensors.sensed = as_word(ic->board.celsius + offset, model->sensor_step);
}

double waveform_temperature(const chip *ic)
{
    return chip_field(ic, F_TSFIX) ? signed_bits(chip_field(ic, F_TSSET), 8)
                                   : ic->sensors.sensed / 256.0;
}

/* The panel's LM75 has its address pins low (assumed). */
void sensor_write(chip *ic)
{
    sensor_state *sensors = &ic->sensors;
    unsigned attributes = chip_field(ic, F_WATTR), bytes = attributes >> 6;
    unsigned data = chip_field(ic, F_WDATA);
    sensors->i2c_error = !ic->board.sensor_fitted || (attributes >> 3 & 7) != 0;
    if (sensors->i2c_error || bytes == 0) {
        return;
    }
    sensors->lm75_pointer = (int)(attributes & 3);
    int *target = &sensors->lm75[sensors->lm75_pointer];
    if (bytes >= 2 && sensors->lm75_pointer == LM75_CONFIGURATION) {
        *target = (int)(data >> 8) * 0x101;
    } else if (bytes == 3) {
        *target = (int)(data & 0xff80);
    }
}

void sensor_read(chip *ic)
{
    ic->sensors.read_back = (int)((unsigned)lm75_read(ic, ic->sensors.lm75_pointer) & 0xffff);
}

void sense_supply(chip *ic)
{
    ic->sensors.low_power = ic->board.supply < 2.2 + 0.1 * chip_field(ic, F_LVSEL) - 1e-9;
}

/* Glass that is content with any VCOM measures as what is programmed. */
void sense_vcom(chip *ic)
{
    const volt_scale *scale = model_meter(ic->model);
    double volts = ic->board.glass_vcom < 0 ? -ic->board.glass_vcom
                                            : scale_volts(&ic->model->vcom, chip_field(ic, F_VDCS));
    double code = round((volts - scale->base) / scale->step);
    ic->sensors.measured_vcom = (int)fmax(0, fmin(code, scale->top));
}
