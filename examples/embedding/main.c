/* A program that knows only libwend's public header: it plans, then drives in lockstep. */
#include <stdlib.h>
#include <wend/wend.h>

static wend_status drive(wend_stack *stack, wend_pose start, wend_goal goal, wend_error *error)
{
    wend_navigator_options options = {sizeof options,
                                      WEND_NAVIGATOR_LOCKSTEP | WEND_NAVIGATOR_HAS_START, start};
    wend_navigator *navigator = NULL;
    wend_status status = wend_navigator_open(stack, &options, &navigator, error);
    if (status != WEND_OK || (status = wend_navigator_send(navigator, &goal, 1, error)) != WEND_OK)
        return status;
    wend_feedback feedback = {sizeof feedback};
    do {
        wend_navigator_step(navigator);
        wend_navigator_feedback(navigator, &feedback);
    } while (feedback.phase != WEND_ARRIVED && feedback.phase != WEND_FAILED);
    *error = feedback.reason;
    return feedback.status;
}

static wend_status plan_and_drive(wend_stack *stack, wend_error *error)
{
    wend_query query = {sizeof query, {2, 2}, wend_stack_goal(stack, (wend_pose){15, 9}, 0)};
    const wend_route *route = NULL;
    wend_status status = wend_stack_load_map(stack, "demo", error);
    if (status != WEND_OK || (status = wend_stack_plan(stack, &query, &route, error)) != WEND_OK)
        return status;
    printf("planned %.1f m with wend %s\n", route->length, wend_version());
    return drive(stack, query.start, query.goal, error);
}

int main(void)
{
    wend_stack *stack = NULL;
    wend_error error;
    wend_status status = wend_stack_open(
        &(wend_stack_options){sizeof(wend_stack_options), "ackermann"}, &stack, &error);
    if (status == WEND_OK)
        status = plan_and_drive(stack, &error);
    wend_stack_close(stack);
    if (status != WEND_OK)
        fprintf(stderr, "%s: %s\n", wend_status_text(status), error.text);
    return status == WEND_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
