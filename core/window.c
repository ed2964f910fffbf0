/* The partial window, which counts only in partial mode. */
#include "units.h"

static unsigned as_sent(const chip *ic, field_id id)
{
    const command *row = ic->field_command[id];
    return field_raw(command_field(row, id), ic->registers[row->code]);
}

/* An edge so far outside the chip that its register lacks the high bits lands inside again. */
static bool report_wrapped_edge(chip *ic)
{
    static const struct {
        field_id id;
        const char *name;
    } edges[] = {{F_HRST, "first column"},
                 {F_HRED, "last column"},
                 {F_VRST, "first row"},
                 {F_VRED, "last row"}};
    for (size_t i = 0; i < sizeof edges / sizeof edges[0]; i++) {
        const command *row = ic->field_command[edges[i].id];
        field whole = *command_field(row, edges[i].id);
        whole.bits = whole.bits > 8 ? 16 : 8;
        unsigned sent = field_raw(&whole, ic->registers[row->code]);
        if (sent != as_sent(ic, edges[i].id)) {
            tell(ic, (notice){WRAPPED_WINDOW, .a = sent, .b = chip_field(ic, edges[i].id),
                              .text = edges[i].name});
            return true;
        }
    }
    return false;
}

rect active_area(chip *ic, const settings *set)
{
    const chip_model *model = ic->model;
    if (!ic->partial) {
        return frame_area(model, set);
    }
    rect window = window_area(set);
    rect shown = area_on_glass(model, set, window);
    if (report_wrapped_edge(ic)) {
        return window;
    }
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
