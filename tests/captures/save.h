/* Saves a wave as each analyzer would. */
#ifndef EPDEMU_TESTS_SAVE_H
#define EPDEMU_TESTS_SAVE_H

#include "wave.h"

typedef struct {
    int count;
    int channels[WAVE_CHANNELS]; /* the wave's channel on each probe */
    const char *names[WAVE_CHANNELS];
    int64_t rate_hz;
    int64_t shift_ns; /* added to the times, in formats that have them */
} probes;

/* Named, in the order of the wave's channels, at 2 MHz. */
probes named_probes(int count);

/* "Channel 0" and so on. `order` has a digit for the wave's channel on each. */
probes unnamed_probes(const char *order);

typedef void saver(const char *path, const wave *bus, const probes *view);

saver save_vcd, save_logic2_csv, save_logic1_csv, save_sigrok_csv, save_dsview_csv;
saver save_sigrok_v1, save_sigrok_v2, save_dsview, save_sal_v1, save_sal_v2;
saver save_binary_v0, save_binary_v1;

/* Decoded tables. They take no notice of the probes. */
saver save_logic2_table, save_packet_table, save_results_list, save_dsview_table;
saver save_table_with_dc; /* Logic 2's, with D/C on the MISO input */

/* A sigrok session of `chunks` times 4 MiB: the wave, and then its last levels. */
void save_long_session(const char *path, const wave *bus, const probes *view, int chunks);

/* A ZIP of text members: a name, its text, and so on, and then NULL. */
void save_zip(const char *path, const char *const *members);

/* For the two files that implement these. */
unsigned probe_levels(const probes *view, unsigned levels);
uint64_t *sample_wave(const wave *bus, const probes *view, size_t *count); /* index << 8 | levels */

#endif
