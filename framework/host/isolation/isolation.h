/* Runs a driver in a process of its own. To the navigator it is a driver like any other. */
#ifndef HOST_ISOLATION_ISOLATION_H
#define HOST_ISOLATION_ISOLATION_H

#include "host/stack.h"

#include <wend/ext/simulator.h>

/* Every scene that an isolated simulator is given must be one of these. A world cannot be sent to
 * another process, but the map that it was built from can. */
struct mapped_scene {
    wend_simulator_scene scene; /* first, so that the scene leads back to the map */
    const wend_map *map;
};

/* Starts the process for the stack's driver at `index`, and has it make its instance. */
wend_status isolation_create(const wend_stack *stack, uint32_t index, struct instance **instance,
                             wend_error *error);

#endif
