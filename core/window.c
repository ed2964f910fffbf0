/* The partial window, which counts only in partial mode. */
#include "units.h"

static unsigned as_sent(const chip *ic, field_id id)
{
    const command *row = ic->field_command[id];
    return field_raw(command_field(row, id), ic->registers[row->code]);
}

rect active_area(chip *ic, const settings *set)
{
    const chip_model *model = ic->model;
    if (!ic->partial) {
        return frame_area(model, set);
    }
    rect window = window_area(set);
    rect shown = area_on_glass(model, set, window);
    if (window.width == 0) {
        tell(ic, (notice){BAD_WINDOW, .a = 1});
    } else if (set->of[F_HRED] >= model->sources || set->of[F_VRED] >= model->gates) {
        tell(ic, (notice){BAD_WINDOW, .area = shown});
    } else if (as_sent(ic, F_HRST) != set->of[F_HRST] || as_sent(ic, F_HRED) != set->of[F_HRED]) {
        tell(ic, (notice){ROUNDED_WINDOW, .a = as_sent(ic, F_HRST), .b = as_sent(ic, F_HRED),
                          .area = shown});
    }
    return window;
}
