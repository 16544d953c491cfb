/* The true footprint against solid cells, shapes and the map's edge. Nothing here allocates.
 *
 * The distance field settles most questions with a look-up. Near obstacles, the area that the
 * footprint sweeps is tested exactly. */
#ifndef WEND_KIT_COLLISION_H
#define WEND_KIT_COLLISION_H

#include <wend/kit/body.h>
#include <wend/kit/steering.h>

/* A sweep that grazes an obstacle is followed down to steps of this size, so it can come half of
 * this nearer than the margin unseen. */
#define WEND_SWEEP_STEP_M 0.004

/* What a planner keeps clear on top of the world's padding. It pays for the sweep's step, and for
 * the 2.5 mm by which the chord between two states can stray from their arc. */
#define WEND_SKIN_M 0.005

typedef struct wend_collider {
    const wend_world *world;
    const wend_body *body;
    double margin; /* coming this near counts as a collision; not negative */
} wend_collider;

/* The collider whose paths pass the host's validation. */
static inline wend_collider wend_planning_collider(const wend_world *world, const wend_body *body)
{
    return (wend_collider){world, body, world->padding + WEND_SKIN_M};
}

/* How far every point of the body can surely move, from look-ups alone. Zero or less means that the
 * robot is near something, not that it collides. */
double wend_room(const wend_collider *collider, wend_frame frame);

/* The most that any point of the outline moves in a motion. */
static inline double wend_travel(const wend_body *body, wend_motion motion)
{
    return wend_motion_length(motion) + body->lever * fabs(motion.turn);
}

bool wend_frame_is_free(const wend_collider *collider, wend_frame frame);
bool wend_pose_is_free(const wend_collider *collider, wend_pose pose);

/* These take the place where the motion starts to be free. */
bool wend_motion_is_free(const wend_collider *collider, wend_frame from, wend_motion motion);
bool wend_curve_is_free(const wend_collider *collider, wend_frame from, const wend_curve *curve);

/* The fraction of a motion that can be made before a collision. */
double wend_free_fraction(const wend_collider *collider, wend_frame from, wend_motion motion);

/* The index of the first state that cannot be reached freely, or `count` if all can. */
uint32_t wend_first_collision(const wend_collider *collider, const wend_state *states,
                              uint32_t count);

/* The exact distance from the footprint to the nearest solid thing, up to `limit`; or minus the
 * depth of the deepest overlap. It takes microseconds, more with a larger limit. */
double wend_gap(const wend_world *world, const wend_body *body, wend_pose pose, double limit);

/* Whether the footprint covers solid ground at `to` that it does not cover at `from`, a step of a
 * few millimetres away. Where it overlaps a cell, the real surface may be anywhere beside it, so
 * that only such a step can hit it. It takes tens of microseconds. */
bool wend_gains_overlap(const wend_world *world, const wend_robot *robot, wend_pose from,
                        wend_pose to);

#endif
