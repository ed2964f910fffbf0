/* The panel's end of the link (see link.h): starts firmware as a child process and serves it. The
 * panel stays in this process, so firmware that crashes or is killed still leaves its picture.
 * CMake target `link_host`.
 */
#ifndef EPDEMU_LINK_HOST_H
#define EPDEMU_LINK_HOST_H

#include "session.h"

enum { LINK_WIRES = 9 };

typedef struct {
    char *const *argv;        /* ends with NULL; argv[0] is looked for on PATH */
    char *const *environment; /* "NAME=value" to add to ours, ending with NULL; or NULL */
    const char *name;         /* of the firmware in messages; NULL for argv[0] */
    struct {
        unsigned role; /* an epdemu_pin; 0 in an unused entry */
        int number;    /* the firmware's */
    } wires[LINK_WIRES];
    int64_t call_ns; /* what each pin call costs */
    bool paced;      /* a window shows the run, so the firmware must not run ahead of the panel */
} link_setup;

/* Fills `wires`. A panel with a `pwr` wire has no supply until the firmware sets it high. */
void link_wire(link_setup *setup, const pin_numbers *pins);

/* Serves the firmware until it ends or session_stopped, and leaves no child behind. Returns the
 * status for session_close, having printed why if it is not STATUS_OK: STATUS_FAILED for firmware
 * that crashed or exited with other than 0, STATUS_BAD_INPUT if it could not be started. */
int link_run(session *run, const link_setup *setup);

#endif
