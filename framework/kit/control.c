#include <wend/kit/control.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/path.h>

/* A leg shorter than this has no direction. */
static const double SHORTEST_LEG_M = 1e-6;

double wend_speed_limit_now(const wend_robot *robot, const wend_control_request *request,
                            double braking)
{
    if (!(request->flags & WEND_CONTROL_STOP_GENTLY))
        return request->speed_limit;
    return wend_min(request->speed_limit, wend_twist_speed(request->last_command) -
                                              braking * robot->max_decel * request->period);
}

static double turn_to_stop(const wend_control_request *request)
{
    double turn = wend_wrap(request->states[1].pose.yaw - request->pose.yaw);
    for (uint32_t i = 1; i < request->next_stop; i++)
        turn += wend_wrap(request->states[i + 1].pose.yaw - request->states[i].pose.yaw);
    return turn;
}

static double turn_to_goal(const wend_control_request *request)
{
    if (request->goal.flags & WEND_GOAL_ANY_HEADING)
        return 0;
    /* The planned way round may be the only one that is free. */
    double turn = wend_wrap(request->goal.pose.yaw - request->pose.yaw);
    if (request->next_stop > 0 && request->next_stop + 1 == request->count)
        turn += 2 * WEND_PI * round((turn_to_stop(request) - turn) / (2 * WEND_PI));
    return turn;
}

bool wend_command_on_the_spot(const wend_robot *robot, const wend_control_request *request,
                              double braking, wend_twist *command)
{
    const wend_state *states = request->states;
    double turn = 0;
    if (request->flags & WEND_CONTROL_AT_POSITION || request->next_stop == 0)
        turn = turn_to_goal(request);
    else if (wend_is_pivot(states[0].pose, states[1].pose) ||
             wend_path_length(states, request->next_stop + 1) < SHORTEST_LEG_M)
        turn = turn_to_stop(request);
    else if (wend_speed_limit_now(robot, request, braking) > 0)
        return false;

    if (robot->drive == WEND_ACKERMANN || request->flags & WEND_CONTROL_STOP_GENTLY)
        turn = 0;
    *command = (wend_twist){.turn_rate = wend_turn_rate_for(robot, turn, braking, request->period)};
    return true;
}
