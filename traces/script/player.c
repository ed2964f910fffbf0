/* Plays statements on a panel. */
#include "player.h"

#include "files.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void note_busy(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    script_player *player = user;
    player->last_busy = *event->busy;
}

script_player *script_player_new(const char *name, const script_host *host)
{
    script_player *player = calloc(1, sizeof *player);
    if (!player || !(player->name = strdup(name))) {
        free(player);
        return NULL;
    }
    player->host = *host;
    if (host->deadline_ns == 0) {
        player->host.deadline_ns = EPDEMU_NEVER;
    }
    return player;
}

static void drop_loop(script_player *player)
{
    for (size_t i = 0; i < player->loop_size; i++) {
        free((void *)player->loop[i].what.bytes);
    }
    player->loop_size = 0;
}

void script_player_free(script_player *player)
{
    if (!player) {
        return;
    }
    if (player->panel) {
        epdemu_listen(player->panel, 0, note_busy, player);
        epdemu_set_place(player->panel, NULL, 0);
    }
    drop_loop(player);
    free(player->loop);
    free(player->sent.bytes);
    free(player->read.bytes);
    free(player->name);
    free(player);
}

script_tally script_player_tally(const script_player *player)
{
    return player->tally;
}

static bool open_panel(script_player *player, const char *name, problem *why)
{
    if (!player->host.open) {
        return problem_set(why, "there is no panel");
    }
    bool is_file = name && (path_has_suffix(name, ".json") || strchr(name, '/'));
    char *path = is_file ? path_beside(player->name, name) : NULL;
    player->panel = player->host.open(player->host.user, path ? path : name, why);
    free(path);
    if (player->panel) {
        epdemu_listen(player->panel, EPDEMU_EVENT_BUSY_END, note_busy, player);
    }
    return player->panel != NULL;
}

/* ---- Single statements ----------------------------------------------------------------------- */

static bool make_setting(script_player *player, const statement *step, problem *why)
{
    bool overruled = !player->had_traffic && player->host.fixed_settings & 1U << step->setting;
    if (!overruled && !epdemu_set(player->panel, step->setting, step->value)) {
        return problem_set(why, "%s", epdemu_error(player->panel));
    }
    if (step->setting == EPDEMU_HOST_WIRES && (player->had_traffic || !player->host.fixed_strap)) {
        epdemu_set_pin(player->panel, EPDEMU_PIN_BS, step->value == 3);
    }
    return true;
}

static void set_pins(script_player *player, const statement *step)
{
    unsigned pins = step->pins;
    if (!player->had_traffic && player->host.fixed_strap) {
        pins &= ~(unsigned)EPDEMU_PIN_BS;
    }
    unsigned kept = epdemu_get_pins(player->panel) & ~(pins | EPDEMU_PIN_BUSY);
    epdemu_set_pins(player->panel, epdemu_now(player->panel), kept | (step->levels & pins));
}

static bool reply_with_read(script_player *player, problem *why)
{
    char *text = malloc(player->read_count * 3 + 1);
    if (!text) {
        return problem_set(why, "out of memory");
    }
    for (size_t i = 0; i < player->read_count; i++) {
        snprintf(text + 3 * i, 4, " %02x", player->read.bytes[i]);
    }
    player->host.reply(player->host.user, text + 1);
    free(text);
    return true;
}

static void reply_with_number(script_player *player, int64_t number)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRId64, number);
    if (player->host.reply) {
        player->host.reply(player->host.user, text);
    }
}

static void transfer(epdemu *panel, const statement *step, const uint8_t *tx, uint8_t *rx,
                     size_t count)
{
    if (count > 0 && step->kind == DO_SPI9) {
        epdemu_transfer9(panel, step->levels, tx, rx, count);
    } else if (count > 0) {
        epdemu_transfer(panel, tx, rx, count);
    }
}

static bool exchange(script_player *player, const statement *step, problem *why)
{
    if (!byte_store_reserve(&player->read, step->reads, why)) {
        return false;
    }
    if (step->kind == DO_READ) {
        epdemu_read(player->panel, player->read.bytes, step->reads);
    } else if (step->kind == DO_FLASH) {
        epdemu_flash(player->panel, step->bytes, step->count, player->read.bytes, step->reads);
    } else {
        transfer(player->panel, step, step->bytes, NULL, step->count);
        transfer(player->panel, step, NULL, player->read.bytes, step->reads);
    }
    if (step->reads == 0) {
        return true;
    }
    player->read_count = step->reads;
    return !player->host.reply || reply_with_read(player, why);
}

static int64_t time_left(const script_player *player)
{
    int64_t left = player->host.deadline_ns - epdemu_now(player->panel);
    return left > 0 ? left : 0;
}

/* Release 1.0.0 raised a UC8154's BUSY with the power off, and recorded each such rise as a `wait`
 * that the firmware never made. There it lasts to the end of the operation. True if it was one. */
static bool pass_recorded_wait(script_player *player)
{
    epdemu *panel = player->panel;
    const epdemu_status *status = epdemu_get_status(panel);
    if (strcmp(status->power, "standby") != 0 && strcmp(status->power, "powering-off") != 0) {
        return false;
    }
    int64_t rest = status->busy ? status->busy->end_ns - epdemu_now(panel) : 0;
    epdemu_advance(panel, rest < time_left(player) ? rest : time_left(player));
    return strcmp(epdemu_get_status(panel)->power, "standby") == 0;
}

static void wait_for_busy(script_player *player, int64_t timeout_ns)
{
    epdemu *panel = player->panel;
    if (player->recorded_by_1_0 && strcmp(epdemu_get_info(panel)->chip, "UC8154") == 0 &&
        pass_recorded_wait(player)) {
        return;
    }
    if (timeout_ns <= time_left(player)) {
        epdemu_wait(panel, timeout_ns);
        return;
    }
    /* The deadline comes first, and reaching it is no fault of the host's. */
    while (!(epdemu_get_pins(panel) & EPDEMU_PIN_BUSY) && time_left(player) > 0) {
        int64_t step = epdemu_next_event(panel) - epdemu_now(panel);
        epdemu_advance(panel, step < time_left(player) ? step : time_left(player));
    }
    if (epdemu_get_pins(panel) & EPDEMU_PIN_BUSY) {
        epdemu_wait(panel, 0);
    }
}

static bool play(script_player *player, const statement *step, problem *why)
{
    epdemu *panel = player->panel;
    epdemu_set_place(panel, player->name, step->line);
    player->failed_line = step->line;
    player->had_traffic |= step->kind >= DO_CMD && step->kind <= DO_SPI9;
    switch (step->kind) {
    case DO_PANEL:
        return true;
    case DO_SET:
        return make_setting(player, step, why);
    case DO_PINS:
        player->had_traffic |= (step->pins & step->levels & EPDEMU_PIN_SCK) != 0;
        set_pins(player, step);
        return true;
    case DO_CMD:
        epdemu_command(panel, step->bytes[0], step->bytes + 1, step->count - 1);
        return true;
    case DO_DATA:
        epdemu_data(panel, step->bytes, step->count);
        return true;
    case DO_READ:
    case DO_FLASH:
    case DO_SPI:
    case DO_SPI9:
        return exchange(player, step, why);
    case DO_DELAY:
        epdemu_advance(panel, step->ns < time_left(player) ? step->ns : time_left(player));
        return true;
    case DO_WAIT:
        wait_for_busy(player, step->ns);
        return true;
    case DO_HURRY:
        epdemu_hurry(panel);
        return true;
    case GET_BUSY:
        reply_with_number(player, epdemu_read_busy(panel));
        return true;
    case GET_TIME:
        reply_with_number(player, epdemu_now(panel));
        return true;
    default:
        expect_judge(player, step);
        return true;
    }
}

/* ---- Loops ----------------------------------------------------------------------------------- */

/* `depth` is that of the loop which `step` opens, closes or stands in. */
static bool hold(script_player *player, const statement *step, int depth, problem *why)
{
    if (player->loop_size == player->loop_capacity) {
        size_t capacity = player->loop_capacity * 2 + 16;
        held_statement *larger = realloc(player->loop, capacity * sizeof *larger);
        if (!larger) {
            return problem_set(why, "out of memory");
        }
        player->loop = larger;
        player->loop_capacity = capacity;
    }
    uint8_t *bytes = step->count > 0 ? malloc(step->count) : NULL;
    if (bytes) {
        memcpy(bytes, step->bytes, step->count);
    } else if (step->count > 0) {
        return problem_set(why, "out of memory");
    }
    size_t index = player->loop_size++;
    player->loop[index].what = *step;
    player->loop[index].what.bytes = bytes;
    if (step->kind == DO_REPEAT) {
        player->open_loops[depth] = index;
    } else if (step->kind == DO_END) {
        player->loop[player->open_loops[depth]].partner = index;
    }
    return true;
}

static bool stopped(const script_player *player)
{
    return player->host.stopped && player->host.stopped(player->host.user);
}

/* Plays the loop whose `repeat` is held at `start`. MAX_DEPTH bounds the recursion. */
static bool play_loop(script_player *player, size_t start, problem *why)
{
    const held_statement *loop = player->loop;
    for (int64_t turn = 0; turn < loop[start].what.repeats && !stopped(player); turn++) {
        for (size_t i = start + 1; i < loop[start].partner && !stopped(player); i++) {
            bool nested = loop[i].what.kind == DO_REPEAT;
            if (!(nested ? play_loop(player, i, why) : play(player, &loop[i].what, why))) {
                return false;
            }
            i = nested ? loop[i].partner : i;
        }
    }
    return true;
}

bool script_player_line(script_player *player, char *line, long number, problem *why)
{
    statement step;
    player->failed_line = number;
    player->recorded_by_1_0 |= number == 1 && strcasestr(line, "# Recorded by epdemu 1.0.0");
    if (!statement_parse(line, &step, &player->sent, why)) {
        return false;
    }
    step.line = number;
    if (step.kind == DO_NOTHING) {
        return true;
    }
    if (!player->panel &&
        !open_panel(player, step.kind == DO_PANEL ? (const char *)step.bytes : NULL, why)) {
        return false;
    }
    int depth = player->outline.depth;
    if (depth == 0) {
        /* A stream has no end, so its limits are on one loop. script_load judges a whole file. */
        player->outline.work = (workload){0};
    }
    if (!expect_check_place(player->panel, &step, why) ||
        !outline_add(&player->outline, &step, why)) {
        return false;
    }
    if (depth == 0 && step.kind != DO_REPEAT) {
        return stopped(player) || play(player, &step, why);
    }
    if (!hold(player, &step, depth + (step.kind == DO_REPEAT), why)) {
        player->outline.depth = depth;
        return false;
    }
    if (player->outline.depth > 0) {
        return true;
    }
    bool ok = play_loop(player, 0, why);
    drop_loop(player);
    return ok;
}

bool script_player_end(script_player *player, problem *why)
{
    player->failed_line = 0;
    if (player->outline.depth > 0) {
        return problem_set(why, "the 'repeat' of line %ld has no 'end'",
                           player->outline.opened_at[player->outline.depth]);
    }
    if (!player->panel && !open_panel(player, NULL, why)) {
        return false;
    }
    epdemu_set_place(player->panel, NULL, 0);
    expect_judge_at_end(player);
    return true;
}
