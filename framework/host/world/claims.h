/* Finding the reader for a file. */
#ifndef HOST_WORLD_CLAIMS_H
#define HOST_WORLD_CLAIMS_H

#include "host/plugin/instance.h"

/* Asks every reader on the search path, and keeps the first of those that are surest. Its settings
 * are in the arena. Even on failure, the caller destroys it. */
wend_status choose_reader(const struct services *services, const wend_read_request *request,
                          wend_arena *arena, struct instance **chosen, wend_error *error);

#endif
