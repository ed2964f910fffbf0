#include "reference.h"

#include <math.h>

static double move(double x, double push, double zone)
{
    double gap = push > 0 ? 1 - x : x;
    double flight = fmin(fabs(push), fmax(gap - zone, 0));
    gap = (gap - flight) * exp((flight - fabs(push)) / zone);
    return push > 0 ? 1 - gap : gap;
}

void plain_frame(plain_pixel *pixel, const film *material, double volts, double seconds,
                 double celsius)
{
    double ease = exp(material->thinning * (celsius - 25) - 0.01 * pow(fmin(celsius, 0), 2));
    double threshold = material->threshold * exp(material->stiffening * fmax(25 - celsius, 0));
    double field = volts - pixel->remnant;
    double reach = material->black_mobility * ease * seconds;

    double before = pixel->black;
    pixel->black = move(before, reach * copysign(fmax(fabs(field) - threshold, 0), field), 0.45);
    double pull = threshold - fabs(field - threshold);
    pixel->colour = move(pixel->colour, material->colour_mobility * ease * seconds * pull, 0.05);

    double moved = fabs(pixel->black - before);
    double lifted = fmin(pixel->settled, moved);
    pixel->settled -= lifted;
    pixel->haze = (pixel->haze * (1 - 0.17 * moved) + 0.018 * lifted) *
                  exp(-0.03 * reach * fmax(fabs(volts) - threshold, 0));
    pixel->remnant +=
        (copysign(3, volts) - pixel->remnant) * (1 - exp(-fabs(volts) * seconds / 1500));
    pixel->charge += volts * seconds;
}

void plain_rest(plain_pixel *pixel, double seconds)
{
    pixel->remnant *= exp(-seconds / 86400);
    pixel->settled = 1;
}

void plain_lab(const plain_pixel *pixel, const film *material, double lab[3])
{
    double dark = pixel->black + pixel->haze * (1 - 2 * pixel->black) - pixel->remnant / 30;
    dark = fmin(fmax(dark, 0), 1);
    for (int i = 0; i < 3; i++) {
        lab[i] = dark * material->black_lab[i] +
                 (1 - dark) * (pixel->colour * material->colour_lab[i] +
                               (1 - pixel->colour) * material->white_lab[i]);
    }
}
