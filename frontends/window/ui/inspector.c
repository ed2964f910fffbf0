/* The picked pixel. */
#include "parts.h"
#include "readings.h"

#include <math.h>

/* Keeps a value that rounds to nothing from reading "-0.0". */
static double unsigned_zero(double value, double step)
{
    return fabs(value) < step / 2 ? 0 : value;
}

static epdemu_pixel picked_pixel(const app *ui)
{
    return *epdemu_get_pixel(shown_panel(ui), ui->stage.pick_x, ui->stage.pick_y);
}

static readings read_pixel(app *ui, const epdemu_pixel *pixel)
{
    static const char sram_tip[] = "The pixel's code in each plane, by the command that writes it";
    static const char lut_tip[] = "The LUT that its SRAM codes chose in the latest refresh";
    readings table = {0};
    if (pixel->sram[0] < 0) {
        add_reading(&table, "SRAM", sram_tip, FAINT, "none");
    } else if (pixel->sram[1] < 0) {
        add_reading(&table, "SRAM", sram_tip, TEXT, "10: %d", pixel->sram[0]);
    } else {
        add_reading(&table, "SRAM", sram_tip, TEXT, "10: %d  13: %d", pixel->sram[0],
                    pixel->sram[1]);
    }
    const epdemu_lut *lut = pixel->lut < 0 ? NULL : epdemu_get_lut(shown_panel(ui), pixel->lut);
    if (lut) {
        add_reading(&table, "LUT", lut_tip, TEXT, "%s, %s", lut->name, lut->title);
    } else {
        add_reading(&table, "LUT", lut_tip, FAINT, "not driven");
    }
    add_reading(&table, "Voltage", "Across the ink: the source line less VCOM",
                pixel->volts > 0   ? POSITIVE
                : pixel->volts < 0 ? NEGATIVE
                                   : TEXT,
                "%+.1f V", unsigned_zero(pixel->volts, 0.1));
    add_reading(&table, "L*a*b*", "The colour that a colorimeter would measure", TEXT,
                "%.1f  %.1f  %.1f", pixel->lab[0], unsigned_zero(pixel->lab[1], 0.1),
                unsigned_zero(pixel->lab[2], 0.1));
    add_reading(&table, "Net charge", "Volts times time, summed over all refreshes", TEXT,
                "%+.2f V·s", unsigned_zero(pixel->charge, 0.01));
    add_reading(&table, "Remnant", "The voltage that past drive has left in the film", TEXT,
                "%+.3f V", unsigned_zero(pixel->remnant, 0.001));
    return table;
}

static const char *ink_name(const epdemu_pixel *pixel)
{
    static const char *const names[] = {"white", "black", "red", "yellow"};
    return names[pixel->ink];
}

void draw_inspector(app *ui, box area)
{
    epdemu_pixel pixel = picked_pixel(ui);
    box inside = card(ui, area);
    bool border = ui->stage.pick_x < 0;
    box title = card_title(ui, &inside, border ? "BORDER" : "PIXEL");
    if (!border) {
        label(ui, title, PEN(MONO, ACCENT), "%d, %d", ui->stage.pick_x, ui->stage.pick_y);
    }
    point swatch = middle(cut_right(&title, 14));
    disc(&ui->page, swatch, 7, FAINT);
    disc(&ui->page, swatch, 6, pixel.rgb);
    cut_right(&title, 6);
    label(ui, title, PEN_RIGHT(SMALL, DIM), "nearest to %s", ink_name(&pixel));

    readings table = read_pixel(ui, &pixel);
    draw_readings(ui, cut_bottom(&inside, table.count * (area.h > 320 ? 21 : 18)), &table, 1);
    cut_bottom(&inside, GAP);
    draw_cross_section(ui, cut_top(&inside, 230), &pixel);
}

void write_inspector(app *ui, FILE *out)
{
    epdemu_pixel pixel = picked_pixel(ui);
    if (ui->stage.pick_x < 0) {
        fprintf(out, "Border: %s\n", ink_name(&pixel));
    } else {
        fprintf(out, "Pixel %d, %d: %s\n", ui->stage.pick_x, ui->stage.pick_y, ink_name(&pixel));
    }
    readings table = read_pixel(ui, &pixel);
    write_readings(out, &table);
}
