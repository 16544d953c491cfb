/* The world: an immutable snapshot of plain data, which any thread may read.
 *
 * Plugins work in the local frame. Its zero is the outer corner of cell (0, 0) and its axes follow
 * the grid, so coordinates stay small however far out or rotated the map lies. The user's frame,
 * in which files and parameters are written, is called the map frame. */
#ifndef WEND_WORLD_H
#define WEND_WORLD_H

#include <wend/surface.h>

/* Cell (x, y) is element y * width + x of each plane. */
typedef struct wend_grid {
    wend_pose origin; /* the local frame, in the map frame */
    double resolution;
    int32_t width, height;
} wend_grid;

/* Cost is preference. What collides is decided by `solid` and `shapes` alone. */
enum {
    WEND_COST_FREE = 0,
    WEND_COST_MAX_SOFT = 252,
    WEND_COST_PADDING = 253, /* too near an obstacle for the robot's base, at any heading */
    WEND_COST_LETHAL = 254,  /* solid, or touched by a shape */
    WEND_COST_UNKNOWN = 255
};

/* A simple polygon, convex or not, or with no corners a circle. */
typedef struct wend_shape {
    wend_polygon outline;
    wend_point centre;
    double radius;
    wend_box bounds;
} wend_shape;

/* A disc that is predicted to keep its velocity. `position` holds at the world's `stamp`. */
typedef struct wend_mover {
    wend_point position, velocity;
    double radius;
    uint64_t id;
} wend_mover;

enum {
    WEND_UNKNOWN_IS_FREE = 1 << 0,
    WEND_OFF_MAP_IS_FREE = 1 << 1,
    WEND_HAS_SOFT_COSTS = 1 << 2 /* without it, every cell is free, lethal or unknown */
};

typedef struct wend_world {
    uint32_t size;
    uint32_t flags;
    wend_grid grid;
    double stamp; /* on the driver's clock */

    /* Counts up by one with each snapshot, which differs from the last only inside `changed`. */
    uint64_t revision;
    wend_rect changed;

    const uint8_t *cost;

    /* Cells that are solid as whole squares: bit x % 64 of word y * solid_stride + x / 64. */
    const uint64_t *solid;
    uint32_t solid_stride;

    /* Metres from each cell's centre to the nearest solid point, and at most `distance_limit`.
     * Exact for solid cells and the map's edge; short by up to a cell's diagonal for shapes. */
    const float *distance;
    double distance_limit;

    /* The gap that a path must leave between the footprint and everything solid. */
    double padding;

    /* Metres a second for the base in each cell, 0 for no limit. NULL if there is none anywhere. */
    const float *speed_limit;

    const wend_shape *shapes;
    uint32_t shape_count;
    uint32_t mover_count;
    const wend_mover *movers;

    /* NULL on flat maps. Elsewhere the planes above show the level that the robot is on. */
    const wend_surface *surface;
} wend_world;

#endif
