/* A localizer starts from the true pose, and gets exact odometry and scans along the room's route.
 * It may say that it is lost, but not be far out while it says otherwise. */
#include "check/session.h"

enum { BRIEF_STEPS = 12, FULL_STEPS = 40 };

static const double MOST_ERROR_M = 1, MOST_ERROR_RAD = 0.5;

/* Odometry has a frame of its own, which lies here. */
static const wend_pose ODOMETRY_FRAME = {-3, 5, 1, 0};

static bool is_covariance(const double matrix[9])
{
    for (int i = 0; i < 9; i++)
        if (isnan(matrix[i]) || (i % 4 == 0 && matrix[i] < 0))
            return false;
    return true;
}

static void validate(struct session *session, const wend_estimate *estimate, wend_pose truth)
{
    if (estimate->fix == WEND_FIX_LOST) {
        if (session_is_for(session, RULE_VALID_OUTPUT))
            session_remark(session, PASSED, "it was lost at times, with a lidar alone");
        return;
    }
    if (estimate->fix != WEND_FIX_TRACKING && estimate->fix != WEND_FIX_COASTING)
        session_flaw(session, RULE_VALID_OUTPUT, "there is no fix %d", estimate->fix);
    if (!wend_pose_is_finite(estimate->pose) || !is_covariance(estimate->covariance))
        session_flaw(session, RULE_VALID_OUTPUT,
                     "an estimate is not finite, or has a negative variance");
    double off_m = wend_pose_distance(estimate->pose, truth);
    double off_rad = fabs(wend_wrap(estimate->pose.yaw - truth.yaw));
    if (off_m > MOST_ERROR_M * session->scene.scale || off_rad > MOST_ERROR_RAD)
        session_flaw(session, RULE_VALID_OUTPUT,
                     "it is %.2f m and %.2f rad out on exact data, and does not say it is lost",
                     off_m, off_rad);
}

static void step(struct session *session, wend_pose truth, double now)
{
    const wend_localizer *localizer = &session->instance->plugin.localizer;
    wend_pose odometry = wend_relative(ODOMETRY_FRAME, truth);
    wend_sensor_frame frame = scene_scan(&session->scene, truth, now);
    localizer->observe(session_call(session, "observe"), &frame, odometry);
    session_end_control_call(session);

    wend_estimate estimate = {.size = sizeof estimate};
    localizer->estimate(session_call(session, "estimate"), odometry, &estimate);
    session_end_control_call(session);
    validate(session, &estimate, truth);
    session_note(session, &estimate.pose, sizeof estimate.pose);
    session_note(session, estimate.covariance, sizeof estimate.covariance);
}

wend_status exercise_localizer(struct session *session, wend_error *error)
{
    const wend_state *route = session->scene.route.states;
    wend_localizer_start start = {.size = sizeof start,
                                  .has_guess = true,
                                  .world = session->scene.world,
                                  .guess = route->pose,
                                  .odometry = wend_relative(ODOMETRY_FRAME, route->pose),
                                  .seed = 1 + session->variant};
    void *self = session_call(session, "reset");
    TRY(session_explain(session, session->instance->plugin.localizer.reset(self, &start, error),
                        error));
    int steps = session_is_for(session, RULE_VALID_OUTPUT) ? FULL_STEPS : BRIEF_STEPS;
    for (int i = 0; i < steps && session->verdict.outcome != FAILED; i++)
        step(session, route[i].pose, 2 * CONTROL_PERIOD_S * i);
    session->starts_afresh = true;
    session_end_answer(session, true);
    return WEND_OK;
}
