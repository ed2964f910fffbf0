#include "colour_pass.h"

#include "busy.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_GREY_LUT = 0x20, LAST_GREY_LUT = 0x24, LUTR0 = 0x26, LUT_SIZE = 15, CDI = 0x50 };
enum { KWR = 1 << 4, DDX = 1 << 4, REPEAT = 2 };

static uint8_t register_byte(epdemu *panel, uint8_t code, int index)
{
    return epdemu_get_register(panel, code)->value[index];
}

static bool has_error(epdemu *panel)
{
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        if (finding->rule->severity == EPDEMU_ERROR) {
            return true;
        }
    }
    return false;
}

/* The first refresh readies the colour pixels with a grey LUT: 92 and 100 % of them in captures of
 * a Chroma 29 and a Chroma 42. Firmware that draws in one refresh leaves them black or white, so
 * this tells the method from KWR set by mistake. */
static bool colour_is_primed(epdemu *panel)
{
    const epdemu_info *info = epdemu_get_info(panel);
    size_t pixels = (size_t)info->width * (size_t)info->height, asked = 0, primed = 0;
    float *grey = malloc(2 * pixels * sizeof *grey);
    if (!grey) {
        return false;
    }
    float *colour = grey + pixels;
    epdemu_get_map(panel, EPDEMU_MAP_PLANE_1, grey);
    epdemu_get_map(panel, EPDEMU_MAP_PLANE_2, colour);
    int colour_code = !(register_byte(panel, CDI, 0) & DDX);
    for (size_t i = 0; i < pixels; i++) {
        bool is_colour = (int)colour[i] == colour_code;
        asked += is_colour;
        primed += is_colour && ((int)grey[i] == 1 || (int)grey[i] == 2);
    }
    free(grey);
    return 2 * primed > asked;
}

static bool in_first_pass(epdemu *panel)
{
    return strcmp(epdemu_get_info(panel)->chip, "UC8154") == 0 &&
           strcmp(epdemu_get_status(panel)->power, "refreshing") == 0 &&
           register_byte(panel, CODE_PANEL_SETTING, 0) & KWR &&
           register_byte(panel, LUTR0, REPEAT) > 0 && !has_error(panel) && colour_is_primed(panel);
}

bool supply_colour_pass(epdemu *panel, int64_t deadline_ns)
{
    if (!in_first_pass(panel) || epdemu_get_status(panel)->busy->end_ns > deadline_ns) {
        return false;
    }
    advance_to(panel, epdemu_get_status(panel)->busy->end_ns);
    if (strcmp(epdemu_get_status(panel)->power, "on") != 0) {
        return false;
    }
    epdemu_raise(panel, epdemu_find_rule(ASSUMED_RULE),
                 "This refresh is not in the capture, which stops in what looks like the first of "
                 "a shelf label's two. Its commands are assumed: empty LUTs 20 to 24, KWR cleared, "
                 "and DRF. The colour comes from the captured LUTs, and does not prove that the "
                 "firmware drew it. --as-captured leaves it out.");
    static const uint8_t empty[LUT_SIZE];
    epdemu_set(panel, EPDEMU_HOST_WIRES, epdemu_get_pins(panel) & EPDEMU_PIN_BS ? 3 : 4);
    for (int code = FIRST_GREY_LUT; code <= LAST_GREY_LUT; code++) {
        epdemu_command(panel, (uint8_t)code, empty, sizeof empty);
    }
    uint8_t three_colours = register_byte(panel, CODE_PANEL_SETTING, 0) & ~KWR;
    epdemu_command(panel, CODE_PANEL_SETTING, &three_colours, 1);
    epdemu_command(panel, CODE_REFRESH, NULL, 0);
    return true;
}
