/* One instance, put through its kind's exercise: a fixed run of calls that every rule shares. The
 * exercise notes answers and flaws, and the rules judge those. */
#ifndef CHECK_SESSION_H
#define CHECK_SESSION_H

#include "check/scene.h"
#include "check/subject.h"

#include <semaphore.h>

/* The longest that a call may take on the control thread, or run on once it should stop. It is when
 * the guard, as shipped, drops a command. */
#define GRACE_S 0.25

#define CONTROL_PERIOD_S 0.05

enum { MAX_ANSWERS = 16 };

/* The same moment on the wall clock and in the child's own time. */
struct moment {
    double wall, own;
};

struct session {
    struct services services; /* first, so that the instance leads back to the session */
    const struct subject *subject;
    const wend_robot *robot;
    uint32_t variant; /* 0 or 1: picks the seed and the route */
    struct scene scene;
    struct instance *instance;

    /* What the exercise found. */
    uint64_t answers[MAX_ANSWERS]; /* a digest of each; 0 for one that may differ from run to run */
    uint32_t answer_count;
    bool starts_afresh;     /* so the same instance must answer another exercise alike */
    struct verdict verdict; /* under the subject's rule */

    /* Of the current call. */
    const char *function;
    struct moment began;
    double stop_at; /* on the host's `now` */
    wend_status stop_reason;
    atomic_uint polls;
    uint64_t digest;

    /* The session on the other thread, if there is one, with which it keeps in step. */
    struct session *partner;
    sem_t partner_has_arrived;
    atomic_bool has_finished;
};

/* Builds the scene, and makes the instance. Even on failure, session_close undoes it. */
wend_status session_open(struct session *session, const struct subject *subject,
                         const wend_robot *robot, uint32_t variant, wend_error *error);
void session_close(struct session *session);

/* A failure means that the plugin would not start, which fails any rule. */
wend_status session_exercise(struct session *session, wend_error *error);

/* The rest is for the exercises. */

static inline bool session_is_for(const struct session *session, enum rule rule)
{
    return session->subject->rule == rule;
}

static inline bool session_is_about_stopping(const struct session *session)
{
    return session_is_for(session, RULE_DEADLINE) || session_is_for(session, RULE_CANCELLATION);
}

/* Comes before each call into the plugin, and gives its `self`. `function` is a literal. */
void *session_call(struct session *session, const char *function);

/* Comes after a call that must not block. */
void session_end_control_call(struct session *session);

/* Puts the name of the call in front of a failure's sentence, and passes any status on. */
wend_status session_explain(const struct session *session, wend_status status, wend_error *error);

/* Has `should_stop` give `reason` once so much of the child's own time has passed. Gives the
 * deadline for the request. */
double session_stop_after(struct session *session, double seconds, wend_status reason);

/* Comes after such a call, under the rule for deadlines or for cancellation. */
void session_end_stopped_call(struct session *session, wend_status status);

/* Fails the rule, if it is the one being judged. The first flaw stands. */
WEND_PRINTF(3, 4)
void session_flaw(struct session *session, enum rule rule, const char *format, ...);

/* Says what could not be tried, unless there is a flaw to tell of. */
void session_remark(struct session *session, enum outcome outcome, const char *text);

/* Adds bytes, which must hold no padding, to the current answer. */
void session_note(struct session *session, const void *bytes, size_t size);
void session_end_answer(struct session *session, bool is_repeatable);

wend_status exercise_planner(struct session *session, wend_error *error);
wend_status exercise_optimizer(struct session *session, wend_error *error);
wend_status exercise_controller(struct session *session, wend_error *error);
wend_status exercise_layer(struct session *session, wend_error *error);
wend_status exercise_driver(struct session *session, wend_error *error);
wend_status exercise_localizer(struct session *session, wend_error *error);
wend_status exercise_recovery(struct session *session, wend_error *error);
wend_status exercise_reader(struct session *session, wend_error *error);

#endif
