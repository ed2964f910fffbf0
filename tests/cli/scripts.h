/* Pieces of script for ed029tc1, which is 128 x 296. */
#ifndef EPDEMU_TESTS_SCRIPTS_H
#define EPDEMU_TESTS_SCRIPTS_H

#define PANEL "panel ed029tc1\n"
#define WAKE                                         \
    "pin rst 0\ndelay 10ms\npin rst 1\ndelay 10ms\n" \
    "cmd 01 03 00 2b 2b 03\ncmd 00 9f\ncmd 30 3a\ncmd 61 80 01 28\ncmd 50 97\ncmd 04\nwait\n"
#define TOP_BLACK "cmd 10 ff*4736\ncmd 13 00*2368 ff*2368\n"
#define REFRESH "cmd 12\nwait\n"
#define POWER_OFF "cmd 02\nwait\n"
#define DRAW PANEL WAKE TOP_BLACK REFRESH POWER_OFF

/* 33 frames that drive only the pixels which change. */
#define FAST_LUTS                                                                 \
    "cmd 00 bf\ncmd 20 00 21 00 00 00 01 00*38\ncmd 21 00 21 00 00 00 01 00*36\n" \
    "cmd 22 80 21 00 00 00 01 00*36\ncmd 23 40 21 00 00 00 01 00*36\n"            \
    "cmd 24 00 21 00 00 00 01 00*36\n"

enum { HALF_THE_GLASS = 128 * 148 };

#endif
