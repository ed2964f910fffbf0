/* Judges `expect` statements, and says what was expected and what was found. */
#include "player.h"

#include "files.h"
#include "units.h"

#include <stdlib.h>
#include <string.h>

/* A failure in a loop would otherwise be told a million times. */
enum { MOST_FAILURES_TOLD = 100, BYTES_SHOWN = 16 };

static void count(script_player *player, long line, bool held, problem *message)
{
    player->tally.expectations++;
    player->tally.failures += !held;
    if (!held && player->host.failed && player->tally.failures <= MOST_FAILURES_TOLD) {
        if (player->tally.failures == MOST_FAILURES_TOLD) {
            problem_set(message, "%s; any later failures are only counted", message->text);
        }
        problem_place(message, player->name, line);
        player->host.failed(player->host.user, message->text);
    }
}

static void append_bytes(problem *message, const uint8_t *bytes, size_t size, size_t from)
{
    for (size_t i = from; i < size && i < from + BYTES_SHOWN; i++) {
        problem_set(message, "%s %02x", message->text, bytes[i]);
    }
    if (from > 0 || size > BYTES_SHOWN) {
        problem_set(message, "%s (%s bytes in all)", message->text, format_count(size).text);
    }
}

static bool judge_read(const script_player *player, const statement *wanted, problem *message)
{
    size_t same = 0;
    while (same < wanted->count && same < player->read_count &&
           wanted->bytes[same] == player->read.bytes[same]) {
        same++;
    }
    if (same == wanted->count && same == player->read_count) {
        return true;
    }
    size_t from = same / BYTES_SHOWN * BYTES_SHOWN;
    problem_set(message, "expected to read");
    append_bytes(message, wanted->bytes, wanted->count, from);
    problem_set(message, "%s, found%s", message->text, player->read_count ? "" : " no read at all");
    append_bytes(message, player->read.bytes, player->read_count, from);
    return from > 0 && problem_set(message, "%s, both from byte %zu", message->text, from);
}

static bool judge_busy(const script_player *player, const statement *wanted, problem *message)
{
    /* A period under way counts with its foreseen end. Sleep has none, and is passed over. */
    const epdemu_status *status = epdemu_get_status(player->panel);
    bool under_way = status->is_busy && status->busy && status->busy->end_ns != EPDEMU_NEVER;
    const epdemu_busy *busy = under_way ? status->busy : &player->last_busy;
    int64_t length = busy->end_ns - busy->start_ns;
    if (busy->cause && length >= wanted->ns && length <= wanted->max_ns) {
        return true;
    }
    problem_set(message, "expected BUSY for %s to %s", format_time(wanted->ns).text,
                format_time(wanted->max_ns).text);
    if (!busy->cause) {
        return problem_set(message, "%s, found no BUSY period", message->text);
    }
    return problem_set(message, "%s, found %s (%s, %s ns)", message->text, format_time(length).text,
                       busy->cause, format_count(length).text);
}

static bool judge_level(const script_player *player, const statement *wanted, problem *message)
{
    bool high = epdemu_get_pins(player->panel) & EPDEMU_PIN_BUSY;
    return high == (wanted->levels != 0) ||
           problem_set(message, "expected BUSY %s, found it %s (%s)", high ? "low" : "high",
                       high ? "high" : "low", epdemu_get_status(player->panel)->power);
}

/* Adds the usual reason for a wrong picture, and returns false. */
static bool hint_if_refreshing(const script_player *player, problem *message)
{
    return strcmp(epdemu_get_status(player->panel)->power, "refreshing") == 0 &&
           problem_set(message, "%s; the refresh is still running: 'wait' first", message->text);
}

static bool judge_pixel(const script_player *player, const statement *wanted, problem *message)
{
    const epdemu_pixel *pixel = epdemu_get_pixel(player->panel, wanted->x, wanted->y);
    if (pixel->ink == wanted->ink) {
        return true;
    }
    problem_set(message, "expected pixel %d %d to be %s, found %s (L* %.1f)", wanted->x, wanted->y,
                ink_names[wanted->ink], ink_names[pixel->ink], pixel->lab[0]);
    return hint_if_refreshing(player, message);
}

static bool judge_image(const script_player *player, const statement *wanted, problem *message)
{
    if (!player->host.image) {
        return problem_set(message, "pictures cannot be compared here");
    }
    char *path = path_beside(player->name, (const char *)wanted->bytes);
    bool held = path ? player->host.image(player->host.user, player->panel, path, message)
                     : problem_set(message, "out of memory");
    free(path);
    return held || hint_if_refreshing(player, message);
}

bool expect_check_place(const epdemu *panel, const statement *expectation, problem *why)
{
    if (expectation->kind != EXPECT_PIXEL) {
        return true;
    }
    const epdemu_info *info = epdemu_get_info(panel);
    return (expectation->x < info->width && expectation->y < info->height) ||
           problem_set(why, "pixel %d %d is outside %s, which is %d x %d", expectation->x,
                       expectation->y, info->name, info->width, info->height);
}

static size_t rule_index(const epdemu_rule *rule)
{
    size_t index = 0;
    while (index < MAX_RULES - 1 && epdemu_get_rule(index) != rule) {
        index++;
    }
    return index;
}

void expect_judge(script_player *player, const statement *expectation)
{
    static bool (*const judges[])(const script_player *, const statement *, problem *) = {
        [EXPECT_READ] = judge_read,   [EXPECT_BUSY] = judge_busy,   [EXPECT_LEVEL] = judge_level,
        [EXPECT_PIXEL] = judge_pixel, [EXPECT_IMAGE] = judge_image,
    };
    if (expectation->kind == EXPECT_FINDING) {
        player->finding_lines[rule_index(expectation->rule)] = expectation->line;
        player->tally.expects_finding = true;
    } else if (expectation->kind == EXPECT_CLEAN) {
        player->clean_line = expectation->line;
    } else {
        problem message;
        bool held = judges[expectation->kind](player, expectation, &message);
        count(player, expectation->line, held, &message);
    }
}

/* Lists the findings of at least `severity`, less those in `overlooked`. Returns how many. */
static int append_findings(problem *message, epdemu *panel, epdemu_severity severity,
                           uint64_t overlooked)
{
    int listed = 0;
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        uint64_t bit = UINT64_C(1) << rule_index(finding->rule);
        if (finding->rule->severity >= severity && !(overlooked & bit)) {
            problem_set(message, "%s%s %s", message->text, listed++ ? "," : "",
                        finding->rule->name);
            overlooked |= bit;
        }
    }
    return listed;
}

static bool judge_finding(epdemu *panel, const epdemu_rule *rule, problem *message)
{
    const epdemu_finding *finding;
    for (size_t i = 0; (finding = epdemu_get_finding(panel, i)); i++) {
        if (finding->rule == rule) {
            return true;
        }
    }
    problem_set(message, "expected the finding %s, found", rule->name);
    return append_findings(message, panel, EPDEMU_NOTE, 0) == 0 &&
           problem_set(message, "%s none", message->text);
}

void expect_judge_at_end(script_player *player)
{
    if (!player->tally.expects_finding && !player->clean_line) {
        return;
    }
    epdemu_finish(player->panel);
    problem message;
    for (size_t i = 0; i < MAX_RULES; i++) {
        if (player->finding_lines[i]) {
            bool held = judge_finding(player->panel, epdemu_get_rule(i), &message);
            count(player, player->finding_lines[i], held, &message);
        }
    }
    if (player->clean_line) {
        problem_set(&message, "expected no error or warning, found");
        int found = append_findings(&message, player->panel, EPDEMU_WARNING, player->host.allowed);
        count(player, player->clean_line, found == 0, &message);
    }
}
