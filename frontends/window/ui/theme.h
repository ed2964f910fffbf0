/* The window's colours. It is dark, so that the paper is the brightest thing in it. */
#ifndef EPDEMU_WINDOW_THEME_H
#define EPDEMU_WINDOW_THEME_H

enum {
    BACKDROP = 0x0f1114,
    WELL = 0x15181c,
    CARD = 0x1b1e24,
    RAISED = 0x282c35,
    HOVERED = 0x343a45,
    RULE = 0x2d323b,

    TEXT = 0xe8eaee,
    DIM = 0x9aa2b0,
    FAINT = 0x6b7382,

    ACCENT = 0x4fd1b5,
    POSITIVE = 0xffab4d, /* volts that drive black */
    NEGATIVE = 0x5cadff,
    BAD = 0xff7070,
    DOUBTFUL = 0xf5cf58,
    VIOLET = 0xa995f5,
};

enum { GAP = 8, PADDING = 14, RADIUS = 8, TITLE_HEIGHT = 34 };

#endif
