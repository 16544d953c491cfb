#include "relief.h"

#include "ride.h"

#include <stdlib.h>
#include <string.h>

static struct landing *landing_of(const struct relief *relief, uint32_t state)
{
    return &relief->landings[(state - FIRST_OTHER_STATE) / relief->query.lattice->heading_count];
}

static uint32_t heading_of(const struct relief *relief, uint32_t state)
{
    return (state - FIRST_OTHER_STATE) % relief->query.lattice->heading_count;
}

wend_pose relief_pose(const struct relief *relief, uint32_t state)
{
    if (state < FIRST_OTHER_STATE)
        return state == START_STATE ? relief->query.start : relief->query.goal;
    wend_pose pose = patch_pose(relief->query.world, landing_of(relief, state)->patch);
    pose.yaw = relief->query.lattice->headings[heading_of(relief, state)];
    return pose;
}

/* The state of a patch's first heading, and 0 without memory. */
static uint32_t meet_patch(struct relief *relief, uint32_t patch)
{
    uint32_t *first = &relief->first_states[patch], headings = relief->query.lattice->heading_count;
    if (*first == 0 && relief->landing_count + 1 < UINT32_MAX / headings &&
        WEND_RESERVE(relief->landings, relief->landing_capacity, relief->landing_count + 1)) {
        *first = FIRST_OTHER_STATE + (uint32_t)relief->landing_count * headings;
        relief->landings[relief->landing_count++] = (struct landing){patch, false};
    }
    return *first;
}

/* Meets each site that is within reach of an end, in a straight line on its level, and hands its
 * first state to `join`. False without memory. */
static bool join_sites_near(struct relief *relief, wend_pose end, struct edges *edges,
                            bool (*join)(struct relief *, uint32_t first, struct edges *))
{
    const wend_world *world = relief->query.world;
    int32_t cells = relief->query.lattice->cells;
    int32_t end_x = (int32_t)(end.x / world->grid.resolution);
    int32_t end_y = (int32_t)(end.y / world->grid.resolution);
    uint32_t end_patch = wend_patch_at(world, end);
    wend_point at = wend_position(end);
    wend_rect near =
        wend_cells_under(&world->grid, wend_box_grown((wend_box){at, at}, relief->joins.reach));
    for (int32_t y = near.y0 - near.y0 % cells; y < near.y1; y += cells)
        for (int32_t x = near.x0 - near.x0 % cells; x < near.x1; x += cells) {
            uint32_t patch = wend_patch_beside(world->surface, end_patch, x - end_x, y - end_y);
            if (wend_distance(wend_cell_centre(&world->grid, x, y), at) > relief->joins.reach ||
                !may_hold_disc(world, patch, relief->query.model->body.base_radius))
                continue;
            uint32_t first = meet_patch(relief, patch);
            if (!first || !join(relief, first, edges))
                return false;
        }
    return true;
}

static wend_steer_query join_query(const struct relief *relief, uint32_t from, uint32_t to)
{
    return (wend_steer_query){.from = relief_pose(relief, from),
                              .to = relief_pose(relief, to),
                              .any_heading = to == GOAL_STATE && relief->query.any_heading};
}

static bool add_join(const struct relief *relief, uint32_t from, uint32_t to, struct edges *edges)
{
    return join_add_edge(&relief->joins, join_query(relief, from, to), to, edges);
}

static bool join_to_start(struct relief *relief, uint32_t first, struct edges *edges)
{
    for (uint32_t heading = 0; heading < relief->query.lattice->heading_count; heading++)
        if (!add_join(relief, START_STATE, first + heading, edges))
            return false;
    return true;
}

static bool join_to_goal(struct relief *relief, uint32_t first, struct edges *edges)
{
    (void)edges;
    struct landing *landing = landing_of(relief, first);
    double length = wend_pose_distance(relief_pose(relief, first), relief->query.goal);
    landing->is_joined_to_goal = true;
    relief_hops_add_source(&relief->hops, landing->patch,
                           (float)(length * relief->query.model->least_per_metre));
    return true;
}

static bool list_start_joins(struct relief *relief, struct edges *edges)
{
    const struct floor_query *query = &relief->query;
    return join_sites_near(relief, query->start, edges, join_to_start) &&
           (!joins_span(&relief->joins, query->start, query->goal) ||
            add_join(relief, START_STATE, GOAL_STATE, edges));
}

static bool list_edges(void *self, uint32_t state, struct edges *edges)
{
    struct relief *relief = self;
    edges->count = 0;
    if (state < FIRST_OTHER_STATE)
        return state == GOAL_STATE || list_start_joins(relief, edges);

    const struct lattice *lattice = relief->query.lattice;
    struct landing landing = *landing_of(relief, state);
    uint32_t heading = heading_of(relief, state);
    uint32_t begin = lattice->first[heading], end = lattice->first[heading + 1];
    if (!WEND_RESERVE(edges->items, edges->capacity, end - begin + 1))
        return false;
    double room = heeds_slopes(relief->query.model->settings)
                      ? 0
                      : wend_room_on(&relief->joins.collider, landing.patch);
    for (uint32_t i = begin; i < end; i++) {
        const struct primitive *primitive = &lattice->primitives[i];
        float cost = primitive->cost;
        uint32_t patch = hop_from(&relief->hops, &relief->query.hops->items[primitive->hop],
                                  landing.patch, &cost);
        if (patch == WEND_NO_PATCH)
            continue;
        uint32_t first = meet_patch(relief, patch);
        if (!first)
            return false;
        edges->items[edges->count++] =
            (struct edge){first + primitive->end_heading, i, cost, primitive->length < room};
    }
    return !landing.is_joined_to_goal || add_join(relief, state, GOAL_STATE, edges);
}

static double ride_curve(const struct joins *joins, const wend_steer_query *query,
                         const wend_curve *curve)
{
    struct ride ride = ride_from(joins->model, &joins->collider, query->from);
    wend_frame at = wend_frame_of(query->from);
    for (uint32_t i = 0; i < curve->count; i++) {
        ride_on(&ride, at, curve->motions[i]);
        at = wend_frame_after(at, curve->motions[i]);
    }
    return ride_factor(&ride, query->to.z);
}

static float verify_edge(void *self, uint32_t from, struct edge edge)
{
    const struct relief *relief = self;
    wend_steer_query ends = join_query(relief, from, edge.to);
    if (edge.label == JOIN)
        return join_cost(&relief->joins, ends);
    const struct primitive *primitive = &relief->query.lattice->primitives[edge.label];
    struct ride ride = ride_from(relief->query.model, &relief->joins.collider, ends.from);
    for (uint32_t i = 0; i < primitive->piece_count && ride.patch != WEND_NO_PATCH; i++) {
        wend_frame frame = primitive->pieces[i].from;
        frame.x += ends.from.x;
        frame.y += ends.from.y;
        ride_on(&ride, frame, primitive->pieces[i].motion);
    }
    return edge.cost + (float)((ride_factor(&ride, ends.to.z) - 1) * primitive->cost);
}

static float estimate_from(void *self, uint32_t state)
{
    struct relief *relief = self;
    if (state < FIRST_OTHER_STATE)
        return 0;
    return fmaxf(relief_hops_estimate(&relief->hops, landing_of(relief, state)->patch),
                 relief->turn_estimates[heading_of(relief, state)]);
}

bool relief_begin(struct relief *relief, struct floor_query query, struct graph *graph)
{
    relief->query = query;
    relief->joins = joins_for(query.model, query.lattice, query.world);
    relief->joins.ground_factor = ride_curve;
    for (uint32_t heading = 0; heading < query.lattice->heading_count; heading++) {
        double turn = fabs(wend_wrap(query.goal.yaw - query.lattice->headings[heading]));
        relief->turn_estimates[heading] =
            query.any_heading ? 0 : (float)(turn * query.model->least_per_radian);
    }
    struct relief_hops *hops = &relief->hops;
    hops->world = query.world;
    hops->model = query.model;
    hops->hops = query.hops;
    hops->host = query.host;
    hops->focus = wend_position(query.start);

    size_t count = (size_t)query.world->surface->patch_count + 1;
    relief->landing_count = 0;
    if ((query.memory_limit && relief_memory(relief) > query.memory_limit) ||
        !WEND_RESERVE(relief->first_states, relief->first_state_capacity, count) ||
        !relief_hops_restart(hops))
        return false;
    memset(relief->first_states, 0, count * sizeof *relief->first_states);
    *graph = (struct graph){relief, list_edges, verify_edge, estimate_from};
    return join_sites_near(relief, query.goal, NULL, join_to_goal);
}

bool relief_append(const struct relief *relief, uint32_t from, uint32_t to, uint32_t label,
                   wend_trajectory *path)
{
    uint32_t last = path->count - 1;
    bool has_memory = label == JOIN
                          ? join_append(&relief->joins, join_query(relief, from, to), path)
                          : primitive_append(&relief->query.lattice->primitives[label], path);
    wend_drape(relief->query.world, path->states + last, path->count - last);
    return has_memory;
}

size_t relief_memory(const struct relief *relief)
{
    size_t for_each_patch = sizeof *relief->first_states + sizeof *relief->hops.remaining;
    return relief->query.world->surface->patch_count * for_each_patch +
           relief->landing_count * sizeof *relief->landings;
}

void relief_free(struct relief *relief)
{
    relief_hops_free(&relief->hops);
    free(relief->landings);
    free(relief->first_states);
}
