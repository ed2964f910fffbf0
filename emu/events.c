/* Routes the chip's notices to the library's parts, and events to the listeners. */
#include "emulator.h"

#include <describe.h>
#include <stdio.h>

bool epdemu_listen(epdemu *panel, unsigned kinds, epdemu_listener *listener, void *user)
{
    int slot = -1;
    for (int i = MOST_LISTENERS - 1; i >= 0; i--) {
        if (panel->listeners[i].call == listener && panel->listeners[i].user == user) {
            panel->listeners[i].kinds = 0;
        }
        slot = panel->listeners[i].kinds == 0 ? i : slot;
    }
    if (slot >= 0 && listener) {
        panel->listeners[slot].kinds = kinds;
        panel->listeners[slot].call = listener;
        panel->listeners[slot].user = user;
    }
    panel->listening = 0;
    for (int i = 0; i < MOST_LISTENERS; i++) {
        panel->listening |= panel->listeners[i].kinds;
    }
    panel->last_edge = line_levels(panel);
    return slot >= 0 || kinds == 0;
}

void emit(epdemu *panel, epdemu_event event)
{
    for (int i = 0; panel->listening & event.kind && i < MOST_LISTENERS; i++) {
        if (panel->listeners[i].kinds & event.kind) {
            panel->listeners[i].call(panel, &event, panel->listeners[i].user);
        }
    }
}

void emit_edge(epdemu *panel)
{
    if (panel->listening & EPDEMU_EVENT_EDGE && line_levels(panel) != panel->last_edge) {
        panel->last_edge = line_levels(panel);
        emit(panel, (epdemu_event){EPDEMU_EVENT_EDGE, panel->chip.now, .levels = panel->last_edge});
    }
}

static void emit_command(epdemu *panel)
{
    const command_in_hand *hand = &panel->chip.command;
    const command *row = panel->chip.commands[hand->code];
    size_t count = row && row->replies != 0 && hand->dropped == HEARD ? 0 : (size_t)hand->count;
    char text[sizeof panel->answers.register_text] = "";
    if (row) {
        describe_parameters(panel->chip.model, row, hand->bytes, count, text, sizeof text);
    }
    emit(panel, (epdemu_event){EPDEMU_EVENT_COMMAND, hand->start_ns, .code = hand->code,
                               .bytes = hand->bytes, .count = count, .name = row ? row->name : "",
                               .text = text, .dropped = hand->dropped != HEARD});
}

static void send_read(epdemu *panel)
{
    pending_read *read = &panel->read;
    const command *row = read->code >= 0 ? panel->chip.commands[read->code] : NULL;
    const char *name = row ? row->name : "";
    char text[120] = "";
    if (read->code < 0) {
        const char *opcode = flash_opcode_name(panel->chip.flash.opcode);
        name = "flash";
        snprintf(text, sizeof text, "%s", opcode ? opcode : "");
    } else if (row && !read->continued && panel->chip.command.dropped == HEARD) {
        describe_reply(panel->chip.model, row, read->bytes, read->count, text, sizeof text);
    }
    size_t count = (size_t)read->count;
    read->count = 0;
    emit(panel, (epdemu_event){EPDEMU_EVENT_READ, read->start_ns, .code = read->code,
                               .bytes = read->bytes, .count = count, .name = name, .text = text});
}

void flush_read(epdemu *panel)
{
    if (panel->read.count > 0) {
        send_read(panel);
    }
}

void add_read_byte(epdemu *panel, int code, uint8_t byte)
{
    pending_read *read = &panel->read;
    bool full = read->count == (int)sizeof read->bytes;
    if (full || read->code != code) {
        flush_read(panel);
    }
    if (read->count == 0) {
        int64_t began = code < 0 ? panel->chip.now : panel->chip.port.word_began;
        read->start_ns = began > 0 ? began : 0;
        read->code = code;
        read->continued = full || panel->chip.command.count > 0;
    }
    read->bytes[read->count++] = byte;
    read->total++;
}

const char *operation_name(operation cause)
{
    static const char *const names[OP_COUNT] = {"",
                                                "reset",
                                                "power-on",
                                                "power-off",
                                                "refresh",
                                                "sleep",
                                                "bandgap",
                                                "temperature",
                                                "sensor",
                                                "low-power",
                                                "measure-vcom",
                                                "program",
                                                "image-process"};
    return names[cause];
}

static void start_busy(epdemu *panel)
{
    const chip *ic = &panel->chip;
    lut_source source = ic->has_waveform ? ic->wave.from.source : FROM_REGISTERS;
    panel->busy_cause = ic->operation;
    panel->busy_closed = false;
    panel->busy = (epdemu_busy){
        .cause = operation_name(ic->operation),
        .start_ns = ic->now,
        .end_ns = ic->operation_end,
        .planned_ns = ic->operation_end,
        /* On some chips the OTP's rate seems to time the next power off too. */
        .computed = ic->operation == OP_MEASURE_VCOM ||
                    (ic->operation == OP_POWER_OFF && source != FROM_OTP),
    };
    if (ic->operation == OP_REFRESH) {
        panel->busy.frames = ic->wave.frames;
        panel->busy.frame_rate_hz = rate_of(waveform_period(&ic->wave, 0));
        panel->busy.computed = source == FROM_REGISTERS ? !chip_missed_luts(ic) : !panel->stand_in;
        drive_start(panel);
    }
    emit(panel, (epdemu_event){EPDEMU_EVENT_BUSY_START, ic->now, .busy = &panel->busy});
}

void end_busy(epdemu *panel)
{
    panel->busy.end_ns = panel->chip.now;
    emit(panel, (epdemu_event){EPDEMU_EVENT_BUSY_END, panel->chip.now, .busy = &panel->busy});
}

static void change_power(epdemu *panel, power_state next)
{
    settle_energy(panel);
    check_booster(panel);
    panel->run.booster_idle_since = next == POWER_ON ? panel->chip.now : NEVER;
    panel->run.booster_counted_to = NEVER;
    retime(panel);
}

static void begin_command(epdemu *panel)
{
    const command *row = panel->chip.commands[panel->chip.command.code];
    panel->run.commands++;
    panel->place_moved = false;
    /* Many drivers send a status command with every poll of the pin. */
    if (!row || row->action != DO_STATUS) {
        judge_polls(panel);
    }
    if (row && (command_field(row, F_SHD_N) || command_field(row, F_VDS_EN))) {
        settle_energy(panel);
    }
    if (row && row->action == DO_PLANE_2 && panel->chip.command.dropped == HEARD) {
        panel->run.colour_waits = true;
    }
    if (row && row->action == DO_REFRESH) {
        identify_driver(panel);
    }
}

void on_notice(void *owner, const notice *news)
{
    epdemu *panel = owner;
    switch (news->kind) {
    case ON_COMMAND_BEGIN:
        begin_command(panel);
        break;
    case ON_COMMAND:
        if (panel->listening & EPDEMU_EVENT_COMMAND) {
            emit_command(panel);
        }
        break;
    case ON_COMMAND_END:
        flush_read(panel);
        record_traffic(panel);
        diagnose_command(panel);
        break;
    case ON_REPLY:
        add_read_byte(panel, news->b ? -1 : panel->chip.command.code, (uint8_t)news->a);
        break;
    case ON_DESELECT:
        flush_read(panel);
        break;
    case ON_BUSY_START:
        start_busy(panel);
        break;
    case ON_BUSY_END:
        end_busy(panel);
        break;
    case ON_POWER:
        change_power(panel, (power_state)news->a);
        break;
    case ON_DRIVE_END:
        drive_end(panel, news->a);
        break;
    default:
        diagnose(panel, news);
    }
}
