/* B0 to B11111111, with and without leading zeros. */
#ifndef EPDEMU_BINARY_H
#define EPDEMU_BINARY_H

// clang-format off
#define EPDEMU_BITS_1(d) B##d = 0b##d,
#define EPDEMU_BITS_2(d) EPDEMU_BITS_1(d) EPDEMU_BITS_1(d##0) EPDEMU_BITS_1(d##1)
#define EPDEMU_BITS_3(d) EPDEMU_BITS_1(d) EPDEMU_BITS_2(d##0) EPDEMU_BITS_2(d##1)
#define EPDEMU_BITS_4(d) EPDEMU_BITS_1(d) EPDEMU_BITS_3(d##0) EPDEMU_BITS_3(d##1)
#define EPDEMU_BITS_5(d) EPDEMU_BITS_1(d) EPDEMU_BITS_4(d##0) EPDEMU_BITS_4(d##1)
#define EPDEMU_BITS_6(d) EPDEMU_BITS_1(d) EPDEMU_BITS_5(d##0) EPDEMU_BITS_5(d##1)
#define EPDEMU_BITS_7(d) EPDEMU_BITS_1(d) EPDEMU_BITS_6(d##0) EPDEMU_BITS_6(d##1)
#define EPDEMU_BITS_8(d) EPDEMU_BITS_1(d) EPDEMU_BITS_7(d##0) EPDEMU_BITS_7(d##1)
enum { EPDEMU_BITS_8(0) EPDEMU_BITS_8(1) };
// clang-format on

#endif
