/* A planner gets queries in the room, or is hurried in the maze. It may give up on any but the
 * plainest. What it does answer has to pass the host's validation. */
#include "check/session.h"

#include <wend/kit/grid.h>
#include <wend/kit/path.h>

static const double PLAIN_TIME_LIMIT_S = 2, TIME_LIMIT_S = 0.5;
static const uint64_t MEMORY_LIMIT = 1 << 30;

struct query {
    const char *name;
    wend_goal goal;
    uint64_t needs; /* capabilities */
    bool is_plain;
    const wend_goal *via;
};

struct answer {
    wend_plan_result result; /* first, so that the result leads back to the rest */
    struct session *session;
    const struct query *query;
    bool has_improved;
};

static void validate(const struct answer *answer)
{
    struct session *session = answer->session;
    const struct query *query = answer->query;
    if (!session_is_for(session, RULE_VALID_OUTPUT))
        return;
    struct path_rules rules =
        scene_path_rules(&session->scene, session->scene.route.states->pose, &query->goal);
    rules.via = query->via;
    rules.via_count = query->via != NULL;
    wend_error fault;
    if (validate_path(&rules, answer->result.path, &fault) != WEND_OK)
        session_flaw(session, RULE_VALID_OUTPUT, "for %s, %s", query->name, fault.text);
    else if (isnan(answer->result.cost) ||
             !(answer->result.bound == 0 || answer->result.bound >= 1))
        session_flaw(session, RULE_VALID_OUTPUT,
                     "for %s, the cost is not a number, or the bound is neither 0 nor at least 1",
                     query->name);
}

static void take_improvement(wend_plan_result *result)
{
    struct answer *answer = (struct answer *)result;
    answer->has_improved = true;
    validate(answer);
}

static void judge_answer(const struct answer *answer, wend_status status, wend_error *error)
{
    struct session *session = answer->session;
    const wend_trajectory *path = answer->result.path;
    bool gave_up = status == WEND_NO_PATH || status == WEND_TIMEOUT || status == WEND_OUT_OF_MEMORY;
    if (session_explain(session, status, error) == WEND_OK)
        validate(answer);
    else if (!gave_up || (answer->query->is_plain && !answer->has_improved))
        session_flaw(session, RULE_VALID_OUTPUT, "for %s, %s", answer->query->name, error->text);
    else if (session_is_for(session, RULE_VALID_OUTPUT) && !answer->has_improved)
        session_remark(session, PASSED, "it gave up on some goals that can be reached");

    session_note(session, &status, sizeof status);
    if (status == WEND_OK && path->count <= path->capacity)
        session_note(session, path->states, path->count * sizeof *path->states);
    session_end_answer(session,
                       status != WEND_TIMEOUT && !(answer->result.flags & WEND_RESULT_CUT_SHORT));
}

static wend_status ask(struct session *session, const struct query *query, double seconds,
                       wend_status reason)
{
    const wend_planner *planner = &session->instance->plugin.planner;
    if (planner->forget)
        planner->forget(session_call(session, "forget"));
    wend_trajectory path = wend_trajectory_new();
    struct answer answer = {
        {.size = sizeof answer.result, .path = &path, .improved = take_improvement},
        session,
        query};
    wend_error error = {""};
    void *self = session_call(session, "plan");
    wend_plan_request request = {.size = sizeof request,
                                 .world = session->scene.world,
                                 .start = session->scene.route.states->pose,
                                 .goal = query->goal,
                                 .via = query->via,
                                 .via_count = query->via != NULL,
                                 .seed = 1 + session->variant,
                                 .deadline = session_stop_after(session, seconds, reason),
                                 .memory_limit = MEMORY_LIMIT};
    wend_status status = planner->plan(self, &request, &answer.result, &error);
    judge_answer(&answer, status, &error);
    wend_trajectory_free(&path);
    return status;
}

/* Before the search has begun, and twice in the midst of it. */
static void hurry(struct session *session, wend_status reason)
{
    static const double delays_s[] = {0, 0.002, 0.02};
    struct query query = {"the maze", scene_goal(scene_pose(&session->scene, 20, 38, WEND_PI))};
    for (size_t i = 0; i < WEND_COUNT(delays_s) && session->verdict.outcome != FAILED; i++)
        session_end_stopped_call(session, ask(session, &query, delays_s[i], reason));
}

static void ask_in_room(struct session *session)
{
    const struct scene *scene = &session->scene;
    wend_goal ahead = scene_goal(scene_pose(scene, 5.5, 2, 0)), any_heading = ahead;
    wend_goal via = scene_goal(scene_pose(scene, 4, 2, 0));
    any_heading.pose.y *= 2;
    any_heading.flags = WEND_GOAL_ANY_HEADING;
    const struct query queries[] = {
        {"a goal straight ahead", ahead, .is_plain = true},
        {"a goal behind a wall", scene_goal(scene_pose(scene, 12, 3, -WEND_PI / 2))},
        {"a goal to the left", scene_goal(scene_pose(scene, 6, 5, WEND_PI / 2))},
        {"a goal without a heading", any_heading, WEND_PLANS_ANY_HEADING},
        {"a goal with a via-point", scene_route_goal(scene), WEND_PLANS_VIA_POINTS, .via = &via},
    };
    size_t count = session_is_for(session, RULE_VALID_OUTPUT) ? WEND_COUNT(queries)
                   : session_is_for(session, RULE_LIFECYCLE)  ? 1
                                                              : 2;
    for (const struct query *query = queries; query < queries + count; query++)
        if (!query->needs || instance_can(session->instance, query->needs))
            ask(session, query, query->is_plain ? PLAIN_TIME_LIMIT_S : TIME_LIMIT_S, WEND_TIMEOUT);
}

wend_status exercise_planner(struct session *session, wend_error *error)
{
    const wend_planner *planner = &session->instance->plugin.planner;
    const wend_world *world = session->scene.world;
    session->starts_afresh = planner->forget;
    if (planner->prepare) {
        void *self = session_call(session, "prepare");
        TRY(session_explain(
            session, planner->prepare(self, world, wend_grid_rect(&world->grid), error), error));
    }
    if (session_is_for(session, RULE_DEADLINE))
        hurry(session, WEND_TIMEOUT);
    else if (session_is_for(session, RULE_CANCELLATION))
        hurry(session, WEND_CANCELLED);
    else
        ask_in_room(session);
    return WEND_OK;
}
