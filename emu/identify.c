/* Tells when the traffic is another chip's driver: its pixel data does not fit this chip, and that
 * and its parameter counts fit another one better. */
#include "emulator.h"

#include <stdio.h>
#include <string.h>

enum { DTM1 = 0x10, DTM2 = 0x13, TRES = 0x61, PTL = 0x90, PTIN = 0x91, PTOUT = 0x92 };
enum { LEAST_FRAME = 64 };

static int64_t size_of(const traffic_print *traffic, int code)
{
    return traffic->sizes[code] - 1;
}

/* Solomon Systech's controllers set a RAM window (44, 45) and a RAM address (4e, 4f). */
static bool is_ssd16xx(const traffic_print *traffic)
{
    int signs = (size_of(traffic, 0x44) >= 2) + (size_of(traffic, 0x45) >= 2) +
                (size_of(traffic, 0x4e) >= 1) + (size_of(traffic, 0x4f) >= 1) +
                (size_of(traffic, 0x3c) == 1) + (size_of(traffic, 0x11) == 1);
    return signs >= 4;
}

void record_traffic(epdemu *panel)
{
    const chip *ic = &panel->chip;
    const command_in_hand *hand = &ic->command;
    traffic_print *traffic = &panel->traffic;
    traffic->sizes[hand->code] = hand->count + 1;
    if (hand->code == TRES || hand->code == PTL) {
        memcpy(hand->code == TRES ? traffic->resolution : traffic->window, hand->bytes,
               hand->count < REGISTER_BYTES ? (size_t)hand->count : REGISTER_BYTES);
    } else if (hand->code == PTIN || hand->code == PTOUT) {
        traffic->partial = hand->code == PTIN;
    } else if (hand->code == DTM1 || hand->code == DTM2) {
        int plane = hand->code == DTM2;
        rect held =
            rect_overlap(ic->plane[plane].area, (rect){0, 0, ic->model->sources, ic->model->gates});
        /* Other chips' drivers send their pixels before PON, and then they are dropped. */
        if (chip_awaits_power(ic)) {
            held = (rect){0, 0, panel->info.width, panel->info.height};
        }
        bool judged = (hand->dropped == HEARD && !ic->programming) || chip_awaits_power(ic);
        traffic->wanted[plane] = judged ? sram_bytes_for(ic->model, plane, held) : hand->count;
        traffic->windowed = traffic->partial;
    } else if (!ic->commands[hand->code] && is_ssd16xx(traffic)) {
        report(
            panel, (occurrence){RULE_WRONG_CONTROLLER, .continues = true},
            "This is a driver for an SSD16xx controller (SSD1680, SSD1681, IL3820 and the like), "
            "and the panel has a %s. Their commands have nothing in common, so nothing is "
            "drawn. Use this panel's driver; epdemu has no SSD16xx.",
            ic->model->name);
    }
}

static bool data_fills(const traffic_print *traffic, const chip_model *model, rect area)
{
    int64_t first = size_of(traffic, DTM1), second = size_of(traffic, DTM2);
    return area.width > 0 && area.x + area.width <= model->sources &&
           area.y + area.height <= model->gates &&
           (first < LEAST_FRAME || first == sram_bytes_for(model, 0, area)) &&
           (second < LEAST_FRAME || second == sram_bytes_for(model, 1, area));
}

/* The area that the latest PTL or TRES gives on `model`, or none if its length is another chip's.
 */
static rect asked_area(const traffic_print *traffic, const chip_model *model, int code)
{
    const command *row = model_command(model, code);
    if (!row || row->parameters != size_of(traffic, code)) {
        return (rect){0};
    }
    settings set = {{0}};
    for (const field *place = row->fields; place->id != F_NONE; place++) {
        field whole = *place;
        whole.bits = whole.bits > 8 ? 16 : whole.bits;
        set.of[place->id] =
            (uint16_t)field_value(&whole, code == PTL ? traffic->window : traffic->resolution);
    }
    return code == PTL ? window_area(&set) : (rect){0, 0, set.of[F_HRES], set.of[F_VRES]};
}

static bool size_was_sent(const traffic_print *traffic)
{
    return size_of(traffic, traffic->windowed ? PTL : TRES) > 0;
}

static bool data_fits(const traffic_print *traffic, const chip_model *model)
{
    /* What a driver that leaves the size to the OTP may be drawing on. */
    static const rect usual[] = {{0, 0, 128, 296}, {0, 0, 400, 300}, {0, 0, 800, 480}};
    if (size_was_sent(traffic)) {
        return data_fills(traffic, model,
                          asked_area(traffic, model, traffic->windowed ? PTL : TRES));
    }
    bool fits = false;
    for (size_t i = 0; i < sizeof usual / sizeof usual[0]; i++) {
        fits |= model->plane_bits[0] == 1 && data_fills(traffic, model, usual[i]);
    }
    return fits;
}

/* How far the pixel data speaks against `model`, counted as misfits; -1 if it rules it out. A
 * driver may have a mistake of its own, so it is enough that a chip's only plane fits, or a
 * resolution of a length that `own` does not take. */
static int data_doubt(const traffic_print *traffic, const chip_model *model, const chip_model *own,
                      int code)
{
    traffic_print one_plane = *traffic;
    one_plane.sizes[DTM2] = 0;
    bool only_plane = model->plane_bits[1] == 0 && code == DTM1;
    if (data_fits(only_plane ? &one_plane : traffic, model)) {
        return 0;
    }
    int64_t length = size_of(traffic, TRES);
    bool theirs = length == model_command(model, TRES)->parameters &&
                  length != model_command(own, TRES)->parameters;
    return theirs ? 1 : -1;
}

/* Commands that the chip lacks, or that came with a count of parameters that it does not take, and
 * a resolution that is beyond it. */
static int misfits(const traffic_print *traffic, const chip_model *model)
{
    rect frame = asked_area(traffic, model, TRES);
    int count = frame.width > model->sources || frame.height > model->gates;
    for (int code = 0; code < 256; code++) {
        int64_t size = size_of(traffic, code);
        const command *row = size >= 0 ? model_command(model, code) : NULL;
        if (size >= 0 && !row) {
            count++;
        } else if (size > 0 && row->parameters != STREAM && row->replies == 0) {
            count += size > row->parameters || size < row->parameters - row->optional;
        }
    }
    return count;
}

static words full_name(const chip_model *model)
{
    words out;
    snprintf(out.text, sizeof out.text, *model->alias ? "%s (%s)" : "%s", model->name,
             model->alias);
    return out;
}

void identify_driver(epdemu *panel)
{
    const traffic_print *traffic = &panel->traffic;
    const chip_model *own = panel->chip.model, *best = NULL, *equal = NULL;
    int plane = size_of(traffic, DTM1) < LEAST_FRAME, code = plane ? DTM2 : DTM1;
    int64_t sent = size_of(traffic, code);
    if (sent < LEAST_FRAME || sent == traffic->wanted[plane] ||
        raised(panel, RULE_WRONG_CONTROLLER)) {
        return;
    }
    rect whole = {0, 0, panel->info.width, panel->info.height};
    if (size_was_sent(traffic) ? data_fits(traffic, own) : data_fills(traffic, own, whole)) {
        return;
    }
    /* The size of the data alone may be this chip's driver with a wrong buffer. */
    int own_misfits = misfits(traffic, own), least = own_misfits;
    for (size_t i = 0; chip_model_at(i); i++) {
        const chip_model *other = chip_model_at(i);
        int doubt = data_doubt(traffic, other, own, code);
        int count = doubt >= 0 && other != own ? misfits(traffic, other) + doubt : own_misfits;
        if (count < least) {
            best = other;
            equal = NULL;
            least = count;
        } else if (best && !equal && count == least && other->sources == best->sources &&
                   other->luts != best->luts) {
            equal = other;
        }
    }
    if (best) {
        int64_t takes = model_command(own, code)->parameters;
        report(panel, (occurrence){RULE_WRONG_CONTROLLER, .area = whole},
               "This is a driver for a %s%s%s, and the panel has a %s: %s brought %s bytes where "
               "this chip takes %s, and %d more command%s not fit. The glass shows stripes, noise "
               "or nothing. Use the driver for this panel.",
               full_name(best).text, equal ? " or a " : "", equal ? full_name(equal).text : "",
               full_name(own).text, as_command(own, code).text, as_number(sent).text,
               as_number(takes == STREAM ? traffic->wanted[plane] : takes).text, own_misfits,
               own_misfits == 1 ? " does" : "s do");
    }
}
