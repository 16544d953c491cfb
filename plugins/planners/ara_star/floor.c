#include "floor.h"

#include <stdlib.h>
#include <string.h>

static struct block *block_of(const struct floor *floor, uint32_t state)
{
    return &floor->blocks[(state - FIRST_OTHER_STATE) >> floor->heading_bits];
}

static uint32_t heading_of(const struct floor *floor, uint32_t state)
{
    return (state - FIRST_OTHER_STATE) & ((1U << floor->heading_bits) - 1);
}

wend_pose floor_pose(const struct floor *floor, uint32_t state)
{
    if (state < FIRST_OTHER_STATE)
        return state == START_STATE ? floor->query.start : floor->query.goal;
    const struct block *block = block_of(floor, state);
    wend_point at = site_position(&floor->sites, block->x, block->y);
    return (wend_pose){at.x, at.y, floor->query.lattice->headings[heading_of(floor, state)], 0};
}

/* The state of a site's first heading, and 0 without memory. */
static inline uint32_t meet_site(struct floor *floor, int32_t x, int32_t y)
{
    uint32_t *first = &floor->first_states[site_index(&floor->sites, x, y)];
    if (*first == 0 && floor->block_count < UINT32_MAX >> floor->heading_bits &&
        WEND_RESERVE(floor->blocks, floor->block_capacity, floor->block_count + 1)) {
        *first = FIRST_OTHER_STATE + (uint32_t)(floor->block_count << floor->heading_bits);
        floor->blocks[floor->block_count++] = (struct block){x, y, false};
    }
    return *first;
}

static wend_rect sites_near(const struct floor *floor, wend_pose end)
{
    const struct sites *sites = &floor->sites;
    wend_box box = {wend_position(end), wend_position(end)};
    wend_rect cells =
        wend_cells_under(&sites->world->grid, wend_box_grown(box, floor->joins.reach));
    wend_rect near = {cells.x0 / sites->cells, cells.y0 / sites->cells, cells.x1 / sites->cells + 1,
                      cells.y1 / sites->cells + 1};
    return wend_rect_intersection(near, (wend_rect){0, 0, sites->width, sites->height});
}

/* A site behind a wall is not joined, or the estimate would lead through that wall. Right at the
 * end, a cell may seem blocked by a shape that the robot in fact clears. */
static bool may_join(const struct floor *floor, wend_pose end, int32_t x, int32_t y)
{
    const wend_world *world = floor->query.world;
    wend_point site = site_position(&floor->sites, x, y);
    double length = wend_distance(site, wend_position(end));
    double room = floor->query.model->body.base_radius + floor->sites.allowance;
    if (length > floor->joins.reach || world->distance[wend_cell_at(&world->grid, site)] < room)
        return false;
    int steps = (int)(length / world->grid.resolution);
    for (int i = 0; i < steps; i++) {
        wend_pose at = wend_interpolate((wend_pose){site.x, site.y, 0, 0}, end, (double)i / steps);
        size_t cell = wend_cell_at(&world->grid, wend_position(at));
        if (cell == WEND_OFF_GRID || world->distance[cell] <= 0)
            return false;
    }
    return true;
}

static wend_steer_query join_query(const struct floor *floor, uint32_t from, uint32_t to)
{
    return (wend_steer_query){.from = floor_pose(floor, from),
                              .to = floor_pose(floor, to),
                              .any_heading = to == GOAL_STATE && floor->query.any_heading};
}

static bool add_join(const struct floor *floor, uint32_t from, uint32_t to, struct edges *edges)
{
    return join_add_edge(&floor->joins, join_query(floor, from, to), to, edges);
}

static bool list_start_joins(struct floor *floor, struct edges *edges)
{
    const struct floor_query *query = &floor->query;
    wend_rect near = sites_near(floor, query->start);
    for (int32_t y = near.y0; y < near.y1; y++)
        for (int32_t x = near.x0; x < near.x1; x++) {
            if (!may_join(floor, query->start, x, y))
                continue;
            uint32_t first = meet_site(floor, x, y);
            for (uint32_t heading = 0; heading < query->lattice->heading_count; heading++)
                if (!first || !add_join(floor, START_STATE, first + heading, edges))
                    return false;
        }
    return !joins_span(&floor->joins, query->start, query->goal) ||
           add_join(floor, START_STATE, GOAL_STATE, edges);
}

/* How far any point of the body can surely move from a state, with the base still on the map. */
static double room_at(const struct floor *floor, struct block block, uint32_t heading)
{
    wend_point at = site_position(&floor->sites, block.x, block.y);
    wend_point far = wend_grid_box(&floor->query.world->grid).max;
    wend_frame frame = {at.x, at.y, floor->facings[heading].cos, floor->facings[heading].sin};
    return wend_min(wend_room(&floor->joins.collider, frame),
                    wend_min(wend_min(at.x, far.x - at.x), wend_min(at.y, far.y - at.y)));
}

static bool list_edges(void *self, uint32_t state, struct edges *edges)
{
    struct floor *floor = self;
    edges->count = 0;
    if (state < FIRST_OTHER_STATE)
        return state == GOAL_STATE || list_start_joins(floor, edges);

    const struct lattice *lattice = floor->query.lattice;
    const struct sites *sites = &floor->sites;
    struct block block = *block_of(floor, state);
    uint32_t heading = heading_of(floor, state);
    uint32_t begin = lattice->first[heading], end = lattice->first[heading + 1];
    if (!WEND_RESERVE(edges->items, edges->capacity, end - begin + 1))
        return false;
    double room = room_at(floor, block, heading);
    bool is_clear = site_is_clear(sites, block.x, block.y);
    for (uint32_t i = begin; i < end; i++) {
        const struct primitive *primitive = &lattice->primitives[i];
        int32_t x = block.x + primitive->x, y = block.y + primitive->y;
        if (!sites_hold(sites, x, y))
            continue;
        const struct hop *hop = &floor->query.hops->items[primitive->hop];
        float toll = is_clear ? 0 : hop_toll(sites, hop, block.x, block.y);
        if (isinf(toll))
            continue;
        uint32_t first = meet_site(floor, x, y);
        if (!first)
            return false;
        edges->items[edges->count++] = (struct edge){
            first + primitive->end_heading, i, primitive->cost + toll, primitive->travel < room};
    }
    return !block.is_joined_to_goal || add_join(floor, state, GOAL_STATE, edges);
}

static float verify_edge(void *self, uint32_t from, struct edge edge)
{
    const struct floor *floor = self;
    if (edge.label == JOIN)
        return join_cost(&floor->joins, join_query(floor, from, edge.to));
    /* From the far end, where a blocked primitive most often shows it. */
    const struct primitive *primitive = &floor->query.lattice->primitives[edge.label];
    wend_pose site = floor_pose(floor, from);
    for (uint32_t i = primitive->piece_count; i-- > 0;) {
        wend_frame frame = primitive->pieces[i].from;
        frame.x += site.x;
        frame.y += site.y;
        if (!is_passable(&floor->joins.collider, frame, primitive->pieces[i].motion))
            return INFINITY;
    }
    return edge.cost;
}

/* The way to go and the turn to make are each consistent, and so is the greater of them. */
static float estimate_from(void *self, uint32_t state)
{
    struct floor *floor = self;
    if (state < FIRST_OTHER_STATE)
        return 0;
    const struct block *block = block_of(floor, state);
    return (float)wend_max(heuristic_at(&floor->heuristic, block->x, block->y),
                           floor->turn_estimates[heading_of(floor, state)]);
}

static bool join_to_goal(struct floor *floor)
{
    const struct floor_query *query = &floor->query;
    struct heuristic *heuristic = &floor->heuristic;
    heuristic->sites = &floor->sites;
    heuristic->hops = query->hops;
    heuristic->host = query->host;
    heuristic->focus = wend_position(query->start);
    heuristic->least_per_metre = query->model->least_per_metre;
    if (!heuristic_restart(heuristic))
        return false;

    wend_rect near = sites_near(floor, query->goal);
    for (int32_t y = near.y0; y < near.y1; y++)
        for (int32_t x = near.x0; x < near.x1; x++) {
            if (!may_join(floor, query->goal, x, y))
                continue;
            uint32_t first = meet_site(floor, x, y);
            if (!first)
                return false;
            block_of(floor, first)->is_joined_to_goal = true;
            double length = wend_pose_distance(floor_pose(floor, first), query->goal);
            heuristic_add_source(heuristic, x, y, (float)(length * heuristic->least_per_metre));
        }
    return true;
}

bool floor_begin(struct floor *floor, struct floor_query query, struct graph *graph)
{
    const struct lattice *lattice = query.lattice;
    floor->query = query;
    floor->sites = sites_over(query.world, lattice, query.hops);
    floor->joins = joins_for(query.model, lattice, query.world);
    for (floor->heading_bits = 0; 1U << floor->heading_bits < lattice->heading_count;)
        floor->heading_bits++;
    for (uint32_t heading = 0; heading < lattice->heading_count; heading++) {
        double yaw = lattice->headings[heading];
        double turn = query.any_heading ? 0 : fabs(wend_wrap(query.goal.yaw - yaw));
        floor->facings[heading] = wend_frame_of((wend_pose){.yaw = yaw});
        floor->turn_estimates[heading] = (float)(turn * query.model->least_per_radian);
    }

    size_t count = site_index(&floor->sites, 0, floor->sites.height) + 1;
    floor->block_count = 0;
    if ((query.memory_limit && floor_memory(floor) > query.memory_limit) ||
        !WEND_RESERVE(floor->first_states, floor->first_state_capacity, count))
        return false;
    memset(floor->first_states, 0, count * sizeof *floor->first_states);
    *graph = (struct graph){floor, list_edges, verify_edge, estimate_from};
    return join_to_goal(floor);
}

bool floor_append(const struct floor *floor, uint32_t from, uint32_t to, uint32_t label,
                  wend_trajectory *path)
{
    return label == JOIN ? join_append(&floor->joins, join_query(floor, from, to), path)
                         : primitive_append(&floor->query.lattice->primitives[label], path);
}

size_t floor_memory(const struct floor *floor)
{
    size_t for_each_site = sizeof *floor->first_states + sizeof *floor->heuristic.costs +
                           sizeof *floor->heuristic.open.places;
    return site_index(&floor->sites, 0, floor->sites.height) * for_each_site +
           floor->block_count * sizeof *floor->blocks;
}

void floor_free(struct floor *floor)
{
    heuristic_free(&floor->heuristic);
    free(floor->blocks);
    free(floor->first_states);
}
