/* Saving and restoring a whole panel.
 *
 *     "epdemu state\n", format (4 bytes), panel, chip, the library's part, glass, CRC-32 (4 bytes)
 *
 * States of every released format must keep loading: a change raises FORMAT and reads the new part
 * only from states that have it. tests/emu/states/ holds one of each format.
 */
#include "state.h"
#include "emulator.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char magic[] = "epdemu state\n";
enum { FORMAT = 2, MAGIC_SIZE = sizeof magic - 1, HEADER_SIZE = MAGIC_SIZE + 4, CRC_SIZE = 4 };
#define MANY EPDEMU_TIME_LIMIT

typedef struct {
    char text[200];
} identity;

static identity identify_panel(const epdemu *panel)
{
    identity id;
    snprintf(id.text, sizeof id.text, "%.120s (%s, %d x %d, inks %u)", panel->spec->name,
             panel->spec->chip, panel->info.width, panel->info.height, panel->info.inks);
    return id;
}

static void code_settings(codec *io, epdemu *panel)
{
    int count = (int)code_number(io, SETTING_COUNT, 0, SETTING_COUNT);
    for (int setting = 0; setting < count; setting++) {
        CODE_REAL(io, panel->settings[setting], -1e30, 1e30);
        io->bad |= !setting_in_range(setting, panel->settings[setting]);
    }
    CODE_FLAG(io, panel->stand_in);
    bool has_mono = code_number(io, panel->chip.mono_memory != NULL, 0, 1);
    panel->chip.mono_memory = has_mono ? panel->mono_image : NULL;
}

static void code_since(codec *io, int64_t *time, int64_t now)
{
    code_deadline(io, time);
    io->bad |= *time != NEVER && *time > now;
}

static void code_run(codec *io, run_state *run, int64_t now)
{
    CODE(io, run->commands, 0, MANY);
    CODE(io, run->refreshes, 0, MANY);
    CODE(io, run->pins_used, 0, PINS_ALL);
    code_past(io, &run->last_refresh_end, now);
    code_since(io, &run->booster_idle_since, now);
    code_since(io, &run->booster_counted_to, now);
    code_past(io, &run->reset_fell, now);
    CODE_FLAG(io, run->drained);
    CODE_FLAG(io, run->drew);
    run->colour_waits = io->format >= 2 && code_number(io, run->colour_waits, 0, 1);
    run->start_hash = code_fixed(io, run->start_hash, 8);
    CODE_REAL(io, run->start_lightness, -1e3, 1e3);
    CODE(io, run->state_since, 0, now);
    for (int state = 0; state < POWER_STATES; state++) {
        CODE(io, run->state_ns[state], 0, run->state_since);
        CODE_REAL(io, run->state_uj[state], 0, 1e30);
    }
}

static void code_busy(codec *io, epdemu *panel)
{
    epdemu_busy *busy = &panel->busy;
    CODE(io, panel->busy_cause, OP_NONE, OP_COUNT - 1);
    busy->cause = operation_name(panel->busy_cause);
    CODE(io, busy->start_ns, 0, panel->chip.now);
    code_deadline(io, &busy->end_ns);
    code_deadline(io, &busy->planned_ns);
    CODE(io, busy->frames, 0, MANY);
    CODE_REAL(io, busy->frame_rate_hz, 0, 1e3);
    CODE_FLAG(io, busy->computed);
}

static void code_observations(codec *io, epdemu *panel)
{
    int64_t now = panel->chip.now;
    poll_series *polls = &panel->polls;
    CODE(io, polls->count, 0, 0xff);
    CODE(io, polls->first_ns, 0, now);
    CODE(io, polls->last_ns, 0, now);
    CODE_FLAG(io, polls->level);
    CODE_FLAG(io, polls->stalled);
    CODE_FLAG(io, polls->glanced_low);

    traffic_print *traffic = &panel->traffic;
    for (int code = 0; code < 256; code++) {
        CODE(io, traffic->sizes[code], 0, MANY);
    }
    code_bytes(io, traffic->resolution, REGISTER_BYTES, 0xff);
    code_bytes(io, traffic->window, REGISTER_BYTES, 0xff);
    CODE_FLAG(io, traffic->partial);
    CODE_FLAG(io, traffic->windowed);
    CODE(io, traffic->wanted[0], 0, MANY);
    CODE(io, traffic->wanted[1], 0, MANY);

    pending_read *read = &panel->read;
    if (CODE(io, read->count, 0, sizeof read->bytes) > 0) {
        CODE(io, read->code, -1, 0xff);
        CODE(io, read->start_ns, 0, now);
        CODE_FLAG(io, read->continued);
        code_bytes(io, read->bytes, read->count, 0xff);
    }
}

static void code_findings(codec *io, finding_list *findings, int64_t now)
{
    uint64_t seen = 0;
    CODE(io, findings->count, 0, RULE_COUNT);
    for (int i = 0; i < findings->count; i++) {
        finding *entry = &findings->list[i];
        CODE(io, entry->rule, 0, RULE_COUNT - 1);
        io->bad |= seen >> entry->rule & 1;
        seen |= UINT64_C(1) << entry->rule;
        CODE(io, entry->cause, -1, RULE_COUNT - 1);
        CODE(io, entry->time_ns, 0, now);
        CODE(io, entry->last_ns, 0, now);
        CODE(io, entry->count, 1, MANY);
        CODE(io, entry->amount, 0, MANY);
        code_rect(io, &entry->area);
        code_text(io, entry->text, sizeof entry->text);
        code_text(io, entry->subjects, sizeof entry->subjects);
        code_text(io, entry->place, sizeof entry->place);
    }
}

static void code_drive(codec *io, epdemu *panel)
{
    const chip *ic = &panel->chip;
    drive_state *drive = &panel->drive;
    drive->running = ic->operation == OP_REFRESH;
    CODE(io, drive->count, 0, 0xff);
    for (int track = 0; track < TRACKS; track++) {
        CODE(io, drive->done[track], 0, MANY);
    }
    CODE_REAL(io, drive->celsius, -60, 125);
    CODE_REAL(io, drive->vcom_error, -10, 10);
    code_past(io, &drive->resting_since, ic->now);
    CODE_FLAG(io, drive->stand_in);
    code_bytes(io, panel->tracks, panel->pixels + 1, ic->has_waveform ? ic->wave.tracks - 1 : 0);
    code_bytes(io, panel->shown, panel->pixels, 0xff);
}

/* The glass runs to the checksum. */
static void code_glass(codec *io, epdemu *panel)
{
    bool room = io->at < io->size;
    if (!io->in) {
        io->at +=
            glass_save(panel->glass, room ? io->out + io->at : NULL, room ? io->size - io->at : 0);
    } else if (!io->bad) {
        io->bad = !glass_load(panel->glass, io->in + io->at, io->size - io->at);
    }
}

static void code_panel(codec *io, epdemu *panel)
{
    code_chip(io, &panel->chip);
    if (io->bad) {
        return;
    }
    code_settings(io, panel);
    code_run(io, &panel->run, panel->chip.now);
    code_busy(io, panel);
    code_observations(io, panel);
    code_findings(io, &panel->findings, panel->chip.now);
    code_drive(io, panel);
    code_glass(io, panel);
}

size_t epdemu_save(epdemu *panel, uint8_t *buffer, size_t capacity)
{
    drive_catch_up(panel);
    codec io = {.out = buffer, .size = buffer ? capacity : 0, .format = FORMAT};
    for (int i = 0; i < MAGIC_SIZE; i++) {
        code_fixed(&io, (uint8_t)magic[i], 1);
    }
    code_fixed(&io, FORMAT, 4);
    identity id = identify_panel(panel);
    code_text(&io, id.text, sizeof id.text);
    code_panel(&io, panel);
    code_fixed(&io, io.at + CRC_SIZE <= io.size ? checksum(buffer, io.at) : 0, CRC_SIZE);
    return io.at;
}

static bool load(epdemu *panel, codec io)
{
    default_settings(panel);
    code_panel(&io, panel);
    if (io.bad) {
        return false;
    }
    wire_board(panel);
    panel->view_valid = panel->totals_valid = panel->answers.luts_known = false;
    panel->last_edge = line_levels(panel);
    panel->place_moved = false;
    return true;
}

/* Leaves `io` at the start of the chip's part. */
static bool check_header(epdemu *panel, const uint8_t *state, size_t size, codec *io)
{
    if (size < MAGIC_SIZE || memcmp(state, magic, MAGIC_SIZE) != 0) {
        return fail(panel, "this is not a saved panel, or its start is damaged");
    }
    if (size < HEADER_SIZE + CRC_SIZE) {
        return fail(panel, "the saved panel is damaged: it is cut short");
    }
    *io = (codec){.in = state, .size = size - CRC_SIZE, .at = MAGIC_SIZE};
    uint64_t format = code_fixed(io, 0, 4);
    if (format > FORMAT) {
        return fail(panel,
                    "the panel was saved by a newer release, in format %llu; this one reads "
                    "up to format %d",
                    (unsigned long long)format, FORMAT);
    }
    io->format = (unsigned)format;
    codec end = {.in = state, .size = size, .at = size - CRC_SIZE};
    if (code_fixed(&end, 0, CRC_SIZE) != checksum(state, size - CRC_SIZE)) {
        return fail(panel, "the saved panel is damaged: its checksum is wrong");
    }
    identity saved = {{0}}, own = identify_panel(panel);
    code_text(io, saved.text, sizeof saved.text);
    if (!io->bad && strcmp(saved.text, own.text) != 0) {
        bool same_name = strncmp(saved.text, own.text, strcspn(own.text, "(") + 1) == 0;
        return fail(panel, "the state is of another panel: %.*s, not %.*s",
                    same_name ? 100 : (int)strcspn(saved.text, " "), saved.text,
                    same_name ? 100 : (int)strcspn(own.text, " "), own.text);
    }
    return true;
}

bool epdemu_restore(epdemu *panel, const uint8_t *state, size_t size)
{
    codec io = {0};
    if (!check_header(panel, state, size, &io)) {
        return false;
    }
    /* A trial on a twin first, so that a bad state leaves this panel untouched. */
    epdemu *trial = open_twin(panel);
    if (!trial) {
        return fail(panel, "out of memory");
    }
    bool sound = load(trial, io);
    epdemu_close(trial);
    return sound ? load(panel, io)
                 : fail(panel, "the saved panel is damaged: its contents are impossible");
}

epdemu *epdemu_clone(epdemu *panel)
{
    drive_catch_up(panel);
    epdemu *twin = open_twin(panel);
    if (twin) {
        twin->chip = panel->chip;
        twin->chip.owner = twin;
        twin->chip.mono_memory = panel->chip.mono_memory ? twin->mono_image : NULL;
        memcpy(twin->settings, panel->settings, sizeof twin->settings);
        memcpy(twin->tracks, panel->tracks, panel->pixels + 1);
        memcpy(twin->shown, panel->shown, panel->pixels);
        glass_copy(twin->glass, panel->glass);
        twin->stand_in = panel->stand_in;
        twin->drive = panel->drive;
        twin->run = panel->run;
        twin->busy_cause = panel->busy_cause;
        twin->busy = panel->busy;
        twin->polls = panel->polls;
        twin->traffic = panel->traffic;
        twin->findings = panel->findings;
        twin->read = panel->read;
        retime(twin);
    }
    return twin;
}
