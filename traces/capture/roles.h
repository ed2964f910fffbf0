/* Gives a channel to each role that --map left out: by name, and then by behaviour. */
#ifndef EPDEMU_CAPTURE_ROLES_H
#define EPDEMU_CAPTURE_ROLES_H

#include "trace.h"

/* Decides sck, sda, cs, dc and the width of a word. False with the bare cause if there is no bus,
 * or if there are readings that fit equally well and give different words. */
bool find_bus_roles(trace *bus, int wires, const trace_host *host, problem *why);

/* Decides the rest, once the words can be read. */
void find_side_roles(trace *bus, const trace_host *host);

/* The channels with no role yet whose names say `plays`, which may be ROLE_NONE. If some say it
 * clearly, those alone. */
uint64_t channels_named(const trace *bus, role plays);

/* Those of `channels` that change at least `changes` times. */
uint64_t channels_active(const trace *bus, uint64_t channels, uint64_t changes);

#endif
