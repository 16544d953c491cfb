/* One level of a surface as flat costs, for all that knows only a grid. Round the robot it is the
 * level that the robot is on. Farther out it is whatever was shown last, at first the lowest. */
#ifndef HOST_WORLD_LEVEL_H
#define HOST_WORLD_LEVEL_H

#include "host/world/tiles.h"

/* Starts out zero. After level_lay_out, nothing here allocates. */
struct level {
    uint8_t *cost;
    uint32_t *patches, *queue; /* for the window round the robot */
    int32_t half_side;

    bool has_robot;
    wend_pose robot, shown_from;
    uint64_t shown_revision; /* of the surface; 0 before the first */
};

/* False without memory. */
bool level_lay_out(struct level *level, const wend_grid *grid);
void level_free(struct level *level);

/* Whether the robot has come far enough for level_show to be due. */
bool level_follow(struct level *level, wend_pose robot);

/* Brings the costs up to date with a world's surface, and sets the tiles in which they change. */
void level_show(struct level *level, const wend_world *world, struct tiles *tiles);

#endif
