/* A controller drives an ideal robot along the room's route, and is then told to stop gently. */
#include "check/session.h"
#include "host/drive/progress.h"

#include <wend/kit/collision.h>
#include <wend/kit/dynamics.h>

enum { BRIEF_CYCLES = 20, FULL_CYCLES = 100 };

static const double LEAST_PROGRESS_M = 0.1;

/* What a gentle stop may take, on top of braking at half strength. */
static const double STOPPING_SLACK_S = 3;

struct ride {
    struct session *session;
    struct progress progress;
    double now;
    wend_pose pose;
    wend_twist velocity;
};

/* As the host does, it brakes if the controller fails. */
static wend_twist ask(struct ride *ride, uint32_t flags)
{
    struct session *session = ride->session;
    const wend_trajectory *route = &session->scene.route;
    uint32_t at = ride->progress.at;
    wend_control_request request = {.size = sizeof request,
                                    .flags = flags,
                                    .world = session->scene.world,
                                    .now = ride->now,
                                    .period = CONTROL_PERIOD_S,
                                    .pose = ride->pose,
                                    .velocity = ride->velocity,
                                    .last_command = ride->velocity,
                                    .states = route->states + at,
                                    .count = route->count - at,
                                    .next_stop = ride->progress.stop - at,
                                    .goal = scene_route_goal(&session->scene),
                                    .speed_limit = session->robot->max_speed};
    wend_twist command = {0};
    wend_error error = {""};
    wend_status status = session->instance->plugin.controller.control(
        session_call(session, "control"), &request, &command, &error);
    session_end_control_call(session);
    if (session_explain(session, status, &error) != WEND_OK)
        session_flaw(session, RULE_VALID_OUTPUT, "on a clear route, %s", error.text);
    else if (!wend_twist_is_finite(command))
        session_flaw(session, RULE_VALID_OUTPUT, "a command is not finite");
    else
        return command;
    return (wend_twist){0};
}

static void cycle(struct ride *ride, uint32_t flags)
{
    struct session *session = ride->session;
    const wend_robot *robot = session->robot;
    wend_twist command = ask(ride, flags);
    session_note(session, &command, sizeof command);
    ride->velocity = wend_ramp_twist(robot, ride->velocity,
                                     wend_limit_twist(robot, command, INFINITY), CONTROL_PERIOD_S);
    ride->pose = wend_pose_after(ride->pose, wend_motion_of(ride->velocity, CONTROL_PERIOD_S));
    ride->now += CONTROL_PERIOD_S;
    progress_update(&ride->progress, &session->scene.route, ride->pose, ride->velocity);
    wend_collider collider = {session->scene.world, &session->scene.body, 0};
    if (!wend_pose_is_free(&collider, ride->pose))
        session_flaw(session, RULE_VALID_OUTPUT, "it left a clear route, and collided after %.1f s",
                     ride->now);
}

static void stop_gently(struct ride *ride)
{
    double allowed =
        STOPPING_SLACK_S + 2 * wend_twist_speed(ride->velocity) / ride->session->robot->max_decel;
    for (double until = ride->now + allowed; !is_at_rest(ride->velocity) && ride->now < until;)
        cycle(ride, WEND_CONTROL_STOP_GENTLY);
    if (!is_at_rest(ride->velocity))
        session_flaw(ride->session, RULE_CANCELLATION,
                     "the robot still moves %.1f s after WEND_CONTROL_STOP_GENTLY", allowed);
}

wend_status exercise_controller(struct session *session, wend_error *error)
{
    (void)error;
    const wend_controller *controller = &session->instance->plugin.controller;
    const wend_trajectory *route = &session->scene.route;
    session->starts_afresh = controller->reset;
    if (controller->reset) {
        controller->reset(session_call(session, "reset"), 1 + session->variant);
        session_end_control_call(session);
    }
    struct ride ride = {session, .pose = route->states->pose};
    progress_restart(&ride.progress, route);
    double length = ride.progress.length_left;
    int cycles = session_is_for(session, RULE_VALID_OUTPUT) ? FULL_CYCLES : BRIEF_CYCLES;
    for (int i = 0; i < cycles && session->verdict.outcome != FAILED; i++)
        cycle(&ride, 0);
    if (length - ride.progress.length_left < LEAST_PROGRESS_M)
        session_flaw(session, RULE_VALID_OUTPUT, "it got nowhere on a clear route in %.1f s",
                     ride.now);
    if (session_is_for(session, RULE_CANCELLATION))
        stop_gently(&ride);
    session_end_answer(session, true);
    return WEND_OK;
}
