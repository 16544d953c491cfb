/* What every controller has to make of its request. Nothing here allocates. `braking` is the share
 * of the robot's braking to count on: above 0, and at most 1. */
#ifndef WEND_KIT_CONTROL_H
#define WEND_KIT_CONTROL_H

#include <wend/controller.h>
#include <wend/kit/geometry.h>

/* Slower than this, the last millimetres before a stop would take for ever. */
#define WEND_CRAWL_SPEED 0.03

/* The speed to have at the request's next stop: the goal's if it is the last, and otherwise 0. */
static inline double wend_speed_at_stop(const wend_control_request *request)
{
    return request->next_stop + 1 == request->count ? fabs(request->goal.speed) : 0;
}

/* The request's speed limit. During a gentle stop it falls with each cycle, to 0 or below. */
double wend_speed_limit_now(const wend_robot *robot, const wend_control_request *request,
                            double braking);

/* True if the request leaves no way to choose, and then it sets the command: a turn on the spot,
 * along the trajectory or to the goal's heading, or rest at the end of a gentle stop. */
bool wend_command_on_the_spot(const wend_robot *robot, const wend_control_request *request,
                              double braking, wend_twist *command);

#endif
