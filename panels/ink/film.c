#include "film.h"

#include <string.h>

#define ROOM_C 25.0
#define GELLING 0.01          /* per K squared under 0 C; assumed: no waveform goes that cold */
#define REMNANT_CHARGE 1500.0 /* V s of one-way drive that build 63 % of the limit; assumed */
#define REMNANT_LIFE 86400.0  /* s; from a report of "a day or more" */
#define HAZE_LIFTED 0.03      /* per cell depth of push, moving or not */

/* Far past any chip, and small enough that no product of them overflows a float. */
#define MOST_VOLTS 1e3
#define MOST_SECONDS 1e10

/* Mobilities, thresholds and their slopes are fitted to makers' waveforms. White, black and red's
 * L* and a* are the DEPG0750 sheet's typical figures; the other colour figures are assumed. */
static const film films[] = {
    {.name = "mono",
     .colour = INK_WHITE,
     .black_mobility = 0.52,
     .threshold = 1,
     .thinning = 0.043,
     .black_lab = {13, 0, 0},
     .white_lab = {65, 0, 0},
     .colour_lab = {65, 0, 0}},
    {.name = "red",
     .colour = INK_RED,
     .black_mobility = 0.71,
     .colour_mobility = 0.089,
     .threshold = 5.4,
     .thinning = 0.034,
     .stiffening = 0.020,
     .black_lab = {13, 4, 0},
     .white_lab = {65, 0, 0},
     .colour_lab = {28, 40, 25}},
    {.name = "yellow",
     .colour = INK_YELLOW,
     .black_mobility = 0.24,
     .colour_mobility = 0.074,
     .threshold = 3.45,
     .thinning = 0.027,
     .stiffening = 0.034,
     .black_lab = {13, 0, 0},
     .white_lab = {65, 0, 0},
     .colour_lab = {55, 8, 55}},
};

const film *film_at(size_t index)
{
    return index < sizeof films / sizeof *films ? &films[index] : NULL;
}

unsigned film_inks(const film *material)
{
    return 1U << INK_WHITE | 1U << INK_BLACK | 1U << material->colour;
}

/* Not a number gives `low`. */
static double within(double x, double low, double high)
{
    return x > low ? (x < high ? x : high) : low;
}

double portable_exp(double x)
{
    const double ln2 = 0.6931471805599453;
    x = within(x, -700, 700);
    int twos = (int)(x * (1 / ln2) + (x < 0 ? -0.5 : 0.5));
    double y = x - twos * ln2;
    double tail = 1.0 / 120 + y * (1.0 / 720 + y * (1.0 / 5040 + y * (1.0 / 40320)));
    double series = 1 + y * (1 + y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24 + y * tail))));
    uint64_t bits = (uint64_t)(twos + 1023) << 52;
    double scale;
    memcpy(&scale, &bits, sizeof scale);
    return series * scale;
}

fluid film_fluid(const film *material, double celsius)
{
    celsius = within(celsius, -60, 125);
    double frost = celsius < 0 ? celsius : 0;
    double chill = celsius < ROOM_C ? ROOM_C - celsius : 0;
    double ease = portable_exp(material->thinning * (celsius - ROOM_C) - GELLING * frost * frost);
    return (fluid){.black_mobility = material->black_mobility * ease,
                   .colour_mobility = material->colour_mobility * ease,
                   .threshold = material->threshold * portable_exp(material->stiffening * chill)};
}

ink_step fluid_step(const fluid *medium, pulse drive)
{
    double volts = within(drive.volts, -MOST_VOLTS, MOST_VOLTS);
    double seconds = within(drive.seconds, 0, MOST_SECONDS);
    double size = volts < 0 ? -volts : volts;
    double push = medium->black_mobility * seconds * within(size - medium->threshold, 0, size);
    return (ink_step){
        .volts = (float)volts,
        .black_reach = (float)(medium->black_mobility * seconds),
        .colour_reach = (float)(medium->colour_mobility * seconds),
        .remnant_goal = volts < 0 ? -REMNANT_LIMIT : REMNANT_LIMIT,
        .remnant_pull = (float)(1 - portable_exp(size * seconds * (-1 / REMNANT_CHARGE))),
        .haze_fade = (float)(1 - portable_exp(-HAZE_LIFTED * push)),
        .charge = (float)(volts * seconds),
    };
}

float remnant_kept(double seconds)
{
    return (float)portable_exp(-within(seconds / REMNANT_LIFE, 0, 40));
}
