#include "journal.h"

#include <string.h>

enum { TAG_PINS, TAG_SEND, TAG_RECEIVE, TAG_SETTING, TAG_HURRY };
enum { LONGEST_HEAD = 32 };

static void put_number(journal_page *page, uint64_t number)
{
    for (; number >= 0x80; number >>= 7) {
        page->bytes[page->size++] = (uint8_t)(number | 0x80);
    }
    page->bytes[page->size++] = (uint8_t)number;
}

static void put_head(journal_page *page, int tag, int64_t time_ns)
{
    int64_t later = time_ns > page->time_ns ? time_ns - page->time_ns : 0;
    page->time_ns += later;
    put_number(page, (uint64_t)tag);
    put_number(page, (uint64_t)later);
}

static void put_bytes(journal_page *page, const void *bytes, size_t count)
{
    memcpy(page->bytes + page->size, bytes, count);
    page->size += count;
}

bool journal_write(journal_page *page, const epdemu_event *event)
{
    bool sends = event->kind == EPDEMU_EVENT_TRANSFER && event->bytes;
    if (page->size + LONGEST_HEAD + (sends ? event->count : 0) > JOURNAL_PAGE_SIZE) {
        return false;
    }
    switch (event->kind) {
    case EPDEMU_EVENT_PINS:
        put_head(page, TAG_PINS, event->time_ns);
        put_number(page, event->levels & ~(unsigned)EPDEMU_PIN_BUSY);
        break;
    case EPDEMU_EVENT_TRANSFER:
        put_head(page, sends ? TAG_SEND : TAG_RECEIVE, event->time_ns);
        put_number(page, event->code + 1U);
        put_number(page, event->count);
        if (sends) {
            put_bytes(page, event->bytes, event->count);
        }
        break;
    case EPDEMU_EVENT_SETTING:
        put_head(page, TAG_SETTING, event->time_ns);
        put_number(page, (uint64_t)event->code);
        put_bytes(page, &event->value, sizeof event->value);
        break;
    default:
        put_head(page, TAG_HURRY, event->time_ns);
        break;
    }
    return true;
}

static uint64_t get_number(const journal_page *page, journal_cursor *cursor)
{
    uint64_t number = 0;
    for (int shift = 0; shift < 64 && cursor->offset < page->size; shift += 7) {
        uint8_t byte = page->bytes[cursor->offset++];
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80) {
            break;
        }
    }
    return number;
}

bool journal_read(const journal_page *page, journal_cursor *cursor, epdemu_event *event)
{
    if (cursor->offset >= page->size) {
        return false;
    }
    uint64_t tag = get_number(page, cursor);
    cursor->time_ns += (int64_t)get_number(page, cursor);
    *event = (epdemu_event){.kind = EPDEMU_EVENT_HURRY, .time_ns = cursor->time_ns};
    if (tag == TAG_PINS) {
        event->kind = EPDEMU_EVENT_PINS;
        event->levels = (unsigned)get_number(page, cursor);
    } else if (tag == TAG_SEND || tag == TAG_RECEIVE) {
        event->kind = EPDEMU_EVENT_TRANSFER;
        event->code = (int)get_number(page, cursor) - 1;
        event->count = get_number(page, cursor);
        if (tag == TAG_SEND) {
            event->bytes = page->bytes + cursor->offset;
            cursor->offset += event->count;
        }
    } else if (tag == TAG_SETTING) {
        event->kind = EPDEMU_EVENT_SETTING;
        event->code = (int)get_number(page, cursor);
        memcpy(&event->value, page->bytes + cursor->offset, sizeof event->value);
        cursor->offset += sizeof event->value;
    }
    return true;
}
