/* Saving cells as a ROS map. */
#ifndef WEND_KIT_ROS_MAP_H
#define WEND_KIT_ROS_MAP_H

#include <wend/map.h>

/* Writes `path`, which ends in .yaml or .yml, and a PGM of the same name beside it. Cells that are
 * all free, full or unknown make a trinary map; any others a raw one, so that nothing is lost. */
wend_status wend_save_ros_map(const char *path, const wend_grid *grid, const uint8_t *occupancy,
                              wend_error *error);

/* Refuses any other name, so that it can be asked before the work. */
wend_status wend_check_ros_map_path(const char *path, wend_error *error);

#endif
