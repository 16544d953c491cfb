/* What every optimizer that reshapes a path owes its request, done once. */
#ifndef WEND_KIT_REWORK_H
#define WEND_KIT_REWORK_H

#include <wend/kit/collision.h>
#include <wend/optimizer.h>

/* A run of states whose first and last have to stay. */
typedef struct wend_stretch {
    const wend_state *states;
    uint32_t count;
} wend_stretch;

/* Extends `output`, which holds just the stretch's first state, to its last. `gear_before` is that
 * of the step which leads to the stretch, or 0. False without memory. */
typedef bool (*wend_reshaper)(void *self, const wend_world *world, wend_stretch stretch,
                              int gear_before, wend_trajectory *output);

typedef struct wend_reworker {
    const wend_host *host;
    const wend_robot *robot;
    wend_body body;
    double committed_s; /* seconds of a moving robot's path that stay; the caller may raise it */
    wend_trajectory draft;
} wend_reworker;

/* Borrows the setup's host and robot. */
void wend_reworker_init(wend_reworker *reworker, const wend_setup *setup);
void wend_reworker_free(wend_reworker *reworker);

/* Answers a request by reshaping each stretch that may change: inside the window, between the
 * via-points, and beyond what a moving robot is about to drive. A stretch whose new shape is not
 * valid, or whose turn comes after the deadline, stays as it was. The output keeps its times only
 * if nothing changed.
 *
 * A path on a 3D map is left alone, and so is a free one that is timed among moving obstacles. */
wend_status wend_rework(wend_reworker *reworker, wend_reshaper reshape, void *self,
                        const wend_optimize_request *request, wend_trajectory *output,
                        wend_error *error);

static inline bool wend_stretch_is_free(const wend_collider *collider, wend_stretch stretch)
{
    return wend_first_collision(collider, stretch.states, stretch.count) == stretch.count;
}

/* Whether the robot can make every step, with its base on the map and without a collision. */
bool wend_is_drivable(const wend_robot *robot, const wend_collider *collider, wend_stretch stretch);

/* A point of the cubic that leaves `from` and reaches `to` along their yaws, which is close to a
 * circular arc if one fits. The point's yaw is the cubic's direction there. */
wend_pose wend_cubic_between(wend_pose from, wend_pose to, double fraction);

#endif
