/* Which trajectories of a family are worth trying. */
#ifndef TPS_ASTAR_SAMPLING_H
#define TPS_ASTAR_SAMPLING_H

#include "tables.h"

/* A bit for each: some spread evenly, the one that heads for `target`, and those that just clear an
 * obstacle's edge. */
uint32_t sample_trajectories(const struct settings *settings, const struct family *family,
                             const struct free_ticks *free_ticks, wend_point target);

#endif
