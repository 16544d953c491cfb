/* Finding one's way round the planes of a world. */
#ifndef WEND_KIT_GRID_H
#define WEND_KIT_GRID_H

#include <wend/kit/geometry.h>

#define WEND_OFF_GRID SIZE_MAX

static inline size_t wend_cell_count(const wend_grid *grid)
{
    return (size_t)grid->width * (size_t)grid->height;
}

static inline size_t wend_cell_index(const wend_grid *grid, int32_t x, int32_t y)
{
    return (size_t)y * (size_t)grid->width + (size_t)x;
}

/* The index of the cell that holds a point, or WEND_OFF_GRID. */
static inline size_t wend_cell_at(const wend_grid *grid, wend_point point)
{
    double x = point.x / grid->resolution, y = point.y / grid->resolution;
    if (!(x >= 0 && y >= 0 && x < grid->width && y < grid->height))
        return WEND_OFF_GRID;
    return wend_cell_index(grid, (int32_t)x, (int32_t)y);
}

static inline wend_point wend_cell_centre(const wend_grid *grid, int32_t x, int32_t y)
{
    return (wend_point){(x + 0.5) * grid->resolution, (y + 0.5) * grid->resolution};
}

static inline wend_box wend_grid_box(const wend_grid *grid)
{
    return (wend_box){{0, 0}, {grid->width * grid->resolution, grid->height * grid->resolution}};
}

static inline wend_rect wend_grid_rect(const wend_grid *grid)
{
    return (wend_rect){0, 0, grid->width, grid->height};
}

static inline bool wend_rect_is_empty(wend_rect rect)
{
    return rect.x0 >= rect.x1 || rect.y0 >= rect.y1;
}

wend_rect wend_rect_union(wend_rect a, wend_rect b);
wend_rect wend_rect_intersection(wend_rect a, wend_rect b);

/* Wider by `cells` on each side, as far as the grid goes. An empty one stays empty. */
wend_rect wend_rect_grown(const wend_grid *grid, wend_rect rect, int32_t cells);

/* The cells of the grid that a box touches. */
wend_rect wend_cells_under(const wend_grid *grid, wend_box box);

/* For a cell on the grid. */
static inline bool wend_is_solid(const wend_world *world, int32_t x, int32_t y)
{
    return world->solid[(size_t)y * world->solid_stride + (size_t)x / 64] >> (x % 64) & 1;
}

/* Whether a cost marks an obstacle: lethal does, and unknown unless the world has it free. */
static inline bool wend_cost_blocks(const wend_world *world, uint8_t cost)
{
    return cost == WEND_COST_LETHAL ||
           (cost == WEND_COST_UNKNOWN && !(world->flags & WEND_UNKNOWN_IS_FREE));
}

/* A cell's cost as a preference from 0 to 1. Unknown space that may be entered is plain. */
static inline double wend_soft_cost(uint8_t cost)
{
    if (cost == WEND_COST_UNKNOWN)
        return 0;
    return wend_min(cost * (1.0 / WEND_COST_MAX_SOFT), 1);
}

/* 1 off the grid. */
static inline double wend_soft_cost_at(const wend_world *world, wend_point point)
{
    size_t cell = wend_cell_at(&world->grid, point);
    return cell == WEND_OFF_GRID ? 1 : wend_soft_cost(world->cost[cell]);
}

/* Infinite where there is none. */
static inline double wend_speed_limit_at(const wend_world *world, wend_point point)
{
    size_t cell = world->speed_limit ? wend_cell_at(&world->grid, point) : WEND_OFF_GRID;
    return cell != WEND_OFF_GRID && world->speed_limit[cell] > 0 ? world->speed_limit[cell]
                                                                 : INFINITY;
}

/* The most by which a cell's `distance` exceeds the true distance from a point in that cell. */
static inline double wend_distance_excess(const wend_world *world)
{
    return world->grid.resolution * (WEND_SQRT2 / 2);
}

/* The most by which it falls short of that. */
static inline double wend_distance_shortfall(const wend_world *world)
{
    return wend_distance_excess(world) * (world->shape_count ? 3 : 1);
}

#endif
