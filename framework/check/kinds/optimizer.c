/* An optimizer gets the room's route: whole, and then with only its middle free to change. */
#include "check/child.h"
#include "check/session.h"

#include <wend/kit/path.h>

static const double TIME_LIMIT_S = 1;

static bool has_kept(const wend_state *was, const wend_state *is, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (!wend_is_at_goal(&(wend_goal){.pose = was[i].pose}, is[i].pose))
            return false;
    return true;
}

static wend_status validate(const struct scene *scene, const wend_optimize_request *request,
                            const wend_trajectory *output, wend_error *error)
{
    const wend_trajectory *input = request->input;
    struct path_rules rules = scene_path_rules(scene, input->states->pose, &request->goal);
    TRY(validate_path(&rules, output, error));
    uint32_t head = request->window_first + 1, tail = input->count - 1 - request->window_last;
    if (output->count >= head + tail && has_kept(input->states, output->states, head) &&
        has_kept(input->states + input->count - tail, output->states + output->count - tail, tail))
        return WEND_OK;
    return wend_fail(error, WEND_INVALID, "it moved a state outside its window");
}

/* `fixed` states at either end lie outside the window. */
static wend_status ask(struct session *session, uint32_t fixed, double seconds, wend_status reason)
{
    const struct scene *scene = &session->scene;
    wend_trajectory output = wend_trajectory_new();
    wend_error error = {""};
    void *self = session_call(session, "optimize");
    wend_optimize_request request = {.size = sizeof request,
                                     .world = scene->world,
                                     .input = &scene->route,
                                     .window_first = fixed,
                                     .window_last = scene->route.count - 1 - fixed,
                                     .goal = scene_route_goal(scene),
                                     .seed = 1 + session->variant,
                                     .deadline = session_stop_after(session, seconds, reason)};
    wend_status status =
        session->instance->plugin.optimizer.optimize(self, &request, &output, &error);
    bool was_in_time = child_own_time() < session->stop_at;

    if (session_explain(session, status, &error) != WEND_OK ||
        validate(scene, &request, &output, &error) != WEND_OK) {
        session_flaw(session, RULE_VALID_OUTPUT, "%s", error.text);
        if (!was_in_time && status == WEND_OK)
            session_flaw(session, RULE_DEADLINE, "at its deadline, %s", error.text);
    }
    if (output.count <= output.capacity)
        session_note(session, output.states, output.count * sizeof *output.states);
    session_end_answer(session, was_in_time);
    wend_trajectory_free(&output);
    return status;
}

wend_status exercise_optimizer(struct session *session, wend_error *error)
{
    (void)error;
    if (session_is_about_stopping(session)) {
        wend_status reason = session_is_for(session, RULE_DEADLINE) ? WEND_TIMEOUT : WEND_CANCELLED;
        session_end_stopped_call(session, ask(session, 0, 0, reason));
        session_end_stopped_call(session, ask(session, 0, 0.001, reason));
        return WEND_OK;
    }
    ask(session, 0, TIME_LIMIT_S, WEND_TIMEOUT);
    if (!session_is_for(session, RULE_LIFECYCLE))
        ask(session, session->scene.route.count / 4, TIME_LIMIT_S, WEND_TIMEOUT);
    return WEND_OK;
}
