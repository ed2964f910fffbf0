/* A panel's life: opening, dumps, new runs and closing. */
#include "emulator.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *epdemu_version(void)
{
    return EPDEMU_VERSION;
}

const char *epdemu_builtin(size_t index)
{
    return panel_builtin_name(index);
}

bool fail(epdemu *panel, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(panel->error, sizeof panel->error, format, arguments);
    va_end(arguments);
    return false;
}

const char *epdemu_error(const epdemu *panel)
{
    return panel->error;
}

const epdemu_info *epdemu_get_info(const epdemu *panel)
{
    return &panel->info;
}

static epdemu_info describe(const panel_spec *spec, const chip_model *model)
{
    const memory_layout *memory = model->memory;
    return (epdemu_info){
        .name = spec->name,
        .description = spec->description,
        .chip = model->name,
        .chip_alias = model->alias,
        .aliases = spec->aliases,
        .width = spec->width,
        .height = spec->height,
        .inches = spec->inches,
        .inks = film_inks(spec->film),
        .bits_per_pixel = model->plane_bits[0],
        .planes = model->plane_bits[1] > 0 ? 2 : 1,
        .otp_size = memory && !memory->is_flash ? memory->size : 0,
        .flash_size = memory && memory->is_flash ? memory->size : 0,
        .min_c = spec->min_c,
        .max_c = spec->max_c,
    };
}

static void start_run(epdemu *panel)
{
    panel->run = (run_state){
        .last_refresh_end = LONG_AGO,
        .booster_idle_since = panel->chip.power == POWER_ON ? 0 : NEVER,
        .booster_counted_to = NEVER,
        .reset_fell = LONG_AGO,
    };
    panel->findings.count = 0;
    panel->polls = (poll_series){0};
    panel->traffic = (traffic_print){0};
    panel->read.count = 0;
    note_starting_glass(panel);
    retime(panel);
}

static bool load_stand_ins(epdemu *panel)
{
    const memory_layout *memory = panel->chip.model->memory;
    if (!memory) {
        return true;
    }
    panel_factory_image(panel->spec, panel->chip.memory, memory->size);
    panel->stand_in = true;
    if (memory->is_flash) {
        return true;
    }
    panel->mono_image = malloc(memory->size);
    if (panel->mono_image &&
        panel_black_white_image(panel->spec, panel->mono_image, memory->size)) {
        panel->chip.mono_memory = panel->mono_image;
        return true;
    }
    bool allocated = panel->mono_image != NULL;
    free(panel->mono_image);
    panel->mono_image = NULL;
    return allocated;
}

/* Takes over `spec`. */
static epdemu *open_spec(panel_spec *spec, char *error, size_t error_size)
{
    epdemu *panel = spec ? calloc(1, sizeof *panel) : NULL;
    if (panel) {
        const chip_model *model = chip_model_find(spec->chip);
        panel->spec = spec;
        panel->info = describe(spec, model);
        panel->pixels = (size_t)spec->width * spec->height;
        panel->next_alarm = NEVER;
        panel->glass = glass_create(spec->film, panel->pixels + 1);
        panel->tracks = calloc(panel->pixels + 1, 1);
        panel->shown = calloc(panel->pixels + 1, 1);
        panel->scratch = malloc(panel->pixels + SCRATCH_SLACK);
        chip_init(&panel->chip, model, on_notice, panel);
        if (panel->glass && panel->tracks && panel->shown && panel->scratch &&
            load_stand_ins(panel)) {
            default_settings(panel);
            start_run(panel);
            apply_supply(panel);
            return panel;
        }
        epdemu_close(panel);
    } else {
        panel_free(spec);
    }
    if (spec && error) {
        snprintf(error, error_size, "out of memory");
    }
    return NULL;
}

epdemu *epdemu_open(const char *name, char *error, size_t error_size)
{
    panel_spec *spec = name ? panel_builtin(name) : NULL;
    if (!spec && error) {
        snprintf(error, error_size, "there is no panel named \"%s\"", name ? name : "");
    }
    return open_spec(spec, error, error_size);
}

epdemu *epdemu_open_json(const char *text, size_t size, const char *file_name, char *error,
                         size_t error_size)
{
    return open_spec(panel_parse(text, size, file_name ? file_name : "panel", error, error_size),
                     error, error_size);
}

epdemu *open_twin(const epdemu *panel)
{
    const char *text = panel_text(panel->spec);
    return epdemu_open_json(text, strlen(text), panel->spec->name, NULL, 0);
}

void epdemu_close(epdemu *panel)
{
    if (panel) {
        glass_destroy(panel->glass);
        glass_destroy(panel->view);
        free(panel->tracks);
        free(panel->shown);
        free(panel->scratch);
        free(panel->mono_image);
        panel_free(panel->spec);
        free(panel);
    }
}

bool epdemu_load(epdemu *panel, epdemu_memory memory, const uint8_t *bytes, size_t size)
{
    const epdemu_info *info = &panel->info;
    const char *kind = memory == EPDEMU_MEMORY_FLASH ? "flash" : "OTP";
    size_t expected = memory == EPDEMU_MEMORY_FLASH ? info->flash_size : info->otp_size;
    if (expected == 0) {
        const char *instead = info->flash_size > 0 ? "are in its flash" : "are in its OTP";
        return fail(panel, "%s has no %s: its waveforms %s", info->name, kind,
                    panel->chip.model->memory ? instead : "come from the firmware");
    }
    if (size != expected) {
        return fail(panel, "the %s of %s is %zu bytes, and this dump has %zu", kind, info->name,
                    expected, size);
    }
    memcpy(panel->chip.memory, bytes, size);
    panel->stand_in = false;
    panel->chip.mono_memory = NULL;
    /* A chip that has not been spoken to yet powered up with this dump's defaults. */
    if (panel->run.commands == 0 && panel->drive.count == 0 && !panel->chip.history_unknown) {
        chip_default_registers(&panel->chip);
    }
    return true;
}

static void shift_back(int64_t *time, int64_t by)
{
    if (*time != NEVER) {
        *time = *time - by > LONG_AGO ? *time - by : LONG_AGO;
    }
}

void epdemu_new_run(epdemu *panel)
{
    chip *ic = &panel->chip;
    unsigned listening = panel->listening;
    panel->listening = 0;
    chip_set_pins(ic, PINS_AT_REST);
    chip_end_command(ic);
    default_settings(panel);
    drive_conditions_changed(panel);
    panel->run.drained = false;
    apply_supply(panel);
    ic->history_unknown = ic->maybe_on = false;

    int64_t *times[] = {
        &ic->operation_start,     &ic->operation_end,          &ic->wave_start,
        &ic->flash.busy_until_ns, &panel->drive.resting_since, &panel->busy.start_ns,
        &panel->busy.end_ns,      &panel->busy.planned_ns};
    for (size_t i = 0; i < sizeof times / sizeof times[0]; i++) {
        shift_back(times[i], ic->now);
    }
    ic->now = ic->command.start_ns = 0;
    chip_clear_port(ic);
    panel->busy.start_ns = 0;
    panel->busy_cause = ic->operation;
    panel->busy_closed = false;
    start_run(panel);
    panel->listening = listening;
    panel->last_edge = line_levels(panel);
}
