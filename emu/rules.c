/* Every rule, as `epdemu explain` and the manual give it, and which rules follow from which. */
#include "findings.h"

static const epdemu_rule rules[RULE_COUNT] = {
    [RULE_IGNORED_WHILE_BUSY] =
        {"ignored-while-busy", EPDEMU_ERROR, "A command was dropped because the chip was busy.",
         "During a refresh the chip answers status, revision and VCOM reads, and drops every other "
         "command with its data. So does a chip in reset, and a JD79686 drops some commands while "
         "its power comes up or goes down. A UC8154 is busy whenever its power is off, and then "
         "hears only the power commands. Nothing shows on the bus. The glass keeps the picture "
         "that was being drawn, and a dropped power-off leaves the booster running.",
         "Wait for BUSY to go high after power on, refresh and, except on a UC8154, power off. "
         "On these chips low means busy, the opposite of SSD16xx controllers."},
    [RULE_IGNORED_WHILE_ASLEEP] =
        {"ignored-while-asleep", EPDEMU_ERROR, "Traffic reached a chip in deep sleep.",
         "After deep sleep (07 a5) the chip hears nothing until a reset, and neither does one "
         "whose supply is off. The first picture appears and later ones never do. Power off "
         "and deep sleep sent to a sleeping chip lose nothing, and do not count.",
         "Pulse RST low, then send the whole set-up again: registers and SRAM are lost in deep "
         "sleep."},
    [RULE_WAIT_TIMEOUT] =
        {"wait-timeout", EPDEMU_ERROR, "The host gave up on BUSY, or would wait for ever.",
         "A three-colour refresh takes 15 to 30 s in a warm room and far longer in the cold, which "
         "outlasts many drivers' timeouts. BUSY never rises in deep sleep or in reset, nor on a "
         "UC8154 whose power is off. A host that takes high for busy waits on an idle chip.",
         "Allow a minute or more for a refresh, do not wait after deep sleep, and wait while BUSY "
         "is low."},
    [RULE_REFRESH_WITHOUT_POWER] =
        {"refresh-without-power", EPDEMU_ERROR,
         "A refresh found the booster off, or set to outside supplies.",
         "The ink needs the booster's rails. They are down after a reset or a power-off, while "
         "PSR's SHD_N bit is clear, and when PWR selects outside supplies, which panels do not "
         "have. The glass stays as it was.",
         "Set PWR for the chip's own rails, send power on (04) and wait for BUSY before each "
         "refresh."},
    [RULE_REFRESH_INTERRUPTED] =
        {"refresh-interrupted", EPDEMU_ERROR, "A reset or power cut stopped a waveform.",
         "The ink stops where it is. Early in a waveform that is a negative or a grey picture, and "
         "late in a three-colour one it is black and white with pale colour or none. The drive is "
         "left unbalanced too.",
         "Wait for BUSY instead of a fixed delay before a reset or before cutting the supply."},
    [RULE_NO_WAVEFORM] =
        {"no-waveform", EPDEMU_ERROR,
         "The LUT registers are empty, the OTP is blank or the flash is asleep.",
         "The chip found no waveform to play, so BUSY returns at once and the glass stays as it "
         "was. A reset empties the LUT registers, and does not wake a sleeping flash.",
         "Send the LUTs after every reset, or select the factory ones in PSR. Wake the flash with "
         "ab through the 65 bypass."},
    [RULE_WINDOW_INVALID] =
        {"window-invalid", EPDEMU_ERROR,
         "A window in use ends before it starts, or lies outside the chip.",
         "A window's last column and row are inclusive, and on large chips take two bytes each. "
         "One that is back to front takes no data and draws nothing; what lies beyond the chip is "
         "lost.",
         "Send start and start + size - 1, with their high bytes."},
    [RULE_WRONG_CONTROLLER] =
        {"wrong-controller", EPDEMU_ERROR,
         "The traffic cannot work on this chip and fits another's driver.",
         "Panels that look alike carry different chips, which share command numbers but not "
         "parameter lengths or pixel formats. The glass stays blank, or shows stripes and noise.",
         "Use the driver for this panel's chip, or run the panel that the driver is for: "
         "`epdemu panels CHIP` lists them."},
    [RULE_BUS_MODE] =
        {"bus-mode", EPDEMU_ERROR, "The framing does not match the BS strap.",
         "With BS low the chip takes 8-bit words and the D/C pin; with BS high, 9-bit words that "
         "start with the D/C bit. In the wrong mode it hears nothing, or nonsense, and the glass "
         "stays blank.",
         "Set the board's BS switch, often marked \"interface config\", to match the driver: 0 for "
         "4-wire."},
    [RULE_PARTIAL_WORD] =
        {"partial-word", EPDEMU_ERROR, "CS rose inside a word.",
         "The chip throws away the bits that it had. A lost command does nothing; a lost pixel "
         "byte shifts the rest of the picture by eight pixels.",
         "Wait until the SPI unit is idle, not only until its buffer is empty, before raising CS."},
    [RULE_SPI_TIMING] =
        {"spi-timing", EPDEMU_WARNING, "A limit of the sheet's serial timing table was broken.",
         "The sheets allow 10 MHz for writing and 6.6 MHz for reading. Chips often cope with more, "
         "and so does the model, but a real one may lose bits with longer wires, a lower supply or "
         "another batch.",
         "Slow the clock, or leave more time between the edges that the message names."},
    [RULE_DC_UNSTABLE] =
        {"dc-unstable", EPDEMU_WARNING, "D/C changed inside a word.",
         "The chip takes D/C with a word's last bit, so a command can become data, or data a "
         "command.",
         "Wait until the SPI unit is idle before changing D/C."},
    [RULE_SHORT_FRAME] =
        {"short-frame", EPDEMU_WARNING, "A refresh showed a plane that was sent only in part.",
         "The rest of the glass shows what SRAM held: the last picture, or noise after power-up "
         "and deep sleep. A red plane that is never sent shows as red speckle.",
         "Send every byte of each plane, in pages through the partial window if RAM is short. "
         "Check that the resolution matches the buffer."},
    [RULE_RESOLUTION_MISMATCH] =
        {"resolution-mismatch", EPDEMU_WARNING, "The scanned area does not cover the glass.",
         "Only a corner is drawn, and the rest keeps what it showed. Rows of another width come "
         "out sheared.",
         "Set TRES (61) to the panel's sources and gates, after every reset."},
    [RULE_WINDOW_UNALIGNED] =
        {"window-unaligned", EPDEMU_WARNING, "The chip rounded a window's edge.",
         "A window starts and ends on whole banks of eight sources. The chip widens one that does "
         "not, so the data lands up to seven pixels to the left and covers its neighbours.",
         "Round the start down and the end up in the firmware, and send the neighbours' pixels "
         "too."},
    [RULE_STALE_OLD_PLANE] =
        {"stale-old-plane", EPDEMU_WARNING,
         "OLD differs from the glass, and this waveform leaves those pixels wrong.",
         "A fast waveform drives only the pixels whose OLD and NEW bits differ. When OLD is not "
         "what the glass shows, as after deep sleep, the last picture stays under the new one.",
         "Write the picture that the glass shows to OLD (10) before a fast update, or start with a "
         "full refresh."},
    [RULE_DC_IMBALANCE] =
        {"dc-imbalance", EPDEMU_WARNING,
         "Net charge has built up on some pixels over many refreshes.",
         "Drive that is more one way than the other leaves a voltage in the film. Those pixels "
         "turn paler and show through later pictures for a day or more.",
         "Leave unchanged pixels at 0 V and give each change and its reverse equal volt-seconds. "
         "`epdemu lut` shows each LUT's balance."},
    [RULE_BOOSTER_LEFT_ON] =
        {"booster-left-on", EPDEMU_WARNING,
         "High voltage stayed on for over a minute with no refresh.",
         "The picture is right, but the booster draws milliamps, and makers warn that standing "
         "high voltage damages the film. The model counts the energy and does not age the glass.",
         "Send power off (02) after each refresh, or after a burst of them."},
    [RULE_SLEEP_WHILE_POWERED] =
        {"sleep-while-powered", EPDEMU_WARNING, "Deep sleep came with the booster on.",
         "The rails collapse out of order, and the booster's transistor can be left conducting, "
         "which drains a battery.",
         "Send power off (02) and wait for BUSY before deep sleep."},
    [RULE_TEMPERATURE_RANGE] =
        {"temperature-range", EPDEMU_WARNING, "A refresh ran outside the panel's operating range.",
         "Cold ink is slow, and the factory waveforms cover only the operating range. Black comes "
         "out pale, colour paler, and the last picture shows through.",
         "Read the temperature (40) and put the refresh off, or keep the panel in its range."},
    [RULE_VCOM_MISMATCH] =
        {"vcom-mismatch", EPDEMU_WARNING, "VCOM is more than 0.1 V from what this unit needs.",
         "Each piece of glass needs its own VCOM. The difference adds to every pixel's voltage for "
         "the whole waveform. Colour, which is driven by a few volts, turns pale or dark, and "
         "charge builds up.",
         "Set VDCS (82) to the unit's own value, from its label, its flash or a measurement (80)."},
    [RULE_BUSY_MISMATCH] =
        {"busy-mismatch", EPDEMU_WARNING, "A capture's BUSY line disagrees with the model.",
         "A time that follows from the registers differs by more than the oscillator's 5 %. The "
         "real chip may have heard something else than the analyzer did, or be another chip, or "
         "the model may be wrong.",
         "Check the panel's name and the BUSY channel, and look for lost commands before that "
         "point."},
    [RULE_SURPLUS_DATA] =
        {"surplus-data", EPDEMU_NOTE, "A command got more bytes than it takes.",
         "The chip drops them. Many working drivers do this, but too much pixel data can also mean "
         "a wrong resolution or window.",
         "Nothing, if the picture is right."},
    [RULE_SHORT_PARAMETERS] =
        {"short-parameters", EPDEMU_NOTE, "A command got fewer bytes than it takes.",
         "The rest keep the values that they had (assumed). A command that acts on its last byte, "
         "such as deep sleep, does nothing.",
         "Send every parameter, unless the old values are meant."},
    [RULE_UNDOCUMENTED_COMMAND] =
        {"undocumented-command", EPDEMU_NOTE, "A command is not in the chip's datasheet.",
         "Vendors' sample code has several. The model acts on those whose effect is known from "
         "working drivers, and ignores the others.",
         "Nothing, if it comes from the vendor. Otherwise check the D/C line and the driver."},
    [RULE_REFRESH_TOO_SOON] =
        {"refresh-too-soon", EPDEMU_NOTE, "Refreshes came closer than the maker advises.",
         "Some sheets tie the panel's life to a least interval between updates. The model does not "
         "age the glass.",
         "Space the updates out in the product."},
    [RULE_UNMODELLED] =
        {"unmodelled", EPDEMU_NOTE, "The firmware used something that the model leaves out.",
         "This is a gap in the model, not a mistake in the firmware. The message says what the "
         "model did instead.",
         "Check this part on a real panel."},
    [RULE_COLOUR_SKIPPED] =
        {"colour-skipped", EPDEMU_WARNING,
         "Colour was sent, and the run ended without the stage that draws it.",
         "A UC8154 draws colour in a second stage, which it leaves out while PSR's KWR bit is set. "
         "Those pixels keep the black, white or grey of the first stage.",
         "Clear KWR, bit 4 of PSR (00). Or do as shelf labels do: after the first refresh, empty "
         "the LUTs 20 to 24, clear KWR and refresh again."},
    [RULE_REFRESH_ASSUMED] =
        {"refresh-assumed", EPDEMU_NOTE, "Replay added a refresh that the capture does not hold.",
         "Shelf labels with a UC8154 draw colour in a second refresh, seconds after the first. The "
         "capture stops in what looks like the first, so replay sent the commands for the second. "
         "The colour shows what the captured pixels and LUTs would draw. It does not show that the "
         "firmware went on to draw it.",
         "If the real glass lacks its colour, capture until BUSY has risen for the last time. "
         "--as-captured leaves the added refresh out."},
};

const epdemu_rule *epdemu_get_rule(size_t index)
{
    return index < RULE_COUNT ? &rules[index] : NULL;
}

const epdemu_rule *epdemu_find_rule(const char *name)
{
    for (int id = 0; name && id < RULE_COUNT; id++) {
        const char *known = rules[id].name, *asked = name;
        while (*known && *known == (*asked >= 'A' && *asked <= 'Z' ? *asked - 'A' + 'a' : *asked)) {
            known++;
            asked++;
        }
        if (*known == '\0' && *asked == '\0') {
            return &rules[id];
        }
    }
    return NULL;
}

#define BY(rule) (1U << RULE_##rule)
#define MISHEARD (BY(BUS_MODE) | BY(WRONG_CONTROLLER))
#define GARBLED (MISHEARD | BY(PARTIAL_WORD) | BY(DC_UNSTABLE))

uint32_t possible_causes(rule_id rule)
{
    static const uint32_t causes[RULE_COUNT] = {
        [RULE_IGNORED_WHILE_BUSY] = MISHEARD | BY(WAIT_TIMEOUT),
        [RULE_IGNORED_WHILE_ASLEEP] = MISHEARD | BY(REFRESH_INTERRUPTED),
        [RULE_WAIT_TIMEOUT] = MISHEARD | BY(IGNORED_WHILE_ASLEEP) | BY(REFRESH_INTERRUPTED),
        [RULE_REFRESH_WITHOUT_POWER] = GARBLED | BY(IGNORED_WHILE_BUSY),
        [RULE_REFRESH_INTERRUPTED] = MISHEARD | BY(WAIT_TIMEOUT),
        [RULE_NO_WAVEFORM] = GARBLED | BY(IGNORED_WHILE_BUSY),
        [RULE_WINDOW_INVALID] = GARBLED,
        [RULE_WRONG_CONTROLLER] = BY(BUS_MODE),
        [RULE_PARTIAL_WORD] = BY(BUS_MODE),
        [RULE_DC_UNSTABLE] = BY(BUS_MODE),
        [RULE_SHORT_FRAME] = GARBLED | BY(IGNORED_WHILE_BUSY) | BY(WINDOW_INVALID),
        [RULE_RESOLUTION_MISMATCH] = GARBLED,
        [RULE_WINDOW_UNALIGNED] = GARBLED,
        [RULE_STALE_OLD_PLANE] = MISHEARD,
        [RULE_BOOSTER_LEFT_ON] = BY(BUS_MODE) | BY(IGNORED_WHILE_BUSY),
        [RULE_SLEEP_WHILE_POWERED] = BY(BUS_MODE) | BY(IGNORED_WHILE_BUSY),
        [RULE_SURPLUS_DATA] = GARBLED | BY(WINDOW_INVALID),
        [RULE_SHORT_PARAMETERS] = GARBLED,
        [RULE_UNDOCUMENTED_COMMAND] = GARBLED,
        [RULE_UNMODELLED] = MISHEARD,
        [RULE_COLOUR_SKIPPED] = GARBLED | BY(IGNORED_WHILE_BUSY) | BY(REFRESH_INTERRUPTED),
    };
    return causes[rule];
}
