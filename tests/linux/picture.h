/* What the tests' firmware draws, and how it times a refresh. */
#ifndef EPDEMU_TESTS_LINUX_PICTURE_H
#define EPDEMU_TESTS_LINUX_PICTURE_H

#include "results.h"

#include <stdlib.h>

#define RUN_OPTIONS "--panel", "ed029tc1", "--ideal-png", "out.png", "--report", "out.json"

static inline void assert_top_half_black(void)
{
    picture image = read_png("out.png");
    size_t wrong = 0;
    for (int y = 0; y < image.height; y++) {
        for (int x = 0; x < image.width; x++) {
            wrong += pixel_at(image, x, y) != (y < image.height / 2 ? 0x000000U : 0xffffffU);
        }
    }
    ck_assert_uint_eq(wrong, 0);
}

/* `printed` has a line for each refresh, with its length in seconds by the firmware's clock. */
static inline void assert_refreshes_took(const char *printed, int refreshes, double tolerance)
{
    const cJSON *report = read_report("out.json");
    for (int i = 0; i < refreshes; i++) {
        const cJSON *busy = report_busy(report, "refresh", i);
        ck_assert_ptr_nonnull(busy);
        double length = (json_number(busy, "end_ns") - json_number(busy, "start_ns")) / 1e9;
        char *rest;
        double seen = strtod(printed, &rest);
        ck_assert_double_eq_tol(seen, length, length * tolerance);
        printed = rest;
    }
}

#endif
