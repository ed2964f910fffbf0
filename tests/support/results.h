/* Reads the program's pictures and reports with libpng and cJSON. Any failure here fails the test.
 * What is returned holds until scratch_leave, and is not to be freed. */
#ifndef EPDEMU_TESTS_RESULTS_H
#define EPDEMU_TESTS_RESULTS_H

#include "program.h"

#include <cJSON.h>
#include <stdint.h>

typedef struct {
    int width, height;
    const uint32_t *rgb; /* 0xRRGGBB, row by row */
} picture;

picture read_png(const char *path);
uint32_t pixel_at(picture image, int x, int y);
size_t count_colour(picture image, uint32_t rgb);

/* How many pixels differ. The sizes must agree. */
size_t count_differences(const char *png_a, const char *png_b);

const cJSON *read_report(const char *path);

/* By a path of names and indices: json_number(report, "busy.0.end_ns"). json_at gives NULL if
 * there is no such item; the others fail the test. */
const cJSON *json_at(const cJSON *root, const char *path);
double json_number(const cJSON *root, const char *path);
const char *json_text(const cJSON *root, const char *path);

/* NULL if the report has none. `index` counts the periods with that cause, from 0. */
const cJSON *report_finding(const cJSON *report, const char *rule);
const cJSON *report_busy(const cJSON *report, const char *cause, int index);

/* How many findings have this severity: "error", "warning" or "note". */
int report_count(const cJSON *report, const char *severity);

#endif
