/* The sequencer: power states, and the operations that hold BUSY low, one after another. */
#include "units.h"

#include <string.h>

#define MILLISECOND INT64_C(1000000)
/* No sheet gives the time of a sensor reading or of programming a byte (assumed). */
#define SHORT_OPERATION_NS MILLISECOND
#define PROGRAM_BYTE_NS 100000

static void set_power(chip *ic, power_state state)
{
    if (ic->power != state) {
        tell(ic, (notice){ON_POWER, .a = state});
        ic->power = state;
    }
}

bool chip_high_voltage(const chip *ic)
{
    return (ic->power == POWER_ON || ic->power == POWER_REFRESHING) && chip_field(ic, F_SHD_N) &&
           (chip_field(ic, F_VDS_EN) || chip_field(ic, F_VDG_EN));
}

static int64_t frame_ns(const chip *ic)
{
    return oscillator_ns(model_frame_ns(ic->model, chip_field(ic, F_PLL)), ic->board.oscillator);
}

static void clear_registers(chip *ic)
{
    chip_default_registers(ic);
    sram_clear_flag(ic);
    ic->partial = ic->programming = ic->bandgap = ic->stop_flag = ic->stop_refreshed = false;
    ic->pof_flag = !ic->model->pof_flag_clear;
    ic->sensors.i2c_error = ic->sensors.low_power = false;
    ic->sensors.sensed = ic->sensors.read_back = ic->sensors.measured_vcom = 0;
    ic->queued = 0;
    ic->maybe_on = false;
}

void chip_join_late(chip *ic)
{
    ic->history_unknown = ic->maybe_on = true;
    chip_store_field(ic, F_VDS_EN, 1);
    chip_store_field(ic, F_VDG_EN, 1);
    chip_store_field(ic, F_VLV_EN, 1);
    chip_store_field(ic, F_VCOM_FLOAT, 0);
    chip_store_field(ic, F_HRES, ic->board.width);
    chip_store_field(ic, F_VRES, ic->board.height);
}

static int64_t begin_power_on(chip *ic)
{
    if (ic->power != POWER_STANDBY) {
        return 0;
    }
    set_power(ic, POWER_RISING);
    ic->bandgap = true;
    ic->pof_flag = false;
    if (chip_field(ic, F_TS_AUTO)) {
        sense_temperature(ic);
    }
    int64_t ns = oscillator_ns(ic->board.power_on_ns, ic->board.oscillator);
    return ns > 0 ? ns : 1;
}

static int64_t begin_power_off(chip *ic)
{
    ic->bandgap = false;
    if (ic->power != POWER_ON) {
        ic->pof_flag = true;
        return 0;
    }
    set_power(ic, POWER_FALLING);
    return (2 + chip_field(ic, F_T_VDS_OFF)) * frame_ns(ic);
}

static int64_t begin_refresh(chip *ic)
{
    if (!refresh_prepare(ic)) {
        return 0;
    }
    set_power(ic, POWER_REFRESHING);
    return waveform_time(&ic->wave, ic->wave.total_frames);
}

static int64_t begin_sleep(chip *ic)
{
    if (chip_high_voltage(ic) && !ic->history_unknown) {
        tell(ic, (notice){.kind = SLEPT_POWERED});
    }
    chip_end_command(ic);
    set_power(ic, POWER_ASLEEP);
    clear_registers(ic);
    sram_lose(ic);
    return NEVER;
}

static int64_t begin_measure_vcom(chip *ic)
{
    static const int seconds[4] = {3, 5, 8, 10};
    return oscillator_ns(seconds[chip_field(ic, F_AMVT)] * 1000 * MILLISECOND,
                         ic->board.oscillator);
}

/* How long BUSY stays low; 0 if there is nothing to do. */
static int64_t begin(chip *ic, operation wanted)
{
    if (ic->maybe_on && (wanted == OP_REFRESH || wanted == OP_POWER_OFF)) {
        set_power(ic, POWER_ON);
    }
    ic->maybe_on = ic->maybe_on && ic->power == POWER_STANDBY && wanted != OP_POWER_ON;
    switch (wanted) {
    case OP_POWER_ON:
        return begin_power_on(ic);
    case OP_POWER_OFF:
        return begin_power_off(ic);
    case OP_REFRESH:
        return begin_refresh(ic);
    case OP_SLEEP:
        return begin_sleep(ic);
    case OP_MEASURE_VCOM:
        return begin_measure_vcom(ic);
    case OP_PROGRAM:
        return ic->programming ? SHORT_OPERATION_NS + (int64_t)ic->program_count * PROGRAM_BYTE_NS
                               : 0;
    case OP_IMAGE_PROCESS:
        return frame_ns(ic);
    default:
        return SHORT_OPERATION_NS;
    }
}

static void hold_busy(chip *ic, operation cause, int64_t ns)
{
    ic->operation = cause;
    ic->operation_start = ic->now;
    ic->operation_end = ns == NEVER ? NEVER : ic->now + ns;
    tell(ic, (notice){.kind = ON_BUSY_START});
}

static void release_busy(chip *ic)
{
    if (ic->operation != OP_NONE) {
        tell(ic, (notice){.kind = ON_BUSY_END});
    }
    ic->operation = OP_NONE;
    ic->operation_end = NEVER;
}

static void start_queued(chip *ic)
{
    while (ic->operation == OP_NONE && ic->queued > 0) {
        operation wanted = ic->queue[0];
        memmove(ic->queue, ic->queue + 1, --ic->queued);
        int64_t ns = begin(ic, wanted);
        if (ns > 0) {
            hold_busy(ic, wanted, ns);
        }
    }
}

/* A request during power on or off waits its turn: firmware that sends PON, a frame and DRF within
 * 4 ms gets its picture (inferred). A request that is already next in line is not doubled. */
void power_request(chip *ic, operation wanted)
{
    bool doubled = ic->queued > 0 && ic->queue[ic->queued - 1] == wanted;
    if (!doubled && ic->queued < QUEUE_LENGTH) {
        ic->queue[ic->queued++] = (uint8_t)wanted;
    }
    start_queued(ic);
}

static void complete(chip *ic)
{
    switch (ic->operation) {
    case OP_REFRESH:
        tell(ic, (notice){ON_DRIVE_END, .a = 1});
        refresh_finish(ic);
        set_power(ic, POWER_ON);
        break;
    case OP_POWER_ON:
        set_power(ic, POWER_ON);
        break;
    case OP_POWER_OFF:
        ic->pof_flag = true;
        set_power(ic, POWER_STANDBY);
        break;
    case OP_RESET:
        set_power(ic, POWER_STANDBY);
        break;
    case OP_MEASURE_VCOM:
        sense_vcom(ic);
        break;
    case OP_PROGRAM:
        memory_program(ic);
        break;
    case OP_IMAGE_PROCESS:
        chip_store_field(ic, F_IP_EN, 0);
        break;
    default:
        break;
    }
    release_busy(ic);
    start_queued(ic);
}

void chip_run(chip *ic, int64_t time)
{
    while (ic->operation_end <= time) {
        ic->now = ic->operation_end;
        complete(ic);
    }
    ic->now = time;
}

void chip_hurry(chip *ic)
{
    if (ic->operation_end != NEVER) {
        complete(ic);
    }
}

/* The ink stops where it is. */
static void abort_everything(chip *ic, const char *cause, power_state state)
{
    chip_end_command(ic);
    if (ic->operation == OP_REFRESH) {
        tell(ic, (notice){INTERRUPTED, .text = cause, .area = chip_driven_area(ic)});
        tell(ic, (notice){ON_DRIVE_END, .a = 0});
    }
    if (ic->operation != OP_REFRESH && memchr(ic->queue, OP_REFRESH, ic->queued)) {
        tell(ic, (notice){CANCELLED, .text = cause});
    }
    release_busy(ic);
    set_power(ic, state);
    clear_registers(ic);
}

void power_soft_reset(chip *ic)
{
    abort_everything(ic, "a soft reset", POWER_STANDBY);
}

void power_reset_pin(chip *ic, bool level)
{
    if (ic->power == POWER_NONE) {
        return;
    }
    if (!level) {
        abort_everything(ic, "a reset", POWER_RESET);
        ic->history_unknown = false;
        hold_busy(ic, OP_RESET, NEVER);
    } else if (ic->operation == OP_RESET) {
        chip_end_command(ic);
        ic->operation_end = ic->now + ic->model->reset_ns;
        chip_run(ic, ic->now);
    }
}

void chip_supply(chip *ic, bool present)
{
    if (present == (ic->power != POWER_NONE)) {
        return;
    }
    abort_everything(ic, "a power cut", present ? POWER_STANDBY : POWER_NONE);
    ic->flash = (nor_flash){0};
    if (present) {
        sram_lose(ic);
        sensors_power_up(ic);
        if (!(ic->port.pins & PIN_RST)) {
            power_reset_pin(ic, false);
        }
    }
}
