/* A recovery moves an ideal robot that has stalled in the open, until it is done or gives up. */
#include "check/session.h"

#include <wend/kit/dynamics.h>

/* After this the host ends the attempt itself. */
static const double LONGEST_S = 120;

/* Two sessions wait for each other at every call, so only one rule sees an attempt out. */
static const double BRIEF_S = 5;

static void validate(struct session *session, const wend_recovery_action *action)
{
    const uint32_t known = WEND_RECOVERY_DONE | WEND_RECOVERY_CLEAR | WEND_RECOVERY_COMMIT;
    if (!wend_twist_is_finite(action->command))
        session_flaw(session, RULE_VALID_OUTPUT, "a command is not finite");
    if (action->flags & ~known && session->instance->plugin.descriptor.abi_minor <= WEND_ABI_MINOR)
        session_flaw(session, RULE_VALID_OUTPUT, "an action has a flag that does not exist");
    session_note(session, &action->flags, sizeof action->flags);
    session_note(session, &action->command, sizeof action->command);
    session_note(session, &action->clear_area, sizeof action->clear_area);
}

wend_status exercise_recovery(struct session *session, wend_error *error)
{
    const wend_robot *robot = session->robot;
    wend_recovery_request request = {.size = sizeof request,
                                     .cause = WEND_STUCK,
                                     .world = session->scene.world,
                                     .period = CONTROL_PERIOD_S,
                                     .pose = session->scene.route.states->pose,
                                     .goal = scene_route_goal(&session->scene)};
    double longest = session_is_for(session, RULE_VALID_OUTPUT) ? LONGEST_S : BRIEF_S;
    bool is_over = false;
    while (!is_over && request.elapsed < longest && session->verdict.outcome != FAILED) {
        wend_recovery_action action = {.size = sizeof action};
        wend_status status = session->instance->plugin.recovery.recover(
            session_call(session, "recover"), &request, &action, error);
        session_end_control_call(session);
        if (status == WEND_OK)
            validate(session, &action);
        is_over = status != WEND_OK || action.flags & WEND_RECOVERY_DONE;
        request.velocity =
            wend_ramp_twist(robot, request.velocity,
                            wend_limit_twist(robot, action.command, INFINITY), request.period);
        request.pose =
            wend_pose_after(request.pose, wend_motion_of(request.velocity, request.period));
        request.elapsed += request.period;
    }
    if (!is_over)
        session_flaw(session, RULE_VALID_OUTPUT, "it is not done after %g s", LONGEST_S);
    session->starts_afresh = true;
    session_end_answer(session, true);
    return WEND_OK;
}
