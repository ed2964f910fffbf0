/* The run's side of --window. The window is a program of its own, so that no other run loads SDL.
 * It is sent all that the host does to the panel, and in return says how far the run may go.
 */
#ifndef EPDEMU_WINDOW_H
#define EPDEMU_WINDOW_H

#include "attach.h"

bool window_attach(session *run);

#endif
