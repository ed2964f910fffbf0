#include "optics.h"

/* The film's white reflects a third of the light, yet reads as paper: it is shown at this
 * luminance. The eye also discounts some of the glare that makes up the film's black. */
#define PAPER_LUMINANCE 0.9
#define GLARE_SHARE 0.55

const float *optics_ink_lab(const film *material, ink_id ink)
{
    if (ink == INK_BLACK) {
        return material->black_lab;
    }
    return ink == material->colour ? material->colour_lab : material->white_lab;
}

/* CIE 1976: a tristimulus value, as a share of the white point's. */
static double tristimulus(double lightness)
{
    double root = (lightness + 16) / 116;
    return root > 6.0 / 29 ? root * root * root : (root - 4.0 / 29) * (108.0 / 841);
}

/* For x from 0.003 to 1, by Newton's method. */
static double twelfth_root(double x)
{
    double root = x > 0.2 ? 1 : x > 0.03 ? 0.875 : 0.75;
    for (int i = 0; i < 6; i++) {
        double cube = root * root * root;
        root = (11 * root + x / (cube * cube * cube * root * root)) * (1.0 / 12);
    }
    return root;
}

/* IEC 61966-2-1, whose power of 1 / 2.4 is 5 / 12. */
static uint32_t encode(double linear)
{
    if (linear <= 0.0031308) {
        return linear > 0 ? (uint32_t)(linear * 12.92 * 255 + 0.5) : 0;
    }
    if (linear >= 1) {
        return 255;
    }
    double root = twelfth_root(linear);
    return (uint32_t)((1.055 * root * root * root * root * root - 0.055) * 255 + 0.5);
}

static void linear_rgb(const film *material, double darkness, double colour, double rgb[3])
{
    /* XYZ to linear sRGB, with D65 folded in, so that each row sums to 1. */
    static const double primaries[3][3] = {
        {3.0799, -1.5371, -0.5428}, {-0.9212, 1.8760, 0.0452}, {0.0529, -0.2040, 1.1511}};
    double lightness = optics_lab(material, darkness, colour, 0);
    double x = tristimulus(lightness + optics_lab(material, darkness, colour, 1) * (116.0 / 500));
    double y = tristimulus(lightness);
    double z = tristimulus(lightness - optics_lab(material, darkness, colour, 2) * (116.0 / 200));
    for (int channel = 0; channel < 3; channel++) {
        rgb[channel] = y + primaries[channel][0] * (x - y) + primaries[channel][2] * (z - y);
    }
}

uint32_t optics_rgb(const film *material, uint32_t shade)
{
    double seen[3];
    double black[3];
    linear_rgb(material, (shade >> 10) / 1023.0, (shade & 1023) / 1023.0, seen);
    linear_rgb(material, 1, 0, black);
    double white = tristimulus(material->white_lab[0]);
    uint32_t rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
        double glare = GLARE_SHARE * black[channel];
        rgb = rgb << 8 | encode(PAPER_LUMINANCE * (seen[channel] - glare) / (white - glare));
    }
    return rgb;
}
