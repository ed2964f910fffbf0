/* The boards that a sketch can be told it is on. Only macros and pin names differ. */
#ifndef EPDEMU_ARDUINO_BOARDS_H
#define EPDEMU_ARDUINO_BOARDS_H

#include "options.h"
#include "texts.h"

/* Adds the compiler flags of --board and --define, and gives the pins after --pins. On a wrong
 * call, prints why and returns false. */
bool board_configure(const options *opts, text_list *flags, text_list *defines, pin_numbers *pins);

#endif
