#include "settings.h"

unsigned absent_field_value(const chip_model *model, field_id id)
{
    switch (id) {
    case F_REG_EN:
        return model->memory == NULL;
    case F_COPY:
        return model->copies_new;
    case F_TS_AUTO:
        return !model->senses_at_refresh;
    case F_VLV_EN:
    case F_PLL_SINGLE:
        return 1;
    case F_LVSEL:
        return 3;
    case F_CHECK:
        return MEMORY_KEY;
    default:
        return 0;
    }
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

rect rect_overlap(rect a, rect b)
{
    rect both = {.x = larger(a.x, b.x), .y = larger(a.y, b.y)};
    both.width = smaller(a.x + a.width, b.x + b.width) - both.x;
    both.height = smaller(a.y + a.height, b.y + b.height) - both.y;
    return both.width > 0 && both.height > 0 ? both : (rect){0};
}

rect frame_area(const chip_model *model, const settings *set)
{
    /* TRES resets to zeros, with RES in force; a zero in either count is taken the same way. */
    if (set->of[F_HRES] != 0 && set->of[F_VRES] != 0) {
        return (rect){0, 0, set->of[F_HRES], set->of[F_VRES]};
    }
    const int *preset = model->resolutions[set->of[F_RES] & 3];
    return (rect){0, 0, preset[0], preset[1]};
}

rect window_area(const settings *set)
{
    rect window = {set->of[F_HRST], set->of[F_VRST], set->of[F_HRED] - set->of[F_HRST] + 1,
                   set->of[F_VRED] - set->of[F_VRST] + 1};
    return window.width > 0 && window.height > 0 ? window : (rect){0};
}

static rect scanned_area(const chip_model *model, const settings *set)
{
    return rect_overlap(frame_area(model, set), (rect){0, 0, model->sources, model->gates});
}

static rect mirrored(const settings *set, rect scanned, rect area)
{
    area = rect_overlap(area, scanned);
    if (!set->of[F_SHL]) {
        area.x = scanned.width - area.x - area.width;
    }
    if (!set->of[F_UD]) {
        area.y = scanned.height - area.y - area.height;
    }
    return area;
}

rect area_on_glass(const chip_model *model, const settings *set, rect sram)
{
    rect area = mirrored(set, scanned_area(model, set), sram);
    area.x += set->of[F_HST];
    area.y += set->of[F_VST];
    return area;
}

rect area_in_sram(const chip_model *model, const settings *set, rect glass)
{
    glass.x -= set->of[F_HST];
    glass.y -= set->of[F_VST];
    return mirrored(set, scanned_area(model, set), glass);
}

double colour_volts(const chip_model *model, const settings *set)
{
    static const volt_scale fine = {2.4, 0.1, 0x7e, 0x7e};
    unsigned code = set->of[F_VDHR];
    return set->of[F_OPTEN] ? scale_volts(&fine, code) : scale_volts(&model->vdhr, code & 0x3f);
}

double vcom_volts(const chip_model *model, const settings *set)
{
    return 0 - scale_volts(&model->vcom, set->of[F_VDCS]);
}
