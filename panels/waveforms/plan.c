#include "plan.h"

#include <stdlib.h>
#include <string.h>

enum {
    TIMES_MOST = 255,
    TRIM_MOST = 24, /* frames at the colour's voltage that may be added to cancel the charge */
};

/* Cell depths that turn white into greys a third and two thirds of the way to black. Greys
 * have no margin to use up, so they are sized for the middle of the range. */
#define LIGHT_DEPTHS 0.33
#define DARK_DEPTHS 0.68

static int nearest(double x)
{
    return (int)(x < 0 ? x - 0.5 : x + 0.5);
}

static int black_frames(const plan_terms *terms, const fluid *medium, double depths)
{
    double speed = medium->black_mobility * (terms->rail_volts - medium->threshold);
    int frames = nearest(depths / speed / terms->frame_s);
    return frames == 0 && depths > 0 ? 1 : frames;
}

/* Also makes up for `lost` frames on the negative rail. */
static int colour_frames(const plan_terms *terms, double depths, int lost)
{
    double volt_frames = depths / terms->cold.colour_mobility / terms->frame_s;
    return nearest((volt_frames + lost * terms->rail_volts) / terms->colour_volts);
}

static source_level level_of(char letter)
{
    switch (letter) {
    case '+':
    case 'l':
    case 'd':
        return LEVEL_HIGH;
    case '-':
        return LEVEL_LOW;
    case 'c':
        return LEVEL_COLOUR;
    default:
        return LEVEL_ZERO;
    }
}

static plan_stage size_stage(const recipe_stage *source, const plan_terms *terms)
{
    plan_stage stage = {.times = source->times};
    for (int p = 0; p < 2; p++) {
        const recipe_phase *phase = &source->phases[p];
        int frames = black_frames(terms, &terms->cold, phase->depths);
        if (strchr(phase->levels, 'c') && phase->depths > 0) {
            frames = colour_frames(terms, phase->depths, stage.phases[TO_COLOUR][0].frames);
        }
        frames += nearest(phase->seconds / terms->frame_s);
        for (int t = 0; t < TRACKS; t++) {
            char letter = phase->levels[t];
            int own = frames;
            if (letter == 'l' || letter == 'd') {
                /* The rest that comes first takes up the difference. */
                own =
                    black_frames(terms, &terms->middle, letter == 'l' ? LIGHT_DEPTHS : DARK_DEPTHS);
                stage.phases[t][0].frames += frames - own;
            }
            stage.phases[t][p] = (plan_phase){level_of(letter), own};
        }
    }
    return stage;
}

/* In frames on the positive rail. */
static double net_charge(const plan *waveform, track which, const plan_terms *terms)
{
    const double weight[] = {[LEVEL_HIGH] = 1,
                             [LEVEL_LOW] = -1,
                             [LEVEL_COLOUR] = terms->colour_volts / terms->rail_volts};
    double net = 0;
    for (const plan_stage *s = waveform->stages; s < waveform->stages + waveform->count; s++) {
        for (int p = 0; p < 2; p++) {
            net += s->times * s->phases[which][p].frames * weight[s->phases[which][p].level];
        }
    }
    return net;
}

static void lengthen(plan_stage *stage, int phase, int frames)
{
    for (int t = 0; t < TRACKS; t++) {
        stage->phases[t][phase].frames += frames;
    }
}

/* Fills a colour phase of no length, so that whole frames on a rail can cancel the colour's charge.
 */
static void trim_colour(plan *waveform, const plan_terms *terms)
{
    for (plan_stage *s = waveform->stages; s < waveform->stages + waveform->count; s++) {
        const plan_phase *phase = &s->phases[TO_COLOUR][1];
        if (phase->level != LEVEL_COLOUR || phase->frames > 0) {
            continue;
        }
        double net = net_charge(waveform, TO_COLOUR, terms);
        double least = 1;
        int best = 0;
        for (int frames = 0; frames <= TRIM_MOST; frames++) {
            double total = net + frames * terms->colour_volts / terms->rail_volts;
            double left = (total - nearest(total)) * (total - nearest(total));
            if (left < least - 1e-9) {
                least = left;
                best = frames;
            }
        }
        lengthen(s, 1, best);
    }
}

static plan_stage balancing_stage(const plan *waveform, const plan_terms *terms)
{
    plan_stage stage = {.times = 1};
    int longest = 0;
    for (int t = 0; t < TRACKS; t++) {
        int net = nearest(net_charge(waveform, t, terms));
        stage.phases[t][0] = (plan_phase){net < 0 ? LEVEL_HIGH : LEVEL_LOW, abs(net)};
        longest = abs(net) > longest ? abs(net) : longest;
    }
    for (int t = 0; t < TRACKS; t++) {
        stage.phases[t][1].frames = longest - stage.phases[t][0].frames;
    }
    return stage;
}

static int pass_frames(const plan_stage *stage)
{
    return stage->phases[TO_STAY][0].frames + stage->phases[TO_STAY][1].frames;
}

/* The stages with `spare` are balanced in themselves, so more passes leave the charge alone. */
static void fill_time(plan *waveform, const recipe *source, const plan_terms *terms)
{
    int spare = nearest(terms->length_s / terms->frame_s);
    for (int s = 0; s < waveform->count; s++) {
        spare -= waveform->stages[s].times * pass_frames(&waveform->stages[s]);
    }
    for (int s = 1; s < waveform->count && spare > 0; s++) {
        plan_stage *stage = &waveform->stages[s];
        int more = (int)(spare * source->stages[s - 1].spare) / pass_frames(stage);
        more = more < TIMES_MOST - stage->times ? more : TIMES_MOST - stage->times;
        stage->times += more;
        spare -= more * pass_frames(stage);
    }
    if (spare > 0) {
        lengthen(&waveform->stages[0], 1, spare);
    }
}

plan plan_recipe(const recipe *source, const plan_terms *terms)
{
    plan waveform = {.count = 1};
    for (int s = 0; s < RECIPE_STAGES && source->stages[s].phases[0].levels; s++) {
        waveform.stages[waveform.count++] = size_stage(&source->stages[s], terms);
    }
    if (source->balanced) {
        trim_colour(&waveform, terms);
        waveform.stages[0] = balancing_stage(&waveform, terms);
    }
    fill_time(&waveform, source, terms);

    /* A group that is played no times would end the LUT. */
    int kept = 0;
    for (int s = 0; s < waveform.count; s++) {
        if (waveform.stages[s].times > 0) {
            waveform.stages[kept++] = waveform.stages[s];
        }
    }
    waveform.count = kept;
    return waveform;
}

int plan_longest_phase(const plan *waveform)
{
    int longest = 0;
    for (const plan_stage *s = waveform->stages; s < waveform->stages + waveform->count; s++) {
        for (int t = 0; t < TRACKS; t++) {
            for (int p = 0; p < 2; p++) {
                longest = s->phases[t][p].frames > longest ? s->phases[t][p].frames : longest;
            }
        }
    }
    return longest;
}
