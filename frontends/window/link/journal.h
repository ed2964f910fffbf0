/* All that a host did to a panel, packed into pages: a pin edge takes about three bytes. */
#ifndef EPDEMU_WINDOW_JOURNAL_H
#define EPDEMU_WINDOW_JOURNAL_H

#include <epdemu.h>

enum {
    JOURNAL_EVENTS =
        EPDEMU_EVENT_PINS | EPDEMU_EVENT_TRANSFER | EPDEMU_EVENT_SETTING | EPDEMU_EVENT_HURRY,
    JOURNAL_PAGE_SIZE = 1 << 16,
    JOURNAL_LONGEST_TRANSFER = 1 << 14,
};

/* Each page stands alone. One that is all zeros is empty. */
typedef struct {
    uint8_t bytes[JOURNAL_PAGE_SIZE];
    uint32_t size;
    int64_t time_ns; /* of the last event written */
} journal_page;

/* All zeros at the start of a page. */
typedef struct {
    uint32_t offset;
    int64_t time_ns; /* of the last event read */
} journal_cursor;

/* False if the page is full. A transfer holds at most JOURNAL_LONGEST_TRANSFER bytes. */
bool journal_write(journal_page *page, const epdemu_event *event);

/* False at the end of the page. The event's bytes point into it. */
bool journal_read(const journal_page *page, journal_cursor *cursor, epdemu_event *event);

#endif
