/* --record, for every command that opens a session. */
#ifndef EPDEMU_RECORD_OPTION_H
#define EPDEMU_RECORD_OPTION_H

#include "attach.h"

bool record_attach(session *run);

#endif
