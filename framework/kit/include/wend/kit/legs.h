/* Via-points for a planner that knows how to get from one pose to one goal. */
#ifndef WEND_KIT_LEGS_H
#define WEND_KIT_LEGS_H

#include <wend/planner.h>

/* Extends the result's path from its last state to `goal`, and adds to the result's cost. */
typedef wend_status (*wend_leg_planner)(void *self, const wend_plan_request *request,
                                        const wend_goal *goal, wend_plan_result *result,
                                        wend_error *error);

/* Starts the path, then plans a leg to each via-point and to the goal, except those that the path
 * has already reached. It stops after a partial leg. Legs do not look ahead, so a via-point without
 * a heading is reached in whatever heading comes easiest. */
wend_status wend_plan_legs(wend_leg_planner plan_leg, void *self, const wend_plan_request *request,
                           wend_plan_result *result, wend_error *error);

/* The gear that the robot is in at the end of the path so far, as wend_motion_gear gives it. */
int wend_gear_at_end(const wend_plan_request *request, const wend_trajectory *path);

/* The sentences that all planners share. The first gives WEND_NO_PATH. The second gives `reason`,
 * which is WEND_TIMEOUT, WEND_OUT_OF_MEMORY or WEND_CANCELLED. */
wend_status wend_fail_walled_in(wend_error *error);
wend_status wend_fail_stopped(wend_error *error, wend_status reason);

#endif
