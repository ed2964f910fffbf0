/* The chip's notices as findings: what happened in numbers, what the glass shows, what to change.
 */
#include "emulator.h"

#include <stdio.h>

static words in_hand(const epdemu *panel)
{
    return as_command(panel->chip.model, panel->chip.command.code);
}

static void dropped_while_busy(epdemu *panel, occurrence what)
{
    const chip *ic = &panel->chip;
    what.rule = RULE_IGNORED_WHILE_BUSY;
    if (chip_awaits_power(ic)) {
        report(panel, what,
               AMOUNT_BYTES " ignored, from %s on: with its power off, a %s holds BUSY low and "
                            "hears only the power commands. Send PWR (01), BTST (06) and PON (04), "
                            "wait for BUSY to go high, and then send the rest.",
               in_hand(panel).text, ic->model->name);
    } else if (raised(panel, what.rule) || ic->operation == OP_NONE) {
        report(panel, what, AMOUNT_BYTES " ignored: the chip was busy.");
    } else if (ic->operation_end == NEVER) {
        report(panel, what,
               AMOUNT_BYTES " ignored, from %s on: RST is low. Raise RST before sending anything.",
               in_hand(panel).text);
    } else {
        const char *cure = "Wait for BUSY to go high first; low means busy.";
        if (panel->settings[EPDEMU_BUSY_STUCK] == 1) {
            cure = "The BUSY pin is stuck high, so the firmware could not know.";
        } else if (took_low_for_ready(panel)) {
            cure = "The firmware read BUSY as low and went straight on, so it has the wrong "
                   "sense: on this chip low means busy.";
        }
        report(panel, what, AMOUNT_BYTES " ignored, from %s on: it came %s into a %s of %s. %s%s",
               in_hand(panel).text, as_time(ic->now - ic->operation_start).text,
               operation_name(ic->operation), as_time(ic->operation_end - ic->operation_start).text,
               ic->operation == OP_REFRESH ? "The glass keeps the picture that was being drawn. "
                                           : "",
               cure);
    }
}

static void dropped(epdemu *panel, const notice *news)
{
    const chip *ic = &panel->chip;
    /* A command counts once; its data only adds to the bytes. */
    occurrence what = {RULE_IGNORED_WHILE_ASLEEP, .amount = news->a, .continues = news->again};
    if (ic->command.dropped == DROPPED_BUSY) {
        dropped_while_busy(panel, what);
    } else if (ic->command.dropped == DROPPED_UNPOWERED) {
        report(panel, what,
               AMOUNT_BYTES " ignored: the chip has no supply. The glass stays as it is. Restore "
                            "the supply, then reset and set up the chip again.");
    } else if (ic->command.dropped == DROPPED_ASLEEP && ic->power != POWER_ASLEEP) {
        report(panel, what,
               AMOUNT_BYTES " ignored: they came after DSLP (07). The glass keeps its last "
                            "picture. Pulse RST low before the next update.");
    } else if (ic->command.dropped == DROPPED_ASLEEP) {
        report(panel, what,
               AMOUNT_BYTES " ignored: asleep since %s. The glass keeps its last picture. Pulse "
                            "RST low before the next update.",
               ic->operation_start < 0 ? "an earlier run" : as_time(ic->operation_start).text);
    }
}

static void flash_refused(epdemu *panel, uint8_t opcode, flash_outcome outcome)
{
    const char *name = flash_opcode_name(opcode) ? flash_opcode_name(opcode) : "unknown";
    if (outcome == FLASH_WAS_BUSY) {
        report(panel, (occurrence){.rule = RULE_IGNORED_WHILE_BUSY},
               "The flash ignored %02x (%s): it was still writing. Poll its status (05) until bit "
               "0 is clear.",
               opcode, name);
    } else {
        report(panel, (occurrence){RULE_SURPLUS_DATA, .subject = "the flash"},
               "The flash ignored %02x (%s): %s.", opcode, name,
               outcome == FLASH_WAS_ASLEEP ? "it is asleep. Wake it with ab"
                                           : "each write needs a write enable (06) before it");
    }
}

static void no_power(epdemu *panel, no_power_reason reason)
{
    static const char *const texts[] = {
        [NOT_POWERED_ON] = "the booster off, so the glass stays as it was. Send PON (04) and wait "
                           "for BUSY first, after every reset or power off.",
        [BOOSTER_SHUT_DOWN] = "the booster shut down by PSR, so the glass stays as it was. Set "
                              "SHD_N, bit 1 of PSR (00).",
        [OUTSIDE_RAILS] = "the rails set to outside supplies, which this panel lacks, so the glass "
                          "stays as it was. Set bits 0 and 1 of the first byte of PWR (01).",
        [OUTSIDE_LOW_RAILS] =
            "the colour rails set to outside supplies, which this panel lacks, so "
            "no colour appears. Set bit 2 of the first byte of PWR (01).",
        [VCOM_FLOATS] =
            "VCOM set to float, so no voltage reaches the ink and the glass stays as it "
            "was. Clear that bit in PSR (00) or PWR (01).",
    };
    report(panel, (occurrence){.rule = RULE_REFRESH_WITHOUT_POWER}, "A refresh found %s",
           texts[reason]);
}

static void no_waveform(epdemu *panel, no_waveform_reason reason)
{
    static const char *const texts[][2] = {
        [LUTS_EMPTY] = {"the LUT registers are in use, and they are empty",
                        "Send the LUTs (20 and up) after every reset, or select the factory "
                        "waveforms in PSR (00) if the panel has them."},
        [OTP_BLANK] = {"no bank of the OTP starts with the check code a5",
                       "Send register LUTs and select them in PSR (00), or load a good dump."},
        [FLASH_BLANK] = {"the waveform flash is erased",
                         "Send register LUTs and select them in PSR (00), or program the flash."},
        [FLASH_ASLEEP] = {"the waveform flash is asleep since its command b9",
                          "Wake it first: 65 01, then ab on the flash's select, then 65 00."},
        [FLASH_MISSING] = {"no waveform flash is fitted",
                           "Send register LUTs and select them in PSR (00)."},
        [RANGE_EMPTY] = {"the factory waveform for this temperature is empty",
                         "Check a forced temperature (e5) and the colour mode in PSR (00)."},
    };
    report(panel, (occurrence){.rule = RULE_NO_WAVEFORM},
           "The refresh had nothing to play: %s. The glass stays as it was. %s", texts[reason][0],
           texts[reason][1]);
}

static void interrupted(epdemu *panel, const notice *news)
{
    const chip *ic = &panel->chip;
    int rows;
    uint64_t frame = chip_frame(ic, &rows);
    char where[200] = "in its closing frames. The picture is whole, but only just";
    if (frame < ic->wave.frames) {
        snprintf(where, sizeof where, "in frame %s of %s. The ink stays where it was then",
                 as_number((int64_t)frame + 1).text, as_number((int64_t)ic->wave.frames).text);
    }
    report(panel, (occurrence){RULE_REFRESH_INTERRUPTED, .area = news->area},
           "A refresh of %s was stopped by %s with %s to go, %s. Wait for BUSY to go high first.",
           as_time(ic->operation_end - ic->operation_start).text, news->text,
           as_time(ic->operation_end - ic->now).text, where);
}

static void bad_window(epdemu *panel, const notice *news)
{
    const chip *ic = &panel->chip;
    char fault[120] = "ends before it starts. It takes no data and nothing is drawn";
    if (!news->a) {
        snprintf(fault, sizeof fault,
                 "reaches outside the chip's %d sources and %d gates. That part is lost",
                 ic->model->sources, ic->model->gates);
    }
    report(panel, (occurrence){RULE_WINDOW_INVALID, .area = news->area},
           "The window, x %u to %u and y %u to %u, %s. Send PTL (90) with the first and the last "
           "column and row, high bytes included.",
           chip_field(ic, F_HRST), chip_field(ic, F_HRED), chip_field(ic, F_VRST),
           chip_field(ic, F_VRED), fault);
}

static void short_plane(epdemu *panel, const notice *news)
{
    occurrence what = {RULE_SHORT_FRAME, .area = news->area};
    words name = as_command(panel->chip.model, news->plane == 0 ? 0x10 : 0x13);
    if (news->kind == SHORT_PLANE) {
        report(panel, what,
               "%s brought %s of %s bytes before the refresh. Rows %d to %d show what SRAM held "
               "before, which is noise after power-up or deep sleep. Send the whole plane, and "
               "check the resolution.",
               name.text, as_number(news->a).text, as_number(news->b).text, news->area.y,
               news->area.y + news->area.height - 1);
    } else {
        report(panel, what,
               "The refresh showed %s bytes that %s has not written since SRAM was last lost, at "
               "power-up or in deep sleep. They show as noise. Send the whole plane.",
               as_number(news->a).text, name.text);
    }
}

static void wrong_framing(epdemu *panel, int64_t clocks)
{
    bool strapped_for_3 = panel->chip.port.pins & PIN_BS;
    report(panel, (occurrence){.rule = RULE_BUS_MODE},
           "BS is %s, so the chip takes %d-bit words, but the host sends %d-bit ones (%s clocks). "
           "The chip hears nothing or nonsense, and the picture never appears. Strap BS %s for "
           "%s SPI, or change the driver.",
           strapped_for_3 ? "high (3-wire)" : "low (4-wire)", 8 + strapped_for_3,
           9 - strapped_for_3, as_number(clocks).text, strapped_for_3 ? "low" : "high",
           strapped_for_3 ? "4-wire" : "3-wire");
}

static void diagnose_port(epdemu *panel, const notice *news)
{
    int bits = panel->chip.port.pins & PIN_BS ? 9 : 8;
    if (news->kind == PARTIAL_WORD) {
        report(panel, (occurrence){.rule = RULE_PARTIAL_WORD},
               "CS rose after %d of a word's %d bits, and the chip threw the word away. Wait until "
               "the SPI unit is idle before raising CS.",
               (int)news->a, bits);
    } else if (news->kind == PADDED_WORD) {
        report(panel, (occurrence){RULE_SURPLUS_DATA, .subject = "filler bits"},
               "%d filler bits followed the last 9-bit word, and were dropped when CS rose.",
               (int)news->a);
    } else if (news->kind == DC_CHANGED) {
        bool high = panel->chip.port.pins & PIN_DC;
        report(panel, (occurrence){.rule = RULE_DC_UNSTABLE},
               "D/C went %s after %d of a word's 8 bits. The chip takes D/C with the last bit, so "
               "the word counts as %s. Wait until the SPI unit is idle before changing D/C.",
               high ? "high" : "low", (int)news->a, high ? "data" : "a command");
    } else {
        report(panel, (occurrence){RULE_SPI_TIMING, news->text, .continues = news->again},
               "%s was %d ns, and the datasheet asks for at least %d ns. The model takes every "
               "bit, and a real chip may not. %s",
               news->text, (int)news->a, (int)news->b,
               news->of_clock ? "Slow the bus: at most 10 MHz to write and 6.6 MHz to read."
                              : "Leave more time between those two edges.");
    }
}

void diagnose(epdemu *panel, const notice *news)
{
    switch (news->kind) {
    case DROPPED_BYTES:
        dropped(panel, news);
        break;
    case FLASH_REFUSED:
        flash_refused(panel, (uint8_t)news->a, (flash_outcome)news->b);
        break;
    case FLASH_UNREACHED:
        report(panel, (occurrence){RULE_SURPLUS_DATA, .subject = "the flash"},
               "A transaction on the flash's select went nowhere: the bypass is off. Send 65 01 "
               "first.");
        break;
    case NO_POWER:
        no_power(panel, (no_power_reason)news->a);
        break;
    case NO_WAVEFORM:
        no_waveform(panel, (no_waveform_reason)news->a);
        break;
    case INTERRUPTED:
        interrupted(panel, news);
        break;
    case CANCELLED:
        report(panel, (occurrence){.rule = RULE_REFRESH_INTERRUPTED},
               "A refresh that was waiting for the %s to end was cancelled by %s. The glass stays "
               "as it was. Wait for BUSY to go high first.",
               operation_name(panel->chip.operation), news->text);
        break;
    case WRAPPED_WINDOW:
        report(panel, (occurrence){.rule = RULE_WINDOW_INVALID},
               "The window's %s, %d, lies outside the chip, which drops its high bits and takes "
               "%d. The data lands in the wrong place, or nowhere. Check the bytes of PTL (90): "
               "each high byte comes first.",
               news->text, (int)news->a, (int)news->b);
        break;
    case BAD_WINDOW:
        bad_window(panel, news);
        break;
    case ROUNDED_WINDOW:
        report(panel, (occurrence){RULE_WINDOW_UNALIGNED, .area = news->area},
               "The window was asked for x %d to %d, and the chip made it %d to %d. Its data lands "
               "there, over the neighbours. Start windows on a multiple of 8 and end them one "
               "before a multiple of 8.",
               (int)news->a, (int)news->b, (int)news->a & ~7, (int)news->b | 7);
        break;
    case SHORT_PLANE:
    case UNWRITTEN_PLANE:
        short_plane(panel, news);
        break;
    case SLEPT_POWERED:
        report(panel, (occurrence){.rule = RULE_SLEEP_WHILE_POWERED},
               "Deep sleep came with the booster on. The picture is unharmed, but the booster's "
               "transistor can be left conducting. Send POF (02) and wait for BUSY first.");
        break;
    case WRONG_FRAMING:
        wrong_framing(panel, news->a);
        break;
    case NOT_MODELLED:
        report(panel, (occurrence){RULE_UNMODELLED, .subject = news->topic}, "%s.", news->text);
        break;
    default:
        diagnose_port(panel, news);
    }
}

void diagnose_command(epdemu *panel)
{
    const chip *ic = &panel->chip;
    const command *row = ic->commands[ic->command.code];
    int64_t count = ic->command.count;
    if (ic->command.dropped != HEARD || (row && row->replies != 0)) {
        return;
    }
    int64_t takes = row ? row->parameters : 0;
    if (takes == STREAM) {
        int plane = row->action == DO_PLANE_2;
        takes = ic->programming ? ic->model->memory->size
                                : sram_bytes_for(ic->model, plane, ic->plane[plane].area);
    }
    bool known = row && !(row->flags & UNDOCUMENTED);
    bool too_few = row && row->parameters != STREAM && count < takes - row->optional;
    if (known && count <= takes && !too_few) {
        return;
    }
    words name = in_hand(panel);
    if (!known) {
        report(panel,
               (occurrence){RULE_UNDOCUMENTED_COMMAND, .subject = name.text, .of_command = true},
               "The %s's datasheet does not list %s. %s", ic->model->name, name.text,
               row && !(row->flags & STORED_ONLY) ? "The model does what working drivers rely on."
                                                  : "It has no effect in the model.");
    }
    if (row && count > takes) {
        report(panel, (occurrence){RULE_SURPLUS_DATA, .subject = name.text, .of_command = true},
               "%s takes %s byte%s and got %s. The rest were dropped.", name.text,
               as_number(takes).text, takes == 1 ? "" : "s", as_number(count).text);
    } else if (too_few &&
               !(row->action == DO_PANEL_SETTING && count > 0 && !(ic->command.bytes[0] & 1))) {
        report(panel, (occurrence){RULE_SHORT_PARAMETERS, .subject = name.text, .of_command = true},
               "%s takes %d byte%s and got %d. %s", name.text, (int)takes, takes == 1 ? "" : "s",
               (int)count,
               command_field(row, F_CHECK) ? "Without its check code it does nothing."
                                           : "The rest keep their values.");
    }
}
