/* What the chip tells its owner: events, and conditions that a firmware author would want to hear
 * of. The chip states facts; judging and wording them is the owner's job. */
#ifndef EPDEMU_NOTICE_H
#define EPDEMU_NOTICE_H

#include "settings.h"

typedef enum {
    /* A command byte has arrived, and has had no effect yet. */
    ON_COMMAND_BEGIN,
    /* The command in hand has its last parameter, or is over without it. */
    ON_COMMAND,
    /* It is over: nothing more can be added to it. */
    ON_COMMAND_END,
    ON_REPLY,      /* the host has clocked in byte `a`; `b` is 1 if it came from the flash */
    ON_DESELECT,   /* CS or FCS rose */
    ON_BUSY_START, /* `operation` began */
    ON_BUSY_END,   /* it is ending */
    ON_POWER,      /* the power state is about to become `a` */
    ON_DRIVE_END,  /* the waveform is stopping; `a` is 1 if it ran to its end */

    DROPPED_BYTES, /* `a` bytes of the command in hand, for its `dropped` reason; `again` if data */
    FLASH_REFUSED, /* opcode `a` met flash_outcome `b` */
    FLASH_UNREACHED, /* FCS was pulsed with the bypass off */
    NO_POWER,        /* for a refresh: `a` is a no_power_reason */
    NO_WAVEFORM,     /* `a` is a no_waveform_reason */
    INTERRUPTED,     /* a waveform, by `text` */
    CANCELLED,       /* a refresh that was waiting its turn, by `text` */
    BAD_WINDOW,      /* `a` is 1 if back to front, else it lies outside the chip */
    WRAPPED_WINDOW,  /* the host sent `a` for the edge that `text` names, and the chip kept `b` */
    ROUNDED_WINDOW,  /* the host asked for columns `a` to `b` */
    SHORT_PLANE,     /* plane `plane` got `a` of `b` bytes, and `area` shows the rest */
    UNWRITTEN_PLANE, /* `area` shows `a` bytes of plane `plane` that were never written */
    SLEPT_POWERED,   /* deep sleep with the booster on */
    WRONG_FRAMING,   /* `a` clocks fit the other bus mode */
    PARTIAL_WORD,    /* CS rose after `a` bits of a word */
    PADDED_WORD,     /* the same, but they are an 8-bit SPI unit's filler */
    DC_CHANGED,      /* after `a` bits of a word */
    TIMING_BROKEN,   /* limit `text` is `b` ns and got `a`; `again` within one select */
    NOT_MODELLED,    /* `text` says what, and `topic` names it */
} notice_kind;

typedef enum {
    NOT_POWERED_ON,
    BOOSTER_SHUT_DOWN,
    OUTSIDE_RAILS,
    OUTSIDE_LOW_RAILS,
    VCOM_FLOATS
} no_power_reason;
typedef enum {
    LUTS_EMPTY,
    OTP_BLANK,
    FLASH_BLANK,
    FLASH_ASLEEP,
    FLASH_MISSING,
    RANGE_EMPTY
} no_waveform_reason;

typedef struct {
    notice_kind kind;
    int64_t a, b;
    int plane;
    bool again;
    bool of_clock; /* the broken limit is one of SCK alone */
    const char *text, *topic;
    rect area; /* on the glass */
} notice;

typedef void notice_handler(void *owner, const notice *news);

#endif
