/* A robot on a world's surface: which patch it is on, and whether its footprint fits on that level.
 * Patches are given by number. Nothing here allocates. */
#ifndef WEND_KIT_FOOTING_H
#define WEND_KIT_FOOTING_H

#include <wend/kit/collision.h>
#include <wend/kit/grid.h>

/* A height picks the nearest patch that is no farther from it than this. */
#define WEND_STOREY_M 1.0

/* How much longer than the straight line a way through neighbouring cells can be. */
#define WEND_OCTILE_EXCESS 1.0824

/* A vicinity's side, and the most that a robot may reach for its motions to fit into one. */
enum { WEND_VICINITY_CELLS = 128, WEND_MAX_REACH_CELLS = 40 };

/* Where each of a patch's `neighbours` lies. */
static inline int32_t wend_way_x(uint32_t way)
{
    static const int32_t steps[] = {1, 1, 0, -1, -1, -1, 0, 1};
    return steps[way % 8];
}

static inline int32_t wend_way_y(uint32_t way)
{
    return wend_way_x(way + 6);
}

/* Follows links for this many cells. The way back passes the same patches. WEND_NO_PATCH, given or
 * met, is returned. */
uint32_t wend_patch_beside(const wend_surface *surface, uint32_t patch, int32_t x, int32_t y);

/* The patch of any kind that a pose's z picks in its cell, or WEND_NO_PATCH. */
uint32_t wend_patch_at(const wend_world *world, wend_pose pose);

/* The height of a patch's plane at a point. */
double wend_ground_height(const wend_world *world, uint32_t patch, wend_point point);

/* Puts a goal on the ground and gives it WEND_GOAL_HAS_Z. Its z, if it has one, may be that of the
 * ground or of the body's frame. WEND_BAD_CONFIG if it needs one, and WEND_GOAL_BLOCKED if there is
 * no ground to drive on; the sentence is to follow the place's name. */
wend_status wend_choose_storey(const wend_world *world, const wend_robot *robot, wend_goal *goal,
                               wend_error *error);

/* The same for a start, with WEND_START_BLOCKED. A z of 0 that picks no patch counts as none. */
wend_status wend_choose_start_storey(const wend_world *world, const wend_robot *robot,
                                     wend_pose *start, wend_error *error);

/* Sets the z of each state after the first to the ground's, going by the z of the one before. */
void wend_drape(const wend_world *world, wend_state *states, uint32_t count);

/* For each cell of a window, the patch that is the fewest links from a given one, or WEND_NO_PATCH.
 * The window may jut out over the grid. Both arrays have an element for each of its cells. */
void wend_unroll_level(const wend_world *world, uint32_t patch, wend_rect window, uint32_t *patches,
                       uint32_t *queue);

/* A little of one level as a flat world, for the tests of collision.h. Its costs and distances are
 * all zero. It must not be moved. */
typedef struct wend_vicinity {
    wend_world world;
    wend_pose corner; /* its zero, in the local frame of the whole world */
    uint32_t patches[WEND_VICINITY_CELLS * WEND_VICINITY_CELLS];
    uint64_t solid[WEND_VICINITY_CELLS * WEND_VICINITY_CELLS / 64];
} wend_vicinity;

/* Shows the level of a patch within `radius` of a point, as far as that fits. */
void wend_vicinity_init(wend_vicinity *vicinity, const wend_world *world, uint32_t patch,
                        wend_point centre, double radius);

/* How far the base can surely move from a point in a patch's cell, at any heading. */
static inline double wend_room_on(const wend_collider *collider, uint32_t patch)
{
    return wend_patch_of(collider->world->surface, patch)->distance - collider->body->reach -
           collider->margin - wend_distance_excess(collider->world);
}

/* Whether the footprint fits at a pose, on the level that its z picks. Flat worlds are fine. */
bool wend_has_footing(const wend_collider *collider, wend_pose pose);

/* The patch under the base after a motion from a free place on `patch`, or WEND_NO_PATCH if the
 * footprint leaves the level on the way. */
uint32_t wend_patch_after(const wend_collider *collider, uint32_t patch, wend_frame from,
                          wend_motion motion);

/* As wend_first_collision, which it is on a flat world. On a surface, a state whose z is not that
 * of the ground it was driven to cannot be reached either. */
uint32_t wend_first_misstep(const wend_collider *collider, const wend_state *states,
                            uint32_t count);

#endif
