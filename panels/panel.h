/* Panels as data: which chip drives which film, and the figures of the module's datasheet. */
#ifndef EPDEMU_PANEL_H
#define EPDEMU_PANEL_H

#include "glass.h"

#include <stddef.h>
#include <stdint.h>

/* Owns everything that it points to. */
typedef struct {
    const char *name;
    const char *description;
    const char *chip;           /* a chip's key, such as "uc8151" */
    const char *const *aliases; /* ends with NULL */
    int width, height;          /* sources and gates that are bonded to the glass */
    double inches;
    const film *film;
    double min_c, max_c; /* operating range */
    uint64_t power_on_ns;
    double refresh_ma;
    double on_ma; /* booster on, nothing moving */
    double standby_ua, sleep_ua;
    uint64_t min_refresh_interval_ns; /* 0 if the maker asks for none */
    double refresh_s;                 /* of the stand-in waveform at 25 C; on UC8159, at 100 Hz */
    double vcom_v;                    /* the VCOM_DC that the stand-in OTP or flash holds */
} panel_spec;

/* Reads a panel file's `size` bytes. On failure returns NULL, and `error` (which may be NULL) holds
 * "file_name:line: cause". */
panel_spec *panel_parse(const char *text, size_t size, const char *file_name, char *error,
                        size_t error_size);

/* By name or alias, in any case; NULL if there is none. The caller frees it. */
panel_spec *panel_builtin(const char *name_or_alias);

/* NULL past the last. */
const char *panel_builtin_name(size_t index);

/* Takes NULL too. */
void panel_free(panel_spec *spec);

/* JSON that parses to the same spec. Lives as long as `spec`. */
const char *panel_text(const panel_spec *spec);

/* Fills `image` with the panel's stand-in OTP or flash, in the layout of its chip. */
void panel_factory_image(const panel_spec *spec, uint8_t *image, size_t size);

/* Where a chip lays out its OTP by colour mode, a three-colour panel's image makes no sense in
 * black/white mode. For those panels this fills `image` with one that does, and returns true. */
bool panel_black_white_image(const panel_spec *spec, uint8_t *image, size_t size);

#endif
