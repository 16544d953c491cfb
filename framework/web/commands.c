/* The calls that command the robot, and those that say how it is getting on. */
#include "web/call.h"

static wend_status get_state(struct call *call, wend_error *error)
{
    return call_reply(call, workbench_state(call->workbench), error);
}

const struct endpoint GET_STATE = {get_state};

struct events_fields {
    const char *topics;
};

static wend_status get_events(struct call *call, wend_error *error)
{
    const struct events_fields *fields = call->fields;
    return stream_open(&call->workbench->board, fields->topics, &call->stream, error);
}

static const wend_parameter EVENTS_FIELDS[] = {
    {WEND_FIELD(struct events_fields, topics, TEXT), .preset = "state"},
};

const struct endpoint GET_EVENTS = {get_events,
                                    WEND_PARAMETER_TABLE(EVENTS_FIELDS, struct events_fields)};

struct goal_fields {
    const wend_node *goal;
    wend_list via;
    wend_bool skip_blocked;
};

static wend_status post_goal(struct call *call, wend_error *error)
{
    struct workbench *workbench = call->workbench;
    const struct goal_fields *fields = call->fields;
    wend_goal *goals = NULL;
    uint32_t count = 0;
    TRY(call_goals(call, fields->via, fields->goal, &goals, &count, error));
    for (uint32_t i = 0; i < count && fields->skip_blocked; i++)
        goals[i].flags |= WEND_GOAL_SKIPPABLE;
    if (atomic_load(&workbench->is_stopped_hard))
        return wend_fail(error, WEND_CANCELLED, "the emergency stop is engaged; release it first");
    if (atomic_load(&workbench->is_changing_map))
        return wend_fail(error, WEND_CANCELLED, "the map is being changed");
    TRY(wend_navigator_send(workbench->navigator, goals, count, error));
    /* A stop that came in between must end this mission too. */
    if (atomic_load(&workbench->is_stopped_hard))
        wend_navigator_cancel(workbench->navigator);
    json_int_t mission = atomic_fetch_add(&workbench->missions, 1) + 1;
    return call_reply(call, json_pack("{ss sI}", "status", "ok", "mission", mission), error);
}

static const wend_parameter GOAL_FIELDS[] = {
    {WEND_FIELD(struct goal_fields, goal, NODE), .flags = WEND_PARAMETER_REQUIRED},
    {WEND_FIELD(struct goal_fields, via, NODE), .flags = WEND_PARAMETER_LIST},
    {WEND_FIELD(struct goal_fields, skip_blocked, BOOL)},
};

const struct endpoint POST_GOAL = {post_goal,
                                   WEND_PARAMETER_TABLE(GOAL_FIELDS, struct goal_fields)};

static wend_status post_cancel(struct call *call, wend_error *error)
{
    (void)error;
    atomic_store(&call->workbench->is_labour_cancelled, true);
    wend_navigator_cancel(call->workbench->navigator);
    return WEND_OK;
}

const struct endpoint POST_CANCEL = {post_cancel};

static wend_status post_pause(struct call *call, wend_error *error)
{
    (void)error;
    wend_navigator_pause(call->workbench->navigator, true);
    return WEND_OK;
}

const struct endpoint POST_PAUSE = {post_pause};

static wend_status post_resume(struct call *call, wend_error *error)
{
    (void)error;
    wend_navigator_pause(call->workbench->navigator, false);
    return WEND_OK;
}

const struct endpoint POST_RESUME = {post_resume};

static wend_status post_emergency_stop(struct call *call, wend_error *error)
{
    (void)error;
    workbench_emergency_stop(call->workbench, true);
    return WEND_OK;
}

const struct endpoint POST_EMERGENCY_STOP = {post_emergency_stop};

static wend_status post_release(struct call *call, wend_error *error)
{
    (void)error;
    workbench_emergency_stop(call->workbench, false);
    return WEND_OK;
}

const struct endpoint POST_RELEASE = {post_release};

static wend_status post_clear_sensed(struct call *call, wend_error *error)
{
    (void)error;
    wend_navigator_clear_sensed(call->workbench->navigator);
    return WEND_OK;
}

const struct endpoint POST_CLEAR_SENSED = {post_clear_sensed};

static wend_status post_commit_sensed(struct call *call, wend_error *error)
{
    (void)error;
    wend_navigator_commit_sensed(call->workbench->navigator);
    return WEND_OK;
}

const struct endpoint POST_COMMIT_SENSED = {post_commit_sensed};

struct pose_fields {
    wend_pose pose;
};

static wend_status post_pose(struct call *call, wend_error *error)
{
    const struct pose_fields *fields = call->fields;
    wend_status status = wend_navigator_place(call->workbench->navigator, &fields->pose, error);
    zones_remind_simulator(&call->workbench->zones);
    return status;
}

static const wend_parameter POSE_FIELDS[] = {
    {WEND_FIELD(struct pose_fields, pose, POSE), .flags = WEND_PARAMETER_REQUIRED},
};

const struct endpoint POST_POSE = {post_pose,
                                   WEND_PARAMETER_TABLE(POSE_FIELDS, struct pose_fields)};
