#include <wend/kit/legs.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/text.h>

wend_status wend_plan_legs(wend_leg_planner plan_leg, void *self, const wend_plan_request *request,
                           wend_plan_result *result, wend_error *error)
{
    wend_trajectory *path = result->path;
    if (!wend_trajectory_start(path, request->start))
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i <= request->via_count && !(result->flags & WEND_RESULT_PARTIAL); i++) {
        const wend_goal *goal = i < request->via_count ? &request->via[i] : &request->goal;
        if (wend_is_at_goal(goal, path->states[path->count - 1].pose))
            continue;
        wend_status status = plan_leg(self, request, goal, result, error);
        if (status != WEND_OK) {
            if (i < request->via_count)
                wend_error_prepend(error, "on the way to via-point %u: ", i + 1);
            return status;
        }
    }
    return WEND_OK;
}

int wend_gear_at_end(const wend_plan_request *request, const wend_trajectory *path)
{
    const double at_rest = 0.05;
    double speed = request->start_velocity.speed;
    if (path->count == 1)
        return fabs(speed) < at_rest ? 0 : wend_sign(speed);
    const wend_state *last = &path->states[path->count - 1];
    return wend_motion_gear(wend_arc_between(last[-1].pose, last->pose));
}

wend_status wend_fail_walled_in(wend_error *error)
{
    return wend_fail(error, WEND_NO_PATH,
                     "the goal is unreachable: no gap on the way is wide enough for the robot");
}

wend_status wend_fail_stopped(wend_error *error, wend_status reason)
{
    if (reason == WEND_OUT_OF_MEMORY)
        return wend_fail(error, reason, "the search ran out of memory before it found a path");
    if (reason == WEND_TIMEOUT)
        return wend_fail(error, reason, "the search ran out of time before it found a path");
    return wend_fail(error, reason, "the search was cancelled");
}
