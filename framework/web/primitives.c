/* The motion primitives of the stack's planner, as its parameters are now. */
#include "bench/primitives.h"

#include "web/encode.h"
#include "web/previews.h"

static const char *const KIND_NAMES[PRIMITIVE_KINDS] = {"forward", "reverse", "lateral", "pivot"};

static json_t *encode_primitive(const wend_primitive *primitive)
{
    json_t *rows = json_array();
    bool is_whole = true;
    for (const wend_pose *at = primitive->poses; at < primitive->poses + primitive->pose_count;
         at++)
        is_whole &= json_push(rows, json_pack("[ooo]", encode_number(at->x), encode_number(at->y),
                                              encode_number(at->yaw)));
    return json_pack("{ss si si so so}", "kind", KIND_NAMES[primitive->kind], "start_heading",
                     (int)primitive->start_heading, "end_heading", (int)primitive->end_heading,
                     "cost", encode_number(primitive->cost), "path", json_if_whole(rows, is_whole));
}

static wend_status list_primitives(struct call *call, const wend_stack *stack, double resolution,
                                   wend_error *error)
{
    struct primitive_set set = {.arena = &call->arena};
    if (instance_extension(stack->planning.planner, WEND_EXT_PRIMITIVES))
        TRY(primitives_collect(&set, stack->planning.planner, resolution, error));
    json_t *list = json_array();
    bool is_whole = true;
    for (size_t i = 0; i < set.count; i++)
        is_whole &= json_push(list, encode_primitive(&set.items[i]));
    return call_reply(call,
                      json_pack("{sf si so}", "spacing", set.spacing, "headings",
                                (int)set.heading_count, "primitives",
                                json_if_whole(list, is_whole)),
                      error);
}

static wend_status get_primitives(struct call *call, wend_error *error)
{
    wend_stack *stack = NULL;
    pthread_mutex_lock(&call->workbench->turn);
    double resolution = call->workbench->stack->map->data.grid.resolution;
    wend_status status = preview_open_stack(call, &stack, error);
    pthread_mutex_unlock(&call->workbench->turn);
    if (status == WEND_OK)
        status = list_primitives(call, stack, resolution, error);
    stack_close(stack);
    return status;
}

const struct endpoint GET_PRIMITIVES = {get_primitives};
