/* The findings of a run: one for each rule that was raised, with its repeats counted. */
#ifndef EPDEMU_FINDINGS_H
#define EPDEMU_FINDINGS_H

#include <epdemu.h>
#include <settings.h>

/* Saved states hold these numbers, so new rules go at the end. */
typedef enum {
    RULE_IGNORED_WHILE_BUSY,
    RULE_IGNORED_WHILE_ASLEEP,
    RULE_WAIT_TIMEOUT,
    RULE_REFRESH_WITHOUT_POWER,
    RULE_REFRESH_INTERRUPTED,
    RULE_NO_WAVEFORM,
    RULE_WINDOW_INVALID,
    RULE_WRONG_CONTROLLER,
    RULE_BUS_MODE,
    RULE_PARTIAL_WORD,
    RULE_SPI_TIMING,
    RULE_DC_UNSTABLE,
    RULE_SHORT_FRAME,
    RULE_RESOLUTION_MISMATCH,
    RULE_WINDOW_UNALIGNED,
    RULE_STALE_OLD_PLANE,
    RULE_DC_IMBALANCE,
    RULE_BOOSTER_LEFT_ON,
    RULE_SLEEP_WHILE_POWERED,
    RULE_TEMPERATURE_RANGE,
    RULE_VCOM_MISMATCH,
    RULE_BUSY_MISMATCH,
    RULE_SURPLUS_DATA,
    RULE_SHORT_PARAMETERS,
    RULE_UNDOCUMENTED_COMMAND,
    RULE_REFRESH_TOO_SOON,
    RULE_UNMODELLED,
    RULE_COLOUR_SKIPPED,
    RULE_REFRESH_ASSUMED,
    RULE_COUNT
} rule_id;

/* In a message, these stand for the finding's amount so far: as bytes, and as a time. */
#define AMOUNT_BYTES "\001"
#define AMOUNT_TIME "\002"

enum { MESSAGE_SIZE = 640, SUBJECTS_SIZE = 200, PLACE_SIZE = 512 };

typedef struct {
    int rule, cause; /* -1 for no cause */
    int64_t time_ns, last_ns;
    int64_t count, amount;
    rect area;
    char text[MESSAGE_SIZE];
    char subjects[SUBJECTS_SIZE]; /* what it was raised about, each followed by a line feed */
    char place[PLACE_SIZE];
} finding;

typedef struct {
    int count;
    finding list[RULE_COUNT];
    epdemu_finding shown[RULE_COUNT];
    char messages[RULE_COUNT][MESSAGE_SIZE + 2 * SUBJECTS_SIZE + 64];
} finding_list;

typedef struct {
    rule_id rule;
    const char *subject; /* repeats about other subjects are listed after the message */
    int64_t amount;
    bool continues;  /* more of the same time, not a repeat */
    bool of_command; /* its place is that of the command in hand, which the next one ends */
    rect area;
} occurrence;

__attribute__((format(printf, 3, 4))) void report(epdemu *panel, occurrence what,
                                                  const char *format, ...);

/* NULL if the rule has not been raised. */
finding *raised(epdemu *panel, rule_id rule);

/* A bit for each rule_id whose finding can explain one of `rule`. */
uint32_t possible_causes(rule_id rule);

/* Short texts, returned by value so that they can stand in a call's arguments. */
typedef struct {
    char text[64];
} words;

words as_time(int64_t ns);                               /* "12.4 s" */
words as_number(int64_t count);                          /* "96,031" */
words as_command(const chip_model *model, uint8_t code); /* "DRF (12)" */

#endif
