#include "overlap.h"

#include <wend/kit/collision.h>
#include <wend/kit/grid.h>

static double gap_to_edge(const wend_world *world, wend_box box)
{
    if (world->flags & WEND_OFF_MAP_IS_FREE)
        return INFINITY;
    wend_point far = wend_grid_box(&world->grid).max;
    return wend_min(wend_min(box.min.x, box.min.y), wend_min(far.x - box.max.x, far.y - box.max.y));
}

/* The first solid cell of a row from `x` on, or at least `end`. It skips a word at a time. */
static int32_t next_solid(const uint64_t *row, int32_t x, int32_t end)
{
    for (; x < end; x = (x | 63) + 1) {
        uint64_t ahead = row[x / 64] >> x % 64;
        if (ahead)
            return x + __builtin_ctzll(ahead);
    }
    return end;
}

static double gap_to_cells(const wend_world *world, wend_polygon convex, wend_box box, double gap)
{
    double size = world->grid.resolution;
    wend_rect cells = wend_cells_under(&world->grid, wend_box_grown(box, wend_max(gap, 0)));
    for (int32_t y = cells.y0; y < cells.y1; y++) {
        const uint64_t *row = world->solid + (size_t)y * world->solid_stride;
        for (int32_t x = cells.x0; (x = next_solid(row, x, cells.x1)) < cells.x1; x++) {
            wend_point square[4] = {{x * size, y * size},
                                    {(x + 1) * size, y * size},
                                    {(x + 1) * size, (y + 1) * size},
                                    {x * size, (y + 1) * size}};
            if (wend_boxes_meet(wend_box_grown(box, wend_max(gap, 0)),
                                (wend_box){square[0], square[2]}))
                gap = wend_min(gap, wend_convex_gap(convex, (wend_polygon){square, 4}, gap));
        }
    }
    return gap;
}

double wend_gap(const wend_world *world, const wend_body *body, wend_pose pose, double limit)
{
    wend_frame frame = wend_frame_of(pose);
    if (wend_room(&(wend_collider){world, body, 0}, frame) >= limit)
        return limit;

    double gap = limit + body->rounding;
    for (uint32_t index = 0; index < body->piece_count; index++) {
        wend_point corners[WEND_MAX_FOOTPRINT_CORNERS];
        wend_polygon piece = wend_body_piece(body, index), convex = {corners, piece.count};
        for (uint32_t i = 0; i < piece.count; i++)
            corners[i] = wend_out_of(frame, piece.points[i]);

        wend_box box = wend_polygon_bounds(convex);
        gap = gap_to_cells(world, convex, box, wend_min(gap, gap_to_edge(world, box)));
        for (uint32_t i = 0; i < world->shape_count; i++)
            if (wend_boxes_meet(wend_box_grown(box, wend_max(gap, 0)), world->shapes[i].bounds))
                gap = wend_min(gap, wend_shape_gap(&world->shapes[i], convex, gap));
    }
    return gap - body->rounding;
}
