#include "results.h"

#include <png.h>
#include <stdlib.h>

picture read_png(const char *path)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    ck_assert_msg(png_image_begin_read_from_file(&png, path), "%s: %s", path, png.message);
    png.format = PNG_FORMAT_RGB;
    size_t count = (size_t)png.width * png.height;
    uint8_t *bytes = keep_for_test(calloc(count, 3), free);
    uint32_t *rgb = keep_for_test(calloc(count, sizeof *rgb), free);
    ck_assert_msg(png_image_finish_read(&png, NULL, bytes, 0, NULL), "%s: %s", path, png.message);
    for (size_t i = 0; i < count; i++) {
        rgb[i] = (uint32_t)bytes[3 * i] << 16 | bytes[3 * i + 1] << 8 | bytes[3 * i + 2];
    }
    return (picture){(int)png.width, (int)png.height, rgb};
}

uint32_t pixel_at(picture image, int x, int y)
{
    if (x < 0 || x >= image.width || y < 0 || y >= image.height) {
        ck_abort_msg("(%d, %d) is outside %d x %d", x, y, image.width, image.height);
    }
    return image.rgb[y * image.width + x];
}

size_t count_colour(picture image, uint32_t rgb)
{
    size_t count = 0;
    for (int i = 0; i < image.width * image.height; i++) {
        count += image.rgb[i] == rgb;
    }
    return count;
}

size_t count_differences(const char *png_a, const char *png_b)
{
    picture a = read_png(png_a), b = read_png(png_b);
    ck_assert_int_eq(a.width, b.width);
    ck_assert_int_eq(a.height, b.height);
    size_t count = 0;
    for (int i = 0; i < a.width * a.height; i++) {
        count += a.rgb[i] != b.rgb[i];
    }
    return count;
}

static void free_json(void *json)
{
    cJSON_Delete(json);
}

const cJSON *read_report(const char *path)
{
    cJSON *report = cJSON_ParseWithOpts(read_file(path, NULL), NULL, true);
    ck_assert_msg(report, "%s is not JSON", path);
    return keep_for_test(report, free_json);
}

const cJSON *json_at(const cJSON *root, const char *path)
{
    while (root && *path) {
        int length = (int)strcspn(path, ".");
        const char *step = text_of("%.*s", length, path);
        root = cJSON_IsArray(root) ? cJSON_GetArrayItem(root, (int)strtol(step, NULL, 10))
                                   : cJSON_GetObjectItemCaseSensitive(root, step);
        path += length + (path[length] == '.');
    }
    return root;
}

double json_number(const cJSON *root, const char *path)
{
    const cJSON *item = json_at(root, path);
    ck_assert_msg(cJSON_IsNumber(item), "no number at %s", path);
    return cJSON_GetNumberValue(item);
}

const char *json_text(const cJSON *root, const char *path)
{
    const cJSON *item = json_at(root, path);
    ck_assert_msg(cJSON_IsString(item), "no text at %s", path);
    return cJSON_GetStringValue(item);
}

static const cJSON *find_entry(const cJSON *report, const char *list, const char *field,
                               const char *value, int index)
{
    const cJSON *entries = json_at(report, list);
    ck_assert_msg(cJSON_IsArray(entries), "the report has no %s", list);
    for (const cJSON *entry = entries->child; entry; entry = entry->next) {
        if (strcmp(json_text(entry, field), value) == 0 && index-- == 0) {
            return entry;
        }
    }
    return NULL;
}

const cJSON *report_finding(const cJSON *report, const char *rule)
{
    return find_entry(report, "findings", "rule", rule, 0);
}

const cJSON *report_busy(const cJSON *report, const char *cause, int index)
{
    return find_entry(report, "busy", "cause", cause, index);
}

int report_count(const cJSON *report, const char *severity)
{
    int count = 0;
    while (find_entry(report, "findings", "severity", severity, count)) {
        count++;
    }
    return count;
}
