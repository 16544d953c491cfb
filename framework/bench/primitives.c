#include "bench/primitives.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>

enum { MOST_REACH_SITES = 1024 };

struct collector {
    struct primitive_set set; /* its items are malloc'd meanwhile */
    size_t capacity;
    wend_status status;
};

static bool is_sound(const wend_primitive *primitive)
{
    bool is_sound = WEND_HAS(wend_primitive, primitive, cost) &&
                    (uint32_t)primitive->kind < PRIMITIVE_KINDS && primitive->pose_count > 0 &&
                    primitive->start_heading < primitive->heading_count &&
                    primitive->heading_count <= MOST_HEADINGS && isfinite(primitive->spacing);
    for (uint32_t i = 0; is_sound && i < primitive->pose_count; i++)
        is_sound = isfinite(primitive->poses[i].yaw) &&
                   wend_norm(primitive->poses[i].x, primitive->poses[i].y) <
                       MOST_REACH_SITES * primitive->spacing;
    return is_sound;
}

static void collect(void *context, const wend_primitive *primitive)
{
    struct collector *collector = context;
    struct primitive_set *set = &collector->set;
    if (!is_sound(primitive) ||
        (set->heading_count &&
         (primitive->heading_count != set->heading_count || primitive->spacing != set->spacing))) {
        collector->status = WEND_INVALID;
        return;
    }
    set->heading_count = primitive->heading_count;
    set->spacing = primitive->spacing;

    wend_primitive copy = *primitive;
    copy.poses = wend_arena_copy(set->arena, copy.poses, copy.pose_count * sizeof *copy.poses);
    if (copy.poses && WEND_RESERVE(set->items, collector->capacity, set->count + 1))
        set->items[set->count++] = copy;
    else
        collector->status = WEND_OUT_OF_MEMORY;
}

wend_status primitives_collect(struct primitive_set *set, struct instance *planner,
                               double resolution, wend_error *error)
{
    const wend_primitives *primitives = instance_extension(planner, WEND_EXT_PRIMITIVES);
    if (!primitives || !WEND_HAS(wend_primitives, primitives, list) || !primitives->list)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "planner \"%s\" has no primitives to show; name another with --planner",
                         instance_name(planner));
    struct collector collector = {*set};
    instance_begin(planner, INFINITY, NULL);
    wend_status status = primitives->list(planner->self, resolution, collect, &collector, error);
    *set = collector.set;
    set->items = wend_arena_copy(set->arena, set->items, set->count * sizeof *set->items);
    free(collector.set.items);
    TRY(instance_explain(planner, status, error));
    if (collector.status == WEND_OUT_OF_MEMORY || !set->items)
        return wend_out_of_memory(error);
    if (collector.status != WEND_OK || set->heading_count == 0)
        return wend_fail(error, WEND_INVALID,
                         "planner \"%s\" is at fault: its primitives are missing or malformed",
                         instance_name(planner));
    return WEND_OK;
}
