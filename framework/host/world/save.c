#include "host/world/save.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>
#include <wend/kit/ros_map.h>

wend_status world_save(const wend_world *world, const char *path, wend_error *error)
{
    uint8_t *occupancy = calloc(wend_cell_count(&world->grid), 1);
    if (!occupancy)
        return wend_out_of_memory(error);
    for (size_t i = 0; i < wend_cell_count(&world->grid); i++)
        if (world->cost[i] >= WEND_COST_LETHAL)
            occupancy[i] =
                world->cost[i] == WEND_COST_LETHAL ? WEND_OCCUPANCY_FULL : WEND_OCCUPANCY_UNKNOWN;
    wend_status status = wend_save_ros_map(path, &world->grid, occupancy, error);
    free(occupancy);
    return status;
}
