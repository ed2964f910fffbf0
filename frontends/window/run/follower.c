#include "follower.h"

#include "peer.h"

#include <math.h>
#include <stdlib.h>

/* Rough costs, in pin edges. */
enum { WORK_OF_BUSY = 20000, WORK_BETWEEN_CHECKPOINTS = 200000, WORK_BETWEEN_CLOCKS = 10000 };

static void thin_checkpoints(follower *shown)
{
    int kept = 0;
    for (int i = 0; i < shown->checkpoint_count; i++) {
        if (i % 2 == 0) {
            shown->checkpoints[kept++] = shown->checkpoints[i];
        } else {
            shown->checkpoint_bytes -= shown->checkpoints[i].size;
            free(shown->checkpoints[i].state);
        }
    }
    shown->checkpoint_count = kept;
    shown->work_between *= 2;
}

static bool add_checkpoint(follower *shown)
{
    size_t size = epdemu_save(shown->panel, NULL, 0);
    while (shown->checkpoint_count == FOLLOWER_CHECKPOINTS ||
           (shown->checkpoint_count > 1 &&
            shown->checkpoint_bytes + size > FOLLOWER_CHECKPOINT_BYTES)) {
        thin_checkpoints(shown);
    }
    uint8_t *state = malloc(size);
    if (!state) {
        return false;
    }
    epdemu_save(shown->panel, state, size);
    shown->checkpoints[shown->checkpoint_count++] = (checkpoint){shown->place, state, size};
    shown->checkpoint_bytes += size;
    return true;
}

static void count_busy(epdemu *panel, const epdemu_event *event, void *user)
{
    (void)panel;
    (void)event;
    ((follower *)user)->work += WORK_OF_BUSY;
}

follower *follower_open(epdemu *panel, const history *past)
{
    follower *shown = calloc(1, sizeof *shown);
    if (!shown) {
        epdemu_close(panel);
        return NULL;
    }
    shown->panel = panel;
    shown->past = past;
    shown->place.time_ns = past->start_ns;
    shown->work_between = WORK_BETWEEN_CHECKPOINTS;
    epdemu_listen(panel, EPDEMU_EVENT_BUSY_START, count_busy, shown);
    if (!add_checkpoint(shown)) {
        follower_close(shown);
        return NULL;
    }
    return shown;
}

void follower_close(follower *shown)
{
    if (!shown) {
        return;
    }
    for (int i = 0; i < shown->checkpoint_count; i++) {
        free(shown->checkpoints[i].state);
    }
    epdemu_close(shown->panel);
    free(shown);
}

static void jump_near(follower *shown, int64_t time_ns)
{
    const checkpoint *best = shown->checkpoints + shown->checkpoint_count - 1;
    while (best > shown->checkpoints && best->place.time_ns > time_ns) {
        best--;
    }
    bool nearer = time_ns < shown->place.time_ns || best->place.time_ns > shown->place.time_ns;
    if (nearer && epdemu_restore(shown->panel, best->state, best->size)) {
        shown->place = best->place;
        shown->next_page_offset = 0;
        shown->work = 0;
        shown->version++;
    }
}

/* Gives the next event without passing it, and the cursor that follows it. */
static bool peek(follower *shown, epdemu_event *event, journal_cursor *after)
{
    journal_place *place = &shown->place;
    while (place->page_offset < shown->past->journal_size) {
        if (shown->next_page_offset == 0) {
            shown->next_page_offset = history_page(shown->past, place->page_offset, &shown->page);
        }
        *after = place->cursor;
        if (journal_read(&shown->page, after, event)) {
            return true;
        }
        *place = (journal_place){.time_ns = place->time_ns, .page_offset = shown->next_page_offset};
        shown->next_page_offset = 0;
    }
    return false;
}

static void advance_to(epdemu *panel, int64_t time_ns)
{
    if (time_ns > epdemu_now(panel)) {
        epdemu_advance(panel, time_ns - epdemu_now(panel));
    }
}

/* Clocks the words that begin before `time_ns`. True once none are left. */
static bool transfer(follower *shown, const epdemu_event *event, int64_t time_ns)
{
    epdemu *panel = shown->panel;
    size_t done = shown->place.bytes_done, count = event->count - done;
    double word_ns = (event->code < 0 ? 8e9 : 9e9) / epdemu_get(panel, EPDEMU_CLOCK);
    double begun = fmax(0, ceil((double)(time_ns - epdemu_now(panel)) / word_ns));
    count = begun < (double)count ? (size_t)begun : count;
    const uint8_t *bytes = event->bytes ? event->bytes + done : NULL;
    if (event->code < 0) {
        epdemu_transfer(panel, bytes, NULL, count);
    } else {
        epdemu_transfer9(panel, event->code, bytes, NULL, count);
    }
    shown->work += count / 4;
    shown->place.bytes_done = done + count < event->count ? done + count : 0;
    return done + count == event->count;
}

/* False if the event goes on past `time_ns`. */
static bool redo(follower *shown, const epdemu_event *event, int64_t time_ns)
{
    if (event->kind == EPDEMU_EVENT_PINS) {
        epdemu_set_pins(shown->panel, event->time_ns, event->levels);
        return true;
    }
    advance_to(shown->panel, event->time_ns);
    if (event->kind == EPDEMU_EVENT_TRANSFER) {
        return transfer(shown, event, time_ns);
    }
    if (event->kind == EPDEMU_EVENT_SETTING) {
        epdemu_set(shown->panel, (epdemu_setting)event->code, event->value);
    } else {
        epdemu_hurry(shown->panel);
    }
    return true;
}

static void keep_checkpoint(follower *shown)
{
    const checkpoint *last = &shown->checkpoints[shown->checkpoint_count - 1];
    if (shown->place.time_ns > last->place.time_ns) {
        add_checkpoint(shown);
    }
    shown->work = 0;
}

bool follower_seek(follower *shown, int64_t time_ns, int64_t deadline_ns)
{
    jump_near(shown, time_ns);
    uint64_t next_clock = shown->work + WORK_BETWEEN_CLOCKS;
    epdemu_event event;
    journal_cursor after;
    while (peek(shown, &event, &after) && event.time_ns <= time_ns) {
        shown->version++;
        if (!redo(shown, &event, time_ns)) {
            shown->place.time_ns = time_ns;
            return true;
        }
        shown->place.cursor = after;
        if (++shown->work < next_clock) {
            continue;
        }
        int64_t now = epdemu_now(shown->panel);
        shown->place.time_ns = now < time_ns ? now : time_ns;
        if (shown->work >= shown->work_between) {
            keep_checkpoint(shown);
        }
        if (wall_ns() > deadline_ns) {
            return false;
        }
        next_clock = shown->work + WORK_BETWEEN_CLOCKS;
    }
    if (time_ns > shown->place.time_ns && epdemu_next_event(shown->panel) != EPDEMU_NEVER) {
        shown->version++;
    }
    advance_to(shown->panel, time_ns);
    shown->place.time_ns = time_ns;
    if (shown->work >= shown->work_between) {
        keep_checkpoint(shown);
    }
    return true;
}
