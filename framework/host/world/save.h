#ifndef HOST_WORLD_SAVE_H
#define HOST_WORLD_SAVE_H

#include <wend/world.h>

/* Saves a world as a ROS map of its lethal and unknown cells. Soft costs are left out. */
wend_status world_save(const wend_world *world, const char *path, wend_error *error);

#endif
