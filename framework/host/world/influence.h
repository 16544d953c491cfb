/* How far a change of marks reaches into the distance field. */
#ifndef HOST_WORLD_INFLUENCE_H
#define HOST_WORLD_INFLUENCE_H

#include "host/world/tiles.h"

/* Takes a world with new costs in `area` and the old distances, and sets every tile in which a
 * distance may change. */
void set_influenced_tiles(struct tiles *tiles, const wend_world *world, wend_rect area);

#endif
