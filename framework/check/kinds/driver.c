/* A driver is opened, listened to, set going, and stopped in each of the three ways there are.
 * Hardware is opened, and is sent a command, only as far as the user has allowed. */
#include "check/child.h"
#include "check/session.h"
#include "host/drive/frames.h"
#include "host/drive/progress.h"

#include <time.h>
#include <wend/ext/playback.h>
#include <wend/ext/simulator.h>
#include <wend/kit/dynamics.h>

enum { LISTENING_CYCLES = 10 };

static const double CREEP_SPEED = 0.2;
static const double WATCHDOG_S = 0.3, LONG_WATCHDOG_S = 5;

/* What the vehicle gets to show an effect, on top of the time that its limits need. */
static const double SLACK_S = 1;

struct bench {
    struct session *session;
    const wend_driver *driver;
    wend_simulator simulator; /* zero unless it is one */
    wend_playback playback;   /* likewise */
    bool is_real;
    double cycles;
    wend_driver_report report;
};

static const char *report_fault(const struct bench *bench, double earlier_now)
{
    const wend_driver_report *report = &bench->report;
    if (!isfinite(report->now) || report->now < earlier_now)
        return "its clock is not finite, or went backwards";
    if (report->health < WEND_HEALTH_OK || report->health > WEND_HEALTH_FAULT)
        return "it reports a health that does not exist";
    if (report->flags & WEND_REPORT_ODOMETRY &&
        !(stamp_is_plausible(report->odometry_stamp, report->now) &&
          wend_pose_is_finite(report->odometry) && wend_twist_is_finite(report->velocity) &&
          isfinite(report->steering)))
        return "its odometry is not finite, or is stamped ahead of its clock";
    if (report->flags & WEND_REPORT_POSE &&
        !(stamp_is_plausible(report->pose_stamp, report->now) && wend_pose_is_finite(report->pose)))
        return "its pose is not finite, or is stamped ahead of its clock";
    return NULL;
}

static void take_report(struct bench *bench)
{
    struct session *session = bench->session;
    double earlier_now = bench->report.now;
    wend_error error = {""};
    bench->report = (wend_driver_report){.size = sizeof bench->report};
    wend_status status =
        bench->driver->report(session_call(session, "report"), &bench->report, &error);
    session_end_control_call(session);
    const char *fault = session_explain(session, status, &error) == WEND_OK
                            ? report_fault(bench, earlier_now)
                            : error.text;
    if (fault)
        session_flaw(session, RULE_VALID_OUTPUT, "%s", fault);
    session_note(session, &bench->report.odometry, sizeof(wend_pose));
    session_note(session, &bench->report.velocity, sizeof(wend_twist));
}

static void take_frames(struct bench *bench)
{
    struct session *session = bench->session;
    for (int i = 0; i < MAX_FRAMES_A_CYCLE && bench->driver->next_frame; i++) {
        wend_sensor_frame frame = {.size = sizeof frame};
        bool has_frame = bench->driver->next_frame(session_call(session, "next_frame"), &frame);
        session_end_control_call(session);
        if (!has_frame)
            return;
        size_t count = (size_t)frame.width * frame.height;
        const char *fault = frame_fault(&frame, bench->report.now);
        if (fault)
            session_flaw(session, RULE_VALID_OUTPUT, "a sensor frame %s", fault);
        else
            session_note(session, frame.values,
                         count * (frame.kind == WEND_SENSOR_CLOUD ? 3 : 1) * sizeof(float));
    }
}

static void cycle(struct bench *bench)
{
    struct session *session = bench->session;
    wend_playback_moment moment = {.size = sizeof moment};
    if (bench->simulator.advance) {
        bench->simulator.advance(session_call(session, "advance"), CONTROL_PERIOD_S);
        session_end_control_call(session);
    } else if (bench->playback.step) {
        bench->playback.step(session_call(session, "step"), &moment);
    } else {
        nanosleep(&(struct timespec){.tv_nsec = (long)(CONTROL_PERIOD_S * 1e9)}, NULL);
    }
    bench->cycles++;
    take_report(bench);
    take_frames(bench);
}

static double time_passed(const struct bench *bench)
{
    return bench->cycles * CONTROL_PERIOD_S;
}

static bool may_go_on(const struct bench *bench)
{
    return bench->session->verdict.outcome != FAILED && !child_is_interrupted();
}

static double creep_speed(const struct bench *bench)
{
    return wend_min(CREEP_SPEED, bench->session->robot->max_speed);
}

static void creep(struct bench *bench, double watchdog_s)
{
    wend_command command = {sizeof command, {creep_speed(bench)}, .watchdog_s = watchdog_s};
    bench->driver->command(session_call(bench->session, "command"), &command, &(wend_error){""});
    session_end_control_call(bench->session);
}

/* Whether the odometry shows it moving forward. If not, there is nothing to judge a stop by. */
static bool set_going(struct bench *bench, double watchdog_s)
{
    struct session *session = bench->session;
    double speed = creep_speed(bench);
    double until = time_passed(bench) + speed / session->robot->max_accel + 2 * SLACK_S;
    while (may_go_on(bench) && time_passed(bench) < until) {
        creep(bench, watchdog_s);
        cycle(bench);
        if (bench->report.flags & WEND_REPORT_ODOMETRY && bench->report.velocity.speed > speed / 2)
            return true;
    }
    session_flaw(session, RULE_VALID_OUTPUT, "its odometry does not follow a command of %g m/s",
                 speed);
    if (session_is_about_stopping(session))
        session_remark(session, SKIPPED, "it would not move; see valid output");
    return false;
}

static bool comes_to_rest(struct bench *bench, double delay_s, bool is_urged_on)
{
    double until = time_passed(bench) + delay_s +
                   creep_speed(bench) / bench->session->robot->max_decel + SLACK_S;
    while (may_go_on(bench) && time_passed(bench) < until) {
        if (is_urged_on)
            creep(bench, WATCHDOG_S);
        cycle(bench);
        if (is_at_rest(bench->report.velocity))
            return true;
    }
    return false;
}

static void stop(struct bench *bench)
{
    bench->driver->stop(session_call(bench->session, "stop"));
    session_end_control_call(bench->session);
}

static void set_emergency_stop(struct bench *bench, bool is_engaged)
{
    bench->driver->emergency_stop(session_call(bench->session, "emergency_stop"), is_engaged);
    session_end_control_call(bench->session);
}

static void try_stops(struct bench *bench)
{
    struct session *session = bench->session;
    if (!set_going(bench, LONG_WATCHDOG_S))
        return;
    stop(bench);
    if (!comes_to_rest(bench, 0, false))
        session_flaw(session, RULE_CANCELLATION, "the vehicle keeps moving after stop");
    if (!set_going(bench, WATCHDOG_S))
        return;
    set_emergency_stop(bench, true);
    if (!comes_to_rest(bench, 0, true))
        session_flaw(session, RULE_CANCELLATION,
                     "the vehicle follows commands while the emergency stop is engaged");
    stop(bench);
    if (may_go_on(bench))
        set_emergency_stop(bench, false);
}

static void try_motion(struct bench *bench)
{
    struct session *session = bench->session;
    if (!instance_can(session->instance, WEND_DRIVER_MOVES)) {
        if (session_is_for(session, RULE_CANCELLATION))
            session_remark(session, NOT_APPLICABLE, "it moves nothing");
    } else if (bench->is_real && session->subject->options->permission < MAY_MOVE) {
        if (session_is_about_stopping(session))
            session_remark(session, SKIPPED, "needs --move-hardware");
        else if (session_is_for(session, RULE_VALID_OUTPUT))
            session_remark(session, PASSED, "at rest; add --move-hardware");
    } else if (session_is_for(session, RULE_CANCELLATION)) {
        try_stops(bench);
    } else if (bench->is_real && session_is_for(session, RULE_LIFECYCLE)) {
        return;
    } else if (set_going(bench, WATCHDOG_S) && !comes_to_rest(bench, WATCHDOG_S, false)) {
        session_flaw(session, RULE_DEADLINE,
                     "the vehicle keeps moving when no command has come within watchdog_s");
    }
}

static wend_status find_out_what_it_is(struct bench *bench, wend_error *error)
{
    const struct instance *instance = bench->session->instance;
    session_call(bench->session, "extension");
    if (instance_can(instance, WEND_DRIVER_SIMULATES)) {
        const void *table = instance_extension(instance, WEND_EXT_SIMULATOR);
        if (table)
            copy_sized(&bench->simulator, sizeof bench->simulator, table);
        if (bench->simulator.place && bench->simulator.advance && bench->simulator.truth)
            return WEND_OK;
        return wend_fail(error, WEND_INVALID,
                         "it declares WEND_DRIVER_SIMULATES, and lacks " WEND_EXT_SIMULATOR);
    }
    const void *table = instance_extension(instance, WEND_EXT_PLAYBACK);
    if (table && !instance_can(instance, WEND_DRIVER_MOVES))
        copy_sized(&bench->playback, sizeof bench->playback, table);
    bench->is_real = !bench->playback.rewind || !bench->playback.step;
    if (bench->is_real)
        bench->playback = (wend_playback){0};
    return WEND_OK;
}

/* Says why, if the hardware is to be left alone under this rule. */
static bool stays_closed(struct session *session)
{
    bool moves = instance_can(session->instance, WEND_DRIVER_MOVES);
    if (session_is_for(session, RULE_REPEATABILITY))
        session_remark(session, NOT_APPLICABLE, "hardware does not repeat itself");
    else if (session_is_for(session, RULE_TWO_INSTANCES))
        session_remark(session, PASSED,
                       "both were made, and neither opened, as there is one device");
    else if (session->subject->options->permission >= MAY_OPEN)
        return false;
    else if (session_is_for(session, RULE_LIFECYCLE))
        session_remark(session, PASSED, "made and destroyed, not opened; add --open-hardware");
    else
        session_remark(session, SKIPPED,
                       moves && session_is_about_stopping(session) ? "needs --move-hardware"
                                                                   : "needs --open-hardware");
    return true;
}

static wend_status open_driver(struct bench *bench, wend_error *error)
{
    struct session *session = bench->session;
    if (bench->simulator.place) {
        wend_simulator_scene scene = {sizeof scene, session->scene.world,
                                      session->scene.route.states->pose, 1 + session->variant};
        void *self = session_call(session, "place");
        TRY(session_explain(session, bench->simulator.place(self, &scene, error), error));
    }
    return session_explain(session, bench->driver->open(session_call(session, "open"), error),
                           error);
}

static wend_status use_driver(struct bench *bench, wend_error *error)
{
    struct session *session = bench->session;
    if (bench->playback.rewind) {
        void *self = session_call(session, "rewind");
        TRY(session_explain(session, bench->playback.rewind(self, error), error));
    }
    int cycles = session_is_for(session, RULE_LIFECYCLE) ? 1 : LISTENING_CYCLES;
    for (int i = 0; i < cycles && may_go_on(bench); i++)
        cycle(bench);
    try_motion(bench);
    return WEND_OK;
}

wend_status exercise_driver(struct session *session, wend_error *error)
{
    struct bench bench = {session, &session->instance->plugin.driver, .report.now = -INFINITY};
    TRY(find_out_what_it_is(&bench, error));
    if (bench.is_real && stays_closed(session))
        return WEND_OK;
    if (bench.is_real)
        child_defer_signals();
    TRY(open_driver(&bench, error));
    wend_status status = use_driver(&bench, error);
    stop(&bench);
    if (bench.is_real && !may_go_on(&bench))
        set_emergency_stop(&bench, true);
    bench.driver->close(session_call(session, "close"));
    session->starts_afresh = true;
    session_end_answer(session, !bench.is_real);
    return child_is_interrupted() ? wend_fail(error, WEND_CANCELLED, "interrupted") : status;
}
