/* The command decoder: who is heard, where parameters go, and what a whole command does. */
#include "units.h"

#include <string.h>

static const command *row_in_hand(const chip *ic)
{
    return ic->commands[ic->command.code];
}

static int plane_of(const command *row)
{
    if (row && (row->action == DO_PLANE_1 || row->action == DO_PLANE_2)) {
        return row->action == DO_PLANE_2;
    }
    return -1;
}

/* Of a chip that awaits its power. DRF is let through, to fail for the better reason. */
static bool heard_without_power(const chip *ic, const command *row)
{
    return !row || row->flags & ANY_TIME || row->action == DO_POWER_OFF ||
           row->action == DO_REFRESH || (row->action == DO_TEMPERATURE && ic->bandgap);
}

static hearing how_heard(const chip *ic, const command *row)
{
    if (ic->power == POWER_NONE) {
        return DROPPED_UNPOWERED;
    }
    if (chip_awaits_power(ic) && !heard_without_power(ic, row)) {
        return DROPPED_BUSY;
    }
    unsigned flags = row ? row->flags : 0;
    if (ic->stop_refreshed && row && row->action == DO_REFRESH && ic->operation == OP_REFRESH) {
        return DROPPED_HARMLESS;
    }
    /* A sleep that waits for power on or off to end takes whatever comes after it along. */
    bool sleep_is_next = ic->queued > 0 && ic->queue[0] == OP_SLEEP && !(flags & ANY_TIME);
    switch (sleep_is_next ? OP_SLEEP : ic->operation) {
    case OP_SLEEP:
        return row && (row->action == DO_POWER_OFF || row->action == DO_SLEEP) ? DROPPED_HARMLESS
                                                                               : DROPPED_ASLEEP;
    case OP_RESET:
        return DROPPED_BUSY;
    case OP_REFRESH:
        return flags & ANY_TIME ? HEARD : DROPPED_BUSY;
    case OP_POWER_ON:
    case OP_POWER_OFF:
    case OP_MEASURE_VCOM:
        return flags & IDLE_ONLY ? DROPPED_BUSY : HEARD;
    default:
        /* The other operations' times are guesses, which must cost no firmware a command. */
        return HEARD;
    }
}

static void announce(chip *ic)
{
    if (!ic->command.announced) {
        ic->command.announced = true;
        tell(ic, (notice){.kind = ON_COMMAND});
    }
}

static void data_stop(chip *ic)
{
    ic->stop_flag = sram_data_flag(ic);
    sram_clear_flag(ic);
    ic->stop_refreshed = ic->stop_flag;
    if (ic->stop_flag) {
        power_request(ic, OP_REFRESH);
    }
}

static void auto_sequence(chip *ic, unsigned check)
{
    enum { THEN_SLEEP = 0xa7 };
    if (check == MEMORY_KEY || check == THEN_SLEEP) {
        power_request(ic, OP_POWER_ON);
        power_request(ic, OP_REFRESH);
        power_request(ic, OP_POWER_OFF);
    }
    if (check == THEN_SLEEP) {
        power_request(ic, OP_SLEEP);
    }
}

static void start_bandgap(chip *ic)
{
    ic->bandgap = true;
}

/* Commands that only start an operation; the sensors among them have their result at once. */
static const struct {
    operation starts;
    void (*first)(chip *);
} simple[DO_REMOVED] = {
    [DO_REFRESH] = {OP_REFRESH, NULL},
    [DO_POWER_ON] = {OP_POWER_ON, NULL},
    [DO_POWER_OFF] = {OP_POWER_OFF, NULL},
    [DO_BANDGAP] = {OP_BANDGAP, start_bandgap},
    [DO_PROGRAM] = {OP_PROGRAM, NULL},
    [DO_TEMPERATURE] = {OP_TEMPERATURE, sense_temperature},
    [DO_SENSOR_WRITE] = {OP_SENSOR, sensor_write},
    [DO_SENSOR_READ] = {OP_SENSOR, sensor_read},
    [DO_LOW_POWER] = {OP_LOW_POWER, sense_supply},
};

static void execute(chip *ic, const command *row)
{
    announce(ic);
    check_command_gaps(ic, row);
    unsigned check = command_field(row, F_CHECK) ? ic->registers[row->code][0] : MEMORY_KEY;
    if (simple[row->action].first) {
        simple[row->action].first(ic);
    }
    if (row->flags & ANY_TIME && ic->operation == OP_REFRESH) {
        if (command_field(row, F_VDG_EN)) {
            refresh_take_rails(ic);
        }
    } else if (simple[row->action].starts != OP_NONE && !(row->flags & NO_BUSY)) {
        power_request(ic, simple[row->action].starts);
    } else if (row->action == DO_DATA_STOP) {
        data_stop(ic);
    } else if (row->action == DO_AUTO) {
        auto_sequence(ic, check);
    } else if (row->action == DO_PARTIAL_IN || row->action == DO_PARTIAL_OUT) {
        ic->partial = row->action == DO_PARTIAL_IN;
    } else if (row->action == DO_SLEEP && check == MEMORY_KEY) {
        power_request(ic, OP_SLEEP);
    } else if (row->action == DO_PROGRAM_MODE && check == MEMORY_KEY) {
        ic->programming = true;
    } else if (row->action == DO_MEASURE_VCOM && chip_field(ic, F_AMVE)) {
        power_request(ic, OP_MEASURE_VCOM);
    } else if (row->action == DO_IMAGE_PROCESS && chip_field(ic, F_IP_EN)) {
        power_request(ic, OP_IMAGE_PROCESS);
    }
}

void chip_end_command(chip *ic)
{
    if (!ic->command.open) {
        return;
    }
    announce(ic);
    int plane = plane_of(row_in_hand(ic));
    if (plane >= 0 && ic->command.dropped == HEARD) {
        sram_end_write(ic, plane);
    }
    tell(ic, (notice){.kind = ON_COMMAND_END});
    ic->command.open = false;
}

void command_begin(chip *ic, uint8_t code)
{
    chip_end_command(ic);
    const command *row = ic->commands[code];
    command_in_hand *hand = &ic->command;
    hand->open = true;
    hand->announced = false;
    hand->code = code;
    hand->count = 0;
    hand->start_ns = ic->port.word_began > 0 ? ic->port.word_began : 0;
    hand->dropped = how_heard(ic, row);
    ic->stop_refreshed = ic->stop_refreshed && row && row->flags & ANY_TIME;
    tell(ic, (notice){.kind = ON_COMMAND_BEGIN});
    if (hand->dropped != HEARD) {
        /* Without its parameters such a command does nothing: drivers send a lone 00 as a no-op. */
        bool before_set_up = ic->operation == OP_RESET || chip_awaits_power(ic);
        if (!before_set_up || !row || row->parameters <= 0) {
            tell(ic, (notice){DROPPED_BYTES, .a = 1});
        }
    } else if (plane_of(row) >= 0) {
        sram_begin_write(ic, plane_of(row));
    } else if (row && row->parameters == 0) {
        execute(ic, row);
    }
}

/* Each parameter takes effect as it arrives, so those left out keep their values. */
static void take_parameter(chip *ic, const command *row, uint8_t byte)
{
    int64_t index = ic->command.count++;
    if (row->action == DO_LUT) {
        ic->lut[row->code - FIRST_LUT][index] = byte;
    } else {
        ic->registers[row->code][index] = byte;
    }
    if (row->action == DO_PANEL_SETTING && !chip_field(ic, F_RST_N)) {
        power_soft_reset(ic);
    } else if (ic->command.count == row->parameters) {
        execute(ic, row);
    }
}

bool command_swallows_data(const chip *ic)
{
    const command *row = row_in_hand(ic);
    return !ic->command.open || ic->command.dropped != HEARD || !row ||
           (row->replies == 0 && ic->command.count >= row->parameters);
}

void command_data(chip *ic, const uint8_t *bytes, size_t count)
{
    command_in_hand *hand = &ic->command;
    const command *row = row_in_hand(ic);
    if (!hand->open) {
        /* Data with no command before it has nowhere to go. */
        if (how_heard(ic, NULL) == DROPPED_ASLEEP) {
            hand->dropped = DROPPED_ASLEEP;
            tell(ic, (notice){DROPPED_BYTES, .a = (int64_t)count, .again = true});
        }
        return;
    }
    if (hand->count < LUT_BYTES) {
        size_t room = LUT_BYTES - (size_t)hand->count;
        memcpy(hand->bytes + hand->count, bytes, count < room ? count : room);
    }
    if (!command_swallows_data(ic)) {
        if (hand->count < row->parameters) {
            take_parameter(ic, row, *bytes);
        }
        return;
    }
    if (hand->dropped != HEARD) {
        tell(ic, (notice){DROPPED_BYTES, .a = (int64_t)count, .again = true});
    } else if (plane_of(row) >= 0) {
        sram_write(ic, plane_of(row), bytes, count);
    }
    hand->count += (int64_t)count;
}
