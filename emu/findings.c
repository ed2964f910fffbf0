#include "emulator.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

words as_time(int64_t ns)
{
    static const struct {
        double ns, below;
        const char *name;
    } units[] = {{1, 1e3, "ns"},         {1e3, 1e6, "us"},      {1e6, 1e9, "ms"},
                 {1e9, 6e11, "s"},       {6e10, 7.2e12, "min"}, {3.6e12, 3.6e14, "h"},
                 {8.64e13, 1e19, "days"}};
    size_t unit = 0;
    while ((double)ns >= units[unit].below) {
        unit++;
    }
    /* In integers, so that the caller's locale cannot change the decimal point. */
    long long tenths = (long long)((double)ns / units[unit].ns * 10 + 0.5);
    words out;
    if (tenths % 10 == 0 || tenths >= 1000) {
        snprintf(out.text, sizeof out.text, "%lld %s", (tenths + 5) / 10, units[unit].name);
    } else {
        snprintf(out.text, sizeof out.text, "%lld.%lld %s", tenths / 10, tenths % 10,
                 units[unit].name);
    }
    return out;
}

words as_number(int64_t count)
{
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%lld", (long long)count);
    words out = {{0}};
    for (int from = 0, to = 0; from < length; from++) {
        if (from > (count < 0) && (length - from) % 3 == 0) {
            out.text[to++] = ',';
        }
        out.text[to++] = digits[from];
    }
    return out;
}

words as_command(const chip_model *model, uint8_t code)
{
    const command *row = model_command(model, code);
    words out;
    if (row) {
        snprintf(out.text, sizeof out.text, "%s (%02x)", row->name, code);
    } else {
        snprintf(out.text, sizeof out.text, "command %02x", code);
    }
    return out;
}

finding *raised(epdemu *panel, rule_id rule)
{
    for (int i = 0; i < panel->findings.count; i++) {
        if (panel->findings.list[i].rule == (int)rule) {
            return &panel->findings.list[i];
        }
    }
    return NULL;
}

/* Drops a UTF-8 character that a full buffer has cut in two. */
static void trim_cut_character(char *text, size_t size)
{
    size_t length = strlen(text);
    if (length + 1 == size) {
        while (length > 0 && (text[length - 1] & 0xc0) == 0x80) {
            length--;
        }
        text[length - (length > 0 && text[length - 1] & 0x80)] = '\0';
    }
}

static void add_subject(finding *entry, const char *subject)
{
    size_t used = strlen(entry->subjects);
    if (subject && !strstr(entry->subjects, subject) &&
        used + strlen(subject) + 2 <= SUBJECTS_SIZE) {
        snprintf(entry->subjects + used, SUBJECTS_SIZE - used, "%s\n", subject);
    }
}

/* A reset clears the chip, so what went wrong before it explains nothing after it. */
static int find_cause(const epdemu *panel, rule_id rule)
{
    for (int i = 0; i < panel->findings.count; i++) {
        const finding *earlier = &panel->findings.list[i];
        bool lasting = earlier->rule == RULE_BUS_MODE || earlier->rule == RULE_WRONG_CONTROLLER;
        if (possible_causes(rule) >> earlier->rule & 1 &&
            (lasting || earlier->last_ns >= panel->run.reset_fell)) {
            return earlier->cause >= 0 ? earlier->cause : earlier->rule;
        }
    }
    return -1;
}

/* The wrong driver or bus mode is known only after its symptoms: it moves ahead of them. */
static int adopt_symptoms(finding_list *findings, finding *root)
{
    int first = findings->count;
    for (int i = findings->count - 1; i >= 0; i--) {
        finding *earlier = &findings->list[i];
        if (possible_causes(earlier->rule) >> root->rule & 1) {
            earlier->cause = root->rule;
            root->time_ns = earlier->time_ns;
            first = i;
        }
    }
    memmove(&findings->list[first + 1], &findings->list[first],
            (findings->count - first) * sizeof *root);
    return first;
}

static int64_t add_capped(int64_t a, int64_t b)
{
    return b < EPDEMU_TIME_LIMIT - a ? a + b : EPDEMU_TIME_LIMIT;
}

static void write_place(const epdemu *panel, char place[PLACE_SIZE])
{
    place[0] = '\0';
    if (panel->place_file) {
        snprintf(place, PLACE_SIZE, panel->place_line > 0 ? "%s:%ld" : "%s", panel->place_file,
                 panel->place_line);
        trim_cut_character(place, PLACE_SIZE);
    }
}

void report(epdemu *panel, occurrence what, const char *format, ...)
{
    int64_t now = panel->chip.now;
    finding *known = raised(panel, what.rule);
    if (known) {
        known->count = add_capped(known->count, !what.continues);
        known->amount = add_capped(known->amount, what.amount);
        known->last_ns = now;
        add_subject(known, what.subject);
        return;
    }
    finding fresh = {
        .rule = what.rule,
        .cause = find_cause(panel, what.rule),
        .time_ns = now,
        .last_ns = now,
        .count = 1,
        .amount = what.amount,
        .area = rect_overlap(what.area, (rect){0, 0, panel->info.width, panel->info.height})};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    trim_cut_character(fresh.text, sizeof fresh.text);
    add_subject(&fresh, what.subject ? what.subject : " ");
    /* What comes to light after the input has ended is put down to its last command. */
    if (panel->place_moved && (what.of_command || !panel->place_file)) {
        memcpy(fresh.place, panel->command_place, PLACE_SIZE);
    } else {
        write_place(panel, fresh.place);
    }
    finding_list *findings = &panel->findings;
    bool is_root =
        fresh.cause < 0 && (what.rule == RULE_BUS_MODE || what.rule == RULE_WRONG_CONTROLLER);
    int index = is_root ? adopt_symptoms(findings, &fresh) : findings->count;
    findings->list[index] = fresh;
    findings->count++;
    if (panel->listening & EPDEMU_EVENT_FINDING) {
        emit(panel, (epdemu_event){EPDEMU_EVENT_FINDING, now,
                                   .finding = epdemu_get_finding(panel, index)});
    }
}

static void append(char *message, size_t size, const char *text, size_t length)
{
    size_t used = strlen(message);
    snprintf(message + used, size - used, "%.*s", (int)length, text);
}

static void write_message(const finding *entry, char *message, size_t size)
{
    message[0] = '\0';
    for (const char *rest = entry->text; *rest;) {
        size_t plain = strcspn(rest, AMOUNT_BYTES AMOUNT_TIME);
        append(message, size, rest, plain);
        rest += plain;
        if (*rest == AMOUNT_BYTES[0]) {
            append(message, size, as_number(entry->amount).text, sizeof(words));
            append(message, size, " bytes", entry->amount == 1 ? 5 : 6);
        } else if (*rest == AMOUNT_TIME[0]) {
            append(message, size, as_time(entry->amount).text, sizeof(words));
        }
        rest += *rest != '\0';
    }
    const char *separator = " Also: ";
    for (const char *end = strchr(entry->subjects, '\n'); end && end[1]; separator = ", ") {
        append(message, size, separator, strlen(separator));
        append(message, size, end + 1, strcspn(end + 1, "\n"));
        end = strchr(end + 1, '\n');
        append(message, size, ".", end && end[1] ? 0 : 1);
    }
}

const epdemu_finding *epdemu_get_finding(epdemu *panel, size_t index)
{
    finding_list *findings = &panel->findings;
    if (index >= (size_t)findings->count) {
        return NULL;
    }
    const finding *entry = &findings->list[index];
    write_message(entry, findings->messages[index], sizeof findings->messages[index]);
    findings->shown[index] = (epdemu_finding){
        .rule = epdemu_get_rule(entry->rule),
        .time_ns = entry->time_ns,
        .count = (uint64_t)entry->count,
        .message = findings->messages[index],
        .place = entry->place,
        .cause = entry->cause >= 0 ? epdemu_get_rule(entry->cause) : NULL,
        .x = entry->area.x,
        .y = entry->area.y,
        .width = entry->area.width,
        .height = entry->area.height,
    };
    return &findings->shown[index];
}

void epdemu_set_place(epdemu *panel, const char *file, long line)
{
    if (!panel->place_moved) {
        write_place(panel, panel->command_place);
        panel->place_moved = true;
    }
    panel->place_file = file;
    panel->place_line = line;
}

void epdemu_raise(epdemu *panel, const epdemu_rule *rule, const char *message)
{
    for (int id = 0; id < RULE_COUNT; id++) {
        if (epdemu_get_rule(id) == rule) {
            report(panel, (occurrence){.rule = id}, "%s", message ? message : rule->summary);
        }
    }
}
