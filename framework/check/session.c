#include "check/session.h"

#include "bench/digest.h"
#include "check/child.h"
#include "host/config/robot.h"

#include <time.h>

/* Two sessions meet at each call, and at this many of its polls, so that the calls overlap. */
enum { POLLS_IN_STEP = 8 };

/* The partner may be held up by a lock that this thread's call holds. */
static const double LONGEST_WAIT_S = 0.1;

static const double FAR_DEADLINE_S = 3600;

static wend_status (*const EXERCISES[LAST_KIND + 1])(struct session *, wend_error *) = {
    [WEND_KIND_PLANNER] = exercise_planner,       [WEND_KIND_OPTIMIZER] = exercise_optimizer,
    [WEND_KIND_CONTROLLER] = exercise_controller, [WEND_KIND_LAYER] = exercise_layer,
    [WEND_KIND_DRIVER] = exercise_driver,         [WEND_KIND_LOCALIZER] = exercise_localizer,
    [WEND_KIND_RECOVERY] = exercise_recovery,     [WEND_KIND_READER] = exercise_reader,
};

static bool hears_partner_soon(struct session *session)
{
    double until = wall_time() + LONGEST_WAIT_S / 4;
    struct timespec moment = {(time_t)until, (long)(fmod(until, 1) * 1e9)};
    return sem_clockwait(&session->partner_has_arrived, CLOCK_MONOTONIC, &moment) == 0;
}

static void meet_partner(struct session *session)
{
    if (!session->partner || atomic_load(&session->partner->has_finished))
        return;
    sem_post(&session->partner->partner_has_arrived);
    double until = child_own_time() + LONGEST_WAIT_S;
    while (!hears_partner_soon(session) && child_own_time() < until)
        continue;
}

static double serve_own_time(const wend_host *host)
{
    (void)host;
    return child_own_time();
}

static wend_status serve_should_stop(const wend_host *host)
{
    struct session *session = (struct session *)((const struct instance *)host)->services;
    if (atomic_fetch_add(&session->polls, 1) < POLLS_IN_STEP)
        meet_partner(session);
    return child_own_time() >= session->stop_at ? session->stop_reason : WEND_OK;
}

static enum layout layout_for(const struct session *session)
{
    const wend_plugin *about = &session->subject->component.plugin.descriptor;
    if (about->kind == WEND_KIND_LAYER && about->capabilities & WEND_LAYER_READS_CLOUDS)
        return FLOOR;
    return about->kind == WEND_KIND_PLANNER && session_is_about_stopping(session) ? MAZE : ROOM;
}

wend_status session_open(struct session *session, const struct subject *subject,
                         const wend_robot *robot, uint32_t variant, wend_error *error)
{
    *session = (struct session){.services = {.search = subject->search, .resolution = 0.05},
                                .subject = subject,
                                .robot = robot,
                                .variant = variant};
    sem_init(&session->partner_has_arrived, 0, 0);
    int32_t kind = subject->kind;
    TRY(scene_build(&session->scene, layout_for(session), robot, variant, error));

    child_announce("create");
    TRY(instance_create(&subject->component, &session->services,
                        kind == WEND_KIND_READER ? NULL : robot, &session->instance, error));
    /* Their deadlines are in the child's own time, so that a busy machine takes none away. */
    if (kind == WEND_KIND_PLANNER || kind == WEND_KIND_OPTIMIZER) {
        session->instance->host.now = serve_own_time;
        session->instance->host.should_stop = serve_should_stop;
    }
    return WEND_OK;
}

void session_close(struct session *session)
{
    child_announce("destroy");
    instance_destroy(session->instance);
    scene_free(&session->scene);
    sem_destroy(&session->partner_has_arrived);
}

wend_status session_exercise(struct session *session, wend_error *error)
{
    session->answer_count = 0;
    session->digest = DIGEST_START;
    error->text[0] = '\0';
    wend_status status = EXERCISES[session->instance->plugin.descriptor.kind](session, error);
    atomic_store(&session->has_finished, true);
    if (session->partner)
        sem_post(&session->partner->partner_has_arrived);
    return status;
}

void *session_call(struct session *session, const char *function)
{
    meet_partner(session);
    child_announce(function);
    session->function = function;
    session->stop_reason = WEND_OK;
    atomic_store(&session->polls, 0);
    session->began = (struct moment){wall_time(), child_own_time()};
    return session->instance->self;
}

/* Own time runs faster than the wall clock while several threads compute. */
static double time_in_call(const struct session *session)
{
    return wend_min(wall_time() - session->began.wall, child_own_time() - session->began.own);
}

void session_end_control_call(struct session *session)
{
    double took = time_in_call(session);
    if (took > GRACE_S)
        session_flaw(session, RULE_DEADLINE,
                     "%s held up the control thread for %.2f s; the most is %g s",
                     session->function, took, GRACE_S);
}

wend_status session_explain(const struct session *session, wend_status status, wend_error *error)
{
    if (instance_explain(session->instance, status, error) != WEND_OK)
        wend_error_prepend(error, "%s answered %s: ", session->function, wend_status_name(status));
    return status;
}

double session_stop_after(struct session *session, double seconds, wend_status reason)
{
    session->stop_at = session->began.own + seconds;
    session->stop_reason = reason;
    return session->stop_at + (reason == WEND_TIMEOUT ? 0 : FAR_DEADLINE_S);
}

void session_end_stopped_call(struct session *session, wend_status status)
{
    enum rule rule = session->subject->rule;
    bool is_deadline = session->stop_reason == WEND_TIMEOUT;
    double overrun = time_in_call(session) - (session->stop_at - session->began.own);
    if (overrun > GRACE_S)
        session_flaw(session, rule,
                     "%s ran on for %.2f s after %s; poll should_stop, and return within %g s",
                     session->function, overrun, is_deadline ? "its deadline" : "it was cancelled",
                     GRACE_S);
    if (status == (is_deadline ? WEND_CANCELLED : WEND_TIMEOUT))
        session_flaw(session, rule, "%s answered %s, where should_stop said %s", session->function,
                     wend_status_name(status), wend_status_name(session->stop_reason));
    if (atomic_load(&session->polls) == 0)
        session_remark(session, PASSED, "it was quick enough without asking should_stop");
}

void session_flaw(struct session *session, enum rule rule, const char *format, ...)
{
    struct verdict *verdict = &session->verdict;
    if (!session_is_for(session, rule) || verdict->outcome == FAILED)
        return;
    verdict->outcome = FAILED;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict->remark.text, sizeof verdict->remark.text, format, arguments);
    va_end(arguments);
    if (session->subject->robot_count > 1)
        wend_error_append(&verdict->remark, " (%s robot)", DRIVE_NAMES[session->robot->drive]);
}

void session_remark(struct session *session, enum outcome outcome, const char *text)
{
    if (session->verdict.outcome != FAILED)
        session->verdict = verdict_of(outcome, "%s", text);
}

void session_note(struct session *session, const void *bytes, size_t size)
{
    session->digest = digest_bytes(session->digest, bytes, size);
}

void session_end_answer(struct session *session, bool is_repeatable)
{
    if (session->answer_count < MAX_ANSWERS)
        session->answers[session->answer_count++] = is_repeatable ? session->digest : 0;
    session->digest = DIGEST_START;
}
