#include <wend/kit/mask.h>
#include <wend/kit/paint.h>

wend_status wend_mask_read(wend_mask *mask, const wend_host *host, const char *path,
                           wend_error *error)
{
    *mask = (wend_mask){0};
    wend_status status = path ? host->read_map(host, path, &mask->map, error) : WEND_OK;
    if (status == WEND_OK && mask->map && !mask->map->occupancy)
        return wend_fail(error, WEND_BAD_FILE,
                         "%s: a mask must be an image map; give shapes as \"zones\"", path);
    return status;
}

void wend_mask_lay_over(wend_mask *mask, const wend_grid *grid)
{
    if (mask->map)
        mask->frame = wend_frame_of(wend_relative(grid->origin, mask->map->grid.origin));
}

uint8_t wend_mask_value(const wend_mask *mask, wend_point point)
{
    size_t cell =
        mask->map ? wend_cell_at(&mask->map->grid, wend_into(mask->frame, point)) : WEND_OFF_GRID;
    if (cell == WEND_OFF_GRID || mask->map->occupancy[cell] > WEND_OCCUPANCY_FULL)
        return 0;
    return mask->map->occupancy[cell];
}

bool wend_local_shape(wend_arena *arena, const wend_grid *grid, wend_polygon polygon,
                      wend_shape *shape)
{
    wend_point *corners = wend_arena_array(arena, polygon.count, sizeof *corners);
    if (!corners)
        return false;
    wend_frame origin = wend_frame_of(grid->origin);
    for (uint32_t i = 0; i < polygon.count; i++)
        corners[i] = wend_into(origin, polygon.points[i]);
    *shape = wend_polygon_shape((wend_polygon){corners, polygon.count});
    return true;
}
