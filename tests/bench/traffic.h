/* What the benchmark's firmware sends, and the files that hold it. */
#ifndef EPDEMU_BENCH_TRAFFIC_H
#define EPDEMU_BENCH_TRAFFIC_H

#include <epdemu.h>

#define LARGE_PANEL "depg0750rwf86bf30"
#define SMALL_PANEL "ed029tc1"

enum {
    LARGE_PIXELS = 800 * 480,
    SMALL_PIXELS = 128 * 296,
    SAMPLE_NS = 125, /* of a capture: 8 MHz, four samples to a bit */
};

typedef enum {
    FAST_UPDATES, /* the small panel: random pixels, 33 frames at 100 Hz from register LUTs */
    COLOUR_NOISE, /* the large panel: random bytes in both planes, the built-in refresh */
    COLOUR_PAGE,  /* the same with a red heading over lines of black print */
} picture_kind;

typedef struct {
    picture_kind kind;
    int updates;
    int64_t refresh_ns; /* how long a host that cannot see BUSY allows each refresh */
} job;

typedef struct {
    void (*command)(void *self, uint8_t code, const uint8_t *data, size_t count);
    void (*wait)(void *self, int64_t allowed_ns);
    void *self;
} host;

const char *job_panel(const job *work);
void play(const job *work, host to);

/* The epdemu_ink that the job played last asked for at a pixel. */
epdemu_ink intended_ink(const job *work, size_t pixel);

/* `ending` is more statements to put after the job's own. */
void write_script(const job *work, const char *path, const char *ending);

/* The format comes from the path's ending: .sr, .dsl or .vcd. */
void write_capture(const job *work, const char *path);

#endif
