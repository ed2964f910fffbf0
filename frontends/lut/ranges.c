/* Reads the waveforms of an OTP or a flash the way firmware gets them: by refreshing. */
#include "lut.h"

#include <math.h>

enum { PSR = 0x00, PWR = 0x01, PON = 0x04, DRF = 0x12, CCSET = 0xe0, TSSET = 0xe5 };
enum { PSR_BLACK_WHITE = 0x10, TSFIX = 0x02 };
enum { COLDEST = -60, HOTTEST = 125, ROOM = 25 };

static void send(epdemu *panel, uint8_t code, uint8_t value)
{
    epdemu_command(panel, code, &value, 1);
}

/* A copy of `panel` that is refreshing in the range of `celsius`; NULL if it has no waveform. */
static epdemu *refresh_at(epdemu *panel, double celsius)
{
    epdemu *copy = epdemu_clone(panel);
    if (!copy) {
        return NULL;
    }
    const epdemu_info *info = epdemu_get_info(copy);
    double ambient = celsius;
    if (info->flash_size > 0) {
        epdemu_command(copy, PWR, (const uint8_t[]){0x37, 0x00}, 2); /* the chip's own supplies */
    } else if (info->inks == (1U << EPDEMU_INK_WHITE | 1U << EPDEMU_INK_BLACK)) {
        send(copy, PSR, epdemu_get_register(copy, PSR)->value[0] | PSR_BLACK_WHITE);
    }
    /* Ranges far above any weather hold fast waveforms, for drivers that force the reading. */
    if (info->flash_size == 0 && epdemu_get_register(copy, CCSET) &&
        epdemu_get_register(copy, TSSET)) {
        send(copy, CCSET, TSFIX);
        send(copy, TSSET, (uint8_t)(int)celsius);
        ambient = celsius > info->max_c + 20 ? ROOM : celsius;
    }
    epdemu_set(copy, EPDEMU_TEMPERATURE, ambient);
    epdemu_command(copy, PON, NULL, 0);
    epdemu_wait(copy, 10 * EPDEMU_SECOND);
    epdemu_command(copy, DRF, NULL, 0);
    const epdemu_waveform *wave = epdemu_get_waveform(copy);
    if (!wave || wave->range < 0) {
        epdemu_close(copy);
        return NULL;
    }
    return copy;
}

/* A temperature well inside the range, at which to show what it does to the ink. */
static double typical(const epdemu_waveform *wave)
{
    if (wave->from_c < ROOM && wave->to_c > ROOM) {
        return ROOM;
    }
    if (isinf(wave->from_c)) {
        return fmax(floor(wave->to_c) - 2, COLDEST);
    }
    return fmin(ceil(fmin((wave->from_c + wave->to_c) / 2, wave->from_c + 5)), HOTTEST);
}

bool visit_ranges(epdemu *panel, void (*visit)(epdemu *copy, void *user), void *user, problem *why)
{
    const epdemu_info *info = epdemu_get_info(panel);
    if (info->otp_size == 0 && info->flash_size == 0) {
        return problem_set(why, "the %s holds no waveforms: firmware sends them", info->chip);
    }
    int last = -1;
    /* A flash has its bounds in half degrees. */
    for (int halves = 2 * COLDEST; halves <= 2 * HOTTEST; halves++) {
        double celsius = halves / 2.0;
        epdemu *probe = refresh_at(panel, celsius);
        if (!probe) {
            break;
        }
        epdemu_waveform wave = *epdemu_get_waveform(probe);
        if (wave.range != last) {
            last = wave.range;
            epdemu *better = refresh_at(panel, typical(&wave));
            visit(better && epdemu_get_waveform(better)->range == last ? better : probe, user);
            epdemu_close(better);
        }
        epdemu_close(probe);
        halves = (int)fmax(halves, fmin(2 * wave.to_c - 1, 2 * HOTTEST));
    }
    return last >= 0 || problem_set(why,
                                    "the %s finds no waveform there: it is blank, or not laid "
                                    "out for this chip",
                                    info->chip);
}
